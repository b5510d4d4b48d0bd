//! Journals that releases stored still resume. `README.md` in this folder describes the files.

#![cfg(all(unix, feature = "cli", any(feature = "malachite", feature = "num-bigint", feature = "rug")))]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

fn original(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

/// A folder with copies of `names`, since resuming may add to a journal.
fn copies(names: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in names {
        fs::write(folder.path().join(name), fs::read(original(name)).unwrap()).unwrap();
    }
    folder
}

#[track_caller]
fn ratlift<'a>(folder: &TempDir, arguments: impl IntoIterator<Item = &'a str>) -> String {
    let output =
        Command::new(env!("CARGO_BIN_EXE_ratlift")).args(arguments).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A journal grows by each point that it lacks, so this shows that it served them all.
fn is_unchanged(folder: &TempDir, name: &str) -> bool {
    fs::read(folder.path().join(name)).unwrap() == fs::read(original(name)).unwrap()
}

#[test]
fn the_journal_of_a_program_serves_every_probe() {
    let folder = copies(&["run.journal", "box.py"]);
    let expected = fs::read_to_string(original("run.out")).unwrap();
    let calls = |options: &str| {
        fs::write(folder.path().join("calls"), "").unwrap();
        let line = format!("run --hex --vars x,y --journal run.journal {options} -- python3 box.py");
        assert_eq!(ratlift(&folder, line.split_whitespace()), expected);
        fs::read(folder.path().join("calls")).unwrap().len()
    };
    assert_eq!(calls("--checks 1"), 1);
    assert!(is_unchanged(&folder, "run.journal"));
    // That release made no spot checks. They are made once, and stored.
    assert_eq!([calls(""), calls("")], [9, 1]);
}

#[test]
fn the_journal_of_a_matrix_serves_every_probe() {
    let folder = copies(&["inverse.journal", "matrix.m"]);
    let printed = ratlift(&folder, "inverse matrix.m --journal inverse.journal".split(' '));
    assert_eq!(printed, fs::read_to_string(original("inverse.out")).unwrap());
    assert!(is_unchanged(&folder, "inverse.journal"));
}

#[test]
fn a_job_with_escaped_characters_is_recognised() {
    let folder = copies(&["escapes.journal"]);
    let job =
        ["simplify", "-e", "x\u{302} + a", "--set", "a=1/(y\t+ \\[Alpha])", "--journal", "escapes.journal"];
    assert_eq!(ratlift(&folder, job), ratlift(&folder, job[..5].iter().copied()));
    assert!(is_unchanged(&folder, "escapes.journal"));
}

#[test]
fn the_journal_of_residues_serves_every_probe() {
    let folder = copies(&["solve.journal", "bubble.eqs"]);
    let job = "solve bubble.eqs --want B[3,2],B[2,2] --route residues --journal solve.journal";
    assert_eq!(ratlift(&folder, job.split(' ')), fs::read_to_string(original("solve.out")).unwrap());
    assert!(is_unchanged(&folder, "solve.journal"));
}
