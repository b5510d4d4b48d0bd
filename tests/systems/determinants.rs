//! The staircase on a system whose denominator is its determinant.

use std::ops::ControlFlow;

use ratlift::jobs::Selection;
use ratlift::text::{Answer, Format, Reader};
use ratlift::{Error, Options, RationalFunction, Route};

use crate::Engine;
use crate::routes::{Account, digit, joined};

const SIZE: usize = 40;

/// Equations for `u[0]` and on, each with its two neighbours. The coefficients are over `below`.
fn band(below: &str) -> String {
    let entry =
        |k: usize| format!("({} + {}*x - {}*y/{below})", digit(k), digit(7 * k + 1), digit(13 * k + 2));
    joined(SIZE, ";", |i| {
        let terms = joined(3, "+", |j| format!("{}*u[{}]", entry(4 * i + j), (i + j).clamp(1, SIZE) - 1));
        format!("{terms} = {}", entry(4 * i + 3))
    })
}

fn solve(text: &str, options: &Options) -> Result<Answer<Engine>, Error> {
    Reader::new().unknowns(["u"]).read_equations(text)?.solve(&Selection::new(), options)
}

fn by_staircase() -> Options {
    Options::new().route(Route::Residues)
}

/// Whether the determinant was used, and the probes. The answer must be in lowest terms, and agree at a point with
/// the solution of the equations there.
fn compared(text: &str) -> (bool, u64) {
    let (options, account) = Account::of(by_staircase());
    let found = solve(text, &options).unwrap();
    let expected = solve(&text.replace('x', "1009").replace('y', "7919"), &Options::new()).unwrap();
    assert_eq!(found.functions().len(), expected.functions().len());
    for (own, number) in found.functions().iter().zip(expected.functions()) {
        assert_eq!(own.evaluate(&[1009.into(), 7919.into()]).unwrap(), number.evaluate(&[]).unwrap());
        assert!(*own == RationalFunction::new(own.numerator().clone(), own.denominator().clone()).unwrap());
    }
    assert_eq!(account.retries(), 0, "{account:#?}");
    (!account.after("survey, times the divisors").is_empty(), found.probes())
}

#[test]
fn the_determinant_shares_the_probes_of_the_numerators() {
    // The coefficients take four primes, at one probe for each monomial. A fifth part is left for the survey.
    let (is_used, probes) = compared(&band("1"));
    assert!(is_used && probes < 5 * (SIZE as u64 + 2).pow(2) / 2, "{probes}");
    assert!(compared(&band("7")).0);
}

#[test]
fn an_unknown_in_which_the_determinant_cancels_is_in_lowest_terms() {
    let text = format!("{}; (x + 3)*u[98] = y; u[99] = u[98] + x", band("1"));
    assert!(compared(&text).0);
    let factored = solve(&text, &by_staircase().factor(true)).unwrap();
    let written = factored.display(Format::Plain).unwrap().to_string();
    assert!(written.starts_with("{u[99] -> (x^2 + 3*x + y)/(x + 3),\n u[98] -> y/(x + 3),"));
}

#[test]
fn divisors_that_are_no_part_of_the_answer_are_not_used() {
    assert!(!compared(&format!("{}; u[99] = ((x + y)^80 - 1)/((x + y)^40 - 1) + u[0]", band("1"))).0);
}

#[test]
fn the_job_resumes_from_its_journal() {
    let (folder, text) = (tempfile::tempdir().unwrap(), band("7"));
    let [whole, broken] = ["whole", "broken"].map(|name| folder.path().join(name));
    let expected = solve(&text, &by_staircase().journal(&whole, "band")).unwrap();
    let late = expected.probes() * 3 / 4;
    let stopping = by_staircase().journal(&broken, "band").progress(move |progress| {
        if progress.probe > late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert!(matches!(solve(&text, &stopping), Err(Error::Cancelled)));
    let resumed = solve(&text, &by_staircase().journal(&broken, "band")).unwrap();
    assert_eq!(resumed.functions(), expected.functions());
    let [whole, broken] = [whole, broken].map(|path| path.metadata().unwrap().len());
    assert!(whole.abs_diff(broken) < 200, "{whole} and {broken} bytes");
}
