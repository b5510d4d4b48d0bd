//! The impedance of a ladder of three resistors `r` and two admittances `s`.
//!
//! ```text
//! cargo build --example ladder-box
//! ratlift run --vars r,s -- target/debug/examples/ladder-box
//! ```
//!
//! Any crate of exact fractions would do. A program that may link ratlift can skip the pipes and
//! call `ratlift::recover`.

use std::error::Error;

use ratlift::Int;
use ratlift::engines::NumBigint;

type Fraction = ratlift::Fraction<NumBigint>;

fn ladder(r: &Fraction, s: &Fraction) -> Option<Fraction> {
    let one = Fraction::from(Int::from(1));
    let mut z = r.clone();
    for _ in 0..2 {
        z = r + &one.checked_div(&(s + &one.checked_div(&z)?))?;
    }
    Some(z)
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let (r, s) = line.split_once(' ').ok_or("expected two coordinates")?;
        let (r, s): (Int<NumBigint>, Int<NumBigint>) = (r.parse()?, s.parse()?);
        match ladder(&r.into(), &s.into()) {
            Some(value) => println!("{value}"),
            None => println!("undefined"),
        }
    }
    Ok(())
}
