//! A closure becomes a formula: `cargo run --example closure`.

use ratlift::{Fraction, Int, engines::Malachite};

fn main() -> Result<(), ratlift::Error> {
    let found = ratlift::recover(2, |p: &[Int<Malachite>]| {
        let (x, y) = (&p[0], &p[1]);
        Fraction::new(x.pow(3) - y.pow(3), x * x - y * y) // `None` means "undefined here"
    })?;
    println!("{} from {} probes", found.functions()[0].display(&["x", "y"]), found.probes());
    Ok(())
}
