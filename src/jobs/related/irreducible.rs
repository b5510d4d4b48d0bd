//! The proof that the last relation of a tower is irreducible over the field before it.

use rand::RngExt;

use crate::session::Session;
use crate::tape::{Domain, Formulas, Relation, Tower, graph_of};
use crate::{Error, Expression, Integer, Options};

/// Up to degree 3, an irreducible relation stays so at every second point or more often.
const POINTS_FOR_PATTERN: usize = 64;

/// Past this degree, putting together the factors of a minimal polynomial could take hours.
const HIGHEST_FACTORED_DEGREE: usize = 32;

/// Few values of the free variables split an irreducible polynomial (Hilbert), and few sums of the roots
/// fail to generate their field. So this many tries, with numbers of so many bits, are enough.
const SPECIALISATIONS: usize = 3;
const SPECIAL_VALUE_BITS: u32 = 20;

pub(super) enum Verdict {
    Irreducible,
    Reducible,
    Unknown,
}

/// Only [`Verdict::Irreducible`] is proved.
pub(super) fn judge<I: Integer>(tower: &Tower, variables: usize) -> Verdict {
    let options = Options::new().threads(1);
    let (mut lower, session) = (tower.clone(), &mut Session::new(&options));
    let Some(last) = lower.relations.pop() else { return Verdict::Irreducible };
    let (domain, degree) = (Domain { variables, tower: lower.shared() }, last.lower.len());

    // A factor would be one at each point too, so its degree is a sum of degrees found there.
    let mut possible: u128 = (1 << degree) - 2;
    for _ in 0..POINTS_FOR_PATTERN {
        let mut at = domain.clone().trial_point(session);
        if let Some(degrees) = last.degrees_of_factors(&mut at, &mut session.random) {
            possible &= degrees.iter().fold(1, |sums, degree| sums | sums << degree);
        }
        if possible == 0 {
            return Verdict::Irreducible;
        }
    }
    // Some, such as `w^4 + 1`, split at every point.
    if degree <= 3 {
        Verdict::Reducible
    } else if tower.degree() > HIGHEST_FACTORED_DEGREE {
        Verdict::Unknown
    } else if (0..SPECIALISATIONS).any(|_| is_field::<I>(tower, variables, session).unwrap_or(false)) {
        Verdict::Irreducible
    } else {
        Verdict::Reducible
    }
}

/// Whether, with numbers for the free variables, a random sum `θ` of the roots has an irreducible minimal
/// polynomial of the tower's whole degree. That polynomial is the denominator of `1/(z − θ)`.
fn is_field<I: Integer>(tower: &Tower, variables: usize, session: &mut Session) -> Result<bool, Error> {
    let mut number = || Expression::from(session.random.random_range(2..1_i64 << SPECIAL_VALUE_BITS));
    let mut values: Vec<Expression> = (0..variables).map(|_| number()).collect();
    for &[cosine, sine] in &tower.circles {
        let (tangent, square) = (values[cosine].clone(), values[cosine].pow(2));
        (values[cosine], values[sine]) = ((1 - &square) / (1 + &square), 2 * tangent / (1 + square));
    }
    let (mut special, mut difference) = (Tower::default(), Expression::variable(0));
    for (Relation { variable, graph, lower }, root) in tower.relations.iter().zip(1..) {
        let formulas = Formulas::new(graph.clone().into(), variables, lower.clone(), 0);
        let (graph, lower) = graph_of(root, &formulas.to_expressions(&values)?)?;
        special.relations.push(Relation { variable: root, graph, lower });
        values[*variable] = Expression::variable(root);
        difference -= number() * &values[*variable];
    }
    let formulas = Formulas::from_expressions(tower.relations.len() + 1, [1 / difference])?;
    let found = crate::jobs::simplify::<I>(&formulas.in_tower(special.shared()), session.options)?;
    let factored = found.functions()[0].denominator().factor()?;
    Ok(factored
        .factors()
        .iter()
        .any(|factor| factor.is_irreducible && factor.polynomial.degree() == tower.degree() as u64))
}
