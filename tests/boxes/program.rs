//! `ratlift run --modular`. The boxes need `cc` and `python3`.

use std::process::{Command, Output};

fn run(options: &str, argv: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ratlift"));
    command.args(["run", "--modular"]).args(options.split_whitespace()).arg("--").args(argv).output().unwrap()
}

/// Runs `body` for each line, with the line's `p`, `x` and `y`, and its number `n`.
fn each_line(options: &str, lines: &str, body: &str) -> Output {
    let script = format!(
        "import sys, time\nfor n, line in enumerate({lines}):\n p, x, y = (int(w, 0) for w in line.split())\n {body}"
    );
    run(&format!("--vars x,y {options}"), &["python3", "-IS", "-c", &script])
}

#[track_caller]
fn answer(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_example_in_c_gives_the_ladder() {
    let folder = tempfile::tempdir().unwrap();
    let (source, program) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/examples/boxes/ladder.c"), folder.path().join("ladder"));
    let compiled =
        Command::new("cc").args(["-Wall", "-Wextra", "-Werror", source, "-o"]).arg(&program).status();
    assert!(compiled.expect("this test needs cc").success());
    let found = answer(run("--vars r,s", &[program.to_str().unwrap()]));
    assert_eq!(found, "(r^3*s^2 + 4*r^2*s + 3*r)/(r^2*s^2 + 3*r*s + 1)\n");
}

#[test]
fn programs_of_every_habit_are_served() {
    let value = "x * pow(x + y, -1, p) % p";
    for (options, lines, body) in [
        ("--hex", "sys.stdin", format!("print(hex({value}), flush=True)")),
        ("", "sys.stdin", format!("print({value}, flush=True)\n if n == 6: break")),
        ("--timeout 2", "sys.stdin.readlines()", format!("print({value})")),
    ] {
        assert_eq!(answer(each_line(options, lines, &body)), "x/(x + y)\n", "{body}");
    }
}

#[test]
fn full_pipes_block_nothing() {
    // One batch of checks is megabytes in each direction.
    let names: Vec<String> = (0..120).map(|index| format!("x{index}")).collect();
    let script = "import sys\nfor line in sys.stdin: print(' ' * 9000, line.split()[2], flush=True)";
    let options = format!("--checks 600 --timeout 60 --vars {}", names.join(","));
    assert_eq!(answer(run(&options, &["python3", "-IS", "-c", script])), "x1\n");
}

#[test]
fn failures_are_explained() {
    for (options, body, status, part) in [
        ("", "print(-x, flush=True)", 4, "is not a residue"),
        ("", "print(x * y, flush=True)", 4, "is not a residue"),
        ("", "print(x + p, flush=True)", 4, "must be less than the prime"),
        ("", "print(pow(0, -1, p))", 4, "print `undefined`"),
        ("", "print(x, x, sep='\\n', flush=True)", 4, "more than one line"),
        ("--timeout 3", "time.sleep(100 * (n > 4)); print(x, flush=True)", 4, "timed out"),
        ("", "print('undefined', flush=True)", 2, "undefined at 8 points"),
        ("", "print(x // 2, flush=True)", 3, "no rational function fits"),
    ] {
        let output = each_line(options, "sys.stdin", body);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && message.contains(part), "{body}: {message}");
    }
}
