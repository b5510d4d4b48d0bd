//! The algorithms of Qiao-Long Huang and Xiao-Shan Gao, *Sparse Rational Function Interpolation with
//! Finitely Many Values for the Coefficients*, under the names that the paper gives them.
//!
//! The unknown is `h = f/g` in lowest terms. `T`, `D` and `C` bound the number of terms, the total
//! degree and the size of the coefficients (the height) of both `f` and `g`. A black box gives
//! `h(β) = a/b`, so `f(β) = μa` and `g(β) = μb` for the unknown factor `μ` that cancelled.
//!
//! | Function | Bounds | Probes | Result, if the bounds are true |
//! |---|---|---|---|
//! | [`urfun_si0`] | `D`, `C` | 1 | certain |
//! | [`urfun_si1`] | `T`, `C` | 1 | certain, if `μ` is within reach |
//! | [`urfun_si2`] | `T`, `C` | 2 | certain, if `μ` is within reach |
//! | [`urfun_sip`] | `D`, `C` | 2 | probable |
//! | [`mrfun_si1`] | `T`, `D`, `C` | 1 | certain, if `μ` is within reach |
//! | [`mrfun_si2`] | `D`, `C` | 2 | probable |
//!
//! Each spends one more probe on the check, so false bounds give an error and not a wrong formula.
//! The box is taken to be rational, unless [`Options::checks`] asks for more points.
//! The outputs of a box share the probes. If it is undefined at the paper's point, a larger one is
//! used. Of the [`Options`], the method and the bounds are ignored and the rest apply.
//!
//! # Errors
//! Besides the box's own error, [`Error::Undefined`] and [`Error::Cancelled`], all six return:
//! - [`Error::Invalid`] if `T` or `C` is below 1, or a univariate method gets several variables.
//! - [`Error::TooLarge`] if the point, the value or the work is forecast to pass the limit.
//! - [`Error::NotWithinBounds`] if no candidate is found, or the check refuses it.
//!
//! # Examples
//! ```
//! # #[cfg(feature = "malachite")] {
//! use ratlift::{Error, Fraction, Int, Options, engines::Malachite, from_fn, paper};
//!
//! let mut h = from_fn(1, |x: &[Int<Malachite>]| Fraction::new(x[0].pow(9) - 7, 3 * &x[0] + 1));
//! let found = paper::urfun_si2(&mut h, 2, &7.into(), &Options::new()).unwrap();
//! assert_eq!(found.functions()[0].numerator().degree(), 9);
//! assert_eq!(found.probes(), 3);
//!
//! let too_low = paper::urfun_sip(&mut h, 8, &7.into(), &Options::new());
//! assert!(matches!(too_low, Err(Error::NotWithinBounds { .. })));
//! # }
//! ```

mod bounds;
mod min_coef;
mod min_deg;
mod mpoly_si_mod;
mod mrfun_si1;
mod mrfun_si2;
mod points;
mod run;
mod search;
mod sieve;
mod two_points;
mod upoly_si_mod;
mod upoly_si_rat;
mod urfun_si0;
mod urfun_si1;
mod urfun_si2;
mod urfun_sip;

pub use min_coef::min_coef;
pub use min_deg::min_deg;
pub use mpoly_si_mod::mpoly_si_mod;
pub use mrfun_si1::mrfun_si1;
pub use mrfun_si2::mrfun_si2;
pub use upoly_si_mod::upoly_si_mod;
pub use upoly_si_rat::upoly_si_rat;
pub use urfun_si0::urfun_si0;
pub use urfun_si1::urfun_si1;
pub use urfun_si2::urfun_si2;
pub use urfun_sip::urfun_sip;

use crate::options::Bound;
use crate::probe::Task;
use crate::{Error, Int, Integer, Method, Options, Recovered};

/// `N` for a caller who only names a method. It keeps the first coordinate near 16 bits.
const SPREAD: u64 = 1 << 16;

/// Runs the paper's method that `options` names.
pub(crate) fn recover<I: Integer>(task: Task<'_, I>) -> Result<Recovered<I>, Error> {
    let options = task.options;
    let height = options.height.as_ref().map(|limbs| Int::from_limbs(false, limbs));
    match (options.method, options.terms, options.degree, &height) {
        (Method::Urfunsi0, _, Some(d), Some(c)) => urfun_si0::recover(task, d, c),
        (Method::Urfunsi1, Some(t), _, Some(c)) => urfun_si1::recover(task, t, c),
        (Method::Urfunsi2, Some(t), _, Some(c)) => urfun_si2::recover(task, t, c),
        (Method::Urfunsip, _, Some(d), Some(c)) => urfun_sip::recover(task, d, c),
        (Method::Mrfunsi1, Some(t), Some(d), Some(c)) => mrfun_si1::recover(task, t, d, c, SPREAD),
        (Method::Mrfunsi2, _, Some(d), Some(c)) => mrfun_si2::recover(task, d, d, c, SPREAD),
        _ => Err(missing_bounds(options)),
    }
}

fn missing_bounds(options: &Options) -> Error {
    let missing = Bound::ALL.into_iter().filter(|&bound| options.method.needs(bound) && !options.has(bound));
    let missing: Vec<_> =
        missing.map(|bound| format!("{} (option `{}`)", bound.subject(), bound.option())).collect();
    Error::invalid(format!(
        "the method {} needs a bound on {}",
        options.method.name(),
        missing.join(" and on ")
    ))
}
