//! Obviously right polynomial arithmetic, as the reference for everything fast.

use ratlift::{Fraction, Int, Integer, Polynomial, RationalFunction};

pub fn polynomial<I: Integer>(variables: usize, terms: &[(&[u32], i64)]) -> Polynomial<I> {
    Polynomial::from_terms(variables, terms.iter().map(|&(row, c)| (row, Int::from(c)))).unwrap()
}

pub fn times<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>) -> Polynomial<I> {
    let products = a.terms().flat_map(|(left, c)| {
        b.terms()
            .map(move |(right, d)| (left.iter().zip(right).map(|(e, f)| e + f).collect::<Vec<_>>(), c * d))
    });
    Polynomial::from_terms(a.variables(), products).unwrap()
}

pub fn value<I: Integer>(polynomial: &Polynomial<I>, point: &[Int<I>]) -> Int<I> {
    let term =
        |(row, c): (&[u32], &Int<I>)| row.iter().zip(point).fold(c.clone(), |t, (&e, x)| t * x.pow(e.into()));
    polynomial.terms().map(term).sum()
}

pub fn quotient<I: Integer>([f, g]: &[Polynomial<I>; 2], point: &[Int<I>]) -> Option<Fraction<I>> {
    Fraction::new(value(f, point), value(g, point))
}

/// Whether `found` is `f/g`, with a positive leading coefficient below, and no content or degree
/// beyond what the planted pair has.
pub fn is_planted<I: Integer>(found: &RationalFunction<I>, [f, g]: &[Polynomial<I>; 2]) -> bool {
    let (p, q) = (found.numerator(), found.denominator());
    let content = p.terms().chain(q.terms()).fold(Int::from(0), |content, (_, c)| content.gcd(c));
    let negated = |side: &Polynomial<I>| times(side, &Polynomial::constant(side.variables(), (-1).into()));
    let is_same = (p, q) == (f, g) || (p, q) == (&negated(f), &negated(g)) || times(p, g) == times(q, f);
    is_same && content == 1.into() && !q.terms().next().unwrap().1.is_negative() && q.degree() <= g.degree()
}
