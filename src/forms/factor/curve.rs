//! Hensel's lifting of an image's factors along the curve `xᵢ = aᵢ·exp(λᵢ·t)`, modulo a prime.
//!
//! There a term `c·x^e` is `c·a^e·exp(ρ·t)`, with the *rate* `ρ = λ·e`. So the derivatives at `t = 0` of
//! a factor's layer are a sum of geometric sequences, one for each term, whose ratios are the rates.
//! Everything is divided by its top term, to be monic in `y`.

use super::layers::Layers;
use super::univariate::residues;
use super::{Factor, Work};
use crate::algebra::AnyPolynomial;
use crate::modular::Field;
use crate::modular::factors::PartialFractions;
use crate::modular::univariate::{LinearMap, divide, evaluate, monic, multiply, scale, subtract};
use crate::{Int, Integer};

/// A direction `λ`.
#[derive(Clone)]
pub(super) struct Direction(pub(super) Vec<u64>);

impl Direction {
    /// The rate of the monomial `row` over the monomial `top`.
    pub(super) fn rate(&self, field: &Field, row: &[u32], top: &[u32]) -> u64 {
        let weigh = |row: &[u32]| {
            let sum = row.iter().zip(&self.0).map(|(&power, &speed)| u128::from(power) * u128::from(speed));
            field.reduce_wide(sum.sum())
        };
        // The reduction divides by `2^64`, and this undoes it.
        field.of_word(field.sub(weigh(row), weigh(top)))
    }
}

/// The power series in `t` of one factor at one value of `y`.
#[derive(Clone, Default)]
struct Series {
    /// The factor's own coefficients, latest first.
    own: Vec<u64>,
    /// Those of its product with the factors before it, earliest first.
    product: Vec<u64>,
}

pub(super) struct Curve<'a> {
    field: &'a Field,
    fractions: PartialFractions,
    /// For each layer but the top, the rate of each term and its latest derivative.
    rates: Vec<Vec<u64>>,
    derivatives: Vec<Vec<u64>>,
    /// Products of series are formed at `y = 0, 1, ...`, where they are products of numbers.
    series: Vec<Vec<Series>>,
    to_values: LinearMap,
    from_values: LinearMap,
    order: u64,
    factorial: u64,
}

impl<'a> Curve<'a> {
    /// The curve through `point`, where the image has the factors `pieces`. `None` if the prime is unlucky.
    pub(super) fn new<I: Integer>(
        field: &'a Field,
        layers: &Layers<I>,
        point: &[Int<I>],
        pieces: &[Factor<I>],
        direction: &Direction,
    ) -> Option<Self> {
        let (degree, point) = (layers.degree(), point.iter().map(|x| field.of_int(x)).collect::<Vec<_>>());
        let over_top = field.invert(layers.0[degree].residues_at(field, &[&point])[0])?;
        let (mut rates, mut derivatives) = (Vec::new(), Vec::new());
        for layer in &layers.0[..degree] {
            rates.push(layer.terms().map(|(row, _)| direction.rate(field, row, layers.top().0)).collect());
            let terms = layer.terms().zip(layer.support().monomial_residues(field, &point));
            let value = |((_, c), monomial)| field.mul(field.mul(field.of_int(c), monomial), over_top);
            derivatives.push(terms.map(value).collect());
        }
        let factors = pieces.iter().map(|piece| monic(field, residues(&piece.polynomial, field))).collect();
        let fractions = PartialFractions::new(field, factors)?;

        let nodes: Vec<u64> = (0..degree as u64).map(|node| field.of_word(node)).collect();
        let at_node = |&node: &u64| {
            let series = |product: &mut u64, factor: &Vec<u64>| {
                let own = evaluate(field, factor, node);
                *product = field.mul(*product, own);
                Some(Series { own: vec![own], product: vec![*product] })
            };
            fractions.factors().iter().scan(field.one(), series).collect()
        };
        let powers = std::iter::successors(Some(vec![field.one(); degree]), |last| {
            Some(last.iter().zip(&nodes).map(|(&power, &node)| field.mul(power, node)).collect())
        });
        let linear = |node: u64| [field.sub(0, node), field.one()];
        let all = nodes.iter().fold(vec![field.one()], |all, &node| multiply(field, &all, &linear(node)));
        let lagrange = |&node: &u64| {
            let mut others = divide(field, &all, &linear(node)).0;
            let inverse = field.invert(evaluate(field, &others, node)).expect("the nodes are distinct");
            scale(field, &mut others, inverse);
            others
        };
        Some(Self {
            series: nodes.iter().map(at_node).collect(),
            to_values: LinearMap::new(degree, powers),
            from_values: LinearMap::new(degree, nodes.iter().map(lagrange)),
            order: 0,
            factorial: field.one(),
            field,
            fractions,
            rates,
            derivatives,
        })
    }

    /// The rates of the terms of one of the product's layers.
    pub(super) fn rates(&self, layer: usize) -> &[u64] {
        &self.rates[layer]
    }

    /// For each factor, the next derivative of each layer but its top, from the zeroth derivative on.
    pub(super) fn next(&mut self, work: &mut Work) -> Option<Vec<Vec<u64>>> {
        let (field, factors) = (self.field, self.fractions.factors());
        if self.order == 0 {
            self.order = 1;
            return Some(factors.iter().map(|factor| factor[..factor.len() - 1].to_vec()).collect());
        }
        let (terms, degree) =
            (self.rates.iter().map(Vec::len).sum::<usize>() as f64, self.rates.len() as f64);
        // This includes the caller's search for a recurrence in each layer.
        work.spend(2.0 * terms + degree * (6.0 * degree + (factors.len() as f64 + 2.0) * self.order as f64))?;
        self.factorial = field.mul(self.factorial, field.of_word(self.order));
        self.order += 1;

        let advance = |(derivatives, rates): (&mut Vec<u64>, &Vec<u64>)| {
            derivatives.iter_mut().zip(rates).fold(0, |sum, (derivative, &rate)| {
                *derivative = field.mul(*derivative, rate);
                field.add(sum, *derivative)
            })
        };
        let mut wanted: Vec<u64> = self.derivatives.iter_mut().zip(&self.rates).map(advance).collect();
        scale(field, &mut wanted, field.invert(self.factorial)?);

        // The product's new coefficient if those of the factors were all zero.
        let reach = |series: &mut Vec<Series>| {
            series[0].product.push(0);
            for j in 1..series.len() {
                let coefficient = field.dot(&series[j - 1].product[1..], &series[j].own);
                series[j].product.push(coefficient);
            }
            series.last().and_then(|last| last.product.last().copied())
        };
        let reached: Vec<u64> = self.series.iter_mut().map(reach).collect::<Option<_>>()?;
        let error = subtract(field, &wanted, &self.from_values.apply(field, &reached));
        let mut changes = self.fractions.numerators(field, &error);
        let values: Vec<Vec<u64>> =
            changes.iter().map(|change| self.to_values.apply(field, change)).collect();
        for (node, series) in self.series.iter_mut().enumerate() {
            let (mut change, mut first) = (0, field.one());
            for (Series { own, product }, values) in series.iter_mut().zip(&values) {
                let value = values.get(node).copied().unwrap_or(0);
                change = field.add(field.mul(change, own[own.len() - 1]), field.mul(first, value));
                own.insert(0, value);
                let latest = product.len() - 1;
                (first, product[latest]) = (product[0], field.add(product[latest], change));
            }
        }
        for (change, factor) in changes.iter_mut().zip(factors) {
            change.resize(factor.len() - 1, 0);
            scale(field, change, self.factorial);
        }
        Some(changes)
    }
}
