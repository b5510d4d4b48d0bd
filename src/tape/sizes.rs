//! Bounds on how large expressions are as quotients of polynomials, which the check rests on.

use super::{Graph, Node};

/// Far beyond any limit, yet small enough that sums and products of it stay finite.
const BOUNDLESS: f64 = 1e100;

/// For the numerator and the denominator of each node in use, a bound on the total degree plus the
/// binary logarithm of the sum of the coefficients' sizes.
pub(super) fn of_nodes(graph: &Graph, uses: &[u32]) -> Vec<[f64; 2]> {
    let mut sizes: Vec<[f64; 2]> = Vec::with_capacity(uses.len());
    for (node, &count) in graph.nodes().iter().zip(uses) {
        let operands = node.operands().iter().map(|operand| sizes[operand.index()]);
        let size = match *node {
            _ if count == 0 => [0.0; 2],
            Node::Word(word) => [f64::from(u64::BITS - word.unsigned_abs().leading_zeros()), 0.0],
            Node::Digits(ref digits) => [digits.len() as f64 * std::f64::consts::LOG2_10, 0.0],
            Node::Variable(_) => [1.0, 0.0],
            Node::Negation(operand) => sizes[operand.index()],
            Node::Sum(_) => of_sum(operands),
            Node::Product(_) => operands.fold([0.0; 2], |all, one| [all[0] + one[0], all[1] + one[1]]),
            Node::Power { base, exponent, .. } => {
                let [above, below] = sizes[base.index()].map(|side| side * exponent.unsigned_abs() as f64);
                if exponent < 0 { [below, above] } else { [above, below] }
            }
        };
        sizes.push(size.map(|side| side.min(BOUNDLESS)));
    }
    sizes
}

/// The size of a sum, over the product of all denominators.
pub(crate) fn of_sum(terms: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let (count, above, below) = terms.fold((1_u64, 0.0, 0.0), |(count, above, below), term| {
        (count + 1, term[0].max(above), below + term[1])
    });
    [above + below + f64::from(count.ilog2() + 1), below]
}
