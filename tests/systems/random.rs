//! Small random systems: singular, redundant, inconsistent and rectangular.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::jobs::{self, System};
use ratlift::{Error, Integer, Options, Recovered};

use crate::plain::{Entry, Reduced, matrix_of, negative, value};
use crate::{Engine, ROUTES};

fn entry(random: &mut ChaCha8Rng, variables: usize, zeros: f64) -> Entry {
    let number = |random: &mut ChaCha8Rng| {
        Entry::number(random.random_range(1..4) * [1, -1][random.random_range(0..2)])
    };
    let leaf = |random: &mut ChaCha8Rng| match variables {
        0 => number(random),
        _ => Entry::variable(random.random_range(0..variables)),
    };
    match random.random_range(0..12) {
        _ if random.random_bool(zeros) => Entry::number(0),
        0..3 => number(random),
        3..6 => leaf(random),
        6 | 7 => &leaf(random) + &number(random),
        8 => &leaf(random) - &leaf(random),
        9 => &leaf(random) * &leaf(random),
        10 => &number(random) * &(&leaf(random) + &Entry::number(5)).inverse(),
        _ => &Entry::number(random.random_range(-1 << 40..1 << 40)) * &leaf(random),
    }
}

/// Some rows are mixes of the others, but for their last entry now and then.
fn rows(random: &mut ChaCha8Rng, variables: usize, [height, width]: [usize; 2]) -> Vec<Vec<Entry>> {
    let (zeros, mut rows) = ([0.1, 0.4, 0.7][random.random_range(0..3)], Vec::<Vec<Entry>>::new());
    for _ in 0..height {
        let mut row: Vec<Entry> = (0..width).map(|_| entry(random, variables, zeros)).collect();
        if !rows.is_empty() && random.random_bool(0.25) {
            let [(a, p), (b, q)] =
                [(); 2].map(|()| (&rows[random.random_range(0..rows.len())], entry(random, variables, 0.2)));
            let mixed = width - usize::from(random.random_bool(0.15));
            row.splice(..mixed, (0..mixed).map(|column| &(&a[column] * &p) + &(&b[column] * &q)));
        }
        rows.push(row);
    }
    rows.shuffle(random);
    rows
}

/// Returns whether the system has no solution, one, or many, as 0, 1 or 2.
fn check_system<I: Integer>(seed: u64) -> usize {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let (variables, unknowns) = (random.random_range(0..5), random.random_range(1..7));
    let height = if random.random() { unknowns } else { random.random_range(1..8) };
    let rows = rows(random, variables, [height, unknowns + 1]);
    let (reference, mut system) = (Reduced::of(&rows), System::new(matrix_of(variables, &rows), unknowns));
    let mut wanted = reference.pivots.clone();
    if random.random() {
        wanted = (0..unknowns).filter(|_| random.random()).collect();
        wanted.shuffle(random);
        system = system.want(wanted.clone());
    }
    let is_inconsistent = reference.pivots.contains(&unknowns);
    for route in ROUTES {
        let case = format!("seed {seed}, {route:?}");
        match system.solve::<I>(&Options::new().route(route).seed(seed)) {
            Ok(solution) if !is_inconsistent => reference.assert_gives(&solution, &wanted, unknowns, &case),
            Err(Error::Inconsistent { equations, .. }) => {
                let named: Vec<Vec<Entry>> = equations.iter().map(|&row| rows[row].clone()).collect();
                assert!(Reduced::of(&named).pivots.contains(&unknowns), "{case}: these do not conflict");
            }
            outcome => panic!("{case}: {outcome:?}"),
        }
    }
    if is_inconsistent { 0 } else { 1 + usize::from(reference.pivots.len() < unknowns) }
}

fn check_systems<I: Integer>(seeds: std::ops::Range<u64>) {
    let mut kinds = [0; 3];
    seeds.clone().for_each(|seed| kinds[check_system::<I>(seed)] += 1);
    assert!(kinds.iter().all(|&count| 8 * count > seeds.end - seeds.start), "{kinds:?}");
}

fn systems_agree_with_plain_elimination<I: Integer>() {
    check_systems::<I>(0..150);
}

on_each_engine!(systems_agree_with_plain_elimination);

#[test]
#[ignore = "takes a minute or two"]
fn twenty_thousand_systems_agree_with_plain_elimination() {
    check_systems::<Engine>(1000..21_000);
}

#[test]
fn matrices_agree_with_plain_elimination() {
    let values = |found: Result<Recovered<Engine>, Error>| {
        found.unwrap().functions().iter().map(value).collect::<Vec<_>>()
    };
    for (seed, route) in (0..120).flat_map(|seed| ROUTES.map(|route| (seed, route))) {
        let (random, options) = (&mut ChaCha8Rng::seed_from_u64(seed), Options::new().route(route));
        let (variables, size, case) =
            (random.random_range(0..6), random.random_range(1..6), format!("seed {seed}, {route:?}"));
        let width = if seed % 3 == 0 { random.random_range(1..7) } else { size };
        let rows = rows(random, variables, [size, width]);
        let (matrix, reference) = (matrix_of(variables, &rows), Reduced::of(&rows));
        assert_eq!(jobs::rank(&matrix, &options).unwrap(), reference.pivots.len(), "{case}");
        assert_eq!(values(jobs::rref(&matrix, &options)), reference.rows.concat(), "{case}");
        let component = |(free, column): (usize, usize)| match reference.pivots.binary_search(&column) {
            Ok(row) => negative(reference.rows[row][free]),
            Err(_) => u64::from(column == free),
        };
        let free = (0..width).filter(|column| !reference.pivots.contains(column));
        let basis: Vec<u64> =
            free.flat_map(|free| (0..width).map(move |column| (free, column))).map(component).collect();
        assert_eq!(values(jobs::nullspace(&matrix, &options)), basis, "{case}");
        if width != size {
            continue;
        }
        assert_eq!(values(jobs::determinant(&matrix, &options)), [reference.determinant], "{case}");
        let unit = |row: usize| (0..size).map(move |column| Entry::number((row == column).into()));
        let shifted = |(index, row): (usize, &Vec<Entry>)| {
            unit(index).zip(row).map(|(one, entry)| &(&one * &Entry::variable(variables)) - entry).collect()
        };
        let shifted: Vec<Vec<Entry>> = rows.iter().enumerate().map(shifted).collect();
        assert_eq!(values(jobs::charpoly(&matrix, &options)), [Reduced::of(&shifted).determinant], "{case}");
        match jobs::inverse::<Engine>(&matrix, &options) {
            Err(Error::Singular { rank, .. }) => {
                assert!(rank == reference.pivots.len() && rank < size, "{case}")
            }
            inverse => {
                let beside =
                    |(index, row): (usize, &Vec<Entry>)| row.iter().cloned().chain(unit(index)).collect();
                let both = Reduced::of(&rows.iter().enumerate().map(beside).collect::<Vec<_>>());
                assert_eq!(
                    values(inverse),
                    both.rows.iter().flat_map(|row| row[size..].to_vec()).collect::<Vec<_>>(),
                    "{case}"
                );
            }
        }
    }
}
