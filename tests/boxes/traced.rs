//! Functions that are generic over num-traits, recorded once.

use num_traits::{FromPrimitive, Num, One, Zero};
use ratlift::{Error, Options, Traced};

use crate::support::{Engine, naive};

type Fraction = ratlift::Fraction<Engine>;

/// By elimination with a search for pivots.
fn determinant<T: Num + Clone>(mut rows: Vec<Vec<T>>) -> T {
    let mut product = T::one();
    while !rows.is_empty() {
        let Some(place) = rows.iter().position(|row| !row[0].is_zero()) else { return T::zero() };
        let top = rows.remove(place);
        product = product * if place % 2 == 0 { top[0].clone() } else { T::zero() - top[0].clone() };
        for row in &mut rows {
            let factor = row.remove(0) / top[0].clone();
            row.iter_mut().zip(&top[1..]).for_each(|(a, b)| *a = a.clone() - factor.clone() * b.clone());
        }
    }
    product
}

/// The second pivot of the first matrix vanishes only after a cancellation, and the second is singular.
fn determinants<T: Num + Clone + FromPrimitive>(point: &[T]) -> [T; 2] {
    let (x, y, n) = (|| point[0].clone(), || point[1].clone(), |n| T::from_f64(n).unwrap());
    [n(1.5), y()].map(|corner| {
        determinant(vec![
            vec![x(), y(), n(1.0)],
            vec![x() * y(), y() * y(), corner],
            vec![n(0.0), n(2.0), x()],
        ])
    })
}

#[test]
fn pivoting_is_traced_in_one_call_and_checked_in_another() {
    let (mut traces, mut calls) = (0, 0);
    let traced = |point: &[Traced]| {
        traces += 1;
        determinants(point)
    };
    let exact = |point: &[Fraction]| {
        calls += 1;
        determinants(point)
    };
    let found = Options::new().recover_traced(2, traced, exact).unwrap();
    let [regular, singular] = found.functions() else { panic!("{found:?}") };
    assert_eq!(regular.numerator(), &naive::polynomial(2, &[(&[1, 1], 2), (&[1, 0], -3)]));
    assert!(regular.denominator().is_one() && singular.numerator().is_zero());
    assert_eq!((traces, calls), (1, 1));
}

#[test]
fn a_vandermonde_determinant_is_the_product_of_the_differences() {
    fn vandermonde<T: Num + Clone>(x: &[T]) -> T {
        determinant(x.iter().map(|x| (0..5).map(|e| num_traits::pow(x.clone(), e)).collect()).collect())
    }
    let found = Options::new().checks(5).recover_traced::<Engine, _, _>(5, vandermonde, vandermonde).unwrap();
    let (function, point) = (&found.functions()[0], [2, 3, 5, 7, 11].map(Into::into));
    assert!(function.denominator().is_one() && function.numerator().terms().len() == 120);
    assert_eq!(function.numerator().evaluate(&point).unwrap(), (3 * 5 * 9 * 2 * 4 * 8 * 2 * 6 * 4).into());
}

#[test]
fn what_cannot_be_traced_is_refused() {
    let refusal = |traced: fn(&[Traced]) -> Option<Vec<Traced>>| {
        Options::new().recover_traced(1, traced, |x: &[Fraction]| x[0].clone()).unwrap_err()
    };
    assert!(refusal(|x| Some(vec![&x[0] + 1])).to_string().contains("cannot be traced"));
    assert!(refusal(|x| Some(vec![&x[0] % 2 + 1])).to_string().contains("remainder"));
    assert!(refusal(|x| Some(vec![x[0].clone(), Traced::one()])).to_string().contains("number of outputs"));
    assert!(matches!(refusal(|x| Some(vec![&x[0] / (&x[0] + 1 - &x[0] - 1)])), Error::DivisionByZero { .. }));
    assert!(matches!(refusal(|x| x[0].is_zero().then(Vec::new)), Error::Undefined { .. }));
}
