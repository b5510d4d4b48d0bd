//! From the tangent `t` of half an angle back to its cosine `c` and its sine `s`.
//!
//! A fraction in lowest terms in `t` is unique. Dividing both its sides by the least power of `1 + t²` that
//! makes them polynomials in `c` and `s` gives the form of least degree, with no power of `s` above the
//! first (Mulholland and Monagan, "Algorithms for trigonometric polynomials", 2001).

use crate::meter::Meter;
use crate::session::Session;
use crate::{Error, Int, Integer, Polynomial};

type Sides<I> = (Polynomial<I>, Polynomial<I>);

/// The same fraction, for coprime sides in which each circle's cosine stands for `t`. They stay coprime.
pub(super) fn to_whole_angles<I: Integer>(
    mut sides: Sides<I>,
    circles: &[[usize; 2]],
    session: &Session,
    meter: &Meter,
) -> Result<Sides<I>, Error> {
    let terms = |sides: &Sides<I>| sides.0.terms().len() + sides.1.terms().len();
    for &circle in circles {
        let (variables, tangent) = (sides.0.variables(), circle[0]);
        let degree = sides.0.degrees()[tangent].max(sides.1.degrees()[tangent]) as usize;
        if degree == 0 {
            continue;
        }
        let entries = (terms(&sides) + degree) as f64 * (degree + 2) as f64;
        session.check_memory("the answer", entries * (32 + 4 * variables + degree / 8) as f64)?;
        meter.tick(entries as u64)?;
        let table = images::<I>(degree.div_ceil(2));
        let convert = |above: &Polynomial<I>, below: &Polynomial<I>| {
            (substitute(above, circle, &table), substitute(below, circle, &table))
        };
        let mut best = convert(&sides.0, &sides.1);
        // An odd degree leaves room for a linear factor, as in `(1 + s)/c` for `(1 + c + s)/(1 + c − s)`.
        if degree % 2 == 1 {
            let (t, one) =
                (Polynomial::variable(variables, tangent), Polynomial::constant(variables, 1.into()));
            for factor in [&t + &one, &t - &one, t] {
                let other =
                    convert(&sides.0.mul_metered(&factor, meter)?, &sides.1.mul_metered(&factor, meter)?);
                best = std::cmp::min_by_key(best, other, terms);
            }
        }
        let content = best.0.signed_content().gcd(&best.1.signed_content());
        best.0.divide_exactly(&content);
        best.1.divide_exactly(&content);
        sides = best;
    }
    Ok(sides)
}

/// For each `k` up to `2d`, the coefficients in `c` of `2^d·t^k/(1 + t²)^d`, over `s` if `k` is odd.
///
/// `2/(1 + t²)` is `1 + c`, `t` times that is `s`, and `t²` times it is `1 − c`.
fn images<I: Integer>(d: usize) -> Vec<Vec<Int<I>>> {
    let binomials = |n: usize| {
        let next = |last: &mut Int<I>, i: usize| {
            let next = (&*last * &Int::from((n - i) as u64)).div_exact(&Int::from(i as u64 + 1));
            Some(std::mem::replace(last, next))
        };
        (0..=n).scan(Int::from(1), next).collect::<Vec<_>>()
    };
    let mut rows = vec![binomials(d), binomials(d - 1)];
    for k in 2..=2 * d {
        // This row times `1 + c` is the last but one times `1 − c`.
        let mut row = rows[k - 2].clone();
        for i in 1..row.len() {
            row[i] = &(&row[i] - &rows[k - 2][i - 1]) - &row[i - 1];
        }
        rows.push(row);
    }
    rows
}

fn substitute<I: Integer>(
    polynomial: &Polynomial<I>,
    [cosine, sine]: [usize; 2],
    images: &[Vec<Int<I>>],
) -> Polynomial<I> {
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for (row, coefficient) in polynomial.terms() {
        for (weight, power) in images[row[cosine] as usize].iter().zip(0..) {
            let start = exponents.len();
            exponents.extend_from_slice(row);
            (exponents[start + cosine], exponents[start + sine]) = (power, row[cosine] % 2);
            coefficients.push(coefficient * weight);
        }
    }
    Polynomial::from_rows(polynomial.variables(), exponents, coefficients)
}
