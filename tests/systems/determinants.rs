//! The staircase on a system whose denominator is its determinant.

use std::ops::ControlFlow;

use ratlift::jobs::Selection;
use ratlift::text::{Answer, Format, Reader};
use ratlift::{Error, Options, Route};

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

/// Whether the determinant was used, and the probes. The answer must be that of exact values.
fn compared(text: &str, form: impl Fn(Options) -> Options) -> (bool, u64) {
    let (options, account) = Account::of(form(by_staircase()));
    let [found, exact] =
        [options, form(Options::new().route(Route::Exact))].map(|options| solve(text, &options).unwrap());
    let [own, expected] = [&found, &exact].map(|answer| answer.display(Format::Plain).unwrap().to_string());
    assert!(own == expected, "{account:#?}");
    assert_eq!(account.retries(), 0, "{account:#?}");
    (!account.after("survey, times the divisors").is_empty(), found.probes())
}

#[test]
fn the_determinant_shares_the_probes_of_the_numerators() {
    // The coefficients take four primes, at one probe for each monomial. A fifth part is left for the survey.
    let (is_used, probes) = compared(&band("1"), |options| options);
    assert!(is_used && probes < 5 * (SIZE as u64 + 2).pow(2) / 2, "{probes}");
    assert!(compared(&band("1000003"), |options| options).0);
}

#[test]
fn an_unknown_in_which_the_determinant_cancels_is_in_lowest_terms() {
    let text = format!("{}; (x + 3)*u[98] = y; u[99] = u[98] + x", band("1"));
    assert!(compared(&text, |options| options).0);
    assert!(compared(&text, |options| options.factor(true)).0);
}

#[test]
fn divisors_that_are_no_part_of_the_answer_are_not_used() {
    let text = format!("{}; u[99] = ((x + y)^80 - 1)/((x + y)^40 - 1) + u[0]", band("1"));
    assert!(!compared(&text, |options| options).0);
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
