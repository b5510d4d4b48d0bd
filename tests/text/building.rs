//! Systems that are built by calls. Every expected answer is worked out by hand in a comment.

use std::ops::ControlFlow;

use ratlift::jobs::{Selection, SystemBuilder};
use ratlift::text::{Equations, Reader};
use ratlift::{Error, Expression, Options};

use crate::{Engine, one_line};

fn solved(equations: Result<Equations, Error>, selection: &Selection) -> String {
    let answer = equations.and_then(|equations| equations.solve::<Engine>(selection, &Options::new()));
    answer.map_or_else(|error| format!("error: {error}"), |answer| one_line(&answer))
}

fn algebraic() -> Reader {
    Reader::new().algebraic::<Engine>()
}

/// `x[k] = p·x[k − 1]` for `k` from 1 to `length`.
fn chain(mut system: SystemBuilder, length: i64) -> SystemBuilder {
    let (p, minus_one) = (system.variable("p"), system.integer(-1));
    for k in 1..=length {
        let terms = [(system.indexed("x", &[k]), minus_one), (system.indexed("x", &[k - 1]), p)];
        system.add_row(terms, None);
    }
    system
}

#[test]
fn the_order_decides_which_unknown_stays_free() {
    let (system, all) = (chain(SystemBuilder::new(), 2), Selection::new());
    assert_eq!(solved(system.clone().build(), &all), "{x[2] -> p^2*x[0], x[1] -> p*x[0]}");
    let reversed = system.build_by_key(|family, indices| (family == "x", -indices[0]));
    assert_eq!(solved(reversed, &all), "{x[0] -> (1/p^2)*x[2], x[1] -> (1/p)*x[2]}");
}

#[test]
fn rows_from_calls_and_from_text_share_their_names() {
    let reader = Reader::new().unknowns(["x"]).set("x[0]", "q").variables(["q", "p"]);
    let mut system = chain(SystemBuilder::with_reader(&reader).unwrap(), 1);
    assert_eq!(system.indexed("x", &[-12, 3]), system.unknown("x[-12,3]"));
    system.parse_equations("x[2] = x[1] + p").unwrap();
    let last = system.parse("x[3] - 2*(x[2] - p)").unwrap();
    system.add_equation(last).unwrap();
    // x[1] = p·q and x[2] = p·q + p.
    assert_eq!(solved(system.build(), &Selection::new().want(["x[3]"])), "{x[3] -> 2*q*p}");
}

#[test]
fn a_long_chain_is_solved() {
    let system = chain(SystemBuilder::with_reader(&Reader::new().set("p", "-1")).unwrap(), 50_001);
    assert_eq!(solved(system.build(), &Selection::new().want(["x[50001]"])), "{x[50001] -> -x[0]}");
}

#[test]
fn a_shared_subexpression_is_split_once() {
    // e → e + 2·e, thirty times over, from x + 1. Then 3^30·(x + 1) = 3^30·a.
    let mut system = SystemBuilder::with_reader(&Reader::new().unknowns(["x"])).unwrap();
    let (mut left, two) = (system.parse("x + 1").unwrap(), system.integer(2));
    for _ in 0..30 {
        let twice = system.product(&[two, left]);
        left = system.sum(&[left, twice]);
    }
    let a = system.variable("a");
    let difference = Expression::variable(0) - 3_i64.pow(30) * Expression::variable(1);
    let difference = system.expression(&difference, &[left, a]).unwrap();
    system.add_equation(difference).unwrap();
    assert_eq!(solved(system.build(), &Selection::new()), "{x -> a - 1}");
}

#[test]
fn roots_sines_and_relations_hold() {
    let mut system = SystemBuilder::with_reader(&algebraic()).unwrap();
    let [minus_one, two, eight] = [-1, 2, 8].map(|value| system.integer(value));
    let (q, w, cubic) = (system.variable("q"), system.variable("w"), system.parse("w^3 - 5").unwrap());
    system.relation(w, cubic);
    let (roots, unit) = ([system.sqrt(two), system.sqrt(eight)], system.imaginary_unit());
    let squares = [system.sin(q), system.cos(q)].map(|side| system.power(side, 2));
    let values = [system.product(&roots), system.sum(&squares), system.power(unit, 2), system.power(w, 6)];
    for (name, value) in ["a", "b", "c", "d"].into_iter().zip(values) {
        let unknown = system.unknown(name);
        system.add_row([(unknown, minus_one)], Some(value));
    }
    let wanted = Selection::new().want(["a", "b", "c", "d"]);
    assert_eq!(solved(system.build(), &wanted), "{a -> 4, b -> 1, c -> -1, d -> 25}");
}

#[test]
fn faults_are_reported_at_the_end() {
    let foreign = {
        let mut other = chain(SystemBuilder::new(), 9);
        (other.unknown("last"), other.parse("a + b + c + d + e + f").unwrap())
    };
    let failure = |spoil: &dyn Fn(&mut SystemBuilder)| {
        let mut system = chain(SystemBuilder::new(), 1);
        spoil(&mut system);
        solved(system.build(), &Selection::new())
    };
    let with_constant = |text: &'static str| {
        failure(&|system| {
            let constant = system.parse(text).unwrap();
            system.add_row([], Some(constant));
        })
    };
    for (found, expected) in [
        (failure(&|system| _ = system.variable("")), "the name of a variable is empty"),
        (failure(&|system| _ = system.unknown("p")), "the unknown `p` is in its coefficient"),
        (failure(&|system| _ = system.negation(foreign.1)), "a coefficient comes from another builder"),
        (failure(&|system| system.add_row([foreign], None)), "an unknown comes from another builder"),
        (failure(&|system| _ = system.parse_equations("x[1]*(1)\nx[2]*(")), "line 2"),
        (with_constant("1"), "error: the system has no solution: equation 2 cannot hold"),
        (with_constant("1/(p - p)"), "division by zero"),
        (solved(SystemBuilder::new().build(), &Selection::new()), "error: the input holds no equation"),
    ] {
        assert!(found.starts_with("error: ") && found.contains(expected), "{found}");
    }
    let mut system = SystemBuilder::new();
    let (x, least) = (system.unknown("x"), system.integer(i64::MIN));
    let radicand = system.negation(least);
    let root = system.sqrt(radicand);
    system.add_row([(x, root)], None);
    assert!(system.build().unwrap_err().to_string().contains("need option `algebraic`"));
}

#[test]
fn reading_keeps_to_the_callers_limits() {
    let text = "sqrt(1/(x + 3^500) + 1/y)";
    assert!(algebraic().read(text).is_ok());
    let stop = Options::new().progress(|_| ControlFlow::Break(()));
    assert!(matches!(algebraic().limits(&stop).read(text), Err(Error::Cancelled)));
    let error = algebraic().limits(&Options::new().max_bits(64)).read(text).unwrap_err().to_string();
    assert!(error.starts_with("line 1, column 1: ") && error.contains("max_bits"), "{error}");
}
