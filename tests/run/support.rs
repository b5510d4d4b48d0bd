//! What the tests share.

use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use ratlift::Polynomial;

#[cfg(feature = "malachite")]
pub type Engine = ratlift::engines::Malachite;
#[cfg(all(not(feature = "malachite"), feature = "num-bigint"))]
pub type Engine = ratlift::engines::NumBigint;
#[cfg(not(any(feature = "malachite", feature = "num-bigint")))]
pub type Engine = ratlift::engines::Rug;

pub type Int = ratlift::Int<Engine>;
pub type Fraction = ratlift::Fraction<Engine>;

/// The interpreter itself, since a version manager's wrapper is slow to start.
pub static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let output = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    String::from_utf8(output.expect("these tests need python3").stdout).unwrap().trim().to_owned()
});

/// The command line of a script that has `os`, `sys` and `time`, whatever the environment says.
pub fn python(script: &str) -> Vec<String> {
    [&*PYTHON, "-IS", "-c", &format!("import os, sys, time\n{script}")].map(String::from).into()
}

pub fn shell(script: &str) -> Vec<String> {
    ["sh", "-c", script].map(String::from).into()
}

pub fn polynomial(terms: &[([u32; 2], i64)]) -> Polynomial<Engine> {
    Polynomial::from_terms(2, terms.iter().map(|&(exponents, coefficient)| (exponents, coefficient.into())))
        .unwrap()
}

#[track_caller]
pub fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "`{part}` is not in: {message}");
    }
}

#[track_caller]
pub fn eventually(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(30), "timed out waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A script that starts a grandchild, writes both process numbers to `file`, and goes on with `then`.
pub fn family(file: &Path, then: &str) -> Vec<String> {
    let mut argv = shell(&format!("trap '' INT TERM; sleep 100 & echo $$ $! > \"$0\"; {then}"));
    argv.push(file.to_str().unwrap().to_owned());
    argv
}

/// Waits until the two processes of a [`family`] are dead, reaped or not.
#[track_caller]
pub fn assert_family_ends(file: &Path) {
    let numbers = std::fs::read_to_string(file).unwrap();
    assert_eq!(numbers.split_whitespace().count(), 2);
    for number in numbers.split_whitespace() {
        eventually("the program is dead", || {
            let state = Command::new("ps").args(["-o", "stat=", "-p", number]).output().unwrap().stdout;
            matches!(state.trim_ascii().first(), None | Some(b'Z'))
        });
    }
}
