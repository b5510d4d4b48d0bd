//! Boxes that are rational on the points that a formula is read from, but not everywhere.

use ratlift::{Error, Fraction, Method, Options, from_fn};

use crate::support::Engine;

type Int = ratlift::Int<Engine>;
type Function = fn(&[Int]) -> Option<Fraction<Engine>>;

fn whole(value: Int) -> Option<Fraction<Engine>> {
    Some(value.into())
}

fn floor(value: Int, divisor: i64) -> Option<Fraction<Engine>> {
    whole(value.floor_div_rem(&divisor.into()).0)
}

fn share_but_at_least_a_third(p: &[Int]) -> Option<Fraction<Engine>> {
    let share = Fraction::new(p[0].clone(), &p[0] + &p[1])?;
    if share.numerator() * 3 > *share.denominator() { Some(share) } else { Fraction::new(1.into(), 3.into()) }
}

const PIECEWISE: [(&str, usize, Function); 15] = [
    ("x*y//2", 2, |p| floor(&p[0] * &p[1], 2)),
    ("(x+y+z)//2", 3, |p| floor(&p[0] + &p[1] + &p[2], 2)),
    ("abs(b*b-4*a*c)", 3, |p| whole((&p[1] * &p[1] - 4 * &p[0] * &p[2]).abs())),
    ("max(x/(x+y), 1/3)", 2, share_but_at_least_a_third),
    ("abs(x*y)", 2, |p| whole((&p[0] * &p[1]).abs())),
    ("x*y*z//2", 3, |p| floor(&p[0] * &p[1] * &p[2], 2)),
    ("x*y//3", 2, |p| floor(&p[0] * &p[1], 3)),
    ("(x*y+z)//3", 3, |p| floor(&p[0] * &p[1] + &p[2], 3)),
    ("y*y//5", 2, |p| floor(&p[1] * &p[1], 5)),
    ("x2*x7//2", 8, |p| floor(&p[1] * &p[6], 2)),
    ("abs(x2*x7)", 8, |p| whole((&p[1] * &p[6]).abs())),
    ("abs(x)/abs(y)", 2, |p| Fraction::new(p[0].clone().abs(), p[1].clone().abs())),
    ("max(x*x, 100*y*y)", 2, |p| whole(p[0].pow(2).max(100 * p[1].pow(2)))),
    ("abs(x*x-y*y*y*y)", 2, |p| whole((p[0].pow(2) - p[1].pow(4)).abs())),
    ("x*y//2 where both are positive", 2, |p| {
        floor(&p[0] * &p[1], 2).filter(|_| !p.iter().any(Int::is_negative))
    }),
];

/// With how many of `seeds` the box is refused.
fn refusals(options: &Options, seeds: u64, variables: usize, function: Function) -> usize {
    let outcomes =
        (0..seeds).map(|seed| options.clone().seed(seed).recover(&mut from_fn(variables, function)));
    outcomes.filter(|outcome| matches!(outcome, Err(Error::NotRational { .. }))).count()
}

#[test]
fn piecewise_boxes_are_refused_with_95_seeds_in_100() {
    // The last is undefined at most spots, so it needs more of them.
    let (common, rare) = PIECEWISE.split_at(PIECEWISE.len() - 1);
    for (cases, checks) in [(common, None), (rare, Some(33))] {
        let options = checks.into_iter().fold(Options::new(), Options::checks);
        for &(name, variables, function) in cases {
            let refused = refusals(&options, 100, variables, function);
            assert!(refused >= 95, "{name} was refused with {refused} seeds");
        }
    }
}

#[test]
#[ignore = "prints the table of docs/check.md: cargo test --test recovery spots -- --ignored --nocapture"]
fn more_checks_refuse_more() {
    for (name, variables, function) in PIECEWISE {
        let refused =
            [1, 9, 33].map(|checks| refusals(&Options::new().checks(checks), 1000, variables, function));
        println!("| `{name}` | {} | {} | {} |", refused[0], refused[1], refused[2]);
        assert!(refused.is_sorted(), "{name}");
    }
}

fn points_asked(options: &Options) -> Vec<Vec<Int>> {
    let mut asked = Vec::new();
    let found = options.recover(&mut from_fn(2, |p: &[Int]| {
        asked.push(p.to_vec());
        Fraction::new(&p[0] + 1, &p[0] - &p[1])
    }));
    assert_eq!(found.unwrap().probes(), asked.len() as u64);
    asked
}

#[test]
fn each_check_is_one_short_call_and_changes_no_other() {
    let paper = Options::new().method(Method::Mrfunsi2).degree(1).height(&Int::from(1));
    let once = |options: &Options| points_asked(&options.clone().checks(1));
    for (options, extra) in [
        (Options::new(), 8),
        (Options::new().checks(0), 0),
        (Options::new().checks(30), 29),
        (paper.clone(), 0),
        (paper.checks(4), 3),
    ] {
        let (mut asked, once) = (points_asked(&options), once(&options));
        let spots: Vec<_> = asked.drain(once.len() - 1..asked.len() - 1).collect();
        assert_eq!((spots.len(), asked), (extra, once), "{options:?}");
        assert!(spots.iter().flatten().all(|coordinate| (20..=96).contains(&coordinate.bits())));
    }
}

#[test]
fn our_own_boxes_are_checked_once() {
    let mut circuit = ratlift::text::Reader::new().read("1/x + y").unwrap().formulas().black_box().unwrap();
    let mut function = ratlift::RationalFunction::<Engine>::parse("1/x + y", &["x", "y"]).unwrap();
    for black_box in [&mut circuit as &mut dyn ratlift::BlackBox<Engine>, &mut function] {
        let probes = [Options::new(), Options::new().checks(1)]
            .map(|options| options.recover(black_box).unwrap().probes());
        assert_eq!(probes[0], probes[1]);
    }
}

#[test]
fn the_output_at_fault_is_named() {
    let outcome = ratlift::recover(2, |p: &[Int]| [&p[0] * &p[1], (&p[0] * &p[1]).abs()]);
    assert!(matches!(outcome, Err(Error::NotRational { output: 1, .. })), "{outcome:?}");
}

#[test]
fn too_many_checks_are_refused_before_they_are_made() {
    let outcome = Options::new().checks(u64::MAX).recover(&mut from_fn(1, |p: &[Int]| p[0].clone()));
    assert!(matches!(outcome, Err(Error::TooLarge { .. })), "{outcome:?}");
}
