//! Fractions, polynomials and rational functions as users hold them.

use ratlift::{Error, Fraction, Int, Integer, Polynomial, RationalFunction};

use crate::support::naive::{self, polynomial, times};
use crate::support::planted::Planter;

on_each_engine!(evaluation_matches_the_naive_one, forms_are_canonical, fractions_are_exact);

fn evaluation_matches_the_naive_one<I: Integer>() {
    for seed in 0..300 {
        let mut planter = Planter::new(seed);
        let (variables, terms, degree) = (1 + planter.below(4), 1 + planter.below(30), planter.below(25));
        let f = planter.sparse::<I>(variables as usize, terms as usize, degree as u32, 1 + seed % 200);
        let mut coordinate = || match planter.below(5) {
            0 => Int::from(planter.below(3) as i64 - 1),
            1 => planter.coefficient(9) << planter.below(900),
            2 => (Int::from(1) << planter.below(4000)) + planter.coefficient(9),
            3 => planter.coefficient(64),
            _ => planter.coefficient(1500),
        };
        let point: Vec<Int<I>> = (0..variables).map(|_| coordinate()).collect();
        assert_eq!(f.evaluate(&point).unwrap(), naive::value(&f, &point), "seed {seed}");
    }
}

fn forms_are_canonical<I: Integer>() {
    let f = polynomial::<I>(2, &[(&[0, 5], 2), (&[1, 0], 4), (&[2, 2], 1), (&[0, 5], 4), (&[2, 2], -1)]);
    assert_eq!(f.terms().collect::<Vec<_>>(), [(&[1, 0][..], &4.into()), (&[0, 5][..], &6.into())]);
    assert_eq!((f.degree(), f.degrees()), (5, &[1, 5][..]));

    let (g, common) =
        (polynomial(2, &[(&[1, 1], -10), (&[0, 0], 2)]), polynomial(2, &[(&[1, 0], 3), (&[0, 1], -3)]));
    let h = RationalFunction::new(times(&f, &common), times(&g, &common)).unwrap();
    assert_eq!(h.numerator(), &polynomial(2, &[(&[1, 0], -2), (&[0, 5], -3)]));
    assert_eq!(h.denominator(), &polynomial(2, &[(&[1, 1], 5), (&[0, 0], -1)]));
    assert_eq!(h, RationalFunction::new(f.clone(), g.clone()).unwrap());
    assert_eq!(h.evaluate(&[2.into(), 1.into()]).unwrap(), Fraction::new((-7).into(), 9.into()));

    let zero = polynomial(2, &[]);
    assert!(RationalFunction::new(zero.clone(), g).unwrap().denominator().is_one());
    assert!(matches!(RationalFunction::new(f.clone(), zero), Err(Error::DivisionByZero { .. })));
    let steep = polynomial::<I>(1, &[(&[u32::MAX], 1), (&[0], 1)]);
    assert!(matches!(
        RationalFunction::new(steep, polynomial(1, &[(&[1], 1), (&[0], 2)])),
        Err(Error::TooLarge { .. })
    ));
    assert!(f.evaluate(&[1.into()]).is_err());
    assert!(Polynomial::<I>::from_terms(2, [([1], 1.into())]).is_err());
    assert!(polynomial::<I>(1, &[(&[u32::MAX], 1)]).evaluate(&[1000.into()]).is_err());
}

fn fractions_are_exact<I: Integer>() {
    let fraction = |p: i32, q: i32| Fraction::<I>::new(p.into(), q.into()).unwrap();
    assert_eq!((fraction(1, 6) + fraction(2, -6)).to_string(), "-1/6");
    assert_eq!((fraction(1, 6) - fraction(2, -6)).to_string(), "1/2");
    assert_eq!((fraction(3, 4) * -fraction(8, 3)).to_string(), "-2");
    assert_eq!(fraction(3, 4).checked_div(&fraction(-6, 4)).unwrap().to_string(), "-1/2");
    assert_eq!(fraction(2, 4), fraction(-1, -2));
    assert_ne!(fraction(2, 4), fraction(1, 3));
    assert!(fraction(1, 1).checked_div(&Fraction::default()).is_none());
}
