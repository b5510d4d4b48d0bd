//! Named workloads and the families that are hard for one reason or another.

use ratlift::{Fraction, Int, Integer, Method, Options, Polynomial, recover};

use crate::recover_planted;
use crate::support::Engine;
use crate::support::naive::{self, polynomial, times};
use crate::support::planted::Planter;

on_each_engine!(
    workloads_take_a_handful_of_probes,
    large_cancelled_factors,
    poles_at_powers_of_two,
    small_cases
);

/// The most probes, spot checks aside, over a few seeds, for a box that reduces and for one that does not.
fn most_probes<I: Integer>(pair: &[Polynomial<I>; 2], seeds: u64) -> u64 {
    let probes =
        |run: u64| recover_planted(pair, &Options::new().checks(1).seed(run / 2), run % 2 == 1).probes();
    (0..2 * seeds).map(probes).max().unwrap()
}

fn product<I: Integer>(variables: usize, factors: impl Iterator<Item = Polynomial<I>>) -> Polynomial<I> {
    factors.fold(Polynomial::constant(variables, 1.into()), |product, factor| times(&product, &factor))
}

fn linear<I: Integer>(root: Int<I>) -> Polynomial<I> {
    Polynomial::from_terms(1, [([1], 1.into()), ([0], -root)]).unwrap()
}

fn workloads_take_a_handful_of_probes<I: Integer>() {
    for (name, limit) in [("U1", 3), ("U2", 3), ("U5", 5), ("M1", 10), ("M2", 10), ("M3", 12)] {
        let probes = most_probes(&Planter::new(1).workload::<I>(name, 1).unwrap(), 1);
        assert!(probes <= limit, "{name} took {probes}");
    }
}

#[test]
fn many_variables_take_a_dozen_probes() {
    let mut planter = Planter::new(2);
    let mut pairs =
        ["M3", "M4", "M5", "M6", "M7"].map(|name| planter.workload::<Engine>(name, 1).unwrap()).to_vec();
    pairs.push([(); 2].map(|()| planter.sparse(100, 300, 6, 20)));
    for (index, pair) in pairs.iter().enumerate() {
        let probes = most_probes(pair, 2);
        assert!(probes <= 12, "case {index} took {probes}");
    }
}

fn large_cancelled_factors<I: Integer>() {
    let pair = [-1, 1].map(|sign| product::<I>(1, (1..=60).map(|i| linear((sign * i).into()))));
    assert!(most_probes(&pair, 2) <= 8);
}

fn poles_at_powers_of_two<I: Integer>() {
    let g = product::<I>(1, (30..70).map(|k| linear(Int::from(1) << k)));
    most_probes(&[polynomial(1, &[(&[0], 1)]), g], 4);
    // Undefined at every power of two, though the function is not.
    let found =
        recover(1, |p: &[Int<I>]| (p[0].trailing_zeros() != Some(p[0].bits() - 1)).then(|| &p[0] + 1));
    assert_eq!(found.unwrap().functions()[0].numerator(), &linear((-1).into()));
}

fn small_cases<I: Integer>() {
    let huge = Polynomial::constant(1, Int::<I>::from(2).pow(300));
    let pairs = [
        [polynomial(3, &[(&[1, 0, 1], 120)]), polynomial(3, &[(&[1, 0, 0], 1), (&[0, 1, 0], -1)])],
        [polynomial(2, &[(&[0, 1], 1), (&[0, 0], 1)]), polynomial(2, &[(&[0, 0], 94)])],
        [polynomial(2, &[]), polynomial(2, &[(&[1, 1], 3)])],
        [polynomial(1, &[]), polynomial(1, &[(&[0], 1)])],
        [polynomial(0, &[(&[], 6)]), polynomial(0, &[(&[], -14)])],
        [polynomial(4, &[(&[0; 4], 3)]), polynomial(4, &[(&[0; 4], 7)])],
        [huge.clone(), polynomial(1, &[(&[0], 3)])],
        [polynomial(1, &[(&[9], 1)]), huge],
        [polynomial(1, &[(&[1], 1), (&[0], 1 << 50)]), polynomial(1, &[(&[2], 3), (&[0], 1 << 60)])],
        [
            polynomial(3, &[(&[1, 1, 0], 1), (&[0, 0, 0], 1 << 50)]),
            polynomial(3, &[(&[0, 0, 2], 1), (&[0, 0, 0], 1 << 62)]),
        ],
        [polynomial(2, &[(&[1, 1], 1)]), polynomial(2, &[(&[0, 0], 1 << 62)])],
        [polynomial(1, &[(&[0], 1)]), polynomial(1, &[(&[9], 1)])],
    ];
    for pair in &pairs {
        for method in [Method::Auto, Method::Dense, Method::Sparse] {
            for reduce in [false, true] {
                recover_planted(pair, &Options::new().method(method), reduce);
            }
        }
    }
}

#[test]
fn a_hidden_common_factor_is_cancelled() {
    for (variables, degree) in [(1, 700), (1, 9), (2, 6), (3, 4), (7, 5)] {
        let mut planter = Planter::new(degree.into());
        let [f, g, common] = [(); 3].map(|()| planter.sparse::<Engine>(variables, 9, degree, 10));
        let hidden = [times(&f, &common), times(&g, &common)];
        let found = recover(variables, |point: &[Int<Engine>]| naive::quotient(&hidden, point)).unwrap();
        assert!(naive::is_planted(&found.functions()[0], &[f, g]), "{variables} variables");
    }
}

#[test]
fn hard_families_take_sixteen_probes() {
    let mut planter = Planter::new(3);
    let unit = |i: usize| (0..6).map(|j| u32::from(i == j)).collect::<Vec<_>>();
    let differences = (0..6).flat_map(|i| (0..i).map(move |j| (i, j)));
    let vandermonde = product(6, differences.map(|(i, j)| polynomial(6, &[(&unit(i), 1), (&unit(j), -1)])));
    let scaled = |planter: &mut Planter, content: Int<Engine>| {
        [times(&planter.sparse(8, 60, 8, 6), &Polynomial::constant(8, content)), planter.sparse(8, 60, 8, 6)]
    };
    let reshaped = |planter: &mut Planter, first: fn(u32) -> u32| {
        [(); 2].map(|()| {
            let rest = planter.sparse::<Engine>(7, 80, 9, 20);
            let terms = rest.terms().map(|(row, c)| ([&[first(row.iter().sum())], row].concat(), c.clone()));
            Polynomial::from_terms(8, terms).unwrap()
        })
    };
    let primes = (2..300).filter(|&n| (2..n).all(|d| n % d != 0));
    let families = [
        ("Vandermonde", [polynomial(6, &[(&[0; 6], 1)]), vandermonde]),
        ("units", [(); 2].map(|()| planter.sparse(10, 200, 10, 1))),
        ("primorial", scaled(&mut planter, primes.map(Int::from).product())),
        ("factorial", scaled(&mut planter, (1..=100).map(Int::from).product())),
        (
            "monomials",
            [polynomial(6, &[(&[7, 0, 3, 0, 0, 1], 6)]), polynomial(6, &[(&[0, 9, 0, 2, 0, 0], 35)])],
        ),
        ("homogeneous", reshaped(&mut planter, |degree| 9 - degree)),
        ("no constant term", reshaped(&mut planter, |degree| u32::from(degree < 6))),
    ];
    for (name, pair) in &families {
        let probes = most_probes(pair, 3);
        assert!(probes <= 16, "{name} took {probes}");
    }
    for place in [0, 30, 59] {
        let [f, g] = [(); 2].map(|()| planter.sparse::<Engine>(8, 60, 8, 4));
        let terms = f
            .terms()
            .enumerate()
            .map(|(i, (row, c))| (row, if i == place { planter.coefficient(1400) } else { c.clone() }));
        let probes = most_probes(&[Polynomial::from_terms(8, terms).unwrap(), g], 2);
        assert!(probes <= 20, "one long coefficient took {probes}");
    }
}

#[test]
fn a_long_coefficient_does_not_hide_the_degree() {
    for (variables, bits) in [(1, 3000), (2, 130), (2, 3000), (3, 700), (3, 16_000), (6, 3000)] {
        let mut planter = Planter::new(bits);
        let [f, g] = [(); 2].map(|()| planter.sparse::<Engine>(variables, 40, 12, 8));
        let terms = f
            .terms()
            .map(|(row, c)| (row.to_vec(), c.clone()))
            .chain([(vec![0; variables], planter.coefficient(bits))]);
        let long = Polynomial::from_terms(variables, terms).unwrap();
        for pair in
            [[long.clone(), g.clone()], [g, long.clone()], [long, Polynomial::constant(variables, 1.into())]]
        {
            assert!(most_probes(&pair, 1) <= 12, "{variables} variables, {bits} bits");
        }
    }
}

#[test]
fn a_box_may_be_undefined_on_a_residue_class() {
    for (modulus, residue) in [(2, 0), (2, 1), (3, 0), (3, 2), (7, 2)] {
        let function =
            |p: &[Int<Engine>]| (p[0].floor_div_rem(&modulus.into()).1 != residue.into()).then(|| &p[0] + 1);
        assert_eq!(recover(1, function).unwrap().functions()[0].numerator(), &linear((-1).into()));
    }
}

#[test]
fn absent_variables_cost_nothing() {
    let mut planter = Planter::new(4);
    let pair = [(); 2].map(|()| {
        let inner = planter.dense::<Engine>(2, 40, 20);
        let spread = |row: &[u32]| {
            (0..30).map(|i| [7, 19].iter().position(|&j| i == j).map_or(0, |k| row[k])).collect::<Vec<_>>()
        };
        Polynomial::from_terms(30, inner.terms().map(|(row, c)| (spread(row), c.clone()))).unwrap()
    });
    for method in [Method::Auto, Method::Dense] {
        let found = recover_planted(&pair, &Options::new().checks(1).method(method), false);
        assert!(
            found.probes() <= 9 && found.probe_bits() < 4_000_000,
            "{} {}",
            found.probes(),
            found.probe_bits()
        );
    }
}

#[test]
fn auto_spends_at_most_three_times_the_better_method() {
    let shapes = [
        (2, 5, 60),
        (2, 500, 30),
        (2, 40, 40),
        (3, 10, 30),
        (3, 100, 12),
        (3, 800, 15),
        (4, 20, 12),
        (4, 400, 8),
    ];
    for (variables, terms, degree) in
        shapes.into_iter().chain([(5, 30, 6), (5, 250, 5), (6, 200, 4), (7, 10, 3)])
    {
        let mut planter = Planter::new(5);
        let pair = [(); 2].map(|()| planter.sparse::<Engine>(variables, terms, degree, 20));
        let bits = |method| recover_planted(&pair, &Options::new().method(method), false).probe_bits();
        let [auto, dense, sparse] = [Method::Auto, Method::Dense, Method::Sparse].map(bits);
        assert!(
            auto <= 3 * dense.min(sparse),
            "{variables} {terms} {degree}: {auto} against {dense} and {sparse}"
        );
    }
}

#[test]
fn a_box_may_scale_each_value_differently() {
    let pair = Planter::new(6).workload::<Engine>("M3", 1).unwrap();
    let mut scale = Int::from(1);
    let scaled = |point: &[Int<Engine>]| {
        scale = &scale * 1_000_003 + 2;
        Fraction::new(naive::value(&pair[0], point) * &scale, naive::value(&pair[1], point) * &scale)
    };
    assert!(naive::is_planted(&recover(5, scaled).unwrap().functions()[0], &pair));
}
