//! Journals through the library: every way to stop, to resume and to be refused.

use std::fs;
use std::path::PathBuf;

use ratlift::{Error, Options, RationalFunction, from_fn};
use tempfile::TempDir;

use crate::support::*;

const JOB: &str = "test x y";

type Answer = Option<Vec<Fraction>>;

/// A small and a large output, which finish at different times, and no value at a fifth of all points.
fn original(point: &[Int]) -> Answer {
    let [x, y] = point else { panic!("two variables") };
    let large = (x + y + 1).pow(12) * Int::from(3).pow(200);
    let defined = (x + y) % 5 != Int::from(0);
    defined.then(|| Some(vec![Fraction::new(x * 3 + 1, y.clone())?, Fraction::new(large, x - y * 2)?]))?
}

fn edited(output: usize) -> impl Fn(&[Int]) -> Answer {
    move |point| {
        let mut values = original(point)?;
        values[output] = &values[output] + &point[0].clone().into();
        Some(values)
    }
}

struct Run {
    result: Result<Vec<RationalFunction<Engine>>, Error>,
    asked: Vec<Vec<Int>>,
}

impl Run {
    #[track_caller]
    fn refusal(self) -> String {
        let error = self.result.map(drop).unwrap_err();
        assert!(matches!(error, Error::Journal { .. }), "{error:?}");
        error.to_string()
    }
}

/// Runs a job whose box fails once it has answered `calls` times.
fn run(options: &Options, calls: usize, function: impl Fn(&[Int]) -> Answer) -> Run {
    let mut asked = Vec::new();
    let result = options.recover(&mut from_fn(2, |point| {
        if asked.len() == calls {
            return Err("stopped");
        }
        asked.push(point.to_vec());
        Ok(function(point))
    }));
    Run { result: result.map(|recovered| recovered.into_functions()), asked }
}

fn finish(options: &Options) -> Run {
    run(options, usize::MAX, original)
}

fn new_journal() -> (TempDir, PathBuf, Options) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("journal");
    let options = Options::new().journal(&path, JOB);
    (folder, path, options)
}

/// Where each record starts, and where the last ends.
fn boundaries(bytes: &[u8]) -> Vec<usize> {
    let next = |&at: &usize| Some(at + 16 + u64::from_le_bytes(*bytes[at..].first_chunk()?) as usize);
    std::iter::successors(Some(20), next).collect()
}

#[test]
fn a_job_resumes_after_any_probe_and_repeats_none() {
    for seed in 0..8 {
        let whole = finish(&Options::new().seed(seed));
        let functions = whole.result.unwrap();
        assert_eq!(functions[0].numerator(), &polynomial(&[([1, 0], 3), ([0, 0], 1)]));
        assert_eq!(functions[1].denominator(), &polynomial(&[([1, 0], 1), ([0, 1], -2)]));
        let total = whole.asked.len();
        for calls in 0..=total {
            let (_folder, _, options) = new_journal();
            assert_eq!(run(&options.clone().seed(seed), calls, original).asked, whole.asked[..calls]);
            // The seed comes from the journal, and the last probe is the check.
            let resumed = finish(&options);
            assert_eq!(resumed.asked, whole.asked[calls.min(total - 1)..], "seed {seed}, {calls} calls");
            assert_eq!(resumed.result.unwrap(), functions);
        }
    }
}

#[test]
fn an_edited_box_never_passes_on_old_answers() {
    let total = finish(&Options::new()).asked.len();
    for output in 0..2 {
        let truth = run(&Options::new(), usize::MAX, edited(output)).result.unwrap();
        for calls in 1..=total {
            let (_folder, _, options) = new_journal();
            run(&options, calls, original);
            match run(&options, usize::MAX, edited(output)).result {
                Ok(functions) => assert!(functions == truth && calls < total, "{calls} calls"),
                Err(error) => assert_mentions(&error.to_string(), &["journal", "edited"]),
            }
        }
    }
}

#[test]
fn a_mended_box_is_told_apart_from_its_old_answers() {
    let nowhere = |_: &[Int]| None;
    let floor = |point: &[Int]| Some(vec![(&point[0] * &point[0] / (&point[1] + 1)).into(); 2]);
    for broken in [&nowhere as &dyn Fn(&[Int]) -> Answer, &floor] {
        let (_folder, _, options) = new_journal();
        for _ in 0..2 {
            let result = run(&options, usize::MAX, broken).result;
            assert!(matches!(result, Err(Error::Undefined { .. } | Error::NotRational { .. })), "{result:?}");
        }
        assert_mentions(&finish(&options).refusal(), &["edited"]);
    }
}

#[test]
fn a_torn_tail_is_dropped() {
    let (_folder, path, options) = new_journal();
    let whole = finish(&options);
    let (bytes, functions) = (fs::read(&path).unwrap(), whole.result.unwrap());
    let ends = boundaries(&bytes);
    let cuts = ends.iter().flat_map(|&end| [end - 1, end, end + 1, end + 12, end + 17]).chain([0, 1, 16]);
    for cut in cuts.filter(|&cut| cut < bytes.len()) {
        fs::write(&path, &bytes[..cut]).unwrap();
        let kept = ends[2..].iter().filter(|&&end| end <= cut).count();
        let resumed = finish(&options);
        assert_eq!(resumed.asked, whole.asked[kept..], "cut at {cut}");
        assert_eq!(resumed.result.unwrap(), functions);
        assert!(fs::read(&path).unwrap() == bytes, "cut at {cut}");
    }

    let endless = (1_u64 << 47).to_le_bytes();
    let endless = [&endless[..], &crc32fast::hash(&endless).to_le_bytes(), &[1; 50]].concat();
    for tail in [vec![0; 4096], vec![0xff; 100], endless] {
        fs::write(&path, [&bytes[..], &tail].concat()).unwrap();
        assert_eq!(finish(&options).asked.len(), 1);
        assert!(fs::read(&path).unwrap() == bytes);
    }
}

#[test]
fn damage_before_the_last_record_is_refused() {
    let (_folder, path, options) = new_journal();
    finish(&options);
    let bytes = fs::read(&path).unwrap();
    let ends = boundaries(&bytes);
    let last = ends[ends.len() - 2];
    let heads = ends.iter().flat_map(|&start| start - 4..start + 16);
    for place in (0..last).step_by(97).chain(heads).filter(|&place| place < last) {
        let mut damaged = bytes.clone();
        damaged[place] ^= 0x40;
        fs::write(&path, &damaged).unwrap();
        let resumed = finish(&options);
        assert!(resumed.asked.is_empty(), "byte {place}");
        resumed.refusal();
        assert!(fs::read(&path).unwrap() == damaged, "byte {place}");
    }
}

#[test]
fn another_job_is_refused_and_its_file_left_untouched() {
    let (folder, path, options) = new_journal();
    run(&options.clone().seed(5), 3, original);
    let torn = [fs::read(&path).unwrap(), vec![9; 7]].concat();
    fs::write(&path, &torn).unwrap();
    assert_mentions(&finish(&options.clone().seed(0)).refusal(), &["seed 5"]);
    assert_mentions(&finish(&Options::new().journal(&path, "test y x")).refusal(), &[JOB, "test y x"]);
    let three = options.recover(&mut from_fn(3, |point: &[Int]| point[0].clone()));
    assert_mentions(&three.unwrap_err().to_string(), &["2 variables"]);
    assert_eq!(fs::read(&path).unwrap(), torn);

    for (contents, reason) in
        [(&b"my thesis"[..], "not a journal"), (b"ratlift journal\n\x02\0\0\0", "version 2")]
    {
        fs::write(&path, contents).unwrap();
        assert_mentions(&finish(&options).refusal(), &[reason]);
        assert_eq!(fs::read(&path).unwrap(), contents);
    }
    assert_mentions(&finish(&Options::new().journal(folder.path(), JOB)).refusal(), &["not a regular file"]);
}

#[test]
fn a_journal_in_use_is_refused() {
    let (_folder, _, options) = new_journal();
    let outer = run(&options, usize::MAX, |point| {
        assert_mentions(&finish(&options).refusal(), &["in use"]);
        original(point)
    });
    assert_eq!(outer.result.unwrap(), finish(&options).result.unwrap());
}

#[test]
fn a_version_1_file_is_resumed() {
    let (_folder, path, _) = new_journal();
    let fixture = include_bytes!("version1.journal");
    fs::write(&path, fixture).unwrap();
    let resumed = run(&Options::new().journal(&path, "[x/y, x - y]").seed(7), usize::MAX, |point| {
        Some(vec![Fraction::new(point[0].clone(), point[1].clone())?, (&point[0] - &point[1]).into()])
    });
    assert_eq!(resumed.result.unwrap()[1].numerator(), &polynomial(&[([1, 0], 1), ([0, 1], -1)]));
    assert!(fs::read(&path).unwrap().starts_with(fixture));
}
