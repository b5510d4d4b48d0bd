//! The probes that planted functions take as boxes of residues: `cargo bench --bench probes [NAME...]`.

#[path = "../tests/support/planted.rs"]
mod planted;
#[path = "../tests/support/residues.rs"]
mod residues;

use ratlift::{Options, RationalFunction, engines::Malachite};

const SEEDS: u64 = 5;

fn main() {
    let mut names: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if names.is_empty() {
        names = ["U1", "M1", "M2", "M3", "M4", "M5"].map(String::from).into();
    }
    for name in names {
        let [f, g] = planted::Planter::new(1).workload::<Malachite>(&name, 1).expect("a planted workload");
        let (expected, pairs) = (RationalFunction::new(f.clone(), g.clone()).unwrap(), [[f, g]]);
        let count = |seed| {
            let found =
                Options::new().seed(seed).recover_modular(&mut residues::planted_box(&pairs)).unwrap();
            assert_eq!(found.functions(), std::slice::from_ref(&expected));
            found.probes()
        };
        println!("{name}: {:?} probes with seeds from 0", (0..SEEDS).map(count).collect::<Vec<_>>());
    }
}
