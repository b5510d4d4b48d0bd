//! Reductions of small families.

mod closed_forms;
mod faults;
mod folders;
mod invariance;

use std::collections::BTreeMap;

use ratlift::models::feynman::{Kinematics, Reduction};
use ratlift::text::{Answer, Format};
use ratlift::{Error, Options};

use crate::Engine;

type Number = ratlift::Fraction<Engine>;

/// The coefficient of each master, by its name.
type Rule = BTreeMap<String, Number>;

/// The point at which rules are compared. No Gamma function has a pole at this dimension.
fn value_of(variable: &str) -> Number {
    let known = [("d", 37, 11), ("s", 5, 1), ("t", -7, 3), ("m2", 3, 1), ("M2", 13, 2)];
    let (_, above, below) = known.into_iter().find(|known| known.0 == variable).unwrap();
    Number::new(above.into(), below.into()).unwrap()
}

fn number(integer: i64) -> Number {
    ratlift::Int::from(integer).into()
}

fn one_leg() -> Kinematics {
    Kinematics::new(&["p"], &["s", "m2", "M2"]).product("p", "p", "s")
}

fn spelled(family: &str, indices: &[i64]) -> String {
    format!("{family}{indices:?}").replace(' ', "")
}

fn solve(reduction: &Reduction) -> Result<Answer<Engine>, Error> {
    reduction.plan::<Engine>(&Options::new())?.solve(&Options::new())
}

fn printed(reduction: &Reduction) -> String {
    solve(reduction).unwrap().display(Format::Plain).unwrap().to_string()
}

fn masters(reduction: &Reduction) -> Vec<String> {
    reduction.masters::<Engine>(&Options::new()).unwrap().masters().to_vec()
}

/// The rule for each target, at the point.
fn table(reduction: &Reduction) -> BTreeMap<String, Rule> {
    let (answer, mut table) = (solve(reduction).unwrap(), BTreeMap::<String, Rule>::new());
    let point: Vec<Number> = answer.variables().iter().map(|name| value_of(name)).collect();
    for ((function, target), master) in
        answer.functions().iter().zip(answer.labels()).zip(answer.multiplies())
    {
        let rule = table.entry(target.unwrap_or_default().to_owned()).or_default();
        rule.extend(master.map(|name| (name.to_owned(), function.evaluate_at(&point).unwrap().unwrap())));
    }
    table
}

/// The value of `rule`, given that of each master.
fn evaluate(rule: &Rule, value: impl Fn(&str) -> Number) -> Number {
    rule.iter().fold(number(0), |sum, (master, coefficient)| sum + coefficient * &value(master))
}

/// The rule that `sum` becomes, when each of its integrals is replaced by its rule in `table`.
fn inserted(sum: &Rule, table: &BTreeMap<String, Rule>) -> Rule {
    let mut total = Rule::new();
    for (integral, weight) in sum {
        for (master, coefficient) in &table[integral] {
            let earlier = total.remove(master).unwrap_or(number(0));
            total.insert(master.clone(), earlier + weight * coefficient);
        }
    }
    total.retain(|_, coefficient| *coefficient != number(0));
    total
}
