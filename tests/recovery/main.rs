//! The bound-free methods, on planted functions and on boxes that misbehave.
#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod algebra;
mod bounds;
mod boxes;
mod expressions;
mod families;
mod matrices;
mod outputs;
mod random;
mod refusals;
mod spots;

use ratlift::{Fraction, Int, Integer, Options, Polynomial, Recovered, from_fn};
use support::naive;

/// Recovers `f/g` from its values, reduced or as they come, and fails unless it comes out right.
fn recover_planted<I: Integer>(pair: &[Polynomial<I>; 2], options: &Options, reduce: bool) -> Recovered<I> {
    let function = |point: &[Int<I>]| {
        let value = Fraction::new(pair[0].evaluate(point).unwrap(), pair[1].evaluate(point).unwrap());
        if reduce { value.map(Fraction::reduced) } else { value }
    };
    let found = options.recover(&mut from_fn(pair[0].variables(), function));
    let found = found.unwrap_or_else(|error| panic!("{error}, with {options:?}, for {pair:?}"));
    assert!(naive::is_planted(&found.functions()[0], pair), "{found:?}, with {options:?}, for {pair:?}");
    found
}
