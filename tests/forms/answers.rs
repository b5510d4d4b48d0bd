//! The forms of an answer: each is the function that was planted, on every route and in every format.

use ratlift::jobs::Selection;
use ratlift::text::{Answer, Format, Reader};
use ratlift::{Int, Options, Polynomial, RationalFunction, Route};
use serde_json::{Value, json};

use crate::support::Engine;
use crate::support::planted::Planter;

type Function = RationalFunction<Engine>;

const NAMES: [&str; 3] = ["a", "e", "s"];
const READABLE: [Format; 6] =
    [Format::Plain, Format::Mathematica, Format::Maple, Format::Python, Format::Form, Format::Maxima];

/// A sum of products with poles at `e = 0`, as text and as it adds up. Only some have `s` in a divisor.
fn planted(seed: u64) -> (String, Function) {
    let (planter, mut texts, mut sum) =
        (&mut Planter::new(seed), Vec::new(), Function::constant(3, Int::from(0)));
    for _ in 0..=seed % 2 {
        let below = planter.sparse::<Engine>(2 + usize::from(seed.is_multiple_of(3)), 2, 2, 2);
        let below = &below * Polynomial::constant(3, 1.into());
        let [first, second] = [2, 3].map(|terms| planter.sparse::<Engine>(3, terms, 2, 2));
        let [power, pole, shift] = [2, 3, 2].map(|bound| planter.below(bound) as i64);
        let [f, g, h] = [&first, &second, &below].map(|side| side.display(&NAMES).to_string());
        texts.push(format!("({f})*({g})/(({h})^{}*e^{pole}*s^{shift})", power + 1));
        let [_, e, s] = Function::generators();
        sum += Function::from(first * second)
            / (Function::from(below).pow(power + 1) * e.pow(pole) * s.pow(shift));
    }
    (texts.join(" - (-1)*"), sum)
}

fn simplified(text: &str, options: &Options) -> Answer<Engine> {
    Reader::new().variables(NAMES).read(text).unwrap().simplify(options).unwrap()
}

fn plain(text: &str, options: &Options) -> String {
    Reader::new()
        .read(text)
        .unwrap()
        .simplify::<Engine>(options)
        .unwrap()
        .display(Format::Plain)
        .unwrap()
        .to_string()
}

/// Each of the eight ways to combine `factor`, `collect` and `apart`.
fn forms() -> impl Iterator<Item = Options> {
    (0..8).map(|bits| {
        let options = Options::new().factor(bits & 1 > 0).collect(["s"].into_iter().filter(|_| bits & 2 > 0));
        if bits & 4 > 0 { options.apart("a") } else { options }
    })
}

fn total(answer: &Answer<Engine>) -> Function {
    let expanded = answer.factored().iter().map(|product| product.expand().unwrap());
    let parts = answer.functions().iter().cloned().chain(expanded).zip(answer.multiplies());
    parts.map(|(part, times)| part * Function::parse(times.unwrap_or("1"), &NAMES).unwrap()).sum()
}

fn assert_reads_back(answer: &Answer<Engine>, whole: &Function) {
    for format in READABLE {
        let text = answer.display(format).unwrap().to_string();
        assert_eq!(simplified(&text, &Options::new()).functions(), std::slice::from_ref(whole), "{text}");
    }
}

#[test]
fn the_parts_give_the_whole_and_read_back() {
    for seed in 0..12 {
        let (text, whole) = planted(seed);
        for options in forms() {
            let answer = simplified(&text, &options);
            assert_eq!(total(&answer), whole, "{text} with {options:?}");
            assert_reads_back(&answer, &whole);
        }
    }
}

#[test]
fn a_series_leaves_a_higher_power() {
    for seed in 0..12 {
        let ((text, whole), order) = (planted(seed), seed as i32 % 4 - 1);
        for options in forms().take(4) {
            let answer = simplified(&text, &options.series("e", order));
            let (series, e) = (total(&answer), Function::variable(3, 1));
            let rest = (&whole - &series) / e.pow(i64::from(order) + 1);
            assert!(rest.denominator().terms().any(|term| term.0[1] == 0), "{text}");
            let [top, bottom] =
                [series.numerator(), series.denominator()].map(|side| side.degrees()[1] as i32);
            assert!(series.is_zero() || top - bottom <= order, "{text}");
            assert_reads_back(&answer, &series);
        }
    }
}

/// The exact route finds the whole function first, and the others each coefficient by itself.
#[test]
fn every_route_gives_the_same_form() {
    for seed in 12..20 {
        let text = format!("{{{}, 0, -({0}), {}}}", planted(seed).0, planted(seed + 100).0);
        for options in forms().take(4).flat_map(|options| [options.clone(), options.series("e", 1)]) {
            let [auto, exact, residues] = [Route::Auto, Route::Exact, Route::Residues]
                .map(|route| plain(&text, &options.clone().route(route)));
            assert_eq!((&auto, &residues), (&exact, &exact), "{text} with {options:?}");
        }
    }
}

#[test]
fn the_series_of_a_solution_survives_pivots_that_vanish() {
    let equations = "e*x + y + a*z = 1; x + (1/e + e^5)*y + z = s; e^3*w = (a - 1)*z + e*v;";
    let equations = Reader::new().unknowns(["x", "y", "w", "v", "z"]).read_equations(equations).unwrap();
    for order in [-9, -4, 0, 3] {
        let [split, whole] = [Route::Auto, Route::Exact].map(|route| {
            let options = Options::new().series("e", order).collect(["s", "z"]).route(route);
            equations
                .solve::<Engine>(&Selection::new(), &options)
                .unwrap()
                .display(Format::Plain)
                .unwrap()
                .to_string()
        });
        assert_eq!(split, whole);
        assert_eq!(split.contains("x -> 0,"), order == -9);
    }
}

#[test]
fn known_forms() {
    let options = Options::new;
    for (text, options, expected) in [
        (
            "{1 - x^2, 0, -3/4, 2*x/(6*(y + 1)^2)}",
            options().factor(true),
            "{-(x - 1)*(x + 1),\n 0,\n -3/4,\n x/(3*(y + 1)^2)}",
        ),
        ("1/((1 + a*s)*(1 + b*s))", options().collect(["s"]), "1/(a*b*s^2 + (a + b)*s + 1)"),
        ("s/(1 + a*s + b*s)^2", options().collect(["s"]).factor(true), "s/((a + b)*s + 1)^2"),
        ("(s + a)^2/s", options().collect(["s"]), "s + 2*a + a^2*s^-1"),
        ("2*a/(x^2 - a^2)", options().apart("x"), "1/(x - a) - 1/(x + a)"),
        // These would take gigabytes if they were expanded first.
        (
            "(x + y + z + 1)^100000/(x^2 - 1)",
            options().factor(true),
            "(x + y + z + 1)^100000/((x - 1)*(x + 1))",
        ),
        ("(1 + e + e^2*x)^1000000/e", options().series("e", 0), "e^-1 + 1000000"),
        // Too many powers cancel for the series of each step, so the whole function is taken.
        ("1/((1 + e^200)*(1 + x) - 1 - x)", options().series("e", 5), "(1/(x + 1))*e^-200"),
    ] {
        assert_eq!(plain(text, &options), expected);
    }
}

#[test]
fn a_matrix_of_sums_is_still_a_matrix() {
    let answer = simplified("{{a*s + s, 0}, {1, s + 1}}", &Options::new().collect(["s"]));
    assert!(answer.paths().eq([[0, 0], [0, 1], [1, 0], [1, 1], [1, 1]]));
    assert!(answer.display(Format::Latex).unwrap().to_string().starts_with("\\begin{pmatrix}"));
    assert_eq!(answer.display(Format::Plain).unwrap().to_string(), "{{(a + 1)*s, 0},\n {1, s + 1}}");
}

#[test]
fn json_has_factors_and_leaves_out_a_huge_side() {
    let answer = simplified("-2*s/(a + e + 1)^50000", &Options::new().factor(true).collect(["s"]));
    let data: Value = serde_json::from_str(&answer.display(Format::Json).unwrap().to_string()).unwrap();
    let term =
        |exponents: [u32; 3], coefficient: &str| json!({"exponents": exponents, "coefficient": coefficient});
    let base = [term([1, 0, 0], "1"), term([0, 1, 0], "1"), term([0, 0, 0], "1")];
    let factors =
        json!([{"terms": [term([0; 3], "-2")], "exponent": 1}, {"terms": base, "exponent": -50000}]);
    assert_eq!(data["multiplies"], json!(["s"]));
    assert_eq!(
        data["results"],
        json!([{"numerator": [term([0; 3], "-2")], "denominator": null, "factors": factors}])
    );
}

#[test]
fn forms_without_a_meaning_are_refused() {
    let document = Reader::new().read("x/y").unwrap();
    for (options, message) in [
        (
            Options::new().collect(["z"]),
            "option `collect` names `z`, which is no variable; the variables are x, y",
        ),
        (Options::new().series("eps", 0), "option `series` names `eps`"),
        (Options::new().apart("x").series("x", 1), "option `apart` and option `series` both name `x`"),
        (Options::new().apart("y").collect(["x", "y"]), "option `collect` and option `apart` both name `y`"),
    ] {
        let error = document.simplify::<Engine>(&options).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn an_opaque_function_of_the_series_variable_is_no_constant() {
    let (text, options) = ("G[e]/(e - e^2)", Options::new().series("e", 0));
    let error = Reader::new().read(text).unwrap().simplify::<Engine>(&options).unwrap_err();
    assert!(error.to_string().contains("would take `G[e]` for a constant"), "{error}");
    assert_eq!(plain(text, &options.collect(["G"])), "G[e]*e^-1 + G[e]");
}
