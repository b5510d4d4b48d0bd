//! Many outputs of one box, and the sameness of runs.

use ratlift::{Int, Integer, Options, Polynomial, from_fn};

use crate::support::planted::Planter;
use crate::support::{Engine, naive};

/// One large output among many small ones. Returns the points asked, in hexadecimal.
fn points_asked<I: Integer>(variables: usize, threads: usize) -> Vec<String> {
    let mut planter = Planter::new(7);
    let mut pair = |terms, degree| [(); 2].map(|()| planter.sparse::<I>(variables, terms, degree, 16));
    let pairs: Vec<[Polynomial<I>; 2]> =
        (0..200).map(|i| if i == 77 { pair(300, 14) } else { pair(1 + i % 4, 3) }).collect();
    let mut asked = Vec::new();
    let function = |point: &[Int<I>]| {
        asked.push(point.iter().map(|x| format!("{x:x} ")).collect());
        pairs.iter().map(|pair| naive::quotient(pair, point)).collect::<Vec<_>>()
    };
    let found = Options::new().seed(9).threads(threads).recover(&mut from_fn(variables, function)).unwrap();
    assert!(found.functions().iter().zip(&pairs).all(|(found, pair)| naive::is_planted(found, pair)));
    assert_eq!((found.functions().len(), found.probes()), (200, asked.len() as u64));
    assert!(found.probes() <= 14 + 8, "{} probes in {variables} variables", found.probes());
    asked
}

#[test]
fn outputs_share_probes_whatever_the_threads() {
    for variables in [1, 2, 3, 8] {
        assert!(points_asked::<Engine>(variables, 1) == points_asked::<Engine>(variables, 2));
    }
}

#[cfg(feature = "num-bigint")]
#[test]
fn one_seed_gives_the_same_probes_on_every_engine() {
    for variables in [2, 8] {
        assert!(
            points_asked::<Engine>(variables, 1) == points_asked::<ratlift::engines::NumBigint>(variables, 1)
        );
    }
}

#[test]
fn a_box_may_have_no_outputs() {
    let found = ratlift::recover(2, |_: &[Int<Engine>]| Vec::<Int<Engine>>::new()).unwrap();
    assert!(found.functions().is_empty());
}
