//! Which route wins each kind of job, which passes it takes, and that it needs no second attempt.
//!
//! The check turns a broken route into a retry, and a rival stands in for a dead one. So a right answer alone
//! would show neither.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use ratlift::jobs::{ROUTES, Selection};
use ratlift::text::{Answer, Format, Reader};
use ratlift::{Error, Method, Options, Refusal, Route, from_modular_fn};

use crate::Engine;

/// The lines of `Options::explain`.
#[derive(Clone, Debug, Default)]
pub struct Account(Arc<Mutex<Vec<String>>>);

impl Account {
    pub fn of(options: Options) -> (Options, Self) {
        let account = Self::default();
        let lines = account.clone();
        (options.explain(move |line| lines.0.lock().unwrap().push(line.to_owned())), account)
    }

    pub fn after(&self, start: &str) -> Vec<String> {
        self.0.lock().unwrap().iter().filter_map(|line| line.strip_prefix(start)).map(str::to_owned).collect()
    }

    fn winners(&self) -> Vec<String> {
        let mut winners = self.after("winner: ");
        winners.dedup();
        winners
    }

    fn passes(&self) -> Vec<String> {
        let used = self.after("pass ").into_iter().filter(|line| !line.contains("not used"));
        let mut names: Vec<String> = used.map(|line| line.split(':').next().unwrap().to_owned()).collect();
        names.dedup();
        names
    }

    pub fn retries(&self) -> usize {
        self.after("retry").len()
    }
}

pub fn joined(count: usize, link: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(link)
}

fn matrix(size: usize, entry: impl Fn(usize, usize) -> String) -> String {
    format!("[{}]", joined(size, ",", |row| format!("[{}]", joined(size, ",", |column| entry(row, column)))))
}

/// One-digit numbers with no pattern that would make a matrix of them singular.
pub fn digit(seed: usize) -> usize {
    (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        as usize
        % 9
        + 1
}

#[derive(Clone, Copy)]
enum Command {
    Simplify,
    Det,
    Inverse,
    Rref,
    Solve(&'static str),
}

fn run(command: Command, text: &str, options: &Options) -> Result<Answer<Engine>, Error> {
    let reader = Reader::new().algebraic::<Engine>();
    match command {
        Command::Simplify => reader.read(text)?.simplify(options),
        Command::Det => reader.read(text)?.determinant(options),
        Command::Inverse => reader.read(text)?.inverse(options),
        Command::Rref => reader.read(text)?.rref(options),
        Command::Solve(unknown) => {
            reader.unknowns([unknown]).read_equations(text)?.solve(&Selection::new(), options)
        }
    }
}

fn printed(command: Command, text: &str, options: &Options) -> String {
    run(command, text, options).unwrap().display(Format::Plain).unwrap().to_string()
}

#[track_caller]
fn expect(command: Command, text: &str, options: Options, passes: &[&str], winner: &str) -> String {
    let (options, account) = Account::of(options);
    let printed = printed(command, text, &options);
    assert_eq!(account.winners(), [winner], "{account:#?}");
    assert_eq!(account.passes(), passes, "{account:#?}");
    assert_eq!(account.retries(), 0, "{account:#?}");
    printed
}

/// A sum in so many variables that would take long to expand, and that cancels to their 30th powers.
fn collapsing(variables: usize) -> String {
    let sum = joined(variables, "+", |i| format!("x{i}"));
    let powers = joined(variables, "+", |i| format!("x{i}^30"));
    format!(
        "(({sum} + 1)^40 + {powers})*({sum} + 2) - ({sum} + 1)^41 - ({sum} + 1)^40 - ({powers})*({sum} + 1) + 1"
    )
}

#[test]
fn each_route_wins_its_own_kind_of_job() {
    let dense = matrix(12, |i, j| {
        format!("{} + {}*x + {}*y", digit(99 * i + j), digit(77 * j + i), digit(i * j + i))
    });
    let numbers = matrix(20, |i, j| digit(20 * i + j).to_string());
    let chain_of_numbers =
        joined(40, ";", |i| format!("{} = 1", joined(40, "+", |j| format!("{}*u[{j}]", digit(40 * i + j)))));
    let jobs = [
        (Command::Simplify, "(x^2 - y^2)/(x + y)".to_owned(), "expanded-input"),
        (Command::Simplify, "1/(x^100000 + 1) + 1/y^70000".to_owned(), "expansion"),
        (Command::Det, matrix(6, |i, j| format!("a{i}{j}")), "expansion"),
        (Command::Det, dense, "staircase"),
        (Command::Det, numbers.clone(), "circuit"),
        (Command::Inverse, numbers, "circuit"),
        (Command::Simplify, collapsing(8), "circuit"),
        (Command::Solve("u"), format!("u = ({})/(x0 + 2)", collapsing(8)), "digits"),
        (
            Command::Solve("u"),
            format!(
                "u = {}",
                collapsing(3).replace("^30", "^100000").replace("^40", "^400").replace("^41", "^401")
            ),
            "sparse",
        ),
        (Command::Solve("u"), chain_of_numbers, "numbers"),
    ];
    for (command, text, winner) in jobs {
        for seed in 0..3 {
            expect(command, &text, Options::new().seed(seed), &[], winner);
        }
    }
}

#[test]
fn a_choice_of_route_or_method_is_kept_to() {
    let (text, equation) = ("1/(x + 1) + y", "u*(x + 1) = y + 2");
    expect(Command::Simplify, text, Options::new().route(Route::Exact), &[], "circuit");
    expect(Command::Simplify, text, Options::new().method(Method::Sparse), &[], "circuit");
    expect(Command::Simplify, text, Options::new().route(Route::Residues), &[], "staircase");
    expect(
        Command::Simplify,
        text,
        Options::new().route(Route::Residues).method(Method::Dense),
        &[],
        "digits",
    );
    expect(Command::Solve("u"), equation, Options::new().route(Route::Exact), &[], "fractions");
}

#[test]
fn every_route_gives_the_same_answer_alone() {
    let jobs = [
        (Command::Simplify, "(x^2 - y^2)/(x + y); 0; (y - x)/2", "x - y;\n0;\n(-x + y)/2;"),
        (Command::Simplify, "x - x", "0"),
        (Command::Det, "[[x, 1], [1, 1/y]]", "(x - y)/y"),
        (Command::Inverse, "[[x + 1, 1], [0, 2]]", "[[1/(x + 1), -1/(2*x + 2)],\n [0, 1/2]]"),
        (Command::Rref, "[[0, x + 1, 1, y], [0, x^2 + x, x, 1]]", "[[0, 1, 1/(x + 1), 0],\n [0, 0, 0, 1]]"),
    ];
    for (index, (command, text, expected)) in jobs.into_iter().enumerate() {
        for &route in ROUTES {
            let (options, account) = Account::of(Options::new().only_route(route).unwrap());
            let is_unable = match route {
                "expanded-input" => index > 1,
                "numbers" => index != 1,
                _ => false,
            };
            if is_unable {
                assert!(matches!(run(command, text, &options), Err(Error::Invalid { .. })));
                continue;
            }
            assert_eq!(printed(command, text, &options), expected, "{route}");
            assert!(
                account.winners().iter().all(|winner| winner == route) && account.retries() == 0,
                "{account:#?}"
            );
        }
    }
}

#[test]
fn a_modular_box_takes_the_route_with_fewer_probes() {
    for (variables, power, winner) in [(1, 3, "staircase"), (8, 12, "rays")] {
        let mut black_box = from_modular_fn(variables, |prime, point| {
            let product = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(prime)) as u64;
            let above = point.iter().flat_map(|&x| vec![x; power]).fold(1, product) + 1;
            let bits = (0..u64::BITS).rev().map(|bit| (prime - 2) >> bit & 1 == 1);
            let inverse = bits.fold(1, |power, is_set| {
                product(product(power, power), if is_set { point[0] + 2 } else { 1 })
            });
            Some(vec![product(above, inverse)])
        });
        let (options, account) = Account::of(Options::new());
        let found = options.recover_modular::<Engine>(&mut black_box).unwrap();
        assert_eq!(found.functions()[0].numerator().degree(), (variables * power) as u64);
        assert_eq!((account.winners(), account.retries()), (vec![winner.to_owned()], 0), "{account:#?}");
    }
}

#[test]
fn factoring_and_roots_leave_the_groups_on() {
    let formulas = joined(64, ";", |i| format!("(a{i}^2 - 1)/(a{i} + 1) + 1/a{i}"));
    let factored =
        expect(Command::Simplify, &formulas, Options::new().factor(true), &["groups"], "expansion");
    assert_eq!(factored, joined(64, "\n", |i| format!("(a{i}^2 - a{i} + 1)/a{i};")));

    let formulas = joined(64, ";", |i| format!("1/(a{i} + sqrt(2))"));
    let found = expect(Command::Simplify, &formulas, Options::new(), &["extension", "groups"], "expansion");
    assert_eq!(found, joined(64, "\n", |i| format!("(a{i} - sqrt(2))/(a{i}^2 - 2);")));
}

#[test]
fn a_root_leaves_the_splitting_on() {
    // Over one denominator this sum would have millions of terms.
    let sum = format!("%i*({})", joined(60, "+", |k| format!("G[{k}]/(x + {k}*y + z + w + 1)")));
    let (options, account) = Account::of(Options::new().collect(["G"]));
    let answer = run(Command::Simplify, &sum, &options).unwrap();
    assert_eq!(account.passes(), ["collect", "extension"]);
    let part = answer.multiplies().position(|monomial| monomial == Some("G[7]")).unwrap();
    assert_eq!(answer.functions()[part].display(answer.variables()).to_string(), "%i/(w + x + 7*y + z + 1)");

    let options = Options::new().series("e", 1).collect(["G"]).factor(true);
    let found = expect(
        Command::Simplify,
        "G/(sqrt(2) - e) + 1/(1 + e*G)",
        options,
        &["series", "collect", "extension"],
        "expansion",
    );
    assert_eq!(
        found,
        printed(
            Command::Simplify,
            "G*sqrt(2)/2 + G*e/2 + 1 - e*G",
            &Options::new().series("e", 1).collect(["G"]).factor(true)
        )
    );
}

#[test]
fn a_series_keeps_the_canonical_form_of_sines() {
    let series = run(Command::Simplify, "1/(sin(q) + e)", &Options::new().series("e", 2)).unwrap();
    let whole = run(Command::Simplify, "{1/sin(q) + 0*e, -1/sin(q)^2, 1/sin(q)^3}", &Options::new()).unwrap();
    assert_eq!(series.functions(), whole.functions());
}

#[test]
fn a_form_brings_no_limit_of_its_own() {
    for options in [Options::new().collect(["a"]), Options::new().series("a", 1)] {
        let answer = run(Command::Solve("u"), "u = 2^2200000*a + e", &options).unwrap();
        let bits =
            answer.functions().iter().map(|function| function.numerator().terms().next().unwrap().1.bits());
        assert_eq!(bits.max(), Some(2_200_001));
    }
}

#[test]
fn a_refusal_tells_its_kind_and_names_no_option_of_a_command() {
    let small = Options::new().max_bits(1 << 16);
    let error = run(Command::Simplify, "(1 + x + y + z)^200/(x + y + 2)^90", &small).unwrap_err();
    assert!(matches!(error, Error::TooLarge { refusal: Refusal::Answer | Refusal::Memory, .. }), "{error}");
    assert!(!error.to_string().contains("`want`") && !error.to_string().contains("`set`"), "{error}");
    let error = run(Command::Simplify, "3^100000 + 1", &small.memory(1 << 30)).unwrap_err();
    assert!(matches!(error, Error::TooLarge { refusal: Refusal::Number, .. }), "{error}");
}

#[test]
fn factoring_can_be_cancelled_on_any_threads() {
    // Each has many factors modulo every prime, so the search for their products is long.
    let text = "x^720 - 1 + 3*x^360*7^40; (x^600 + 5*x^7 - 1)*(x^500 - 3*x^2 + 2)";
    for threads in [1, 2] {
        let (caller, calls) = (std::thread::current().id(), Arc::new(AtomicUsize::new(0)));
        let counted = Arc::clone(&calls);
        let options = Options::new().threads(threads).factor(true).progress(move |_| {
            assert_eq!(std::thread::current().id(), caller);
            counted.fetch_add(1, Ordering::Relaxed);
            ControlFlow::Break(())
        });
        let whole = run(Command::Simplify, text, &Options::new()).unwrap();
        assert!(matches!(whole.in_form(&options), Err(Error::Cancelled)));
        assert_eq!(calls.load(Ordering::Relaxed), 1);
    }
}

#[test]
fn the_journal_of_a_job_with_a_root_and_a_method_is_used() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("journal");
    let options = |job: &str| Options::new().method(Method::Dense).journal(&path, job);
    let expected = printed(Command::Simplify, "1/(x + sqrt(2))^5", &options("one"));
    let whole = std::fs::read(&path).unwrap();
    std::fs::write(&path, &whole[..whole.len() - 10]).unwrap();
    assert_eq!(printed(Command::Simplify, "1/(x + sqrt(2))^5", &options("one")), expected);
    assert_eq!(std::fs::read(&path).unwrap(), whole);
    assert!(matches!(
        run(Command::Simplify, "1/(x + sqrt(3))", &options("another")),
        Err(Error::Journal { .. })
    ));
}

#[test]
fn outputs_that_share_no_work_each_get_their_own_route() {
    // The first has too high a degree for lines or digits, and the second too many terms on the way to expand.
    let high = "(x0^100000*x1^100000 + 1)/(x0^99999 + x1)";
    let (options, account) = Account::of(Options::new());
    let found = printed(
        Command::Solve("u"),
        &format!("u[1] = {high}; u[0] = ({})/(x0 + 2)", collapsing(8)),
        &options,
    );
    assert!(found.contains(high) && found.contains(" + x7^30 + 1)/(x0 + 2)"), "{found}");
    assert_eq!(account.winners().len(), 2, "{account:#?}");
}

#[test]
fn a_long_sum_that_is_near_its_end_is_finished() {
    let sum = joined(600, "+", |i| format!("1/(x + {i})"));
    let (options, account) = Account::of(Options::new());
    let answer = run(Command::Simplify, &sum, &options).unwrap();
    let [above, below] = [answer.functions()[0].numerator(), answer.functions()[0].denominator()];
    assert_eq!((below.degree(), above), (600, &below.derivative(0)));
    // The staircase has had time for one prime's lines, and no more.
    assert!(account.winners() == ["expansion"] && answer.probes() < 5000, "{account:#?}");
}
