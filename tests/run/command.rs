//! `ratlift run` as a user starts it, stops it and starts it again.

use std::fs;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::*;

const RATLIFT: &str = env!("CARGO_BIN_EXE_ratlift");
const LADDER: &str = "(r^3*s^2 + 4*r^2*s + 3*r)/(r^2*s^2 + 3*r*s + 1)\n";

fn ratlift(options: &str, argv: &[String]) -> Command {
    let mut command = Command::new(RATLIFT);
    command.arg("run").args(options.split_whitespace()).arg("--").args(argv);
    command
}

/// A box that prints `values`, a list of pairs in `x` and `y`, and logs a hash of each point to `$LOG`.
fn computing(values: &str) -> Vec<String> {
    python(&format!(
        "import zlib
for line in sys.stdin:
    with open(os.environ.get('LOG', os.devnull), 'a') as log: print(zlib.crc32(line.encode()), file=log)
    x, y = (int(word, 0) for word in line.split())
    print(*(f'{{p:#x}}/{{q:#x}}' for p, q in {values}), flush=True)"
    ))
}

#[track_caller]
fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn fails(command: &mut Command, status: i32, parts: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert!(output.stdout.is_empty());
    assert_mentions(&message, parts);
}

/// Runs `command` in `folder`, with the points that it asks logged to the file `log` there.
fn logged<'a>(command: &'a mut Command, folder: &Path, log: &str) -> &'a mut Command {
    command.current_dir(folder).env("LOG", log)
}

fn points(folder: &Path, log: &str) -> Vec<String> {
    fs::read_to_string(folder.join(log)).unwrap_or_default().lines().map(String::from).collect()
}

#[test]
fn the_example_boxes_give_their_formula() {
    let example = |name| format!("{}/examples/boxes/{name}", env!("CARGO_MANIFEST_DIR"));
    assert_eq!(succeeds(&mut ratlift("--hex --vars r,s", &[PYTHON.clone(), example("ladder.py")])), LADDER);
    if Command::new("gp").arg("--version").output().is_ok() {
        let gp = ["gp", "-q", "-f", &example("ladder.gp")].map(String::from);
        assert_eq!(succeeds(&mut ratlift("--vars r,s", &gp)), LADDER);
    }
}

#[test]
fn each_output_gets_a_formula_in_the_named_variables() {
    let argv = computing("[(x*x - y*y, 2*x + 2*y), (0, 5), (3, y)]");
    let printed = succeeds(&mut ratlift("--hex --vars b,a", &argv));
    assert_eq!(printed, "(b - a)/2;\n0;\n3/a;\n");
}

#[test]
fn a_one_shot_program_may_be_undefined_at_times() {
    let argv = python("x = int(input()); print('undefined' if x % 13 < 5 else x * x - 7)");
    assert_eq!(succeeds(&mut ratlift("--vars t", &argv)), "t^2 - 7\n");
}

#[test]
fn a_program_that_answers_and_then_fails_gets_one_note() {
    let notes = |script: &str| {
        let output = ratlift("--vars t", &shell(script)).output().unwrap();
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"t\n"[..]), "{script}");
        String::from_utf8(output.stderr).unwrap()
    };
    for reading in ["read x", "x=$(cat)"] {
        let noted = notes(&format!("{reading}; echo $x; echo disk full >&2; exit 1"));
        assert_mentions(&noted, &["answered and then failed (exit status: 1)", "| disk full"]);
        assert_eq!(noted.matches("note:").count(), 1);
    }
    assert_eq!(notes("read x; echo $x; echo chatter >&2"), "");
}

#[test]
fn failures_have_their_exit_status() {
    let run = |options: &str, argv: Vec<String>| ratlift(&format!("--vars x,y {options}"), &argv);
    fails(&mut run("", shell("echo no licence >&2; exit 1")), 4, &["no licence"]);
    fails(&mut run("", shell("echo 0.5")), 4, &["floating-point"]);
    fails(
        &mut run("", shell("while read x y; do all=\"$all $x\"; echo $all; done")),
        4,
        &["number of outputs"],
    );
    fails(&mut run("--timeout 0.2", shell("sleep 100")), 4, &["timed out"]);
    fails(
        &mut run("", python("sys.set_int_max_str_digits(4300); print(int(input().split()[0]) ** 5000)")),
        4,
        &["--hex"],
    );
    fails(
        &mut run("--max-bits 10000", python("while True: print('7' * 999, end='')")),
        3,
        &["limit is 10000 bits"],
    );
    fails(&mut run("--hex", computing("[(abs(x), y)]")), 3, &["absolute value"]);
    fails(&mut run("--hex", computing("[(x * y // 2, 1)]")), 3, &["floor"]);
    fails(&mut run("--hex --checks 400", computing("[(x + (y % 19 == 0), 1)]")), 3, &["floor"]);
    fails(&mut run("--hex", computing("[(x + hash(os.urandom(8)), y)]")), 3, &["two ways"]);
    fails(&mut run("", shell("echo undefined")), 2, &["undefined"]);
}

#[test]
fn no_signal_leaves_a_child_behind() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::KILL] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("family");
        let mut run = ratlift("--vars x", &family(&file, "wait"))
            .process_group(0)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        eventually("the program runs", || fs::read_to_string(&file).is_ok_and(|text| text.ends_with('\n')));
        kill_process(Pid::from_child(&run), signal).unwrap();
        eventually("ratlift ends", || run.try_wait().unwrap().is_some());
        assert!(!run.wait().unwrap().success());
        assert_family_ends(&file);
    }
}

#[test]
fn a_job_killed_at_100_random_moments_repeats_at_most_one_probe_and_the_check() {
    let argv = computing("[time.sleep(0.005) or ((x + y + 2)**9, x - 3*y), (x**5 - y, 7)]");
    let job = || ratlift("--hex --vars x,y --journal journal", &argv);
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let start = Instant::now();
    let formulas = succeeds(logged(&mut job(), folder, "whole"));
    let (duration, whole) = (start.elapsed(), points(folder, "whole"));
    assert!(formulas.ends_with("/(x - 3*y);\n(x^5 - y)/7;\n"), "{formulas}");

    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for round in 0..100 {
        fs::remove_file(folder.join("journal")).unwrap();
        let [before, after] = ["before", "after"].map(|name| format!("{name}{round}"));
        let mut run = logged(&mut job(), folder, &before).stdout(Stdio::null()).spawn().unwrap();
        // Counting probes spreads the moments over the whole job, however loaded the machine is.
        let probes = random.random_range(0..=whole.len());
        eventually("the job gets there", || points(folder, &before).len() >= probes);
        std::thread::sleep(duration.mul_f64(random.random::<f64>() / whole.len() as f64));
        run.kill().unwrap();
        run.wait().unwrap();

        assert_eq!(succeeds(logged(&mut job(), folder, &after)), formulas);
        let (before, after) = (points(folder, &before), points(folder, &after));
        assert!(whole.starts_with(&before) && whole.ends_with(&after), "round {round}");
        assert!(!after.is_empty() && before.len() + after.len() <= whole.len() + 1, "round {round}");
    }
}

#[test]
fn a_full_disk_gives_an_error_and_keeps_what_was_stored() {
    let argv = computing("[((x + y + 2)**12, x - y)]");
    let job = || ratlift("--hex --vars x,y --journal journal", &argv);
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -f 4; exec \"$@\"", "sh", RATLIFT]).args(job().get_args());
    fails(logged(&mut limited, folder, "before"), 2, &["could not be stored", "kept"]);

    let formula = succeeds(logged(&mut job(), folder, "after"));
    assert_eq!(formula, succeeds(&mut ratlift("--hex --vars x,y", &argv)));
    let (before, after) = (points(folder, "before"), points(folder, "after"));
    let (lost, stored) = before.split_last().unwrap();
    assert!(!stored.is_empty() && after[0] == *lost && !after.iter().any(|point| stored.contains(point)));
}

#[test]
fn a_journal_knows_its_command_line_and_its_program() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let job = |options: &str, argv: &[&str]| {
        let argv: Vec<String> = argv.iter().map(|&word| word.to_owned()).collect();
        let mut command = ratlift(&format!("--journal journal {options}"), &argv);
        command.current_dir(folder);
        command
    };
    fs::write(folder.join("box"), "read x y; echo $x/$y").unwrap();
    assert_eq!(succeeds(&mut job("--vars x,y --seed 3", &["sh", "box", "a b"])), "x/y\n");
    let stored = fs::read(folder.join("journal")).unwrap();

    assert_eq!(succeeds(&mut job("--vars x,y --threads 1 --timeout 50", &["sh", "box", "a b"])), "x/y\n");
    fails(&mut job("--vars y,x", &["sh", "box", "a b"]), 2, &["another job"]);
    fails(&mut job("--vars x,y", &["sh", "box", "a", "b"]), 2, &["another job"]);
    fails(&mut job("--vars x,y --seed 4", &["sh", "box", "a b"]), 2, &["seed 3"]);
    fs::write(folder.join("box"), "read x y; echo $y/$x").unwrap();
    fails(&mut job("--vars x,y", &["sh", "box", "a b"]), 2, &["journal", "edited"]);
    assert_eq!(fs::read(folder.join("journal")).unwrap(), stored);
}
