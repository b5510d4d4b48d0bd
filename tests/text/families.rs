//! Real jobs of Kira's, against one solution of each family's identities and against Kira's own table.

use std::collections::HashMap;
use std::fs;

use ratlift::models::feynman::Reduction;
use ratlift::text::{Answer, Reader, read_file};
use ratlift::{Fraction, Int, Options};

use crate::{Engine, path};

pub const FAMILIES: &str = "../shared/jobs/families";

fn job(name: &str) -> Reduction {
    Reduction::read(path(FAMILIES).join(name)).unwrap()
}

fn solve(reduction: &Reduction) -> Answer<Engine> {
    reduction.plan::<Engine>(&Options::new()).unwrap().solve(&Options::new()).unwrap()
}

pub fn the_masters_are_as_many_as_published() {
    let two_loops = [("diamond2l", 9), ("dbox_rank8", 8), ("tth2l_b16", 38), ("xbox2l2m", 76), ("box2l", 39)];
    let others = [("box1l", 6), ("diamond3l", 40), ("tth2l_b25", 168), ("double_pentagon", 108)];
    for (name, count) in two_loops.into_iter().chain(others) {
        assert_eq!(job(name).masters::<Engine>(&Options::new()).unwrap().masters().len(), count, "{name}");
    }
}

/// Each variable is set to its residue, so that a coefficient is a fraction with the residue of the function.
pub fn rules_hold_for_a_known_solution() {
    for name in ["box1l", "diamond2l", "tth2l_b16"] {
        let text = fs::read_to_string(path(FAMILIES).join(name).join("values")).unwrap();
        let values: HashMap<&str, &str> = text.lines().filter_map(|line| line.split_once(' ')).collect();
        let (integrals, variables): (Vec<_>, Vec<_>) = values.iter().partition(|pair| pair.0.contains('['));
        let variables = variables.into_iter().filter(|pair| *pair.0 != "prime");
        let reader = variables.fold(Reader::new(), |reader, (name, value)| reader.set(*name, *value));
        let mut wanted: Vec<&str> = integrals.iter().map(|pair| *pair.0).collect();
        wanted.sort_unstable();
        let wanted: Vec<&str> = wanted.into_iter().step_by(7).collect();
        let answer = solve(&job(name).reader(reader).want(wanted.join(" ")));

        let value = |name: &str| Fraction::from(values[name].parse::<Int<Engine>>().unwrap());
        let mut rests: HashMap<&str, _> = wanted.iter().map(|&name| (name, value(name))).collect();
        for ((function, target), master) in
            answer.functions().iter().zip(answer.labels()).zip(answer.multiplies())
        {
            let (rest, coefficient) =
                (rests.get_mut(target.unwrap()).unwrap(), function.evaluate(&[]).unwrap().unwrap());
            *rest = &*rest - &master.map_or(coefficient.clone(), |master| coefficient * value(master));
        }
        for (target, rest) in rests {
            let remainder = rest.reduced().numerator().floor_div_rem(value("prime").numerator()).1;
            assert_eq!(remainder, Int::from(0), "{name}: {target}");
        }
    }
}

/// Our rules, put into both sides of each of Kira's at one point, must leave nothing.
pub fn the_eikonal_table_is_kiras() {
    let answer = solve(&job("eikonal"));
    let value = |name: &str| {
        Int::<Engine>::from(name.bytes().fold(1009, |sum, byte| sum * 31 % 9973 + i64::from(byte)))
    };
    let point: Vec<_> = answer.variables().iter().map(|name| value(name)).collect();
    let mut ours: HashMap<&str, Fraction<Engine>> = HashMap::new();
    for ((function, target), master) in
        answer.functions().iter().zip(answer.labels()).zip(answer.multiplies())
    {
        let term =
            function.evaluate(&point).unwrap().unwrap() * Fraction::from(value(master.unwrap_or_default()));
        let sum = ours.remove(target.unwrap()).map_or(term.clone(), |sum| sum + term);
        ours.insert(target.unwrap(), sum);
    }
    let table = read_file(Some(&path(FAMILIES).join("eikonal/kira_table.m.gz"))).unwrap();
    let theirs = Reader::new().read(&table).unwrap().simplify::<Engine>(&Options::new()).unwrap();
    let known = |name: &String| ours.get(&**name).cloned().unwrap_or_else(|| value(name).into());
    let point: Vec<_> = theirs.variables().iter().map(known).collect();
    assert_eq!((theirs.functions().len(), ours.len()), (10_727, 10_731));
    for (function, target) in theirs.functions().iter().zip(theirs.labels()) {
        assert_eq!(function.evaluate_at(&point).unwrap().unwrap(), ours[target.unwrap()], "{target:?}");
    }
}
