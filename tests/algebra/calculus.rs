//! Derivatives, substitutions and values at fractions.

use ratlift::{Error, Fraction, Int, Integer, Polynomial, RationalFunction};

use crate::support::planted::Planter;

on_each_engine!(
    derivatives_follow_their_rules,
    substitution_commutes_with_evaluation,
    bad_arguments_are_named
);

fn value<I: Integer>(polynomial: &Polynomial<I>, point: &[Fraction<I>]) -> Fraction<I> {
    let term = |(row, coefficient): (&[u32], &Int<I>)| {
        row.iter().zip(point).map(|(&power, x)| x.pow(power.into())).product::<Fraction<I>>() * coefficient
    };
    polynomial.terms().map(term).sum()
}

fn derivatives_follow_their_rules<I: Integer>() {
    let [x, y] = Polynomial::<I>::generators();
    assert_eq!((5 * x.pow(3) * &y - 7 * &x + &y).derivative(0), 15 * x.pow(2) * &y - 7);
    assert!(x.derivative(2).is_zero());
    for seed in 0..100 {
        let planter = &mut Planter::new(seed);
        let (variables, by) = (1 + seed as usize % 3, planter.below(3) as usize);
        let [f, g] = [(); 2].map(|()| planter.any_polynomial::<I>(variables, 5));
        assert_eq!((&f * &g).derivative(by), f.derivative(by) * &g + &f * g.derivative(by), "seed {seed}");
        let factors = [2, 1, 3].map(|power| planter.sparse::<I>(variables, 2, 2, 4).pow(power));
        let h = planter.any_function(&factors);
        let (f, g) = (h.numerator(), h.denominator());
        assert_eq!(
            h.derivative(by).unwrap(),
            (f.derivative(by) * g - f * g.derivative(by)) / (g * g),
            "seed {seed}"
        );
    }
}

fn substitution_commutes_with_evaluation<I: Integer>() {
    for seed in 0..100 {
        let planter = &mut Planter::new(seed);
        let (outer, inner) = (1 + planter.below(3) as usize, 1 + planter.below(3) as usize);
        let point: Vec<Fraction<I>> = (0..inner).map(|_| planter.any_fraction()).collect();
        let at = |h: &RationalFunction<I>, point: &[Fraction<I>]| {
            let expected = value(h.numerator(), point).checked_div(&value(h.denominator(), point));
            assert_eq!(h.evaluate_at(point).unwrap(), expected, "seed {seed}");
            expected
        };

        let f = planter.sparse::<I>(outer, 6, 5, 70);
        let values: Vec<Polynomial<I>> = (0..outer).map(|_| planter.sparse(inner, 3, 2, 5)).collect();
        let between: Vec<Fraction<I>> = values.iter().map(|each| value(each, &point)).collect();
        assert_eq!(
            f.compose(&values).unwrap().evaluate_at(&point).unwrap(),
            value(&f, &between),
            "seed {seed}"
        );

        let h = planter.sparse::<I>(outer, 4, 3, 9) / planter.sparse::<I>(outer, 3, 4, 9);
        let values: Vec<RationalFunction<I>> =
            values.iter().map(|each| each / planter.sparse::<I>(inner, 2, 1, 9)).collect();
        let between: Option<Vec<Fraction<I>>> = values.iter().map(|each| at(each, &point)).collect();
        if let Some(expected) = between.and_then(|between| at(&h, &between)) {
            assert_eq!(at(&h.compose(&values).unwrap(), &point), Some(expected), "seed {seed}");
        }
    }
    let [x, y] = RationalFunction::<I>::generators();
    assert_eq!((&x / (&x + &y)).substitute(1, &(1 / &x)).unwrap(), x.pow(2) / (x.pow(2) + 1));
    assert_eq!((&x / (&y + 1)).compose(&[y.clone(), x.clone()]).unwrap(), &y / (&x + 1));
    let [x, y] = Polynomial::<I>::generators();
    assert_eq!((x.pow(1 << 30) + &y).substitute(0, &-&y).unwrap(), y.pow(1 << 30) + &y);
}

fn bad_arguments_are_named<I: Integer>() {
    let [x, y] = RationalFunction::<I>::generators();
    let h = 1 / (&x - &y);
    assert!(matches!(h.substitute(0, &y), Err(Error::DivisionByZero { .. })));
    assert_eq!(h.substitute(2, &y).unwrap_err().to_string(), "there is no variable of index 2 among 2");
    assert_eq!(h.compose(&[x]).unwrap_err().to_string(), "1 values were given for 2 variables");
    assert_eq!(h.evaluate_at(&[Fraction::default(), Fraction::default()]).unwrap(), None);
    assert!(h.evaluate_at(&[]).is_err());
    assert!(matches!(y.pow(1 << 30).substitute(1, &(&y + 1)), Err(Error::TooLarge { .. })));
}
