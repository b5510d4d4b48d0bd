//! Inputs that are easy to misread, most of them as real tools write them.

use ratlift::text::{Answer, Format, Reader};
use ratlift::{Error, Int};
use serde_json::Value;

use crate::{Engine, check, check_with, naive, notes, perform, read};

/// Whether the answer is these functions, as told by their values at one point.
pub fn has_values(answer: &Answer<Engine>, expected: &[&str]) -> bool {
    let point: Vec<_> =
        (1..=answer.variables().len() as u64).map(|k| Int::from(1_000_003 + k.pow(9))).collect();
    let found = answer.functions().iter().map(|function| function.evaluate(&point).unwrap());
    found.eq(expected.iter().map(|text| naive::evaluate(text, answer.variables(), &point)))
}

/// The answer, its text, and all the notes.
fn run(case: &Value) -> Result<(Answer<Engine>, String, String), Error> {
    let (mut reader, mut format) = (Reader::new(), Format::Plain);
    for pair in case["args"].as_array().unwrap().chunks(2) {
        match pair[1].as_str().unwrap().split_once('=') {
            Some((name, value)) => reader = reader.set(name, value),
            None => format = pair[1].as_str().unwrap().parse()?,
        }
    }
    let document = reader.read(case["input"].as_str().unwrap())?;
    let answer = perform(case["command"].as_str().unwrap(), &document)?;
    let all_notes = answer.notes().iter().fold(notes(&document), |all, note| all + note.message());
    let text = answer.display(format)?.to_string();
    Ok((answer, text, all_notes))
}

#[test]
fn every_sample_gives_its_value_note_or_error() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../samples/faults.json")).unwrap();
    assert_eq!(cases.len(), 54);
    let failure = |case: &Value| {
        let (result, said) = (run(case), |key: &str| case[key].as_str());
        let is_right = match (&result, case["values"].as_array()) {
            (Err(error), _) => said("error").is_some_and(|part| error.to_string().contains(part)),
            (Ok((answer, ..)), Some(values)) => {
                has_values(answer, &values.iter().flat_map(Value::as_str).collect::<Vec<_>>())
            }
            (Ok((_, text, notes)), None) => {
                said("output") == Some(text)
                    || said("note").is_some_and(|part| notes.contains(part))
                    || said("manual").is_some_and(|line| include_str!("../../docs/cli.md").contains(line))
            }
        };
        (!is_right).then(|| {
            format!(
                "{case}\n  gave {:?}",
                result.map(|(_, text, notes)| text + &notes).map_err(|error| error.to_string())
            )
        })
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn numbers_are_not_read_as_names() {
    check(&[
        ("-2.50 E-2*x + 0.E-38*y", "-x/40"),
        ("1.000 e3", "1000"),
        ("1.25D+02*x - 2.5d-01", "(500*x - 1)/4"),
        ("2.5 E - 1 + 2 E2", "(5*E + 4*E2 - 2)/2"),
        ("1.5 E2 + E1", "error: could be a power of ten"),
        ("1.5D+02 + D", "error: could be a power of ten"),
        ("{1, $Aborted}", "error: stands for no number"),
        ("1.#INF", "error: column 3"),
    ]);
}

#[test]
fn a_dollar_or_a_backquote_may_be_part_of_a_name() {
    check(&[
        ("x$^2 - x$*x + a$b + $c", "`$c` + `a$b` - x*`x$` + `x$`^2"),
        ("{x$, x}", "{`x$`, x}"),
        ("x$^2 + x$", "error: or the name `x$`"),
        ("a:x$b:x + x$\nc: y$", "a = x; b = 2*x; c = y;"),
        ("1 + y$ (1 + a)", "error: or the name `y$`"),
        ("a: x$ b: y$ z$", "a = x; b = y; z;"),
        ("x^2+x$", "x^2 + x"),
        ("$x^2 + x$", "x^2 + x"),
        ("$F = 2*y;", "`$F` = 2*y"),
        ("Global`x + x + A`B`x + 1.5`", "(2*A`B`x + 4*x + 3)/2"),
    ]);
}

#[test]
fn drawings_are_refused() {
    let drawings = [
        "  1\n  -\n  2",
        "1\n   -\n   2",
        "x\n- + 1\ny",
        "b + a\n     1",
        "   2    \n2⋅α  + 1",
        "  2\n[x , y]",
        "    2  3\n   x  y",
        "[x  -y]\n[     ]\n[1  -2]",
        "(%i2)              2\n(%o2)       x  + 1\n(%i3) quit();",
    ];
    check(&drawings.map(|drawing| (drawing, "error: two-dimensional layout")));
    check(&[("x\n- y\nz", "x - y; z;"), ("10\n  2", "10; 2;"), ("(%o1) x\n(%o2) -y", "x; -y;")]);
}

#[test]
fn calls_are_carried_out_or_refused() {
    check(&[
        ("Mat(x + x)", "[[2*x]]"),
        ("2*Mat(F1) + Mat[F2]", "2*Mat(F1) + Mat[F2]"),
        ("[a, b; c, d]~", "error: found `~`"),
        ("Mat([a, b]~)", "error: found `~`"),
        ("rat[1] + den[2] + den[1 + x]*(1 + x)", "den[2] + rat[1] + 1"),
        ("Collect[a*x + x, x] + numpy.float32(0.5) + fmpq(1,2)", "a*x + x + 1"),
        ("D[1,2] + D(mu,nu) + D[i+1,j] + Numerator[1]", "D(mu,nu) + D[1,2] + D[i+1,j] + Numerator[1]"),
    ]);
    let operations = [
        "D[x+y,x]",
        "Coefficient[p,x]",
        "Tr[{{a,b},{c,d}}]",
        "coeff(x^2,x,1)",
        "Numerator[a/b]",
        "1 + O(x^3)",
    ];
    check(&operations.map(|call| (call, "error: has not been carried out")));
}

#[test]
fn matrices_need_no_commas() {
    let square = "[[1, x - 1], [-2, -y]]";
    check(&[
        ("[1 x - 1; -2 -y]", square),
        ("[1 x-1\n -2 -y]", "[[1, x - 1], [-2, -y]]"),
        ("[1, x - 1\n (-2), -y]", square),
        ("[[1 x-1]\n [-2 -y]]", square),
        ("1 x-1\n-2   -y\n3 4", "[[1, x - 1], [-2, -y], [3, 4]]"),
        ("2×2 Matrix{Int64}:\n 1 2\n 3 4", "[[1, 2], [3, 4]]"),
        ("1 000\n2 500", "error: expected an operator"),
        ("[a+b\n  -c]", "[a + b - c]"),
        ("A = sym([1 x-1; -2 -y]);", "A = [[1, x - 1], [-2, -y]]"),
        ("[2 x]", "[2*x]"),
        ("[a, b c; d, e]", "error: blanks in this matrix"),
        ("1//2*x + (x+1)//y", "(x*y + 2*x + 2)/(2*y)"),
        ("a/b//c", "error: which of these divisions"),
        ("x//N", "error: divide with `/`"),
    ]);
    check_with(&Reader::new(), "det", &[("%1 = \n[ a b]\n\n[-c d]\n", "a*d + b*c")]);
}

#[test]
fn results_are_found_in_logs() {
    check(&[
        ("PRISM\nResult (probability): ([0.0,0.5]): { 2 p }\n([0.5,1.0]): { 1 | p }", "2*p; 1/p;"),
        ("Storm 1.9\nResult (initial states): (p^2)/(p+1)\nTime: 0.1s.", "p^2/(p + 1)"),
        ("   Z1_=x;\n   F=Z1_;\n  0.00 sec out of 0.00 sec", "error: optimised output"),
        ("   F =\n      x;\n      F += y;\n  0.00 sec out of 0.00 sec", "error: several statements"),
        ("   F =\n      x +\n  0.00 sec out of 0.00 sec", "error: cut short"),
        ("S x,\n y;\nCF f;\nL F = [a_1]\n* + x\n + [x];\nB x;\n.end", "F = `[x]` + a_1"),
    ]);
}

#[test]
fn doubtful_readings_are_noted_and_plain_ones_are_not() {
    let doubtful = [
        ("0,5*x", "separating two cells"),
        ("x+0,5\n1,25*y", "separating two cells"),
        ("\"V1\",\"V2\"\n\"a\",\"b\"", "first row is read as entries"),
        ("0,a,b\n1,c,d", "first column is read as entries"),
        ("1,NA\n2,x", "missing value"),
        ("1/(1 + s*4k7)", "no prefix"),
        ("2uF*s", "no prefix"),
        ("1d-3*x", "no prefix or exponent"),
        ("R*C + RC", "`RC` is read as one variable"),
        ("F = x\n* y\n + z;", "comment of FORM's"),
        ("[ x  - y ]", "read as a subtraction"),
        ("1,n/a\n2,x", "missing value"),
        ("1,(2.5)\n2,x", "read as positive"),
        ("        2\n1 + x", "raised exponent"),
        ("L F = x;\n#if 0\nL G = y;\n#endif", "not carried out"),
        ("ind + 1", "no value"),
    ];
    for (text, note) in doubtful {
        assert!(notes(&read(text)).contains(note), "{text:?}: {}", notes(&read(text)));
    }
    for text in ["2n + 1", "x + x1 + x2", "m2*m + s12*s", "0,1\n1,0", "1,2\n3,4", "eps + e + p"] {
        assert_eq!(notes(&read(text)), "", "{text:?}");
    }
}
