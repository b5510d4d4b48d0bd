//! Expressions and linear algebra, against plain elimination on fractions at a few points.

use ratlift::text::{Document, Reader};
use ratlift::{BlackBox, Error, Fraction, Options, RationalFunction};

use crate::support::Engine;
use crate::support::planted::Planter;

type Int = ratlift::Int<Engine>;
type Rows = Vec<Vec<Fraction<Engine>>>;

fn read(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> String) -> Document {
    let mut row = |i| format!("[{}]", (0..columns).map(|j| entry(i, j)).collect::<Vec<_>>().join(", "));
    Reader::new().read(&format!("[{}]", (0..rows).map(&mut row).collect::<Vec<_>>().join(",\n"))).unwrap()
}

/// The reduced row echelon form by Gauss and Jordan, and the signed product of its pivots.
fn naive_rref(mut rows: Rows) -> (Rows, Fraction<Engine>) {
    let (zero, mut product, mut rank) = (Fraction::default(), Fraction::from(Int::from(1)), 0);
    for column in 0..rows[0].len() {
        let Some(chosen) = (rank..rows.len()).find(|&row| rows[row][column] != zero) else { continue };
        rows.swap(rank, chosen);
        let pivot = rows[rank][column].clone();
        product = &product * &(if chosen == rank { pivot.clone() } else { -pivot.clone() });
        let top: Vec<_> = rows[rank].iter().map(|entry| entry.checked_div(&pivot).unwrap()).collect();
        for row in rows.iter_mut().filter(|row| row[column] != zero) {
            let multiplier = row[column].clone();
            row.iter_mut().zip(&top).for_each(|(entry, above)| *entry = &*entry - &(&multiplier * above));
        }
        rows[rank] = top;
        rank += 1;
    }
    let determinant = if rank == rows.len() { product } else { zero };
    (rows, determinant)
}

/// Runs `job` and compares its answer at a random point. Returns the answer.
fn agrees(document: &Document, job: &str, seed: u64) -> Vec<RationalFunction<Engine>> {
    let (options, matrix, mut planter) =
        (Options::new().seed(seed), document.matrix().unwrap(), Planter::new(seed));
    let point: Vec<Int> = document.variables().iter().map(|_| planter.coefficient(40)).collect();
    let entries = document.formulas().black_box().unwrap().evaluate(&point).unwrap().unwrap();
    let (size, mut rows): (_, Rows) =
        (matrix.rows(), entries.chunks(matrix.columns()).map(<[_]>::to_vec).collect());
    let is_singular = job != "rref"
        && naive_rref(rows.iter().map(|row| row[..size].to_vec()).collect()).1 == Fraction::default();
    if job == "inverse" {
        rows.iter_mut()
            .enumerate()
            .for_each(|(i, row)| row.extend((0..size).map(|j| Int::from(u32::from(i == j)).into())));
    }
    let (reduced, determinant) = naive_rref(rows);
    let solution = || reduced.iter().flat_map(|row| row[size..].to_vec()).collect();
    let (answer, expected) = match job {
        "det" => (document.determinant(&options), vec![determinant]),
        "inverse" => (document.inverse(&options), solution()),
        "solve" => (document.solve(&options), solution()),
        _ => (document.rref(&options), reduced.concat()),
    };
    if is_singular && job != "det" {
        assert!(matches!(answer, Err(Error::Singular { .. })), "{job}, seed {seed}");
        return Vec::new();
    }
    let functions = answer.unwrap_or_else(|error| panic!("{job}, seed {seed}: {error}")).into_functions();
    let values: Vec<_> =
        functions.iter().map(|function| function.evaluate(&point).unwrap().unwrap()).collect();
    assert!(values == expected, "{job}, seed {seed}");
    functions
}

fn linear(planter: &mut Planter, names: &[&str]) -> String {
    names.iter().fold(planter.coefficient::<Engine>(3).to_string(), |sum, name| {
        format!("{sum} + ({})*{name}", planter.coefficient::<Engine>(3))
    })
}

#[test]
fn random_matrices_of_every_density() {
    for seed in 0..160 {
        let mut planter = Planter::new(seed);
        let job = ["det", "inverse", "solve", "rref"][seed as usize % 4];
        let rows = 1 + planter.below(if seed % 8 < 4 { 5 } else { 13 }) as usize;
        let columns = match job {
            "solve" => rows + 1 + planter.below(3) as usize,
            "rref" => 1 + planter.below(rows as u64 + 3) as usize,
            _ => rows,
        };
        let (density, names) = (2 + planter.below(9), &["x", "y"][..planter.below(3) as usize]);
        let has_fractions = planter.below(3) == 0;
        let document = read(rows, columns, |_, _| match planter.below(10) {
            draw if draw >= density => "0".to_owned(),
            0 if has_fractions => format!("({})/(x + {})", linear(&mut planter, names), planter.below(3)),
            1 if has_fractions => format!("{}/{}", planter.below(9), 1 + planter.below(9)),
            _ => linear(&mut planter, names),
        });
        agrees(&document, job, seed);
    }
}

#[test]
fn named_workloads() {
    let planter = &mut Planter::new(0);
    let determinant = agrees(&read(20, 20, |_, _| linear(planter, &["x", "y"])), "det", 0);
    assert_eq!(determinant[0].numerator().terms().len(), 231);
    let is_set = |i: usize, j: usize| i.abs_diff(j) <= 1 || j == 40 || (i, j) == (0, 39);
    agrees(
        &read(40, 41, |i, j| if is_set(i, j) { linear(planter, &["x", "y"]) } else { "0".to_owned() }),
        "solve",
        0,
    );
    agrees(&read(30, 30, |_, _| linear(planter, &["x"])), "det", 0);
}

#[test]
fn the_generic_determinant_has_one_term_for_each_permutation() {
    let determinant = agrees(&read(6, 6, |i, j| format!("a{i}{j}")), "det", 0);
    assert_eq!(determinant[0].numerator().terms().len(), 720);
}

#[test]
fn a_cauchy_inverse_cancels_to_products_of_differences() {
    for entry in agrees(&read(5, 5, |i, j| format!("1/(x{i} + y{j})")), "inverse", 0) {
        assert_eq!((entry.numerator().degree(), entry.denominator().degree()), (9, 8));
    }
}

#[test]
fn hidden_zeros_and_dependent_rows_change_no_answer() {
    for size in [3, 12] {
        let planter = &mut Planter::new(1);
        let entries: Vec<Vec<String>> =
            (0..size).map(|_| (0..=size).map(|_| linear(planter, &["t"])).collect()).collect();
        // Zero everywhere on the diagonal's first entry, and at powers of two on its second.
        let pivots = [
            "(t + 2)^2 - t*(t + 4) - 4".to_owned(),
            (4..90).map(|k| format!("(t - 2^{k})")).collect::<Vec<_>>().join("*"),
        ];
        let awkward = |i: usize, j: usize| pivots.get(i).filter(|_| i == j).unwrap_or(&entries[i][j]).clone();
        agrees(&read(size, size + 1, awkward), "solve", 0);
        let dependent = |i: usize, j: usize| match i {
            2 => format!("t*({}) - ({})/(t + 1)", entries[0][j], entries[1][j]),
            _ => entries[i][j].clone(),
        };
        assert!(agrees(&read(size, size, dependent), "det", 0)[0].numerator().is_zero());
        agrees(&read(size, size + 1, dependent), "rref", 0);
        let error = read(size, size + 1, dependent).solve::<Engine>(&Options::new()).unwrap_err().to_string();
        assert!(
            error.contains(&format!("rank {} of {size}; rows 1, 2 and 3 are", size - 1))
                && error.contains("rref"),
            "{error}"
        );
    }
}

/// A random expression in `x`, `y` and `z`, with its value at `point`, which is `None` at a pole.
fn expression(planter: &mut Planter, depth: u64, point: &[Int]) -> (String, Option<Fraction<Engine>>) {
    if depth == 0 {
        let choice = planter.below(7) as usize;
        let value = point.get(choice).cloned().unwrap_or_else(|| (choice - 3).into());
        return (
            ["x", "y", "z"].get(choice).map_or(value.to_string(), |&name| name.to_owned()),
            Some(value.into()),
        );
    }
    let [(left, a), (right, b)] =
        [depth - 1, planter.below(depth)].map(|depth| expression(planter, depth, point));
    let both = a.clone().zip(b);
    match planter.below(7) {
        0 | 1 => (format!("({left}) + ({right})"), both.map(|(a, b)| a + b)),
        2 => (format!("-({left}) - ({right})"), both.map(|(a, b)| -a - b)),
        3 => (format!("({left})*({right})"), both.map(|(a, b)| a * b)),
        4 | 5 => (format!("({left})/({right})"), both.and_then(|(a, b)| a.checked_div(&b))),
        _ => (format!("({left})^(-2)"), a.and_then(|a| Fraction::from(Int::from(1)).checked_div(&(&a * &a)))),
    }
}

#[test]
fn random_expressions_keep_their_values() {
    for seed in 0..1500 {
        let mut planter = Planter::new(seed);
        let point = [(); 3].map(|()| planter.coefficient(50));
        let (text, expected) = expression(&mut planter, 1 + seed % 6, &point);
        let answer = Reader::new()
            .variables(["x", "y", "z"])
            .read(&text)
            .and_then(|document| document.simplify(&Options::new()));
        match expected {
            Some(_) => {
                assert_eq!(answer.unwrap().functions()[0].evaluate(&point).unwrap(), expected, "{text}")
            }
            None => assert!(answer.unwrap_err().to_string().contains("division by zero"), "{text}"),
        }
    }
}
