//! The value of an integral does not depend on how its family is written, or on how it is reduced.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use ratlift::Options;
use ratlift::models::feynman::{Family, Kinematics, Reduction};

use super::{Rule, inserted, masters, number, one_leg, solve, spelled, table};
use crate::Engine;

/// A family with seeded masses, and a few of its integrals.
struct Sample {
    kinematics: Kinematics,
    loops: &'static [&'static str],
    /// Changes of the loop momenta `{k}` and `{l}` that have the Jacobian ±1.
    shifts: &'static [[&'static str; 2]],
    lines: Vec<(&'static str, &'static str)>,
    /// So many of the first lines may have positive indices.
    top: usize,
    targets: Vec<Vec<i64>>,
}

impl Sample {
    fn new(seed: u64) -> (Self, Random) {
        let mut random = Random::seed_from_u64(seed);
        let four_legs =
            Kinematics::new(&["p", "q", "r", "u"], &["s", "t", "m2", "M2"]).conservation("u", "-p-q-r");
        let four_legs = ["p", "q", "r", "u"].iter().fold(four_legs, |all, leg| all.product(leg, leg, "0"));
        let two_loops = &[["k + p", "l - k"], ["-l", "k - 2*p"], ["k + l", "p - l"]];
        let (kinematics, loops, shifts, momenta, top): (_, &[_], &[_], &[_], _) = match seed % 3 {
            0 => {
                let kinematics = four_legs.product("p + q", "p + q", "s").product("q + r", "q + r", "t");
                (
                    kinematics,
                    &["k"],
                    &[["k - q", ""], ["u - k", ""]],
                    &["{k}", "{k} + p", "{k} + p + q", "{k} - u"],
                    4,
                )
            }
            kind => {
                let momenta = &["{k}", "{l} + p", "{k} - {l}", "{l}", "{k} + p"];
                (one_leg(), &["k", "l"], two_loops, momenta, 1 + 2 * kind as usize)
            }
        };
        let lines = momenta
            .iter()
            .map(|&q| (q, *["0", "0", "m2", "m2", "M2"].choose(&mut random).unwrap()))
            .collect();
        let mut target = || {
            let mut indices: Vec<i64> = (0..momenta.len()).map(|line| i64::from(line < top)).collect();
            indices[random.random_range(0..top)] += 1;
            (0..2).for_each(|_| indices[random.random_range(0..momenta.len())] -= 1);
            indices
        };
        let targets = (0..6).map(|_| target()).collect();
        (Self { kinematics, loops, shifts, lines, top, targets }, random)
    }

    /// The family with its lines in this `order`, and with these sums for its loop momenta.
    fn family(&self, name: &str, order: &[usize], [k, l]: [&str; 2]) -> Family {
        let line = |family: Family, &line: &usize| {
            let (momentum, mass) = self.lines[line];
            family.line(&momentum.replace("{k}", &format!("({k})")).replace("{l}", &format!("({l})")), mass)
        };
        let top = order.iter().enumerate().map(|(place, &line)| u32::from(line < self.top) << place).sum();
        order.iter().fold(Family::new(name, self.loops), line).top_sector(top)
    }

    fn as_written(&self) -> Vec<usize> {
        (0..self.lines.len()).collect()
    }

    fn names(&self, family: &str, order: &[usize]) -> Vec<String> {
        let name = |indices: &Vec<i64>| {
            spelled(family, &order.iter().map(|&line| indices[line]).collect::<Vec<_>>())
        };
        self.targets.iter().map(name).collect()
    }

    fn reduction(&self) -> Reduction {
        let family = self.family("F", &self.as_written(), ["k", "l"]);
        Reduction::new(self.kinematics.clone(), [family]).want(self.names("F", &self.as_written()).join(" "))
    }
}

#[test]
fn shifting_the_loop_momenta_changes_no_rule() {
    for seed in 0..9 {
        let (sample, mut random) = Sample::new(seed);
        let shifted = sample.family("F", &sample.as_written(), *sample.shifts.choose(&mut random).unwrap());
        let names = sample.names("F", &sample.as_written()).join(" ");
        let other = Reduction::new(sample.kinematics.clone(), [shifted]).want(names);
        assert_eq!(table(&other), table(&sample.reduction()), "seed {seed}");
    }
}

#[test]
fn relabelling_the_lines_changes_no_value() {
    for seed in 10..19 {
        let (sample, mut random) = Sample::new(seed);
        let (written, mut order) = (sample.as_written(), sample.as_written());
        order.shuffle(&mut random);
        let other = sample.family("G", &order, *sample.shifts.choose(&mut random).unwrap());
        let [own, names] = [sample.names("F", &written), sample.names("G", &order)];

        // Alone, the other family has masters of its own. Each is an integral of the first too.
        let alone = table(&Reduction::new(sample.kinematics.clone(), [other.clone()]).want(names.join(" ")));
        let renamed = |master: &str| {
            let indices: Vec<i64> =
                master[2..master.len() - 1].split(',').map(|a| a.parse().unwrap()).collect();
            let place = |line| order.iter().position(|&other| other == line).unwrap();
            spelled("F", &written.iter().map(|&line| indices[place(line)]).collect::<Vec<_>>())
        };
        let wanted = alone.values().flat_map(Rule::keys).map(|master| renamed(master)).chain(own.clone());
        let first = table(&sample.reduction().want(wanted.collect::<Vec<_>>().join(" ")));
        // Beside the first family, it is mapped onto that.
        let families = [sample.family("F", &written, ["k", "l"]), other];
        let both = table(
            &Reduction::new(sample.kinematics.clone(), families).want([&own[..], &names].concat().join(" ")),
        );
        for (own, name) in own.iter().zip(&names) {
            let rule = alone[name].iter().map(|(master, value)| (renamed(master), value.clone())).collect();
            assert_eq!(inserted(&rule, &first), first[own], "seed {seed}: {name}");
            assert_eq!(both[name], both[own], "seed {seed}: {name}");
        }
    }
}

#[test]
fn symmetries_only_relate_the_masters() {
    let mut fewer = 0;
    for seed in 20..29 {
        let with = Sample::new(seed).0.reduction();
        let (without, expected) = (with.clone().symmetries(false), table(&with));
        fewer += masters(&without).len() - masters(&with).len();
        let related = table(&with.want(masters(&without).join(" ")));
        for (target, rule) in table(&without) {
            assert_eq!(inserted(&rule, &related), expected[&target], "seed {seed}: {target}");
        }
    }
    assert!(fewer > 3);
}

#[test]
fn an_amplitude_is_the_sum_of_its_rules() {
    for seed in 30..33 {
        let sample = Sample::new(seed).0;
        let weighted =
            sample.names("F", &sample.as_written()).into_iter().zip((2..).map(|k| number(k) / number(7)));
        let sum: Rule = weighted.collect();
        let text: Vec<String> = sum.iter().map(|(integral, weight)| format!("{weight}*{integral}")).collect();
        let found = table(&sample.reduction().insert(text.join(" + ")));
        assert_eq!(found[""], inserted(&sum, &table(&sample.reduction())), "seed {seed}");
    }
}

/// In Laporta's plain basis, the sunrise with three masses has denominators that mix `d` with them.
#[test]
fn no_denominator_mixes_the_dimension_with_the_kinematics() {
    let lines = [("k", "m2"), ("l", "M2"), ("k + l + p", "m2"), ("k + p", "0"), ("l + p", "0")];
    let sunrise = lines.iter().fold(Family::new("F", &["k", "l"]), |family, (q, mass)| family.line(q, mass));
    let reduction = Reduction::new(one_leg(), [sunrise.top_sector(7)]).want("F[2,2,1,0,0] F[1,1,1,-2,-1]");
    let is_mixed = |reduction: &Reduction| {
        let answer = solve(reduction).unwrap();
        assert_eq!(answer.variables().iter().position(|name| name == "d"), Some(1));
        let factored: Vec<_> = answer.functions().iter().map(|function| function.factor().unwrap()).collect();
        let below =
            factored.iter().flat_map(|product| product.factors()).filter(|factor| factor.exponent < 0);
        below
            .map(|factor| factor.polynomial.degrees())
            .any(|all| all[1] > 0 && all.iter().sum::<u32>() > all[1])
    };
    assert!(!is_mixed(&reduction));
    assert!(reduction.plan::<Engine>(&Options::new()).unwrap().basis().notes().is_empty());
    assert!(is_mixed(&reduction.free("F[1,1,1,0,0] F[1,1,1,-1,0] F[2,2,2,0,0]")));
}
