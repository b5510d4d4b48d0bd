//! Writing answers for the user's tool. The writers see no engine, so they are compiled once.

mod ahead;
mod decimal;
mod form;
mod json;
mod latex;
mod monomials;
mod names;
mod nesting;
mod products;
mod sums;
mod terms;
mod words;

use std::fmt;
use std::str::FromStr;

use ahead::Ahead;
pub(super) use ahead::with_text_ahead;
pub(super) use names::{Spellings, quoted};
pub(super) use products::Products;
pub(super) use terms::Quotient;

use super::diagnostic::brief;
use super::outline::Outline;
use crate::{Error, Integer, RationalFunction};

/// How an answer is written. A [`Reader`](super::Reader) reads all but LaTeX, JSON and code back in.
///
/// # Examples
/// ```
/// use ratlift::text::Format;
///
/// assert_eq!("maple".parse::<Format>()?, Format::Maple);
/// assert!("excel".parse::<Format>().is_err());
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// With the names, labels and brackets of the input.
    #[default]
    Plain,
    /// The Wolfram Language.
    Mathematica,
    /// Maple.
    Maple,
    /// Python, with SymPy's `Rational`, `Symbol` and `Matrix` where they are needed.
    Python,
    /// LaTeX's mathematics mode, with amsmath.
    Latex,
    /// Exponents and coefficients as data, and what they cost.
    Json,
    /// FORM's `Local` and `id` statements, with fractions as `rat(a, b)` for its `PolyRatFun`.
    Form,
    /// Maxima.
    Maxima,
    /// A function in C99 that evaluates the answer. [`Code`](super::Code) chooses its name and number type.
    C,
    /// The same as a subroutine in Fortran 2008.
    Fortran,
    /// The same in Python, on NumPy's arrays.
    Numpy,
}

impl Format {
    /// Whether it is a function that evaluates the answer, and not a formula.
    pub fn is_code(self) -> bool {
        matches!(self, Self::C | Self::Fortran | Self::Numpy)
    }
}

impl FromStr for Format {
    type Err = Error;

    /// The format with this name, in lower case.
    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(match name {
            "plain" => Self::Plain,
            "mathematica" => Self::Mathematica,
            "maple" => Self::Maple,
            "python" => Self::Python,
            "latex" => Self::Latex,
            "json" => Self::Json,
            "form" => Self::Form,
            "maxima" => Self::Maxima,
            "c" => Self::C,
            "fortran" => Self::Fortran,
            "numpy" => Self::Numpy,
            _ => {
                let known =
                    "plain, mathematica, maple, python, form, maxima, latex, json, c, fortran and numpy";
                return Err(Error::invalid(format!(
                    "there is no format `{}`; there are {known}",
                    brief(name)
                )));
            }
        })
    }
}

/// The engine that found an answer, and what that cost.
type Effort = (&'static str, crate::probe::Cost);

type Out<'a> = &'a mut dyn fmt::Write;

/// The functions of an answer, of any engine.
pub(super) trait Functions {
    fn at(&self, index: usize) -> Quotient<'_>;

    fn write_json(&self, out: Out, index: usize, spellings: &Spellings) -> fmt::Result {
        json::quotient(out, self.at(index), spellings)
    }
}

impl<I: Integer> Functions for Vec<RationalFunction<I>> {
    fn at(&self, index: usize) -> Quotient<'_> {
        Quotient::of(&self[index])
    }
}

type Entries<'a> = &'a dyn Functions;

pub(super) fn answer(
    out: Out,
    spellings: &Spellings,
    outline: &Outline,
    entries: Entries,
    effort: Effort,
) -> fmt::Result {
    match spellings.format {
        Format::Json => json::answer(out, spellings, outline, entries, effort),
        Format::Form => form::write(out, spellings, outline, entries),
        Format::Latex => nesting::write(&mut latex::Lines::new(out), spellings, outline, entries),
        _ => nesting::write(out, spellings, outline, entries),
    }
}

/// The first value of an answer by itself, which is a function or a sum.
pub(super) fn bare(out: Out, spellings: &Spellings, outline: &Outline, entries: Entries) -> fmt::Result {
    match outline.values().next().filter(|value| outline.is_sum(value)) {
        Some(sum) if spellings.format == Format::Latex => {
            sums::write(&mut latex::Lines::new(out), spellings, outline, entries, &sum)
        }
        Some(sum) => sums::write(out, spellings, outline, entries, &sum),
        None => formula(out, spellings, entries.at(0)),
    }
}

/// One function by itself.
pub(super) fn formula(out: Out, spellings: &Spellings, quotient: Quotient) -> fmt::Result {
    match spellings.format {
        Format::Latex => quotient.write(&mut latex::Lines::new(out), spellings),
        _ => quotient.write(out, spellings),
    }
}

/// What `write` writes, as a value that can be displayed.
pub(super) fn displayed(write: impl Fn(Out) -> fmt::Result) -> impl fmt::Display {
    struct Displayed<F>(F);
    impl<F: Fn(Out) -> fmt::Result> fmt::Display for Displayed<F> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }
    Displayed(write)
}
