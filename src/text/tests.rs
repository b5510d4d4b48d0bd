//! What the jobs take from `text` and hand to it: the rows of equations, and the shapes of answers.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use serde_json::{Value, json};

use super::{Answer, Equations, Format, Operation, Reader, Rules, Shape};
use crate::engines::NumBigint;
use crate::tape::{Formulas, Node};
use crate::{Options, RationalFunction};

type Function = RationalFunction<NumBigint>;

fn read(unknowns: &str, text: &str) -> Equations {
    let reader = Reader::new().unknowns(unknowns.split_whitespace());
    reader.read_equations(text).unwrap_or_else(|error| panic!("{error}\nin {text}"))
}

/// The left side of each row, as a function of the variables and then the unknowns.
fn left_sides(equations: &Equations) -> Vec<Function> {
    let (mut graph, first) = ((*equations.graph).clone(), equations.variables().len());
    let all = first + equations.unknowns().len();
    let mut columns: Vec<_> = (first..all).map(|index| graph.push(Node::Variable(index as u32))).collect();
    columns.push(graph.push(Node::Word(1)));
    let mut sum = |row: &[(u32, _)]| {
        let mut term = |&(column, node)| graph.push(Node::Product([node, columns[column as usize]].into()));
        let mut terms: Vec<_> = row.iter().map(&mut term).collect();
        terms.push(graph.push(Node::Word(0)));
        graph.push(Node::Sum(terms.into()))
    };
    let sums = equations.rows.rows().map(&mut sum).collect();
    let mut black_box = Formulas::new(Arc::new(graph), all, sums, 0).black_box().unwrap();
    Options::new().recover(&mut black_box).unwrap().into_functions()
}

/// Compares with `expected` read as plain expressions, in which the unknowns are variables.
#[track_caller]
fn assert_rows(equations: &Equations, expected: &[&str]) {
    let names: Vec<&str> =
        equations.variables().iter().map(String::as_str).chain(equations.unknowns()).collect();
    let expected: Vec<Function> =
        expected.iter().map(|text| Function::parse(text, &names).unwrap()).collect();
    assert_eq!(left_sides(equations), expected, "{}", equations.sources.text);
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

#[test]
fn rules_are_written_in_each_tools_way() {
    let equations = read("x y", "x[1] + x[2] + x[3] + y[1] + y[2] = p");
    let function = |text| Function::parse(text, &["p"]).unwrap();
    let rules = vec![
        (0, vec![(Some(3), function("(p+1)/2")), (Some(4), function("-1")), (None, function("1-p"))]),
        (1, vec![(Some(3), function("-1/3")), (Some(4), function("2*p"))]),
        (2, vec![]),
    ];
    let (mut answer, functions) = Answer::of_rules(&equations, rules);
    answer.append(functions, 1, 2);
    let written = |format| answer.display(format).unwrap().to_string().replace("\n ", " ");
    let plain = "{x[3] -> ((p + 1)/2)*y[2] - y[1] + (-p + 1), x[2] -> -(1/3)*y[2] + 2*p*y[1], x[1] -> 0}";
    assert_eq!([written(Format::Plain), written(Format::Mathematica)], [plain, plain]);
    assert_eq!(written(Format::Maple), format!("[{}];", plain[1..plain.len() - 1].replace("->", "=")));
    assert_eq!(written(Format::Python), plain.replace(" ->", ":").replace("1/3", "Rational(1, 3)"));
    assert!(
        written(Format::Latex).starts_with("\\begin{aligned}\nx_{3} &\\to \\frac{p + 1}{2}\\,y_{2}\n- y_{1}")
    );
    assert_eq!(written(Format::Maxima), written(Format::Maple));
    assert_eq!(
        written(Format::Form),
        "id x(3) = rat(p + 1, 2)*y(2) - y(1) + rat(-p + 1, 1);\nid x(2) = -(1/3)*y(2) + rat(2*p, 1)*y(1);\nid x(1) = 0;"
    );
    let again = Reader::new().read(plain).unwrap().simplify::<NumBigint>(&Options::new()).unwrap();
    assert!(again.labels().eq(["x[3]", "x[2]", "x[1]"].map(Some)));

    let data: Value = serde_json::from_str(&written(Format::Json)).unwrap();
    assert_eq!(data["labels"], json!(["x[3]", "x[3]", "x[3]", "x[2]", "x[2]", "x[1]"]));
    assert_eq!(data["multiplies"], json!(["y[2]", "y[1]", null, "y[2]", "y[1]", null]));
    assert_eq!(data["paths"], json!([[0], [0], [0], [1], [1], [2]]));
    assert_eq!(data["results"][5]["numerator"], json!([]));
}

#[test]
fn an_answer_takes_the_shape_that_the_job_gives_it() {
    let document = Reader::new().read("[[p, 1], [1, 2], [3, 4]]").unwrap();
    let p = Function::parse("p", &["p"]).unwrap();
    let written = |shape, functions| {
        let mut plan = document.plan(Operation::Solve, 0).unwrap();
        assert_eq!(plan.matrices[0].unknowns, 1);
        plan.matrices[0].shape = shape;
        let mut answer = document.answer_to(&plan).unwrap();
        answer.append(functions, 0, 0);
        answer.display(Format::Plain).unwrap().to_string().replace("\n ", " ")
    };
    assert_eq!(written(Shape::Vectors { count: 0, length: 2 }, vec![]), "[]");
    assert_eq!(written(Shape::Vectors { count: 1, length: 2 }, vec![p.clone(); 2]), "[[p, p]]");
    let (rules, functions) = Rules::split(vec![(0, vec![(Some(1), p)])], 1, |index| format!("x{index}"));
    assert_eq!(written(Shape::Rules(rules), functions), "{x0 -> p*x1}");
}

#[test]
fn a_solution_is_a_table_of_rules_in_every_format() {
    let function = |text| Function::parse(text, &["p"]).unwrap();
    let indexed = ("G[3]*(p)\nG[2]*(1)\nG[1]*(1)", ["G[3]", "G[2]", "G[1]"]);
    for (text, [solved, zero, free]) in [indexed, ("3*(p)\n2*(1)\n1*(1)", ["`3`", "`2`", "`1`"])] {
        let rules = vec![(0, vec![(Some(2), function("-p/(p+1)")), (None, function("1-p"))]), (1, vec![])];
        let (mut answer, functions) = Answer::of_rules(&read("", text), rules);
        answer.append(functions, 1, 2);
        for format in ["plain", "mathematica", "maple", "python", "form", "maxima", "json"] {
            let table = answer.display(format.parse().unwrap()).unwrap().to_string();
            let mut rest = format!("{solved} + {zero} + p/(p+1)*{free} + p");
            if format == "form" {
                rest = rest.replace('[', "(").replace(']', ")");
            }
            let document =
                Reader::new().rules(&table).read(&rest).unwrap_or_else(|error| panic!("{error}\n{table}"));
            assert_eq!(
                document.simplify::<NumBigint>(&Options::new()).unwrap().functions()[0].to_string(),
                "1",
                "{table}"
            );
        }
    }
}
