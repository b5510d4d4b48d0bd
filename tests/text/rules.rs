//! Tables of rules, and sums.

use ratlift::Error;
use ratlift::text::{Format, Input, Reader};

use crate::{check_with, notes, perform, read};

#[test]
fn every_spelling_of_a_table_is_read() {
    for table in [
        "G[2] -> (d - 2)*G[1]\nG[0] -> 0",
        "table = {G[2] ->\n + G[1]*(d)\n - 2 G[1]\n,\nG[0] :> 0, G[1] -> G[1]};",
        "Dispatch[{{G[ 2 ] -> c*G[1], G[0] -> 0, c -> d - 2}}]",
        "CF G;\nid G[2] = rat(d - 2,1)\n* remark\n *G[1];\nalso G[0] = 0;\n.sort",
        "G[2] = d*G[1]\n  - 2*G[1]\nG[0] = 0",
        "[G[2] = (d - 2)*G[1], G[0] = 0]:",
        "G[2]: (d - 2)*G[1]$ G[0]: 0$",
        "{\"G[2]\": \"(d - 2)*G[1]\", \"G[0]\": \"0\"}",
    ] {
        check_with(&Reader::new().rules(table), "simplify", &[("G[2] + 2*G[1] + G[0]", "G[1]*d")]);
    }
}

#[test]
fn tables_and_settings_use_each_other() {
    let reader =
        Reader::new().rules("G[2] -> x^n*G[1] + a[n]; G[1] -> G[1]; y -> 1").rules("G[1] -> 1/y; G[2] -> 0");
    let reader = reader.set("n", "2").set("y", "t");
    check_with(&reader, "simplify", &[("G[2]", "(a[2]*t + x^2)/t")]);
    assert!(
        notes(&reader.read("G[2]").unwrap())
            .contains("table 1 of rules, line 1, column 40: `y` already has a value")
    );
    check_with(&Reader::new().rules("{x -> y, y -> x}"), "simplify", &[("x/y", "y/x")]);
    assert!(notes(&Reader::new().rules("G(1) = 2").read("G[1]").unwrap()).contains("none of these rules"));
    let equations = Reader::new().unknowns(["x"]).rules("a -> p*q").read_equations("a*x = 1").unwrap();
    assert_eq!(equations.variables(), ["p", "q"]);
}

#[test]
fn an_answer_is_a_table_in_every_format() {
    let answer =
        perform("simplify", &read("{x_1 -> (a + 1)/(b - 1), G[2] -> -G[1]/3, lambda -> 0}")).unwrap();
    for format in
        [Format::Plain, Format::Mathematica, Format::Maple, Format::Python, Format::Maxima, Format::Json]
    {
        let reader = Reader::new().rules(format!("```json\n{}\n```\n", answer.display(format).unwrap()));
        check_with(&reader, "simplify", &[("{x_1*(b - 1), 3*G[2] + lambda}", "{a + 1, -G[1]}")]);
    }
    let reader = Reader::new().rules(answer.display(Format::Form).unwrap().to_string());
    check_with(&reader, "simplify", &[("{x_1*(b - 1), 3*G(2) + lambda}", "{a + 1, -G(1)}")]);
}

#[test]
fn a_fault_is_placed_in_its_table() {
    let cases = [
        ("a -> 1\nb -> 1 + )", 2, "expected"),
        ("a -> 1\n\nx + 1 -> 2", 3, "expected `->` or `=`"),
        ("{a -> 1,\n b -> }", 2, "the value of this rule"),
        ("{a -> 1", 1, "never closed"),
        ("id f(n?) = n;", 1, "patterns are not read"),
        ("f[n_] := n", 1, "patterns are not read"),
        ("a -> 1\nb -> sin(x)", 2, "not a rational function"),
        ("a -> 1\nb -> 1/(x - x)", 2, "division by zero"),
        ("{\"variables\": [], \"results\": [", 1, "JSON cannot be read"),
    ];
    for (table, line, message) in cases {
        let document = Reader::new().set("c", "1").rules("z -> 1").rules(table).read("a + b");
        let located = |document: ratlift::text::Document| {
            perform("simplify", &document)
                .map(drop)
                .map_err(|error| Error::Text(document.locate(&error).unwrap()))
        };
        let Err(Error::Text(error)) = document.and_then(located) else { panic!("{table}") };
        let place = error.place().unwrap();
        assert_eq!(
            (place.input(), place.rules_index(), place.line()),
            (Input::Rules, Some(1), line),
            "{error}"
        );
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_long_chain_of_rules_and_many_unused_names_are_ordinary() {
    let chain: String =
        (1..=30_000).rev().map(|k| format!("x[{k}] -> x[{}] + 1; y[{k}] -> z[{k}];\n", k - 1)).collect();
    check_with(&Reader::new().rules(chain), "simplify", &[("x[30000]", "x[0] + 30000")]);
}

#[test]
fn a_sum_takes_every_expression() {
    let reader = Reader::new().sum(true);
    check_with(
        &reader,
        "simplify",
        &[
            ("l a = 1/x; l b = -1/x + y;", "y"),
            ("{{1, 2}, SparseArray[{{1, 2} -> x}]}", "x + 3"),
            ("{}", "0"),
        ],
    );
    assert!(matches!(reader.read_system("1", "1"), Err(Error::Invalid { .. })));
}
