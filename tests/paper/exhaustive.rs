//! Every small function for the certain methods, and success rates for the probable ones.

use ratlift::{Error, Int, Method, Polynomial};

use crate::planted::Planted;
use crate::support::{Engine, METHODS, assert_recovers, exact_options, quotient, shape};

/// Every list of `length` coefficients in `−height..=height`.
fn all_rows(length: u32, height: i64) -> impl Iterator<Item = Vec<i64>> + Clone {
    let base = 2 * height + 1;
    (0..base.pow(length)).map(move |code| (0..length).map(|i| code / base.pow(i) % base - height).collect())
}

fn trimmed(mut row: Vec<i64>) -> Vec<i64> {
    while row.pop_if(|top| *top == 0).is_some() {}
    row
}

fn content(coefficients: &[i64]) -> i64 {
    fn gcd(a: i64, b: i64) -> i64 {
        if b == 0 { a.abs() } else { gcd(b, a % b) }
    }
    coefficients.iter().fold(0, |common, &c| gcd(common, c))
}

/// By Euclid's algorithm on primitive pseudo-remainders.
fn in_lowest_terms(f: &[i64], g: &[i64]) -> bool {
    let (mut a, mut b) = (trimmed(f.to_vec()), trimmed(g.to_vec()));
    while let Some(&lead) = b.last() {
        while a.len() >= b.len() {
            let (top, offset) = (a[a.len() - 1], a.len() - b.len());
            a = trimmed(
                (0..a.len()).map(|i| a[i] * lead - i.checked_sub(offset).map_or(0, |j| top * b[j])).collect(),
            );
            let common = content(&a);
            a.iter_mut().for_each(|c| *c /= common);
        }
        std::mem::swap(&mut a, &mut b);
    }
    a.len() == 1 && content(&[f, g].concat()) == 1
}

/// Each function of degree up to 1 and height 4, degree 2 and height 2, or degree 3 and height 1.
fn small_functions() -> impl Iterator<Item = Planted<Engine>> {
    [(2, 4), (3, 2), (4, 1)].into_iter().flat_map(|(length, height)| {
        let denominators = all_rows(length, height).filter(|g| trimmed(g.clone()).last() > Some(&0));
        let pairs =
            all_rows(length, height).flat_map(move |f| denominators.clone().map(move |g| (f.clone(), g)));
        pairs.filter(|(f, g)| in_lowest_terms(f, g)).map(|(f, g)| quotient(&f, &g))
    })
}

#[test]
fn the_certain_methods_recover_every_small_function() {
    let mut count = 0;
    for h in small_functions() {
        for (method, probes) in [METHODS[0], METHODS[1], METHODS[2], METHODS[4]] {
            assert_eq!(assert_recovers(&h, &exact_options(&h, method)), probes + 1);
        }
        count += 1;
    }
    println!("{count} functions");
    assert!(count > 10_000);
}

#[test]
fn mrfun_si1_recovers_every_small_bivariate_function() {
    let linear = |row: &[i64]| {
        Polynomial::from_terms(2, [[0, 0], [0, 1], [1, 0]].into_iter().zip(row.iter().map(|&c| Int::from(c))))
    };
    let nonzero = || all_rows(3, 2).filter(|row| content(row) != 0);
    for (f, g) in nonzero().flat_map(|f| nonzero().map(move |g| (f.clone(), g))) {
        // Linear polynomials share a factor only if they are proportional.
        let proportional = (0..3).all(|i| f[i] * g[(i + 1) % 3] == g[i] * f[(i + 1) % 3]);
        if !proportional && content(&[&*f, &*g].concat()) == 1 && trimmed(g.clone()).last() > Some(&0) {
            let h = Planted::<Engine> { f: linear(&f).unwrap(), g: linear(&g).unwrap() };
            assert_eq!(assert_recovers(&h, &exact_options(&h, Method::Mrfunsi1)), 2);
        }
    }
}

/// The share of `functions` that is recovered. The others must end in an error, not a wrong formula.
fn success_rate(method: Method, family: &str, functions: impl Iterator<Item = Planted<Engine>>) -> f64 {
    let (mut recovered, mut count) = (0, 0);
    for mut h in functions {
        count += 1;
        match exact_options(&h, method).seed(count).recover(&mut h) {
            Ok(found) if h.is(&found.functions()[0]) => recovered += 1,
            Err(Error::NotWithinBounds { .. }) => {}
            other => panic!("{other:?} for {h:?}"),
        }
    }
    println!("{method:?}, {family}: {recovered} of {count}");
    f64::from(recovered) / count as f64
}

#[test]
fn the_probable_methods_nearly_always_succeed() {
    for method in [Method::Urfunsip, Method::Mrfunsi2] {
        assert!(success_rate(method, "every small function", small_functions()) > 0.99);
    }
    let families = [(Method::Urfunsip, shape(1, 10, 20, 100)), (Method::Mrfunsi2, shape(3, 8, 3, 100))];
    for (method, shape) in families {
        let functions = (0..2000).map(|seed| Planted::random(shape, seed));
        assert!(success_rate(method, &format!("{shape:?}"), functions) > 0.99);
    }
}
