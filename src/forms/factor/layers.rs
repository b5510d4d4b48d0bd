//! A polynomial in several variables, seen as one in a new variable `y`.
//!
//! Put `xᵢ·y^wᵢ` for each `xᵢ`, with weights for which a single term has the highest power of `y`. That
//! changes no factorisation. Each factor then has a single top term too, so none lacks `y`, and no
//! leading coefficient has to be shared out among them.

use rand::RngExt;

use super::{Work, occurring};
use crate::modular::Random;
use crate::{Int, Integer, Polynomial};

/// Random weights are tried this many times, and then only until some give a single top term.
const RANDOM_WEIGHTINGS: i64 = 4;

/// The terms of a polynomial by their power of `y`, lowest first. The last layer is one term.
pub(super) struct Layers<I: Integer>(pub(super) Vec<Polynomial<I>>);

impl<I: Integer> Layers<I> {
    /// `None` if the degree in `y` is too high for the work that is left.
    pub(super) fn new(f: &Polynomial<I>, work: &mut Work, random: &mut Random) -> Option<Self> {
        let variables = occurring(f);
        // The image's factors cost the cube of its degree, but more layers hold fewer terms each. This
        // degree makes the first cost level with a pass over the terms.
        let ideal = (f.terms().len() as f64).cbrt();
        let cost = |degree: i64| (degree as f64).max(ideal * ideal / degree as f64);
        let mut best: Option<(i64, Vec<i64>)> = None;
        for round in -(variables.len() as i64).. {
            if round > RANDOM_WEIGHTINGS && best.is_some() {
                break;
            }
            // First each variable alone, then all alike, and then random weights of growing size.
            let weights: Vec<(usize, i64)> = match round {
                ..0 => vec![(variables[(-1 - round) as usize], 1)],
                0 => variables.iter().map(|&x| (x, 1)).collect(),
                _ => variables.iter().map(|&x| (x, random.random_range(0..=1 + round / 2))).collect(),
            };
            work.spend(f.terms().len() as f64 * weights.len() as f64)?;
            let weigh = |row: &[u32]| weights.iter().map(|&(x, weight)| i64::from(row[x]) * weight).sum();
            let mut powers: Vec<i64> = f.terms().map(|(row, _)| weigh(row)).collect();
            let (low, high) = (*powers.iter().min()?, *powers.iter().max()?);
            let is_single = |end: i64| powers.iter().filter(|&&power| power == end).nth(1).is_none();
            let bottom = if is_single(high) { low } else { high };
            if is_single(low + high - bottom)
                && best.as_ref().is_none_or(|best| cost(high - low) < cost(best.0))
            {
                powers.iter_mut().for_each(|power| *power = (*power - bottom).abs());
                best = Some((high - low, powers));
            }
        }
        let (degree, powers) = best?;
        work.spend((degree as f64).powi(3))?;
        let mut layers = vec![(Vec::new(), Vec::new()); degree as usize + 1];
        for ((row, coefficient), power) in f.terms().zip(powers) {
            layers[power as usize].0.extend_from_slice(row);
            layers[power as usize].1.push(coefficient.clone());
        }
        let layer =
            |(exponents, coefficients)| Polynomial::from_sorted(f.variables(), exponents, coefficients);
        Some(Self(layers.into_iter().map(layer).collect()))
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn top(&self) -> (&[u32], &Int<I>) {
        self.0[self.degree()].terms().next().expect("the last layer is one term")
    }

    /// The polynomial in `y` alone at `point`.
    pub(super) fn image(&self, point: &[Int<I>], work: &mut Work) -> Option<Polynomial<I>> {
        let bits = point.iter().map(Int::bits).max()? as f64;
        let cost = |layer: &Polynomial<I>| layer.terms().len() as f64 * (layer.degree() as f64 * bits);
        work.spend(self.0.iter().map(cost).sum())?;
        let values = self.0.iter().rev().map(|layer| layer.evaluate(point).ok()).collect::<Option<_>>()?;
        Some(Polynomial::from_rows(1, (0..self.0.len() as u32).rev().collect(), values))
    }
}
