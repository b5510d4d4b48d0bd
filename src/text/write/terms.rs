//! One polynomial or quotient, term by term.

use std::fmt;

use super::decimal::Decimal;
use super::{Ahead, Format, Out, Spellings, json};
use crate::algebra::Side;
use crate::{Integer, Polynomial, RationalFunction};

/// Python's compiler recurses once for each term of a sum, so longer sums are grouped in brackets.
pub(super) const LONGEST_PYTHON_SUM: usize = 200;

/// Python refuses decimal integers past 4,300 digits, so longer ones are written in pieces.
const LONGEST_PYTHON_INTEGER: usize = 4000;

/// Terms are handed on in pieces of about this size, since each piece passes through several writers.
const PIECE_BYTES: usize = 1 << 12;

/// A polynomial of so many terms is a sign of a long answer.
const MANY_TERMS: usize = 16;

#[derive(Clone, Copy)]
pub(in crate::text) struct Term<'a> {
    pub(super) exponents: &'a [u32],
    /// If only some variables have an exponent there: the number of all, and the places of those.
    pub(super) spread: Option<(usize, &'a [usize])>,
    pub(super) is_negative: bool,
    pub(super) digits: &'a str,
}

impl Term<'_> {
    /// Each variable that occurs, with its exponent.
    pub(super) fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.all_powers().filter(|power| power.1 > 0)
    }

    /// The same, with some exponents of 0.
    fn all_powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.exponents
            .iter()
            .enumerate()
            .map(|(own, &exponent)| (self.spread.map_or(own, |(_, places)| places[own]), exponent))
    }
}

/// A numerator or a denominator of any engine, so that the writers are compiled once.
pub(in crate::text) trait Terms {
    fn count(&self) -> usize;

    /// The same, but a product counts the terms of its factors.
    fn all_terms(&self) -> usize {
        self.count()
    }

    /// For one term: whether its coefficient is 1, and how many variables it has.
    fn as_monomial(&self) -> Option<(bool, usize)>;

    /// For several terms, whether the text may start with a minus sign. For one, whether it does.
    fn starts_negative(&self) -> bool;

    fn write(&self, out: Out, spellings: &Spellings) -> fmt::Result;
}

/// A numerator or a denominator that is a sum of terms, and not a product.
pub(super) trait Expanded {
    fn length(&self) -> usize;

    fn visit(&self, visitor: &mut dyn FnMut(Term) -> fmt::Result) -> fmt::Result;
}

impl<I: Integer> Expanded for Polynomial<I> {
    fn length(&self) -> usize {
        self.terms().len()
    }

    fn visit(&self, visitor: &mut dyn FnMut(Term) -> fmt::Result) -> fmt::Result {
        let mut decimal = Decimal::default();
        self.terms().try_for_each(|(exponents, coefficient)| {
            let digits = decimal.of(coefficient);
            visitor(Term { exponents, spread: None, is_negative: coefficient.is_negative(), digits })
        })
    }
}

impl<I: Integer> Terms for Polynomial<I> {
    fn count(&self) -> usize {
        self.terms().len()
    }

    fn write(&self, out: Out, spellings: &Spellings) -> fmt::Result {
        match spellings.format {
            Format::Json => json::polynomial(out, self),
            _ => polynomial(out, self, spellings),
        }
    }

    fn as_monomial(&self) -> Option<(bool, usize)> {
        let (exponents, coefficient) = self.terms().next().filter(|_| self.count() == 1)?;
        Some((
            num_traits::One::is_one(coefficient),
            exponents.iter().filter(|&&exponent| exponent > 0).count(),
        ))
    }

    fn starts_negative(&self) -> bool {
        self.terms().next().is_some_and(|(_, coefficient)| coefficient.is_negative())
    }
}

/// A polynomial, and if it is in fewer variables than the answer, the number of all and the places of its own.
pub(super) struct Placed<'a, I: Integer>(
    pub(super) &'a Polynomial<I>,
    pub(super) Option<(usize, &'a [usize])>,
);

impl<I: Integer> Expanded for Placed<'_, I> {
    fn length(&self) -> usize {
        self.0.length()
    }

    fn visit(&self, visitor: &mut dyn FnMut(Term) -> fmt::Result) -> fmt::Result {
        self.0.visit(&mut |term| visitor(Term { spread: self.1, ..term }))
    }
}

impl<I: Integer> Expanded for Side<I> {
    fn length(&self) -> usize {
        self.term_count()
    }

    fn visit(&self, visitor: &mut dyn FnMut(Term) -> fmt::Result) -> fmt::Result {
        let mut parts = self.parts().iter().map(Side::held);
        parts.try_for_each(|(held, spread)| Placed(held, spread).visit(visitor))
    }
}

impl<I: Integer> Terms for Side<I> {
    fn count(&self) -> usize {
        self.term_count()
    }

    fn write(&self, out: Out, spellings: &Spellings) -> fmt::Result {
        match spellings.format {
            Format::Json => json::polynomial(out, self),
            _ => polynomial(out, self, spellings),
        }
    }

    fn as_monomial(&self) -> Option<(bool, usize)> {
        self.leading_part().as_monomial().filter(|_| self.parts().len() == 1)
    }

    fn starts_negative(&self) -> bool {
        self.leading_part().starts_negative()
    }
}

#[derive(Clone, Copy)]
pub(in crate::text) struct Quotient<'a> {
    pub(in crate::text) numerator: &'a dyn Terms,
    pub(in crate::text) denominator: Option<&'a dyn Terms>,
    /// Where its text may be ready, and under which index.
    pub(in crate::text) ahead: Option<(&'a Ahead<'a>, usize)>,
}

impl<'a> Quotient<'a> {
    pub(in crate::text) fn of<I: Integer>(function: &'a RationalFunction<I>) -> Self {
        let [numerator, denominator] = function.sides();
        Self { numerator, denominator: Some(denominator), ahead: None }
    }

    /// The terms of all its polynomials.
    pub(super) fn terms(self) -> usize {
        self.numerator.all_terms() + self.denominator.map_or(0, Terms::all_terms)
    }

    pub(in crate::text) fn write(self, out: Out, spellings: &Spellings) -> fmt::Result {
        let Self { numerator, denominator, ahead } = self;
        if let Some((ahead, index)) = ahead {
            return ahead.write(out, index, spellings);
        } else if spellings.format == Format::Json {
            return json::quotient(out, self, spellings);
        }
        let Some(denominator) = denominator.filter(|side| side.as_monomial() != Some((true, 0))) else {
            return numerator.write(out, spellings);
        };
        if spellings.has_rat && !is_constant(denominator) {
            return self.write_rat(out, spellings);
        }
        let is_one_factor = is_constant(denominator) || denominator.as_monomial() == Some((true, 1));
        let [before, between, after] = match (spellings.format, numerator.count() == 1, is_one_factor) {
            (Format::Latex, ..) => ["\\frac{", "}{", "}"],
            // In Python `1/3` is not exact.
            (Format::Python, ..) if is_constant(numerator) && is_constant(denominator) => {
                ["Rational(", ", ", ")"]
            }
            (_, true, true) => ["", "/", ""],
            (_, true, false) => ["", "/(", ")"],
            (_, false, true) => ["(", ")/", ""],
            (_, false, false) => ["(", ")/(", ")"],
        };
        out.write_str(before)?;
        numerator.write(out, spellings)?;
        out.write_str(between)?;
        denominator.write(out, spellings)?;
        out.write_str(after)
    }

    pub(super) fn write_rat(self, out: Out, spellings: &Spellings) -> fmt::Result {
        out.write_str("rat(")?;
        self.numerator.write(out, spellings)?;
        out.write_str(", ")?;
        match self.denominator {
            Some(denominator) => denominator.write(out, spellings)?,
            None => out.write_char('1')?,
        }
        out.write_char(')')
    }

    pub(super) fn is_constant(self) -> bool {
        is_constant(self.numerator) && self.denominator.is_none_or(is_constant)
    }

    /// Whether it is written with no denominator.
    pub(super) fn is_whole(self) -> bool {
        self.denominator.is_none_or(|side| side.as_monomial() == Some((true, 0)))
    }

    /// Whether the text may start with a minus sign.
    pub(super) fn may_start_with_sign(self) -> bool {
        self.numerator.starts_negative() && (self.is_whole() || self.numerator.count() == 1)
    }
}

fn is_constant(side: &dyn Terms) -> bool {
    side.count() == 0 || matches!(side.as_monomial(), Some((_, 0)))
}

pub(super) fn polynomial(out: Out, terms: &dyn Expanded, spellings: &Spellings) -> fmt::Result {
    let (count, is_python) = (terms.length(), spellings.format == Format::Python);
    if count == 0 {
        return out.write_char('0');
    }
    let is_grouped = is_python && count > LONGEST_PYTHON_SUM;
    let group = if is_grouped { LONGEST_PYTHON_SUM.max(count.isqrt()) } else { count };
    let (mut text, mut index, mut left_in_group) =
        (Vec::with_capacity(PIECE_BYTES.min(32 * count)), 0, group);
    text.extend(is_grouped.then_some(b'('));
    terms.visit(&mut |term @ Term { is_negative, digits, .. }| {
        match (index, left_in_group) {
            (0, _) => text.extend(is_negative.then_some(b'-')),
            (_, 0) => {
                text.extend(b") + (".iter().copied().chain(is_negative.then_some(b'-')));
                left_in_group = group;
            }
            _ => text.extend_from_slice(&[b' ', if is_negative { b'-' } else { b'+' }, b' ']),
        }
        (index, left_in_group) = (index + 1, left_in_group - 1);
        let start = text.len();
        if is_python && digits.len() > LONGEST_PYTHON_INTEGER {
            text.extend_from_slice(in_pieces(digits).as_bytes());
        } else {
            text.extend_from_slice(digits.as_bytes());
        }
        let style = (&spellings.variables[..], spellings.format);
        spellings.monomials.push(&mut text, term.all_powers(), style, count >= MANY_TERMS);
        if digits == "1" && text.len() > start + 1 {
            text.drain(start..start + "1*".len());
        }
        // LaTeX's lines are broken between two pieces.
        if text.len() >= PIECE_BYTES || index == count || spellings.format == Format::Latex {
            out.write_str(str::from_utf8(&text).expect("it is made of whole strings"))?;
            text.clear();
        }
        Ok(())
    })?;
    out.write_str(if is_grouped { ")" } else { "" })
}

fn in_pieces(digits: &str) -> String {
    let (mut rest, mut pieces) = (digits.trim_start_matches('0'), Vec::new());
    while !rest.is_empty() {
        let (piece, lower) = rest.split_at(rest.len().min(LONGEST_PYTHON_INTEGER));
        pieces.push(format!("{piece}*10**{}", lower.len()));
        rest = lower.trim_start_matches('0');
    }
    format!("({})", pieces.join(" + "))
}
