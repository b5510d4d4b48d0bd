//! Expressions whose size the circuit must foresee, and those whose bounds are far too high.

use ratlift::text::Reader;
use ratlift::{Error, Options, RationalFunction};

use crate::support::Engine;

fn simplify(reader: &Reader, text: &str, max_bits: u64) -> Result<RationalFunction<Engine>, Error> {
    Ok(reader.read(text)?.simplify(&Options::new().max_bits(max_bits))?.into_functions().remove(0))
}

fn terms(text: &str, max_bits: u64) -> usize {
    simplify(&Reader::new(), text, max_bits).unwrap().numerator().terms().len()
}

#[test]
fn loose_bounds_refuse_nothing() {
    assert_eq!(terms("(x+y+1)^200 + (x+2^100000)*y - 2^100000*y", 1 << 30), 201 * 202 / 2);
    assert_eq!(terms("(1+a+b)^10 + 10^1000", 1 << 30), 66);
    let differences: Vec<String> = (0..8).flat_map(|i| (0..i).map(move |j| format!("(x{i}-x{j})"))).collect();
    assert_eq!(terms(&differences.join("*"), 100_000_000), 40_320);
    assert_eq!(terms(&(0..400).map(|i| format!("x{i}")).collect::<Vec<_>>().join("*"), 1 << 30), 1);
}

#[test]
fn what_would_not_fit_is_refused_before_it_is_formed() {
    let doubling = (0..40).fold(Reader::new().set("a0", "2"), |reader, i| {
        reader.set(format!("a{}", i + 1), format!("a{i} + 1/a{i}"))
    });
    assert!(matches!(simplify(&doubling, "a40", 1 << 30), Err(Error::TooLarge { .. })));
    let copies: Vec<String> = (2..400).map(|divisor| format!("x^4000000/{divisor}")).collect();
    let copies = Reader::new().read(&format!("{{{}}}", copies.join(", "))).unwrap();
    let exact = copies.simplify::<crate::support::Engine>(&Options::new().route(ratlift::Route::Exact));
    assert!(matches!(exact, Err(Error::TooLarge { .. })));
    for text in ["(x + 1)^10000000", "(x + y + z)^100000"] {
        assert!(matches!(simplify(&Reader::new(), text, 1 << 30), Err(Error::TooLarge { .. })), "{text:.40}");
    }
}
