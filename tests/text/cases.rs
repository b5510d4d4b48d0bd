//! Small inputs of the kinds that users of other tools report trouble with.

use ratlift::Int;
use ratlift::text::Reader;
use serde_json::Value;

use crate::{naive, outcome, perform, read};

/// What each described error must say, by a phrase of its description.
const ERRORS: [(&str, &str); 3] = [
    ("singular matrix", "singular matrix (rank 3 of 4; rows 3 and 4 are linearly dependent); `rref`"),
    ("division by zero", "line 1, column 31: division by zero: the denominator is identically zero"),
    ("non-integer exponent", "line 1, column 5: non-integer exponent 5/2: this is not a rational function"),
];

#[test]
fn every_case_gives_its_answer_or_its_error() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../samples/cases.json")).unwrap();
    assert_eq!(cases.len(), 11);
    for case in &cases {
        let [what, command, input] = ["what", "command", "input"].map(|key| case[key].as_str().unwrap());
        if let Some(description) = case["expected"].as_str() {
            let (_, message) = ERRORS.iter().find(|(phrase, _)| description.contains(phrase)).unwrap();
            let found = outcome(command, Reader::new().read(input));
            assert!(found.contains(message), "{what}\n{found}");
            continue;
        }
        let answer = perform(command, &read(input)).unwrap();
        let expected = case["expected"].as_array().unwrap();
        assert_eq!(answer.functions().len(), expected.len(), "{what}");
        let point: Vec<_> = (1..=answer.variables().len() as u64)
            .map(|k| Int::from(1_000_003).pow(k % 3 + 1) + Int::from(k.pow(7)))
            .collect();
        for (function, expected) in answer.functions().iter().zip(expected) {
            let expected = expected.as_str().unwrap();
            let value = naive::evaluate(expected, answer.variables(), &point).unwrap();
            assert_eq!(function.evaluate(&point).unwrap(), Some(value), "{what}");
            // The expected answers are expanded and in lowest terms, so they have as many signs as ours.
            let signs =
                |text: &str| text.replace("(-", "(").trim_start_matches('-').matches(['+', '-']).count();
            assert_eq!(signs(&function.to_string()), signs(expected), "{what}");
        }
    }
}
