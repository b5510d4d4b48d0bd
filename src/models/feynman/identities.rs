//! Integration by parts and Lorentz invariance, as templates that hold at every seed.
//!
//! Each comes from a derivative `O` of first order in the momenta. It takes `∏ Dᵢ^(−aᵢ)` to that product times
//! `−Σ aₖ·O(Dₖ)/Dₖ`, and `O(Dₖ)` is linear in the lines. So a term raises one index and lowers at most one.

use super::scalars::{DIMENSION, MINUS_ONE, Scalar, Scalars, ZERO, unit_vector};
use super::topology::{InLines, Line, Topology};

/// `coefficient` times the seed, with its index on the line `raised` as a further factor.
pub(super) struct Term {
    pub(super) raised: Option<usize>,
    pub(super) lowered: Option<usize>,
    pub(super) coefficient: Scalar,
}

pub(super) type Identity = Vec<Term>;

pub(super) fn identities(topology: &Topology, scalars: &mut Scalars) -> Vec<Identity> {
    let (loops, momenta, lines) = (topology.loops, topology.products.len(), &topology.lines);
    // Half of `qⱼ·∂D/∂qᵢ`.
    let slope = |line: &Line, i: usize, j: usize, scalars: &mut Scalars| {
        topology.product(&line.products[i], &unit_vector(momenta, j), scalars)
    };
    let mut identities = Vec::new();
    for (i, j) in (0..loops).flat_map(|i| (0..momenta).map(move |j| (i, j))) {
        let mut identity = terms(lines.iter().map(|line| slope(line, i, j, scalars)).collect(), scalars);
        identity.extend((i == j).then_some(Term { raised: None, lowered: None, coefficient: DIMENSION }));
        identities.push(identity);
    }
    // The rotation in the plane of the legs `a` and `b`.
    for (a, b) in (loops..momenta).flat_map(|a| (a + 1..momenta).map(move |b| (a, b))) {
        let mut slopes = vec![vec![ZERO; lines.len() + 1]; lines.len()];
        for (sum, line) in slopes.iter_mut().zip(lines) {
            for leg in loops..momenta {
                let [with_a, with_b] = [a, b].map(|other| topology.products[leg][other][lines.len()]);
                for (weight, other) in [(with_a, b), (scalars.mul(MINUS_ONE, with_b), a)] {
                    let part = slope(line, leg, other, scalars);
                    scalars.add_multiple(sum, weight, &part);
                }
            }
        }
        identities.push(terms(slopes, scalars));
    }
    identities
}

/// The terms of a derivative that takes each line to twice its one of `slopes`.
fn terms(slopes: Vec<InLines>, scalars: &mut Scalars) -> Identity {
    let (factor, mut terms) = (scalars.integer(-2), Vec::new());
    for (raised, slope) in slopes.iter().enumerate() {
        for (lowered, &entry) in slope.iter().enumerate().filter(|(_, entry)| **entry != ZERO) {
            let lowered = (lowered < slopes.len()).then_some(lowered);
            terms.push(Term { raised: Some(raised), lowered, coefficient: scalars.mul(factor, entry) });
        }
    }
    terms
}
