//! Jobs of Kira's, as their users write them.

use std::fs;

use ratlift::models::feynman::Reduction;
use ratlift::{Error, Options};

use super::printed;
use crate::Engine;

const FILES: [(&str, &str); 4] = [
    (
        "config/kinematics.yaml",
        "kinematics:
  incoming_momenta: [p, q]  # Größen
  outgoing_momenta: []
  momentum_conservation: [q, -p]
  kinematic_invariants:
    - [s, 2]
    - [m2, 2]
  scalarproduct_rules:
    - [[p, q], -s]
  symbol_to_replace_by_one: m2
",
    ),
    (
        "config/integralfamilies.yaml",
        "integralfamilies:
  - name: \"B\"
    loop_momenta: [k]
    top_level_sectors: [b11]
    propagators:
      - [\"k\", \"m2\"]
      - [\"k + p\", 0]
",
    ),
    (
        "jobs.yaml",
        "jobs:
  - reduce_sectors:
      reduce:
        - {topologies: [B], sectors: [3], r: 3, s: 0}
      select_integrals:
        select_mandatory_list:
          - [B, wanted]
      run_initiate: true
",
    ),
    ("wanted", "B[2,0]\nB[0,1]\n"),
];

const RULES: &str = "{B[2,0] -> ((d - 2)/2)*B[1,0],\n B[0,1] -> 0}";

/// A file's name, a text in it, and what takes its place. An empty text stands for the whole file.
pub type Edit<'a> = (&'a str, &'a str, &'a str);

/// What `job` makes of the bubble's folder after these `edits`.
pub fn with_folder<T>(edits: &[Edit], job: impl Fn(Reduction) -> Result<T, Error>) -> Result<T, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("config")).unwrap();
    FILES.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    for &(name, old, new) in edits {
        let name = FILES.iter().map(|file| file.0).find(|own| own.contains(name)).unwrap_or(name);
        let text = fs::read_to_string(folder.path().join(name)).unwrap_or_default();
        assert!(text.contains(old), "{old}");
        let edited = if old.is_empty() { new.to_owned() } else { text.replace(old, new) };
        fs::write(folder.path().join(name), edited).unwrap();
    }
    Reduction::read(folder.path()).and_then(job)
}

fn rules(edits: &[Edit]) -> String {
    with_folder(edits, |reduction| Ok(printed(&reduction))).unwrap()
}

#[test]
fn every_spelling_of_a_list_gives_the_same_rules() {
    let lists = [
        "# wanted\r\n\r\nB[2, 0] # 1\r\nB[0,1]\r\nB[2,0]",
        "\u{feff}{B[2,\n 0], B[0, 1]}",
        "- [B,2,0]\n- [B,0,1]\n",
        "[2,0]\n[0,1]\n",
        "B(2,0);\tB(0,1)\r",
    ];
    lists.iter().for_each(|list| assert_eq!(rules(&[("wanted", "", list)]), RULES, "{list:?}"));
}

#[test]
fn every_spelling_of_a_family_gives_the_same_rules() {
    let spellings = [
        ("families", "[\"k\", \"m2\"]", "[k^2 - m2, 0]"),
        ("families", "[\"k\", \"m2\"]", "{bilinear: [[-k, '-k'], m2]}"),
        ("families", "k + p", "(k - q)^2"),
        ("families", "[b11]", "['3']\n    cut_propagators: []"),
        ("families", "\n", "\r\n"),
        ("kinematics", "kinematics:", "\u{feff}---\nkinematics :"),
        ("kinematics", "[[p, q], -s]", "&rule [[p - q, p], 2*s]\n    - *rule"),
        ("jobs", "[B, wanted]", "wanted"),
    ];
    spellings.iter().for_each(|&edit| assert_eq!(rules(&[edit]), RULES, "{edit:?}"));
}

#[test]
fn exports_come_before_selections_and_those_before_seeds() {
    let targets = |edits: &[Edit]| {
        with_folder(edits, |job| Ok(job.plan::<Engine>(&Options::new())?.targets().join(" "))).unwrap()
    };
    let selection = "      select_integrals:\n        select_mandatory_list:\n          - [B, wanted]\n";
    assert_eq!(
        targets(&[("jobs", selection, "")]),
        "B[1,0] B[2,0] B[3,0] B[0,1] B[0,2] B[0,3] B[1,1] B[2,1] B[1,2]"
    );
    let export = "true\n  - kira2form:\n      target: [[B, other]]\n      reconstruct_mass: true\n";
    let edits = [("jobs", "true\n", export), ("other", "", "B[2,0]")];
    assert_eq!(rules(&edits), "{B[2,0] -> ((d - 2)/(2*m2))*B[1,0]}");
}

#[test]
fn preferred_masters_sums_and_relations_are_honoured() {
    let with = |key: &str, text: &str| rules(&[("jobs", "run_initiate: true", key), ("more", "", text)]);
    assert_eq!(with("preferred_masters: more", "B[3,0]\n"), "{B[2,0] -> (4/(d - 4))*B[3,0],\n B[0,1] -> 0}");
    let sum = "B[2,0]*(2)\nB[1,0]*(2)\n";
    assert_eq!(with("preferred_masters: more", sum), "{B[2,0] -> ((d - 2)/(2*d))*BASISLC[1],\n B[0,1] -> 0}");
    assert_eq!(with("extra_relations: more", "B[3,0]*(1)\n"), "{B[2,0] -> 0,\n B[0,1] -> 0}");
}

#[test]
fn keys_that_steer_kira_get_one_note() {
    let edits = [("jobs", "run_initiate: true", "run_initiate: true\n      run_firefly: back")];
    let basis = with_folder(&edits, |job| job.masters::<Engine>(&Options::new())).unwrap();
    let [note] = basis.notes() else { panic!("{:?}", basis.notes()) };
    assert!(note.to_string().ends_with("passed over: run_initiate, run_firefly"), "{note}");
}
