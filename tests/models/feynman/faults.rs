//! Bad input is refused with its cause and its place.

use ratlift::models::feynman::{Family, Reduction};
use ratlift::text::Reader;
use ratlift::{Error, Options};

use super::folders::{Edit, with_folder};
use super::{one_leg, solve};
use crate::Engine;

#[test]
fn each_fault_names_its_file_and_line() {
    let aliases: String = (1..40).map(|n| format!("- &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1)).collect();
    let (aliases, nested, long) = (format!("- &a0 [x]\n{aliases}"), "[".repeat(99), " ".repeat(5 << 20));
    let cases: &[(Edit, &str, &str)] = &[
        (("families", "      - [\"k + p\", 0]\n", ""), "families.yaml, line 2,", "needs 2 propagators"),
        (("families", "k + p", "-k"), "families.yaml, line 7,", "depends linearly"),
        (("families", "k + p", "k + r"), "families.yaml, line 7,", "unknown symbol `r`"),
        (("families", "k + p", "k + 1"), "families.yaml, line 7,", "adds a momentum to a scalar"),
        (("families", "k + p", "k + ("), "families.yaml, line 7,", "expected"),
        (("families", "[b11]", "[b111]"), "families.yaml, line 4,", "is no sector"),
        (("families", "[b11]", "[b10]"), "wanted, line 2,", "outside the top sectors"),
        (("families", "[k]", "[a, b, c, e, f, g, h, k]"), "families.yaml, line 2,", "the limit is 32"),
        (
            ("families", "top_level_sectors", "symbolic_ibp"),
            "families.yaml, line 4,",
            "would change the answer",
        ),
        (
            ("families", "top_level_sectors", "top_sectors"),
            "families.yaml, line 4,",
            "unknown key `top_sectors`",
        ),
        (
            ("kinematics", "    - [[p, q], -s]\n", ""),
            "kinematics.yaml, line 1,",
            "scalar product of `p` and `p`",
        ),
        (("kinematics", "-s]", "-s]\n    - [[q, q], 0]"), "kinematics.yaml, line 10,", "contradicts"),
        (("kinematics", "-s]", "-t]"), "kinematics.yaml, line 9,", "unknown symbol `t`"),
        (("kinematics", "[s, 2]", "[s, 2"), "kinematics.yaml, line 8,", "not YAML"),
        (("wanted", "B[0,1]", "B[0,1,1]"), "wanted, line 2,", "has 3 indices"),
        (("wanted", "B[0,1]", "C[0,1]"), "wanted, line 2,", "no known family"),
        (("wanted", "B[0,1]", "1234"), "wanted, line 2,", "is a weight"),
        (("jobs", "wanted", "missing"), "jobs.yaml, line 7,", "cannot read"),
        (("jobs", "run_initiate", "numerical_points"), "jobs.yaml, line 8,", "would change the answer"),
        (("jobs", "", &aliases), "jobs.yaml, line", "with its aliases"),
        (("jobs", "", &nested), "jobs.yaml, line 1,", "nest deeper"),
        (("jobs", "", &long), "jobs.yaml, line 1,", "at most"),
    ];
    for &(edit, place, cause) in cases {
        let message = with_folder(&[edit], |job| solve(&job)).unwrap_err().to_string();
        assert!(message.contains(place) && message.contains(cause), "{cause}: {message}");
    }
}

fn bubble() -> Reduction {
    Reduction::new(one_leg(), [Family::new("B", &["k"]).line("k", "0").line("k + p", "0")])
}

#[test]
fn an_integral_out_of_reach_is_named_and_is_no_master() {
    let tight = Options::new().max_bits(1 << 16);
    for (target, options) in [("B[40000,1]", &Options::new()), ("B[900,900]", &tight)] {
        let error = bubble().want(target).plan::<Engine>(options).unwrap_err();
        assert!(matches!(error, Error::TooLarge { .. }) && error.to_string().contains(target), "{error}");
    }
}

#[test]
fn a_dimension_in_which_a_rule_has_a_pole_is_refused() {
    let at =
        |dimension| solve(&bubble().want("B[3,1]").free("B[2,1] ").reader(Reader::new().set("d", dimension)));
    assert!(at("7/2").is_ok());
    let pole = solve(&bubble().want("B[1,1]").free("B[2,1]").reader(Reader::new().set("d", "3")));
    assert!(pole.is_err(), "{pole:?}");
}

#[test]
fn an_amplitude_must_be_linear_in_known_integrals() {
    for (amplitude, cause) in
        [("B[1,1]*B[2,1]", "linear"), ("x*B[n,1]", "must be integers"), ("B[1]", "1 indices")]
    {
        let message = solve(&bubble().insert(amplitude)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
