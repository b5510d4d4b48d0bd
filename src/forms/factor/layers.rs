//! A polynomial in several variables, seen as one in a new variable `y`.
//!
//! Put `xᵢ·y^wᵢ` for each `xᵢ`, with weights for which a single term has the highest power of `y`. That
//! changes no factorisation. Each factor then has a single top term too, so none lacks `y`, and
//! there is no leading coefficient problem.

use rand::RngExt;

use super::Work;
use crate::algebra::{AnyPolynomial, Support};
use crate::modular::Random;
use crate::{Int, Integer, Polynomial};

/// Random weights are tried this many times, and then only until some give a single top term.
const RANDOM_WEIGHTINGS: i64 = 4;

/// The terms of a polynomial by their power of `y`, lowest first. The last layer is one term.
pub(super) struct Layers<I: Integer>(pub(super) Vec<Polynomial<I>>);

impl<I: Integer> Layers<I> {
    /// `None` if the degree in `y` is too high for the work that is left.
    pub(super) fn new(f: &Polynomial<I>, work: &Work, random: &mut Random) -> Option<Self> {
        let layers = choose_layers(f.support(), work, random)?.into_iter();
        Some(Self(layers.map(|(terms, exponents)| f.with_coefficients_of(&terms, exponents)).collect()))
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn top(&self) -> (&[u32], &Int<I>) {
        self.0[self.degree()].terms().next().expect("the last layer is one term")
    }

    /// The polynomial in `y` alone at `point`.
    pub(super) fn image(&self, point: &[i64], work: &Work) -> Option<Polynomial<I>> {
        let point: Vec<Int<I>> = point.iter().map(|&x| x.into()).collect();
        let bits = point.iter().map(Int::bits).max()? as f64;
        let cost = |layer: &Polynomial<I>| layer.terms().len() as f64 * (layer.degree() as f64 * bits);
        work.spend(self.0.iter().map(cost).sum())?;
        let mut values = Vec::new();
        for layer in self.0.iter().rev() {
            work.meter.proceed(layer.support().pass_work() + cost(layer) as u64)?;
            values.push(layer.evaluate(&point).ok()?);
        }
        Some(Polynomial::from_rows(1, (0..self.0.len() as u32).rev().collect(), values))
    }
}

/// Chooses the weights, and returns the terms of each layer with their exponents.
fn choose_layers(f: Support, work: &Work, random: &mut Random) -> Option<Vec<(Vec<usize>, Vec<u32>)>> {
    let variables = f.occurring();
    // The image's factors cost the cube of its degree, but more layers hold fewer terms each. This
    // degree makes the first cost level with a pass over the terms.
    let ideal = (f.terms as f64).cbrt();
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
        work.spend(f.terms as f64 * weights.len() as f64)?;
        let weigh = |row: &[u32]| weights.iter().map(|&(x, weight)| i64::from(row[x]) * weight).sum();
        let mut powers: Vec<i64> = f.rows().map(weigh).collect();
        let (low, high) = (*powers.iter().min()?, *powers.iter().max()?);
        let is_single = |end: i64| powers.iter().filter(|&&power| power == end).nth(1).is_none();
        let bottom = if is_single(high) { low } else { high };
        if is_single(low + high - bottom) && best.as_ref().is_none_or(|best| cost(high - low) < cost(best.0))
        {
            powers.iter_mut().for_each(|power| *power = (*power - bottom).abs());
            best = Some((high - low, powers));
        }
    }
    let (degree, powers) = best?;
    work.spend((degree as f64).powi(3))?;
    let mut layers = vec![(Vec::new(), Vec::new()); degree as usize + 1];
    for (term, power) in powers.into_iter().enumerate() {
        layers[power as usize].0.push(term);
        layers[power as usize].1.extend_from_slice(f.row(term));
    }
    Some(layers)
}
