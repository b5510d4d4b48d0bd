//! Seeded plant-and-recover.

use std::collections::BTreeMap;

use ratlift::{Int, Integer, Method, Options, Polynomial};

use crate::recover_planted;
use crate::support::Engine;
use crate::support::planted::Planter;

on_each_engine!(small_functions_come_back);

fn small_function<I: Integer>(seed: u64, most_variables: u64) -> [Polynomial<I>; 2] {
    let mut planter = Planter::new(seed);
    let variables = 1 + planter.below(most_variables) as usize;
    [(); 2].map(|()| {
        let (terms, degree) = (1 + planter.below(12), planter.below(9));
        let most_bits = [2, 8, 64, 500][planter.below(4) as usize];
        let bits = 1 + planter.below(most_bits);
        let side = planter.sparse(variables, terms as usize, degree as u32, bits);
        // Powers of two cancel against the radix, so one function in five is rich in them.
        let twos = |planter: &mut Planter| {
            if seed.is_multiple_of(5) { planter.below(2) * planter.below(90) } else { 0 }
        };
        // In another one in five, the coefficients are of very different lengths.
        let mut vary = |c: &Int<I>| match seed % 5 {
            1 => {
                let bits = 1 + planter.below(2) * planter.below(500);
                planter.coefficient(bits)
            }
            _ => c << twos(&mut planter),
        };
        Polynomial::from_terms(variables, side.terms().map(|(row, c)| (row, vary(c)))).unwrap()
    })
}

fn small_functions_come_back<I: Integer>() {
    for seed in 0..1500 {
        let method = [Method::Auto, Method::Dense, Method::Sparse][seed as usize % 3];
        let pair = small_function::<I>(seed, if method == Method::Dense { 3 } else { 6 });
        recover_planted(&pair, &Options::new().seed(seed).method(method), seed % 2 == 0);
    }
}

#[test]
#[ignore = "takes minutes: cargo test --release --test recovery -- --ignored --nocapture"]
fn a_hundred_thousand_functions_come_back() {
    let mut histogram = BTreeMap::new();
    for seed in 0..100_000 {
        let found = recover_planted(
            &small_function::<Engine>(seed, 9),
            &Options::new().checks(1).seed(seed),
            seed % 2 == 0,
        );
        *histogram.entry(found.probes()).or_insert(0) += 1;
    }
    println!("functions for each number of probes: {histogram:?}");
}
