//! The rows that the reader makes of equations.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;

use super::{Equations, Reader};
use crate::Options;
use crate::session::Session;
use crate::tape::{Arithmetic, Domain, NodeId};

fn read(unknowns: &str, text: &str) -> Equations {
    let reader = Reader::new().unknowns(unknowns.split_whitespace());
    reader.read_equations(text).unwrap_or_else(|error| panic!("{error}\nin {text}"))
}

/// Compares, at a random point modulo a prime, with `expected` read as plain expressions in which the
/// unknowns are variables.
#[track_caller]
fn assert_rows(equations: &Equations, expected: &[&str]) {
    let names: Vec<&str> =
        equations.variables().iter().map(String::as_str).chain(equations.unknowns()).collect();
    let options = Options::new();
    let session = &mut Session::new(&options);
    let at = &mut Domain::free(names.len()).trial_point(session);
    let nodes = equations
        .graph
        .evaluate(&equations.graph.use_counts(equations.rows.cells().iter().map(|cell| cell.1)), at)
        .unwrap();
    let columns = [&at.point[equations.variables().len()..], &[at.field.one()][..]].concat();
    let sum = |row: &[(u32, NodeId)]| {
        row.iter()
            .fold(0, |sum, &(column, node)| at.mul_add(sum, nodes[node.index()], columns[column as usize]))
    };
    let rows: Vec<u64> = equations.rows.rows().map(sum).collect();
    let formulas = Reader::new().variables(names).read(&expected.join(";")).unwrap().formulas();
    assert_eq!(rows, formulas.values(at, session).unwrap(), "{expected:?}");
}

#[test]
fn every_spelling_of_a_system_gives_its_rows() {
    for text in [
        "a*x + y == 1; -x + 2*y == b;",
        "a*x + y = 1\n-x + 2*y = b",
        "a*x + y =\n  1\n-x + 2*y\n  = b",
        "a*x + y = 2\n  - 1\n-x + 2*y = b",
        "a x + y == 1 && -x + 2 y == b",
        "eqs = {a*x + y == 1, {True && -x + 2*y == b}}",
        "[Eq(a*x + y, 1), sp.Eq(2*y - x, b)]",
        "(a*x + y - 1, (2*y - x == b))",
        "e1 = Eq(a*x + y, 1)\ne2 = 2*y - x == b",
        "e1 := a*x + y = 1:\ne2: 2*y - x = b$",
        "Symbols a, b;\nLocal F = a*x + y - 1;\nid y = x - y + b;",
        "y := 1 - a*x; y -> x - y + b",
        "[\"a*x + y = 1\", \"2*y = x + b\"]",
        "Matrix([[a*x + y - 1], [2*y - x - b]])",
        "List[Equal[Plus[Times[a, x], y, -1], 0], Expand[rat(4*y - 2*x, 2)] == b]",
    ] {
        let rows = if text.contains("True") {
            &["a*x + y - 1", "0", "2*y - x - b"][..]
        } else {
            &["a*x + y - 1", "2*y - x - b"]
        };
        assert_rows(&read("x y", text), rows);
    }
}

#[test]
fn kira_files_and_substitutions_give_their_rows() {
    let text =
        "G[2,0]*(-2*m)\r\nG[1, 0] * (d-2)\r\n\r\n\r\n# remark\nG[1,0]*(1)/(d)\nG[1,0]*(-2*m)\nG[0,0]*(3)";
    assert_rows(&read("", text), &["-2*m*G[2,0] + (d-2)*G[1,0]", "(1/d - 2*m)*G[1,0] + 3*G[0,0]"]);
    let reader = Reader::new().set("d", "4").set("G[0,0]", "m");
    assert_rows(
        &reader.read_equations(text).unwrap(),
        &["-2*m*G[2,0] + 2*G[1,0]", "(1/4 - 2*m)*G[1,0] + 3*m"],
    );
    let reader = Reader::new().unknowns(["x"]).set("n", "2").set("x[0]", "q");
    assert_rows(&reader.read_equations("x[n] == n*x[1] + x[0]").unwrap(), &["x[2] - 2*x[1] - q"]);
}

fn linear_expression(random: &mut Random, depth: u32) -> String {
    let scalar = |random: &mut Random| ["p", "2", "(1-p)", "q^2", "(p+q)", "1"][random.random_range(0..6)];
    let mut text = String::new();
    for _ in 0..random.random_range(1..4) {
        let core = match random.random_range(0..if depth == 0 { 3 } else { 5 }) {
            0 => scalar(random).to_owned(),
            1 | 2 => format!("x[{}]", random.random_range(0..3)),
            _ => format!("({})", linear_expression(random, depth - 1)),
        };
        text += [" + ", " - "][random.random_range(0..2)];
        text += &match random.random_range(0..4) {
            0 => core,
            1 => format!("{}*{core}", scalar(random)),
            2 => format!("{core}/{}", scalar(random)),
            _ => format!("{}*-{core}*{}", scalar(random), scalar(random)),
        };
    }
    text
}

#[test]
fn nested_linear_expressions_keep_their_value() {
    for seed in 0..150 {
        let random = &mut Random::seed_from_u64(seed);
        let (left, right) = (linear_expression(random, 3), linear_expression(random, 1));
        assert_rows(&read("x", &format!("{left} == x[0] {right}")), &[&format!("{left} - (x[0] {right})")]);
    }
}

#[test]
fn the_graph_grows_with_distinct_coefficients_and_with_depth_alone() {
    let chain: String = (0..5000).map(|k| format!("x[{k}] == p*x[{}] + (1-p)/2*x[0];", k + 1)).collect();
    assert!(read("x", &chain).graph.nodes().len() < 20);
    let depth = 100_000;
    let nested = read("x", &("x + p*(".repeat(depth) + "x" + &")".repeat(depth)));
    assert_eq!(nested.rows.row(0).len(), depth + 1);
    assert!(nested.graph.nodes().len() < 2 * depth);
}

#[test]
fn unknowns_and_equations_are_found_by_name_and_number() {
    let equations = read("y x α", "x[1] = y;\n\nx[2] + x(1,1) = α");
    assert!(equations.unknowns().eq(["y", "x(1,1)", "x[2]", "x[1]", "α"]));
    let found = ["x", "x[ 2 ]", "\\[Alpha]", "z", "x[3]"].map(|name| equations.find(name));
    assert_eq!(found, [vec![1, 2, 3], vec![2], vec![4], vec![], vec![]]);
    let message = "line 3, column 1: the system has no solution: equation 2 cannot hold (line 3)";
    assert_eq!(equations.conflict(vec![1]).to_string(), message);
}
