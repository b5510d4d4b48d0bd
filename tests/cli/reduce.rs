//! `ratlift reduce`, on the manual's folder.

use crate::ratlift;

const JOB: &str = "examples/sunrise";

fn printed(arguments: &[&str]) -> String {
    let outcome = ratlift(arguments);
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

#[test]
fn the_written_equations_solve_to_the_same_table() {
    let folder = tempfile::tempdir().unwrap();
    let [equations, masters] =
        ["system.kira", "masters"].map(|name| folder.path().join(name).display().to_string());
    ratlift(&["reduce", JOB, "--equations", &equations]).gives("");
    ratlift(&["reduce", JOB, "--masters", "-o", &masters]).gives("");
    let lists = ["--want", "@examples/sunrise/integrals", "--free", &format!("@{masters}")];
    ratlift(&[&["solve", &equations][..], &lists].concat())
        .gives(&printed(&["reduce", "examples/sunrise/jobs.yaml"]));
}

#[test]
fn an_inserted_amplitude_is_the_one_with_its_rules_put_in() {
    let folder = tempfile::tempdir().unwrap();
    let (table, amplitude) =
        (folder.path().join("table.h").display().to_string(), "examples/sunrise/amplitude.h");
    ratlift(&["reduce", JOB, "--format", "form", "-o", &table]).gives("");
    let inserted = printed(&["reduce", JOB, "--insert", amplitude, "--format", "form"]);
    let difference = |sum: &str| format!("({})", sum.split_once('=').unwrap().1.replace(';', ""));
    let with_rules = printed(&["simplify", amplitude, "--rules", &table, "--format", "form"]);
    ratlift(&["simplify", "-e", &[difference(&inserted), difference(&with_rules)].join(" - ")]).gives("0\n");
}

#[test]
fn a_journal_serves_a_second_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("journal");
    let arguments = ["reduce", JOB, "--route", "residues", "--journal", path.to_str().unwrap()];
    let (first, stored) = (printed(&arguments), std::fs::read(&path).unwrap());
    ratlift(&arguments).gives(&first);
    assert!(stored.len() > 500 && std::fs::read(&path).unwrap() == stored);
}

#[test]
fn faults_and_limits_have_their_statuses() {
    ratlift(&["reduce", JOB, "--want", "S[1,1,1,1,0]"]).fails(2, "outside the top sectors");
    ratlift(&["reduce", "examples/data"]).fails(2, "kinematics.yaml");
    ratlift(&["reduce", JOB, "--want", "S[1,1,1,-40000,0]"]).fails(3, "S[1,1,1,-40000,0]");
}
