//! The manual's commands print what the manual shows.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Runs each `$ command` in the `console` blocks of `page`, and returns how many there are.
fn run_page(page: &str) -> usize {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let binaries = Path::new(env!("CARGO_BIN_EXE_ratlift")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let text = fs::read_to_string(root.join("docs").join(page)).unwrap();
    let blocks = text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
    let steps: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    for step in &steps {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let script = format!("exec 2>&1; {line}");
        let output = Command::new("sh")
            .args(["-c", &script])
            .env("PATH", &search_path)
            .current_dir(root)
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), shown.trim_end(), "{page}: {line}");
    }
    steps.len()
}

#[test]
fn the_worked_pages_are_true() {
    for page in ["circuit.md", "markov-chain.md", "reduce.md", "reduction.md"] {
        assert!(run_page(page) >= 3, "{page}");
    }
}

#[test]
fn the_reference_pages_are_true() {
    for page in ["cli.md", "forms.md", "input.md", "numbers.md"] {
        assert!(run_page(page) >= 1, "{page}");
    }
}
