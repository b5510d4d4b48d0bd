//! One polynomial or rational function, from text.

use crate::text::{Reader, TextError};
use crate::{Error, Integer, Options, Polynomial, RationalFunction};

impl<I: Integer> RationalFunction<I> {
    /// The one expression in `text`, in lowest terms, as a function of the variables `names`.
    ///
    /// It is recovered from its values, like any other. A [`Reader`] also gives notes and options.
    ///
    /// # Errors
    /// As [`Reader::read`] and [`Document::simplify`](crate::text::Document::simplify), and
    /// [`Error::Text`] if `text` holds several expressions.
    pub fn parse(text: &str, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let document = Reader::new().variables(names).read(text)?;
        let (_, entries) = document.listed()?;
        if entries.len() != 1 {
            let message = format!("expected one expression, found {}", entries.len());
            return Err(TextError::unplaced(message, "a `text::Reader` reads any number").into());
        }
        Ok(document.simplify(&Options::new())?.into_functions().swap_remove(0))
    }
}

impl<I: Integer> Polynomial<I> {
    /// The one expression in `text`, expanded, as a polynomial in the variables `names`.
    ///
    /// # Errors
    /// As [`RationalFunction::parse`], and [`Error::Invalid`] if a denominator remains.
    pub fn parse(text: &str, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let function = RationalFunction::<I>::parse(text, names)?;
        match function.denominator().is_one() {
            true => Ok(function.numerator().clone()),
            false => Err(Error::invalid("the expression is not a polynomial with integer coefficients")),
        }
    }
}
