//! serde's traits, in forms that name no engine and are checked on the way in.
//!
//! Integers are decimal strings, since most formats round long numbers.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Fraction, Polynomial, RationalFunction};
use crate::{Int, Integer};

/// A polynomial with no terms holds a degree for each variable, which no length of input pays for.
const MOST_UNPAID_VARIABLES: usize = 1 << 20;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Polynomial")]
struct SerialPolynomial<Row> {
    variables: usize,
    terms: Vec<(Row, String)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "RationalFunction")]
struct SerialFunction<Side> {
    numerator: Side,
    denominator: Side,
}

impl<I: Integer> Serialize for Fraction<I> {
    /// As the string `p/q` in lowest terms, or `p`.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.in_lowest_terms())
    }
}

impl<'de, I: Integer> Deserialize<'de> for Fraction<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

impl<I: Integer> Serialize for Polynomial<I> {
    /// As `{"variables": 2, "terms": [[[1, 0], "3"], ...]}`.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.terms().map(|(row, coefficient)| (row, coefficient.to_string())).collect();
        SerialPolynomial { variables: self.variables(), terms }.serialize(serializer)
    }
}

impl<'de, I: Integer> Deserialize<'de> for Polynomial<I> {
    /// Terms may repeat and come in any order.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SerialPolynomial::<Vec<u32>> { variables, terms } = SerialPolynomial::deserialize(deserializer)?;
        if terms.is_empty() && variables > MOST_UNPAID_VARIABLES {
            return Err(D::Error::custom(format!(
                "{variables} variables are over the limit of {MOST_UNPAID_VARIABLES}"
            )));
        }
        let parsed =
            terms.into_iter().map(|(row, digits)| digits.parse::<Int<I>>().map(|value| (row, value)));
        let terms: Vec<_> = parsed.collect::<Result<_, _>>().map_err(D::Error::custom)?;
        Self::from_terms(variables, terms).map_err(D::Error::custom)
    }
}

impl<I: Integer> Serialize for RationalFunction<I> {
    /// As `{"numerator": ..., "denominator": ...}`.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        SerialFunction { numerator: self.numerator(), denominator: self.denominator() }.serialize(serializer)
    }
}

impl<'de, I: Integer> Deserialize<'de> for RationalFunction<I> {
    /// The quotient is brought to lowest terms.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SerialFunction { numerator, denominator } = SerialFunction::deserialize(deserializer)?;
        Self::new(numerator, denominator).map_err(D::Error::custom)
    }
}
