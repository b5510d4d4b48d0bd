//! serde's traits.

use ratlift::{Fraction, Integer, Polynomial, RationalFunction};
use serde_json::{from_value, json, to_value};

use crate::support::planted::Planter;

on_each_engine!(values_come_back, invariants_are_restored_or_the_input_is_refused);

fn values_come_back<I: Integer>() {
    for seed in 0..60 {
        let planter = &mut Planter::new(seed);
        let [f, g] = [(); 2].map(|()| planter.any_polynomial::<I>(seed as usize % 4, 6));
        let all = (planter.any_fraction::<I>(), &f / &g, &f * Polynomial::default(), f);
        assert_eq!(
            serde_json::from_str(&serde_json::to_string(&all).unwrap()).ok(),
            Some(all),
            "seed {seed}"
        );
    }
}

fn invariants_are_restored_or_the_input_is_refused<I: Integer>() {
    let [x] = Polynomial::<I>::generators();
    let side = |terms| json!({"variables": 1, "terms": terms});
    assert_eq!(to_value(3 * &x - 1).unwrap(), side(json!([[[1], "3"], [[0], "-1"]])));
    assert_eq!(to_value(Fraction::<I>::new(2.into(), 4.into())).unwrap(), json!("1/2"));

    let untidy = side(json!([[[0], "-2"], [[2], "1"], [[5], "0"], [[2], "1"]]));
    assert_eq!(from_value::<Polynomial<I>>(untidy.clone()).unwrap(), 2 * x.pow(2) - 2);
    let over = |below| from_value::<RationalFunction<I>>(json!({"numerator": untidy, "denominator": below}));
    assert_eq!(over(side(json!([[[1], "-4"], [[0], "4"]]))).unwrap(), (&x + 1) / -2);
    for bad in [
        side(json!([])),
        side(json!([[[1, 1], "1"]])),
        side(json!([[[-1], "1"]])),
        side(json!([[[1], "1.5"]])),
        json!({"variables": 0, "terms": [[[], "1"]]}),
        json!({"variables": u64::MAX, "terms": []}),
        json!({"variables": u64::MAX, "terms": [[[1], "1"]]}),
    ] {
        assert!(over(bad.clone()).is_err(), "{bad}");
    }
    assert!(from_value::<Fraction<I>>(json!("1/0")).is_err());
}
