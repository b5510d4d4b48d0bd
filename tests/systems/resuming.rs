//! Progress, cancelling and the journal on the residue route.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use ratlift::jobs::System;
use ratlift::text::Reader;
use ratlift::{Error, Options, Route};

use crate::Engine;
use crate::families::network;
use crate::plain::{Reduced, matrix_of};

fn system(side: usize) -> System {
    System::new(matrix_of(4, &network(side)), side * side).want([side])
}

#[test]
fn a_cancelled_job_resumes_without_repeating_its_probes() {
    let folder = tempfile::tempdir().unwrap();
    let [whole, broken] = ["whole", "broken"].map(|name| folder.path().join(name));
    let options = |path: &std::path::Path| Options::new().route(Route::Residues).journal(path, "network");
    let size = |path: &std::path::Path| path.metadata().unwrap().len();
    let probes = system(4).solve::<Engine>(&options(&whole).seed(9)).unwrap().probes();

    let halfway = move |progress: &ratlift::Progress| {
        if progress.probe > probes / 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert!(matches!(
        system(4).solve::<Engine>(&options(&broken).seed(9).progress(halfway)),
        Err(Error::Cancelled)
    ));
    assert!((size(&whole) / 8..size(&whole) * 3 / 4).contains(&size(&broken)));
    // The seed is the journal's. Each probe is stored once, so the files differ by one record's frame.
    Reduced::of(&network(4)).assert_gives(
        &system(4).solve::<Engine>(&options(&broken)).unwrap(),
        &[4],
        16,
        "resumed",
    );
    assert!(size(&broken).abs_diff(size(&whole)) < 200);
    let finished = size(&broken);
    system(4).solve::<Engine>(&options(&broken)).unwrap();
    assert_eq!(size(&broken), finished);

    // Another system under the same name gets none of the stored values.
    Reduced::of(&network(3)).assert_gives(
        &system(3).solve::<Engine>(&options(&broken)).unwrap(),
        &[3],
        9,
        "edited",
    );
    for refused in [options(&broken).seed(1), Options::new().journal(&broken, "another job")] {
        assert!(matches!(system(3).solve::<Engine>(&refused), Err(Error::Journal { .. })));
    }
}

#[test]
fn a_torn_journal_loses_only_its_tail() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("torn");
    let options = Options::new().route(Route::Residues).journal(&path, "network");
    system(3).solve::<Engine>(&options).unwrap();
    let bytes = std::fs::read(&path).unwrap();
    for length in [0, 7, 20, 40, bytes.len() / 2, bytes.len() - 1] {
        std::fs::write(&path, &bytes[..length]).unwrap();
        Reduced::of(&network(3)).assert_gives(&system(3).solve::<Engine>(&options).unwrap(), &[3], 9, "torn");
    }
}

#[test]
fn the_forecast_is_of_the_right_size() {
    let (highest, seen) = (Arc::new(AtomicU64::new(0)), Arc::new(Mutex::new(Vec::new())));
    let (forecast, probes) = (Arc::clone(&highest), Arc::clone(&seen));
    let options = Options::new().route(Route::Residues).progress(move |progress| {
        forecast.fetch_max(progress.expected_probes, Ordering::Relaxed);
        probes.lock().unwrap().push(progress.probe);
        ControlFlow::Continue(())
    });
    let total = system(5).solve::<Engine>(&options).unwrap().probes();
    assert!((total / 2..8 * total).contains(&highest.load(Ordering::Relaxed)), "{highest:?} for {total}");
    assert!(seen.lock().unwrap().is_sorted() && seen.lock().unwrap().last() == Some(&total));
}

#[test]
fn a_journal_that_took_the_imaginary_unit_for_a_variable_does_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old");
    let (options, reader) = (Options::new().journal(&path, "job"), Reader::new().algebraic::<Engine>());
    let simplify = |text, options: &Options| reader.read(text).unwrap().simplify::<Engine>(options).unwrap();
    simplify("1/(i + x)", &options.clone().route(Route::Exact));
    let stored = std::fs::read(&path).unwrap();
    let answer = simplify("1/(%i + x)", &options);
    assert_eq!(answer.functions()[0].display(&["i", "x"]).to_string(), "(-i + x)/(x^2 + 1)");
    assert_eq!(std::fs::read(&path).unwrap(), stored);
}
