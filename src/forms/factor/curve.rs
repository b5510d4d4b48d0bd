//! Linear Hensel lifting of an image's factors along the curve `xᵢ = aᵢ·exp(λᵢ·t)`, modulo a prime.
//!
//! There a term `c·x^e` is `c·a^e·exp(ρ·t)`, with the *rate* `ρ = λ·e`. So the derivatives at `t = 0` of
//! a factor's layer are a sum of geometric sequences, one for each term, whose ratios are the rates.
//! Everything is divided by its top term, to be monic in `y`.

use super::image::HenselImages;
use super::univariate::dense_residues;
use crate::modular::Field;
use crate::modular::factors::PartialFractions;
use crate::modular::sparse::{Path, Sample, Samples};
use crate::modular::univariate::{LinearMap, divide, evaluate, monic, multiply, scale, subtract};

/// The power series in `t` of one factor at one value of `y`.
#[derive(Clone, Default)]
struct SeriesAtNode {
    /// The factor's own coefficients, latest first.
    own: Vec<u64>,
    /// Those of its product with the factors before it, earliest first.
    product: Vec<u64>,
}

pub(super) struct Curve<'a> {
    images: &'a HenselImages<'a>,
    field: &'a Field,
    fractions: PartialFractions,
    /// For each layer but the top, the rate of each term and its latest derivative.
    rates: Vec<Vec<u64>>,
    derivatives: Vec<Vec<u64>>,
    /// Products of series are formed at `y = 0, 1, ...`, where they are products of numbers.
    series: Vec<Vec<SeriesAtNode>>,
    to_values: LinearMap,
    from_values: LinearMap,
    order: u64,
    factorial: u64,
}

impl<'a> Curve<'a> {
    /// The curve with `a` and `λ` from `path`. `None` if the prime is unlucky, or if the work is cancelled.
    pub(super) fn new(images: &'a HenselImages<'a>, field: &'a Field, path: &Path) -> Option<Self> {
        let ((top, layers), meter) = (images.layers.split_last()?, images.work.meter);
        let (degree, over_top) = (layers.len(), field.invert(top.term_residues(field, &path.start)[0])?);
        let (mut rates, mut derivatives) = (Vec::new(), Vec::new());
        for layer in layers {
            meter.proceed(layer.residue_work() + 40 * degree as u64)?;
            rates.push(layer.support().rows().map(|row| images.sampling.ratio(field, path, row)).collect());
            let mut values = layer.term_residues(field, &path.start);
            scale(field, &mut values, over_top);
            derivatives.push(values);
        }
        let factors = images.pieces.iter().map(|&piece| monic(field, dense_residues(piece, field))).collect();
        let fractions = PartialFractions::new(field, factors)?;

        let nodes: Vec<u64> = (0..degree as u64).map(|node| field.of_word(node)).collect();
        let at_node = |&node: &u64| {
            let series = |product: &mut u64, factor: &Vec<u64>| {
                let own = evaluate(field, factor, node);
                *product = field.mul(*product, own);
                Some(SeriesAtNode { own: vec![own], product: vec![*product] })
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
            images,
            field,
            fractions,
            rates,
            derivatives,
        })
    }
}

impl Samples for Curve<'_> {
    /// The product holds each factor times its cofactor's top term, except where terms cancel.
    fn likely_terms(&self, layers: usize, has_ratio: &dyn Fn(usize, u64) -> bool) -> Vec<Vec<u32>> {
        let terms_in = |layer: usize| {
            let above = layer + self.rates.len() - layers;
            let terms = self.images.layers[above].support().rows().zip(&self.rates[above]);
            terms.filter(|&(_, &rate)| has_ratio(layer, rate)).flat_map(|(row, _)| row).copied().collect()
        };
        (0..layers).map(terms_in).collect()
    }

    /// For each factor, the next derivative of each layer but its top, from the zeroth derivative on.
    fn next(&mut self) -> Option<Sample> {
        let (field, factors) = (self.field, self.fractions.factors());
        if self.order == 0 {
            self.order = 1;
            return Some(factors.iter().map(|factor| factor[..factor.len() - 1].to_vec()).collect());
        }
        let (terms, degree) =
            (self.rates.iter().map(Vec::len).sum::<usize>() as f64, self.rates.len() as f64);
        // This includes the caller's Berlekamp-Massey step in each layer.
        self.images.work.spend(
            2.0 * terms + degree * (6.0 * degree + (factors.len() as f64 + 2.0) * self.order as f64),
        )?;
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
        let reach = |series: &mut Vec<SeriesAtNode>| {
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
            for (SeriesAtNode { own, product }, values) in series.iter_mut().zip(&values) {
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
