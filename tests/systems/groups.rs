//! Tables whose outputs differ widely in size, and so are found in groups.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ratlift::jobs::{Executor, ShippedTape};
use ratlift::text::{Answer, Reader};
use ratlift::{Error, Options, RationalFunction};

use crate::Engine;
use crate::routes::Account;

/// A few large outputs in different variables and with coefficients of different lengths, and many small ones.
fn formulas() -> Vec<String> {
    let large =
        ["(x + y + z + 1)^22/(x - y)^2", "(x + w + 9^9)^20/(w + 1)", "(y - 2*w + z)^18/(x*w + z + 3)"];
    let small = (0..400).map(|k| format!("(x + {k}*y + w)^{}/(z + w + {})", k % 4, k % 7));
    large.map(str::to_owned).into_iter().chain(small).collect()
}

fn solve(options: &Options) -> Result<Answer<Engine>, Error> {
    Reader::new().read(&formulas().join(";"))?.simplify(options)
}

fn by_staircase() -> Options {
    Options::new().only_route("staircase").unwrap()
}

#[track_caller]
fn assert_right(answer: &Answer<Engine>) {
    let expanding = Options::new().only_route("expansion").unwrap();
    let expected: Vec<RationalFunction<Engine>> = solve(&expanding).unwrap().into_functions();
    assert!(answer.functions() == expected);
}

#[test]
fn each_output_costs_what_it_needs_on_any_threads() {
    let (options, account) = Account::of(by_staircase().threads(1));
    let [one, two] = [options, by_staircase().threads(2)].map(|options| solve(&options).unwrap());
    assert_right(&one);
    assert!(one.functions() == two.functions() && one.probes() == two.probes());
    assert!(account.after("prime 1: ").len() == 1 && account.retries() == 0, "{account:#?}");
    // The two large staircases have 2,300 and 1,330 points, and the longest output alone takes 12 primes.
    assert!(one.probes() < 10_000, "{}", one.probes());
}

#[test]
fn groups_resume_from_their_journal_on_other_threads() {
    let folder = tempfile::tempdir().unwrap();
    let [whole, broken] = ["whole", "broken"].map(|name| folder.path().join(name));
    let size = |path: &std::path::Path| path.metadata().unwrap().len();
    let probes = solve(&by_staircase().journal(&whole, "table")).unwrap().probes();
    let stopping = by_staircase().journal(&broken, "table").threads(1).progress(move |progress| {
        if progress.probe > probes / 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert!(matches!(solve(&stopping), Err(Error::Cancelled)));
    assert!((size(&whole) / 8..size(&whole)).contains(&size(&broken)));
    assert_right(&solve(&by_staircase().journal(&broken, "table").threads(2)).unwrap());
    assert!(size(&broken).abs_diff(size(&whole)) < 200);
}

/// Counts the answers that hold coefficients and not values.
struct Counting(Arc<AtomicUsize>);

impl Executor for Counting {
    fn workers(&self) -> usize {
        2
    }

    fn replay(&self, tape: &[u8], batches: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error> {
        let tape = ShippedTape::decode(tape)?;
        let answers: Vec<Vec<u8>> =
            batches.iter().map(|batch| tape.replay(batch)).collect::<Result<_, _>>()?;
        self.0.fetch_add(
            answers.iter().filter(|answer| answer.starts_with(b"rl-imgs")).count(),
            Ordering::Relaxed,
        );
        Ok(answers)
    }
}

#[test]
fn workers_return_the_coefficients_of_whole_groups() {
    let count = Arc::new(AtomicUsize::new(0));
    assert_right(&solve(&by_staircase().executor(Counting(Arc::clone(&count)))).unwrap());
    assert!(count.load(Ordering::Relaxed) >= 2);
}
