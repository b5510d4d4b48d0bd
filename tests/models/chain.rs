//! Markov chains, against their simulation in floating point.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::jobs::Selection;
use ratlift::models::chain::{Chain, Question};
use ratlift::text::{Answer, Format, Reader};
use ratlift::{Error, Options};

use crate::Engine;

const RETRY: &str = include_str!("../../examples/data/retry.drn");

fn answer(text: &str, question: &Question, reader: &Reader) -> Result<Answer<Engine>, Error> {
    let options = Options::new();
    Chain::parse("model.drn", text)?
        .equations::<Engine>(question, reader, &options)?
        .solve(&Selection::new(), &options)
}

fn printed(text: &str, question: &Question, reader: &Reader) -> String {
    match answer(text, question, reader) {
        Ok(answer) => answer.display(Format::Plain).unwrap().to_string(),
        Err(error) => error.to_string(),
    }
}

/// A chain whose every rate is a weight times 1 or `p`. A DTMC has them over their sum.
struct Planted {
    is_continuous: bool,
    /// For each state: the target, the weight, and whether it has `p`.
    rows: Vec<Vec<(usize, u32, bool)>>,
    is_goal: Vec<bool>,
    /// For each state: in a unit of time, and on leaving.
    rewards: Vec<[u32; 2]>,
}

/// The value of `p`.
const P: u32 = 2;

impl Planted {
    fn new(random: &mut ChaCha8Rng) -> Self {
        let count = random.random_range(2..9);
        let mut row = |state: usize| {
            let lowest = state.saturating_sub(random.random_range(0..3));
            let length = random.random_range(1..4);
            let entry =
                |_| (random.random_range(lowest..count), random.random_range(1..3), random.random_bool(0.3));
            (0..length).map(entry).collect()
        };
        let (rows, goal) = ((0..count).map(&mut row).collect(), random.random_range(1..count));
        Self {
            is_continuous: random.random(),
            rows,
            is_goal: (0..count).map(|state| state == goal || random.random_bool(0.15)).collect(),
            rewards: (0..count).map(|_| [0; 2].map(|_| random.random_range(0..2) * 3)).collect(),
        }
    }

    fn drn(&self) -> String {
        let (kind, count) = (if self.is_continuous { "CTMC" } else { "DTMC" }, self.rows.len());
        let mut text = format!(
            "@type: {kind}\n@parameters\np\n@reward_models\nother cost\n@nr_states\n{count}\n@model\n"
        );
        for (state, row) in self.rows.iter().enumerate() {
            let rates: Vec<String> = row
                .iter()
                .map(|&(_, weight, has_p)| format!("{weight}{}", if has_p { " * p" } else { "" }))
                .collect();
            let (sum, [in_time, on_leaving]) = (rates.join(" + "), self.rewards[state]);
            let (exit, below) =
                if self.is_continuous { (format!("!{sum}"), "1") } else { (String::new(), &*sum) };
            let labels = [("init", state == 0), ("\"the goal\"", self.is_goal[state])]
                .map(|(label, has)| if has { label } else { "" });
            writeln!(
                text,
                "state {state} {exit} [7, {in_time}] {}\n\taction go [p,{on_leaving}]",
                labels.join(" ")
            )
            .unwrap();
            row.iter()
                .zip(&rates)
                .for_each(|(entry, rate)| writeln!(text, "\t\t{} : {rate}/({below})", entry.0).unwrap());
        }
        text
    }

    /// Follows the distribution in small steps of time, with the goal as an end or not. Gives the last mass on the
    /// goal, and the reward on the way.
    fn simulate(&self, stops: bool) -> [f64; 2] {
        const STEP: f64 = 1.0 / 16.0;
        let (mut mass, mut earned) = (vec![0.0; self.rows.len()], 0.0);
        mass[0] = 1.0;
        for _ in 0..20_000 {
            let before = mass.clone();
            for (state, row) in
                self.rows.iter().enumerate().filter(|&(state, _)| !(stops && self.is_goal[state]))
            {
                let rate =
                    |&(_, weight, has_p): &(usize, u32, bool)| f64::from(weight * if has_p { P } else { 1 });
                // A DTMC does the same as the CTMC whose exit rates are all 1.
                let scale = if self.is_continuous { 1.0 } else { row.iter().map(rate).sum() };
                let [in_time, on_leaving] = self.rewards[state].map(f64::from);
                earned += STEP * before[state] * in_time;
                for entry in row {
                    let flow = STEP * before[state] * rate(entry) / scale;
                    mass[state] -= flow;
                    mass[entry.0] += flow;
                    earned += flow * on_leaving;
                }
            }
        }
        [mass.iter().zip(&self.is_goal).filter(|pair| *pair.1).map(|pair| pair.0).sum(), earned]
    }
}

#[test]
fn random_chains_agree_with_their_simulation() {
    let (random, mut finite_rewards) = (&mut ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..60 {
        let chain = Planted::new(random);
        let (text, [reach, reward], [share, _]) = (chain.drn(), chain.simulate(true), chain.simulate(false));
        let check = |question, expected: f64| {
            let found = answer(&text, &question, &Reader::new()).unwrap();
            let point = vec![P.into(); found.variables().len()];
            let value = found.functions()[0].evaluate(&point).unwrap().unwrap();
            let [above, below] =
                [value.numerator(), value.denominator()].map(|side| side.to_string().parse::<f64>().unwrap());
            assert!(
                (above / below - expected).abs() < 1e-4 * (1.0 + expected),
                "{question} is {expected}, not {value}, in\n{text}"
            );
        };
        check(Question::reach("the goal"), reach);
        check(Question::stationary("the goal"), share);
        let question = Question::reward("the goal", "cost");
        if reach > 1.0 - 1e-4 {
            check(question, reward);
            finite_rewards += 1;
        } else {
            assert!(printed(&text, &question, &Reader::new()).contains("is infinite"), "{text}");
        }
    }
    assert!((10..55).contains(&finite_rewards), "{finite_rewards}");
}

#[test]
fn a_value_that_is_set_can_change_the_graph() {
    let stuck = Reader::new().set("loss", "1").set("retry", "1");
    assert_eq!(printed(RETRY, &Question::reach("done"), &Reader::new()), "1");
    assert_eq!(printed(RETRY, &Question::reach("done"), &stuck), "0");
    assert_eq!(printed(RETRY, &Question::stationary("init"), &stuck), "1/2");
    assert!(printed(RETRY, &Question::reward("done", "sent"), &stuck).contains("is infinite"));
}

#[test]
fn line_ends_spacing_and_placeholders_change_nothing() {
    let placed =
        RETRY.replace(": loss", ": $0").replace("@reward", "@placeholders\n$0 : (loss)/(1)\n@reward");
    let spaced = [("\n", "\r\n"), ("\n", "\r"), ("\n", " \n\n"), ("\t", ""), (" ", "   "), (" : ", ":")];
    for text in spaced.map(|(old, new)| RETRY.replace(old, new)).into_iter().chain([placed]) {
        assert_eq!(
            printed(&text, &Question::reach("delivered"), &Reader::new()),
            "(loss - 1)/(loss*retry - 1)"
        );
    }
}

#[test]
fn each_fault_is_named_at_its_line() {
    let faults = [
        ("DTMC", "MDP", 2, "as in an MDP"),
        ("\t\t3 : 1 - retry", "\taction 1\n\t\t3 : 1", 17, "a second action"),
        ("1 - retry", "1 - loss", 14, "do not sum to 1"),
        ("done delivered", "init", 18, "several initial states"),
        ("3 : 1 - retry", "4 : 1 - retry", 17, "there is no state 4"),
        ("\n4\n", "\n99999999999\n", 8, "lists 4 states"),
        (": loss", ": $1", 12, "not defined"),
        (": loss", ": inf", 12, "not among the `@parameters`"),
        (": loss", ": loss +* 2", 12, "expected"),
        ("state 2", "state 3", 18, "expected state 2"),
        ("[1]", "[1, 2]", 10, "one reward for each model"),
    ];
    for (old, new, line, cause) in faults {
        let Err(Error::Text(error)) =
            answer(&RETRY.replace(old, new), &Question::reach("done"), &Reader::new())
        else {
            panic!("{new} is taken");
        };
        assert!(error.message().contains(cause) && error.place().unwrap().line() == line, "{error}");
    }
    assert!(
        printed(RETRY, &Question::reach("gone"), &Reader::new())
            .contains("the labels are init, done, delivered")
    );
    assert!(
        printed(RETRY, &Question::reward("done", "time"), &Reader::new()).contains("the chain has `sent`")
    );
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for end in 0..RETRY.trim_end().len() {
        assert!(answer(&RETRY[..end], &Question::reach("done"), &Reader::new()).is_err(), "{end}");
    }
}
