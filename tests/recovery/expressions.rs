//! Expressions that are built with operators, against the same steps on rational functions.

use num_traits::{Inv, One, Zero};
use rand::{RngExt, SeedableRng};
use ratlift::boxes::{Formulas, Matrix};
use ratlift::{Error, Expression, Fraction, Options, jobs};

use crate::support::Engine;

type Int = ratlift::Int<Engine>;
type Function = ratlift::RationalFunction<Engine>;

fn simplified(variables: usize, expressions: &[Expression]) -> Result<Vec<Function>, Error> {
    let formulas = Formulas::from_expressions(variables, expressions)?;
    Ok(jobs::simplify(&formulas, &Options::new())?.into_functions())
}

fn shown(expression: Expression) -> String {
    simplified(1, &[expression]).unwrap()[0].to_string()
}

#[test]
fn random_programs_agree_with_arithmetic_on_functions() {
    for seed in 0..60 {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let mut expressions = Vec::from([0, 1].map(Expression::variable));
        let mut functions = Vec::from(Function::generators::<2>());
        for _ in 0..8 {
            let [i, j] = [(); 2].map(|()| random.random_range(0..functions.len()));
            let (a, b, f, g) = (&expressions[i], &expressions[j], &functions[i], &functions[j]);
            let n: i64 = random.random_range(-2..3);
            let (expression, function) = match random.random_range(0..8) {
                0 => (a + b + n, f + g + n),
                1 => (a - (b - n), f - (g - n)),
                2 => (a * b * n, f * g * n),
                3 if !g.is_zero() => (a / b, f / g),
                4 if !f.is_zero() => (a.pow(n), f.pow(n)),
                5 => (-a, -f),
                6 => (Expression::from(f) + b, f + g),
                _ => (n - a, n - f),
            };
            expressions.push(expression);
            functions.push(function);
        }
        assert_eq!(simplified(2, &expressions).unwrap(), functions, "seed {seed}");
        // The last alone shares less, so more of its chains are joined.
        assert_eq!(simplified(2, &expressions[9..]).unwrap(), functions[9..], "seed {seed}");
    }
}

#[test]
fn every_kind_of_operand_converts() {
    let x = Expression::variable(0);
    let mut value = Expression::one();
    value += &x;
    value *= 6;
    value -= x.clone();
    value /= (&x).inv();
    assert_eq!(shown(value), "5*x^2 + 6*x");
    assert_eq!(shown(Expression::from(i128::MIN) + Expression::from(u128::MAX)), i128::MAX.to_string());
    assert_eq!(shown(i64::MIN.into()), i64::MIN.to_string());
    let third = Fraction::new(-Int::from(10).pow(30), 3.into()).unwrap();
    assert_eq!(shown(third.into()), format!("-1{}/3", "0".repeat(30)));
    assert_eq!(shown((1..4).map(|n| &x + n).product()), "x^3 + 6*x^2 + 11*x + 6");
    assert_eq!(
        shown([&x; 0].into_iter().sum::<Expression>() + [&x; 0].into_iter().product::<Expression>()),
        "1"
    );
    assert!(Expression::from(Int::zero()).is_zero() && !(&x - &x).is_zero());
}

#[test]
fn depth_and_sharing_cost_no_stack_and_no_blow_up() {
    let x = Expression::variable(0);
    let chain = (0..1_000_000).fold(Expression::zero(), |sum, _| sum + &x);
    assert!(format!("{chain:?}").len() < 100);
    // It also crosses threads.
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| shown(chain.clone())).join().unwrap()), "1000000*x");
    assert_eq!(shown((0..200_000).fold(x.clone(), |inner, _| -inner.inv())), "x");
    // Written out, this has 2^100 terms.
    assert_eq!(shown((0..100).fold(x, |sum, _| &sum + &sum)), format!("{}*x", 1_u128 << 100));
}

#[test]
fn rows_and_entries_give_the_same_matrix() {
    let x = Expression::variable(0);
    let dense = Matrix::from_rows(1, [[&x + 2, 0.into()], [7.into(), 1 / &x]]);
    let sparse = [(1, 1, 1 / &x), (0, 0, x.clone()), (1, 0, 7.into()), (0, 0, 2.into())];
    for matrix in [dense, Matrix::from_entries(1, 2, 2, sparse)] {
        let found = jobs::inverse::<Engine>(&matrix.unwrap(), &Options::new()).unwrap();
        let found: Vec<String> = found.functions().iter().map(Function::to_string).collect();
        assert_eq!(found, ["1/(x + 2)", "0", "-7*x/(x + 2)", "x"]);
    }
}

#[test]
fn bad_input_is_refused() {
    let x = Expression::variable(0);
    assert!(matches!(simplified(1, &[1 / (&x - &x)]), Err(Error::DivisionByZero { place: None, .. })));
    for (outcome, message) in [
        (simplified(1, &[Expression::variable(usize::MAX)]).map(drop), "but there are 1 variables"),
        (simplified(usize::MAX, &[]).map(drop), "more than the limit"),
        (simplified(1, &[x.pow(i64::MIN)]).map(drop), "exponent"),
        (Matrix::from_rows(0, [vec![1, 2], vec![3]]).map(drop), "row 2 has length 1"),
        (Matrix::from_rows(0, [[0; 0]]).map(drop), "1 x 0"),
        (Matrix::from_entries(0, usize::MAX, 1, [(0, 0, 1)]).map(drop), "rows and columns"),
        (Matrix::from_entries(0, 2, 2, [(0, 2, 1)]).map(drop), "(0, 2)"),
    ] {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
