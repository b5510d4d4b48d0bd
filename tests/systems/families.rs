//! Larger systems with structure, whose answers take several primes, atoms and scalings.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::boxes::Formulas;
use ratlift::jobs::{self, System};
use ratlift::{Options, Route};

use crate::Engine;
use crate::plain::{Entry, Reduced, matrix_of, value};

fn check(case: &str, variables: usize, mut rows: Vec<Vec<Entry>>, wanted: &[usize]) {
    rows.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
    let unknowns = rows[0].len() - 1;
    let (reference, system) =
        (Reduced::of(&rows), System::new(matrix_of(variables, &rows), unknowns).want(wanted.to_vec()));
    let solve =
        |route, threads| system.solve::<Engine>(&Options::new().route(route).threads(threads)).unwrap();
    let [auto, alone, together] =
        [solve(Route::Auto, 1), solve(Route::Residues, 1), solve(Route::Residues, 2)];
    reference.assert_gives(&auto, wanted, unknowns, case);
    reference.assert_gives(&alone, wanted, unknowns, case);
    assert_eq!(format!("{alone:?}"), format!("{together:?}"), "{case}: the threads changed the probes");
}

/// A square grid of admittances, one kind for each direction and one to the ground.
pub fn network(side: usize) -> Vec<Vec<Entry>> {
    let size = side * side;
    let mut rows = vec![vec![Entry::number(0); size + 1]; size];
    for node in 0..size {
        rows[node][node] = &rows[node][node] + &(&Entry::variable(0) * &Entry::variable(1));
        let neighbours = [(node >= side, side, 2), (node % side > 0, 1, 3)];
        for (_, step, variable) in neighbours.into_iter().filter(|neighbour| neighbour.0) {
            let admittance = Entry::variable(variable).inverse();
            for [from, to] in [[node, node - step], [node - step, node]] {
                rows[from][from] = &rows[from][from] + &admittance;
                rows[from][to] = &rows[from][to] - &admittance;
            }
        }
    }
    rows[0][size] = Entry::number(1);
    rows
}

#[test]
fn a_network_has_one_large_denominator() {
    check("network", 4, network(5), &[24, 7]);
}

#[test]
fn a_redundant_recurrence_in_two_indices_leaves_its_corner_free() {
    // Both shifts of Γ(i + j + a)/(Γ(i + b)·Γ(j + c))·t^j, which agree around each square.
    const SIDE: usize = 9;
    let column = |i: usize, j: usize| SIDE * SIDE - 1 - (i * SIDE + j);
    let shifted = |variable: usize, shift: usize| &Entry::variable(variable) + &Entry::number(shift as i64);
    let mut rows = Vec::new();
    for (i, j) in (0..SIDE).flat_map(|i| (0..SIDE).map(move |j| (i, j))) {
        let steps = [
            ((i + 1, j), shifted(1, i), Entry::number(1)),
            ((i, j + 1), &shifted(1, j) + &Entry::variable(0), Entry::variable(2)),
        ];
        for ((k, l), below, factor) in steps.into_iter().filter(|step| step.0.0.max(step.0.1) < SIDE) {
            let mut row = vec![Entry::number(0); SIDE * SIDE + 1];
            row[column(k, l)] = below;
            row[column(i, j)] = &shifted(0, i + j) * &factor;
            rows.push(row);
        }
    }
    check("recurrence", 3, rows, &[column(8, 8), column(3, 5), column(0, 0)]);
}

#[test]
fn random_chains_with_cycles_are_solved() {
    for seed in 0..6 {
        let (random, size) = (&mut ChaCha8Rng::seed_from_u64(seed), 60);
        let mut rows = vec![vec![Entry::number(0); size + 1]; size];
        for (state, row) in rows.iter_mut().enumerate() {
            let chance = &Entry::variable(random.random_range(0..2))
                * &Entry::number(random.random_range(1..9)).inverse();
            row[state] = Entry::number(1);
            let [back, on] = [
                state.saturating_sub(random.random_range(0..3)),
                size.min(state + random.random_range(1..9)),
            ];
            row[back] = &row[back] - &chance;
            row[on] = &row[on] - &(&Entry::number(1) - &chance);
            row[size] = &row[size] + &Entry::number((state % 7 == 0).into());
        }
        check(&format!("chain {seed}"), 2, rows, &[0]);
    }
}

/// With thousands of cells, the passes go through the blocks several at a time.
#[test]
fn many_unknowns_of_a_system_of_small_blocks_are_given_in_many_free_ones() {
    const BLOCK: usize = 3;
    const BOUND: usize = 70 * BLOCK;
    const COLUMNS: usize = BOUND + 20;
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    let mut rows = vec![vec![Entry::number(0); COLUMNS + 1]; BOUND];
    for (index, row) in rows.iter_mut().enumerate() {
        let start = index - index % BLOCK;
        let later = (0..30).map(|_| random.random_range(start..=COLUMNS)).collect::<Vec<_>>();
        for column in (start..start + BLOCK).chain(later) {
            let number = Entry::number(random.random_range(1..4));
            row[column] = if column < BOUND { number } else { &number + &Entry::variable(0) };
        }
        row[index] = Entry::number(7);
    }
    let redundant = rows[4].iter().zip(&rows[100]).map(|(a, b)| a + b).collect();
    rows.push(redundant);
    check("blocks", 1, rows, &(0..11).map(|k| 7 * k).collect::<Vec<_>>());
}

#[test]
fn scalings_are_restored_where_a_dropped_variable_cannot_be_one() {
    let [x, y, z] = [0, 1, 2].map(Entry::variable);
    // Each divisor cancels in the end, but is a pole of the tape at one of the values that may be pinned.
    let mut hidden = &(&(&x * &x) + &(&y * &z)) * &(&(&x * &y) * &(&x + &z)).inverse();
    for pinned in [1, -1, 2, 5] {
        for variable in [&x, &y, &z] {
            let pole = (variable - &Entry::number(pinned)).inverse();
            hidden = &(&(&hidden + &pole) * &(&hidden - &pole)) + &(&pole * &pole);
            hidden = &hidden * &(&(&(&x * &x) + &(&y * &z)) * &(&(&x * &y) * &(&x + &z)).inverse()).inverse();
        }
        let formulas = Formulas::from_expressions(3, [hidden.0.clone(), (&hidden * &y).0]).unwrap();
        let found = jobs::simplify::<Engine>(&formulas, &Options::new().route(Route::Residues)).unwrap();
        assert!(found.functions().iter().map(value).eq([hidden.1, (&hidden * &y).1]), "past {pinned}");
    }
}

#[test]
fn shuffled_determinants_keep_their_sign() {
    for seed in 0..8 {
        let (random, degree) = (&mut ChaCha8Rng::seed_from_u64(seed), 3);
        let coefficient = |row: usize, column: usize| match column
            .checked_sub(row % degree)
            .filter(|&power| power <= degree)
        {
            Some(power) => Entry::variable(power + row / degree * (degree + 1)),
            None => Entry::number(0),
        };
        let mut columns: Vec<usize> = (0..2 * degree).collect();
        columns.shuffle(random);
        let mut rows: Vec<Vec<Entry>> = (0..2 * degree)
            .map(|row| columns.iter().map(|&column| coefficient(row, column)).collect())
            .collect();
        rows.shuffle(random);
        let found = jobs::determinant::<Engine>(&matrix_of(8, &rows), &Options::new()).unwrap();
        assert_eq!(value(&found.functions()[0]), Reduced::of(&rows).determinant, "seed {seed}");
        // The resultant of two general cubics has 34 terms.
        assert_eq!(found.functions()[0].numerator().terms().len(), 34);
    }
}
