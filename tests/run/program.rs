//! `Program` as a black box, one point at a time.

use std::time::Duration;

use ratlift::boxes::Program;
use ratlift::{BlackBox, Error};

use crate::support::*;

fn ask(program: &mut Program, x: impl Into<Int>, y: impl Into<Int>) -> Result<Option<Vec<Fraction>>, Error> {
    program.evaluate(&[x.into(), y.into()])
}

fn value(p: impl Into<Int>, q: impl Into<Int>) -> Fraction {
    Fraction::new(p.into(), q.into()).unwrap()
}

/// The program must answer `x/y` several times over.
#[track_caller]
fn assert_divides(argv: Vec<String>, times: i64) {
    let mut program = Program::new(&argv, 2).timeout(Duration::from_secs(60));
    for x in 0..times {
        assert_eq!(ask(&mut program, -x, 7).unwrap(), Some(vec![value(-x, 7)]), "{argv:?}");
    }
}

#[track_caller]
fn failure(mut program: Program) -> String {
    let error = (1..6).find_map(|x| ask(&mut program, x, 7).err()).expect("the program should fail");
    assert!(matches!(error, Error::BlackBox(_)), "{error:?}");
    error.to_string()
}

#[test]
fn a_long_lived_program_is_started_once() {
    let mut program = Program::new(shell("n=0; while read x y; do n=$((n + 1)); echo $n; done"), 2);
    for n in 1..=20 {
        assert_eq!(ask(&mut program, 0, 0).unwrap(), Some(vec![value(n, 1)]));
    }
}

#[test]
fn a_program_that_exits_after_an_answer_is_started_again() {
    assert_divides(shell("read x y; echo $x/$y"), 100);
    assert_divides(shell("read x y; printf %s $x/$y"), 20);
    assert_divides(shell("read x y; echo $x/$y; sleep 0.05; exit 1"), 4);
    assert_divides(shell("for n in 1 2 3; do read x y || exit; echo $x/$y; done"), 10);
}

#[test]
fn a_program_may_read_to_the_end_before_it_answers() {
    assert_divides(python("print('/'.join(sys.stdin.read().split()))"), 5);
}

#[test]
fn a_program_need_not_flush() {
    assert_divides(python("for line in sys.stdin: print('/'.join(line.split()))"), 5);
}

#[test]
fn a_slow_program_ends_up_long_lived() {
    let script = "for n, line in enumerate(sys.stdin): time.sleep(1.3); print(n, flush=True)";
    let mut program = Program::new(python(script), 2);
    let counts: Vec<_> = (0..3).map(|_| ask(&mut program, 1, 1).unwrap().unwrap()).collect();
    assert_ne!(counts[2], [value(0, 1)]);
}

#[test]
fn answers_have_many_spellings() {
    let parse = |line: &str| ask(&mut Program::new(["printf", "%s\\n", line], 2), 0, 0).unwrap();
    let expected = vec![value(1, 2), value(-3, 1), value(-31, 16), value(-5, 7), value(10, 1)];
    assert_eq!(parse("2/4 -3 -0x1f/0x10 5/-7 +010"), Some(expected.clone()));
    assert_eq!(parse("\n \t1/2,-3, -0X1F/16 ,\t-5/7,0xa\r"), Some(expected));
    for line in ["undefined", " Undefined\r", "1 undefined 2", "1/0", "0/0 4"] {
        assert_eq!(parse(line), None, "{line}");
    }
}

#[test]
fn arguments_reach_the_program_as_they_are() {
    let mut argv = python("print(int(sys.argv[1:] == ['a b; $(c) *', '']))");
    argv.extend(["a b; $(c) *".to_owned(), String::new()]);
    assert_eq!(ask(&mut Program::new(argv, 2), 0, 0).unwrap(), Some(vec![value(1, 1)]));
}

#[test]
fn lines_of_many_megabytes_block_no_pipe() {
    let huge = (Int::from(1) << 40_000_000_u64) - Int::from(12345);
    let noisy = python("for line in sys.stdin: sys.stderr.write(line); print(line, end='', flush=True)");
    // `cat` answers while it is still being asked.
    for argv in [vec!["cat".to_owned()], noisy] {
        let mut program = Program::new(argv, 2).hex(true);
        for _ in 0..2 {
            let answer = ask(&mut program, -&huge, 3).unwrap();
            assert!(answer == Some(vec![value(-&huge, 1), value(3, 1)]));
        }
    }
}

#[test]
fn a_program_may_answer_before_it_has_read_everything() {
    let mut program = Program::new(python("print(os.read(0, 3).decode())"), 2).hex(true);
    for x in 1..5 {
        assert_eq!(ask(&mut program, x, Int::from(1) << 8_000_000_u64).unwrap(), Some(vec![value(x, 1)]));
    }
}

#[test]
fn failures_come_with_last_words_and_a_fix() {
    let dies_later = "read x y; echo 1; read x y; echo out of licences >&2; exit 9";
    let cases: [(Vec<String>, &[&str]); 15] = [
        (vec!["python3 box.py".to_owned()], &["could not be started", "no shell"]),
        (shell("seq 100000 >&2; exit 7"), &["exit status: 7", "| 99999\n  | 100000"]),
        (shell(dies_later), &["exit status: 9", "out of licences"]),
        (shell("read x y; printf 123; kill -s KILL $$"), &["ended without an answer", "signal"]),
        (shell("true"), &["ended without an answer", "standard output"]),
        (shell("exec >&-; sleep 100"), &["closed its output"]),
        (shell("echo 1 0.25"), &["floating-point number `0.25`", "Fraction"]),
        (shell("echo 1e+30"), &["floating-point"]),
        (shell("echo nan"), &["floating-point"]),
        (shell("echo Welcome to it; cat"), &["`Welcome` in the line `Welcome to it`", "standard error"]),
        (shell("echo 0x-5"), &["not a value"]),
        (shell("while read x y; do printf '%s\\n' $x $y; done"), &["more than one line"]),
        (shell("read x y; echo $x; sleep 0.1; echo $y"), &["more than one line"]),
        (python("1 // 0"), &["ZeroDivisionError", "print `undefined`"]),
        (python("sys.set_int_max_str_digits(4300); print(10 ** 5000)"), &["4,300", "option `hex`"]),
    ];
    for (argv, parts) in cases {
        assert_mentions(&failure(Program::new(argv, 2)), parts);
    }
    assert_mentions(&failure(Program::new(shell("echo ff/3"), 2).hex(true)), &["`0x`"]);
    assert_mentions(
        &failure(Program::new(python("int(input().split()[0])"), 2).hex(true)),
        &["int(word, 0)"],
    );
    assert!(matches!(ask(&mut Program::new([""; 0], 2), 0, 0), Err(Error::Invalid { .. })));
}

#[test]
fn endless_output_is_cut_short() {
    let endless = |text: &str| {
        Program::new(python(&format!("while True: os.write(1, b'{text}' * 99999)")), 2).max_bits(1 << 20)
    };
    assert!(matches!(ask(&mut endless("7"), 0, 0), Err(Error::TooLarge { limit: 1_048_576, .. })));
    assert_mentions(&failure(endless("1 ")), &["a line of more than"]);
    assert_mentions(&failure(endless("\\0")), &["not a value"]);
    assert_mentions(&failure(endless("\\n")), &["no value"]);
    assert_mentions(&failure(endless("1\\n")), &["more than one line"]);
}

#[test]
fn nothing_survives_a_time_out_an_error_or_the_end() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("family");
    let timed = Program::new(family(&file, "wait"), 2).timeout(Duration::from_secs(1));
    assert_mentions(&failure(timed), &["timed out", "1s"]);
    assert_family_ends(&file);
    for then in ["echo nonsense; wait", "exit 1"] {
        failure(Program::new(family(&file, then), 2));
        assert_family_ends(&file);
    }
    assert_divides(family(&file, "while read x y; do echo $x/$y; done"), 2);
    assert_family_ends(&file);
}
