//! Jobs whose cost must follow their answer, and refusals of those that are too large.

use ratlift::boxes::Matrix;
use ratlift::jobs::{self, Selection, System};
use ratlift::text::{Format, Reader};
use ratlift::{Error, Expression, Options};

use crate::Engine;
use crate::routes::{Account, digit, joined};

fn simplified(text: &str) -> Result<String, Error> {
    let answer = Reader::new().read(text)?.simplify::<Engine>(&Options::new())?;
    Ok(answer.display(Format::Plain)?.to_string())
}

#[test]
fn a_huge_degree_with_few_terms_is_no_obstacle() {
    assert_eq!(simplified("(x*y*z)^3000").unwrap(), "x^3000*y^3000*z^3000");
    assert_eq!(simplified("x^20000+10^20000").unwrap(), format!("x^20000 + 1{}", "0".repeat(20000)));
    assert_eq!(
        simplified("(x^100000*y^100000+1)/(x^99999+y)").unwrap(),
        "(x^100000*y^100000 + 1)/(x^99999 + y)"
    );
    assert_eq!(simplified("(9^999999 + 1)/(9^999999 + 1)^2*(2*9^999999 + 2)").unwrap(), "2");
    assert_eq!(simplified("(x^5000000 - 1)*(x^5000000 + 1)").unwrap(), "x^10000000 - 1");
}

#[test]
fn a_huge_power_is_refused_unless_it_cancels() {
    assert_eq!(simplified("(x+1)^10000000*(x+2)/((x^2+2*x+1)^5000000)").unwrap(), "x + 2");
    for text in ["(x+1)^10000000 + 1", "(x+y+z)^100000", "((9^9999999)^99)*x + y"] {
        assert!(matches!(simplified(text), Err(Error::TooLarge { .. })), "{text}");
    }
    assert!(simplified("(x^9999999)^9999999 + 1").is_err());
}

#[test]
fn a_deep_horner_form_is_expanded() {
    const DEPTH: usize = 30_000;
    let text = "(".repeat(DEPTH) + "1" + &"*x+2)".repeat(DEPTH);
    let expanded = simplified(&text).unwrap();
    assert!(expanded.starts_with("x^30000 + 2*x^29999 + ") && expanded.matches('+').count() == DEPTH);
}

#[test]
fn a_long_chain_with_a_short_answer_is_solved() {
    // From any state but the last, the chain restarts unless a probe is lost.
    const STATES: usize = 5000;
    let steps = (1..STATES).map(|k| format!("x[{k}] == p*x[{}] + (1-p)*x[0];\n", k + 1));
    let text = format!("x[0] == q*x[1] + 1 - q;\n{}x[{STATES}] == 0;", steps.collect::<String>());
    let equations = Reader::new().unknowns(["x"]).read_equations(text).unwrap();
    let answer = equations.solve::<Engine>(&Selection::new().want(["x[0]"]), &Options::new()).unwrap();
    assert_eq!(answer.functions()[0].display(&["p", "q"]).to_string(), "(-q + 1)/(p^4999*q - q + 1)");
}

#[test]
fn zeros_cost_nothing() {
    const SIDE: usize = 200_000;
    let x = Expression::variable(0);
    let nearly_empty = Matrix::from_entries(1, SIDE, SIDE, [(5, 7, x.clone()), (9, 7, &x * &x)]).unwrap();
    assert_eq!(jobs::rank(&nearly_empty, &Options::new()).unwrap(), 1);
    assert!(jobs::determinant::<Engine>(&nearly_empty, &Options::new()).unwrap().functions()[0].is_zero());
    assert!(matches!(jobs::rref::<Engine>(&nearly_empty, &Options::new()), Err(Error::TooLarge { .. })));
    assert!(matches!(nearly_empty.rref::<Engine>(), Err(Error::Invalid { .. })));

    let shift = (0..SIDE).flat_map(|row| [(row, row, Expression::from(1)), (row, row + 1, -&x)]);
    let solution = System::new(Matrix::from_entries(1, SIDE, SIDE + 1, shift).unwrap(), SIDE).want([0]);
    let solution = solution.solve::<Engine>(&Options::new()).unwrap();
    assert_eq!(solution.rules()[0].parts().next().unwrap().1.to_string(), "-x^200000");
}

#[test]
fn a_generic_determinant_is_answered_or_refused() {
    let generic = |size: usize| {
        let rows =
            (0..size).map(|row| (0..size).map(move |column| Expression::variable(row * size + column)));
        jobs::determinant::<Engine>(
            &Matrix::from_rows(size * size, rows).unwrap(),
            &Options::new().memory(4 << 30),
        )
    };
    assert_eq!(generic(7).unwrap().functions()[0].numerator().terms().len(), 5040);
    assert!(generic(11).unwrap_err().to_string().contains("4e7 terms"));
}

#[test]
fn formulas_in_variables_of_their_own_are_done_apart() {
    const COUNT: usize = 3000;
    let text: String = (0..COUNT).map(|k| format!("1/(a{k:04} + {k}) - 1/(a{k:04} + t);")).collect();
    let answer = Reader::new().read(&text).unwrap().simplify::<Engine>(&Options::new()).unwrap();
    let written = answer.display(Format::Plain).unwrap().to_string();
    let expected = "(t - 1234)/(a1234^2 + a1234*t + 1234*a1234 + 1234*t)";
    assert!(written.lines().nth(1234).unwrap().starts_with(expected));
    let function = &answer.functions()[1234];
    assert_eq!((function.variables(), function.denominator().degrees()[1234]), (COUNT + 1, 2));
    assert_eq!(function, &ratlift::RationalFunction::parse(expected, answer.variables()).unwrap());
}

#[test]
fn a_factor_that_each_digit_adds_to_is_lifted() {
    let [x] = ratlift::Polynomial::<Engine>::generators();
    let (above, below) = (x.pow(40), (&x + ratlift::Int::from(1_u128 << 64)).pow(40));
    let planted = ratlift::RationalFunction::new(above, below).unwrap();
    let reduced =
        |point: &[ratlift::Int<Engine>]| planted.evaluate(point).unwrap().map(ratlift::Fraction::reduced);
    assert_eq!(ratlift::recover(1, reduced).unwrap().functions()[0], planted);
}

/// Written out in all their variables, each of these answers would take over 300 MB.
#[test]
fn a_term_holds_only_the_variables_that_it_has() {
    let written = |text: String, options: Options| {
        let answer =
            Reader::new().read(&text).unwrap().simplify::<Engine>(&options.memory(50 << 20)).unwrap();
        answer.display(Format::Plain).unwrap().to_string()
    };
    let sum = joined(9000, " + ", |i| format!("a{i:04}"));
    assert_eq!(
        written(format!("({sum})/(-a0000 - 1)"), Options::new()),
        format!("(-{})/(a0000 + 1)", sum.replace('+', "-"))
    );
    let collected =
        written(joined(9000, "+", |i| format!("G[{i}]*(d - {i})/(d + x)")), Options::new().collect(["G"]));
    assert!(
        collected.contains(" + ((d - 1234)/(d + x))*G[1234] + ") && collected.matches('G').count() == 9000
    );
    let factored = written(joined(9000, ";", |i| format!("a{i} - 1/a{i}")), Options::new().factor(true));
    assert_eq!(factored, joined(9000, "\n", |i| format!("(a{i} - 1)*(a{i} + 1)/a{i};")));
}

#[test]
fn a_wide_quotient_is_still_cancelled() {
    let sum = joined(300, " + ", |i| format!("a{i:03}"));
    let above = joined(300, " + ", |i| format!("2*a{i:03}*x + 2*a{i:03}"));
    assert_eq!(
        simplified(&format!("({above})/(x^2 - 1)")).unwrap(),
        format!("(2*{})/(x - 1)", sum.replace("+ ", "+ 2*"))
    );
    assert!(simplified(&format!("({above} + 2)/4")).unwrap().ends_with(" + a299*x + a299 + 1)/2"));
    assert_eq!(simplified(&format!("({sum} + a000 - 2*a000)/x")).unwrap(), format!("({})/x", &sum[7..]));
}

#[test]
fn many_small_outputs_are_right_on_the_staircase_too() {
    let text = joined(300, ";", |i| {
        format!("1/((x + {})*(x + {})^2*(x^2 + {})) + y/(x - {i}*y)", i % 97, i / 2, i % 90)
    });
    let by = |route| {
        Reader::new().read(&text).unwrap().simplify::<Engine>(&Options::new().only_route(route).unwrap())
    };
    assert!(by("staircase").unwrap().functions() == by("expansion").unwrap().functions());
}

#[test]
fn a_network_with_far_too_many_terms_is_refused_by_its_minors() {
    let node = |k: usize| {
        let links = [
            k.checked_sub(6),
            (k < 30).then_some(k + 6),
            (!k.is_multiple_of(6)).then(|| k - 1),
            (k % 6 < 5).then_some(k + 1),
        ];
        let currents = links
            .into_iter()
            .flatten()
            .map(|other| format!("g{}_{}*(v[{k}] - v[{other}])", k.min(other), k.max(other)));
        format!("c{k}*v[{k}] + {} = {}", currents.collect::<Vec<_>>().join(" + "), u8::from(k == 0))
    };
    let equations = Reader::new().unknowns(["v"]).read_equations(joined(36, ";", node)).unwrap();
    let error = equations.solve::<Engine>(&Selection::new().want(["v[35]"]), &Options::new()).unwrap_err();
    assert!(error.to_string().contains("its minors point to"), "{error}");
}

#[test]
fn an_expansion_that_swells_is_given_up_early() {
    // The determinant has a term for nearly every monomial of degree 60 in 7 variables.
    let entry = |k: usize| joined(7, "+", |x| format!("{}*x{x}", digit(7 * k + x))) + "+1";
    let text = joined(60, ";", |i| joined(60, "+", |j| format!("({})*u[{j}]", entry(60 * i + j))) + "=1");
    let (options, account) = Account::of(Options::new().memory(1 << 34));
    let equations = Reader::new().unknowns(["u"]).read_equations(text).unwrap();
    let error = equations.solve::<Engine>(&Selection::new().want(["u[0]"]), &options).unwrap_err();
    assert!(matches!(error, Error::TooLarge { refusal: ratlift::Refusal::Answer, .. }), "{error}");
    let last = account.after("route expansion: paused after ").pop().unwrap();
    assert!(
        last.strip_suffix(" ms").is_some_and(|time| time.parse::<f64>().unwrap() < 1000.0),
        "{account:#?}"
    );
}

#[test]
fn a_job_may_have_more_variables_than_one_output_may() {
    const COUNT: usize = 11_000;
    let simplify = |text: &str, options: Options| {
        let options = options.max_variables(2 * COUNT);
        let answer = Reader::new().limits(&options).read(text)?.simplify::<Engine>(&options)?;
        Ok::<String, Error>(answer.display(Format::Plain)?.to_string())
    };
    let apart = joined(COUNT, ";", |i| format!("a{i} - 1/a{i}"));
    let expected = joined(COUNT, "\n", |i| format!("(a{i} - 1)*(a{i} + 1)/a{i};"));
    assert!(simplify(&apart, Options::new().factor(true)).unwrap() == expected);

    let name = |i: usize| format!("a{i:05}");
    let sum = format!("({})/(a00000 + 1)", joined(COUNT, " + ", name));
    assert!(simplify(&sum, Options::new()).unwrap() == sum);
    let product = joined(COUNT, "*", |i| format!("(a{i} + 1)"));
    for (text, options) in [
        (&sum, Options::new().factor(true)),
        (&product, Options::new()),
        (&apart, Options::new().apart("a0")),
    ] {
        let error = simplify(text, options).unwrap_err().to_string();
        assert!(error.contains("11000 variables would have to be worked on together"), "{error}");
    }
}
