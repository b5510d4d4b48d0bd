//! How solutions are written, and read back as rules.

use ratlift::Options;
use ratlift::jobs::Selection;
use ratlift::text::{Answer, Format, Reader};
use serde_json::{Value, json};

use crate::Engine;

fn solved(unknowns: &str, text: &str) -> Answer<Engine> {
    let equations = Reader::new().unknowns(unknowns.split_whitespace()).read_equations(text).unwrap();
    equations.solve(&Selection::new(), &Options::new()).unwrap()
}

#[test]
fn rules_are_written_in_each_tools_way() {
    let answer = solved("x y", "x[3] = (p+1)/2*y[2] - y[1] + 1 - p; x[2] = -y[2]/3 + 2*p*y[1]; x[1] = 0");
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
    let again = Reader::new().read(plain).unwrap().simplify::<Engine>(&Options::new()).unwrap();
    assert!(again.labels().eq(["x[3]", "x[2]", "x[1]"].map(Some)));

    let data: Value = serde_json::from_str(&written(Format::Json)).unwrap();
    assert_eq!(data["labels"], json!(["x[3]", "x[3]", "x[3]", "x[2]", "x[2]", "x[1]"]));
    assert_eq!(data["multiplies"], json!(["y[2]", "y[1]", null, "y[2]", "y[1]", null]));
    assert_eq!(data["paths"], json!([[0], [0], [0], [1], [1], [2]]));
    assert_eq!(data["results"][5]["numerator"], json!([]));
}

#[test]
fn an_answer_takes_the_shape_that_the_job_gives_it() {
    let (options, read) = (Options::new(), |text| Reader::new().read(text).unwrap());
    let written =
        |answer: Answer<Engine>| answer.display(Format::Plain).unwrap().to_string().replace("\n ", " ");
    assert_eq!(written(read("[[p, 1], [1, 2], [3, 4]]").nullspace(&options).unwrap()), "[]");
    assert_eq!(written(read("[[1, -p], [2, -2*p]]").nullspace(&options).unwrap()), "[[p, 1]]");
    let general = read("[[1, -p, 0], [2, -2*p, 0]]").solve_for(&Selection::new().general(true), &options);
    assert_eq!(written(general.unwrap()), "{x[1] -> p*x[2]}");
}

#[test]
fn a_solution_is_a_table_of_rules_in_every_format() {
    let indexed = ("G[3]*(p+1)\nG[1]*(p)\n\nG[2]*(1)", ["G[3]", "G[2]", "G[1]"]);
    let numbered = ("3*(p+1)\n1*(p)\n\n2*(1)", ["`3`", "`2`", "`1`"]);
    let with_constant = solved("G", "G[3] = -p/(p+1)*G[1] + 1 - p; G[2] = 0");
    let answers = [indexed, numbered].map(|(text, names)| (solved("", text), names, "1"));
    for (answer, [solved, zero, free], rest) in answers.into_iter().chain([(with_constant, indexed.1, "p")]) {
        for format in ["plain", "mathematica", "maple", "python", "form", "maxima", "json"] {
            let table = answer.display(format.parse().unwrap()).unwrap().to_string();
            let mut rest = format!("{solved} + {zero} + p/(p+1)*{free} + {rest}");
            if format == "form" {
                rest = rest.replace('[', "(").replace(']', ")");
            }
            let document =
                Reader::new().rules(&table).read(&rest).unwrap_or_else(|error| panic!("{error}\n{table}"));
            assert_eq!(
                document.simplify::<Engine>(&Options::new()).unwrap().functions()[0].to_string(),
                "1",
                "{table}"
            );
        }
    }
}
