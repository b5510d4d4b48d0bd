//! gp, Maxima and FORM write files for us and read ours, and pdflatex sets our LaTeX. Each value is
//! checked by the other side: we evaluate what they wrote, and they subtract what we wrote.

use std::process::{Command, Stdio};
use std::{env, fs};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use ratlift::jobs::Selection;
use ratlift::text::{Document, Format, Reader};
use ratlift::{Fraction, Int, Options};

use crate::{Engine, data, perform, read};

/// The point at which values are compared.
const POINT: [(&str, i64); 3] = [("x", 1009), ("y", -2003), ("z", 3001)];

pub fn is_installed(program: &str) -> bool {
    env::var_os("PATH")
        .is_some_and(|folders| env::split_paths(&folders).any(|folder| folder.join(program).is_file()))
}

/// What `command` prints in a new folder, where `input` is its standard input, and the file that
/// its last word names.
fn run(command: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(command.rsplit(' ').next().unwrap());
    fs::write(&file, input).unwrap();
    let mut words = command.split(' ');
    let mut command = Command::new(words.next().unwrap());
    let output = command
        .args(words)
        .current_dir(&folder)
        .stdin(Stdio::from(fs::File::open(file).unwrap()))
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        printed.lines().rev().take(12).collect::<Vec<_>>().join("\n")
    );
    printed
}

fn form(program: &str) -> String {
    run("form -q in.frm", program)
}

/// Seeded quotients, from one term to many lines, with integers of up to 100 digits.
fn formulas() -> Vec<String> {
    let formula = |seed| {
        let random = &mut Random::seed_from_u64(seed);
        let mut sum = |most_terms| {
            let terms = (0..random.random_range(1..=most_terms)).map(|_| {
                let [a, b, c] = [(); 3].map(|()| random.random_range(0..3));
                let size =
                    ["1", "2", "17/3", "7^120"][random.random_range(0..4) * random.random_range(1..3) / 2];
                format!("{}{size}*x^{a}*y^{b}*z^{c}", ["+", "-"][random.random_range(0..2)])
            });
            terms.collect::<String>()
        };
        format!("({})^{}/(x^3{})", sum(5), seed % 3 + 1, sum(2))
    };
    (0..24).map(formula).collect()
}

/// The values of a document at [`POINT`].
fn values(document: &Document) -> Vec<Fraction<Engine>> {
    let answer = perform("simplify", document).unwrap();
    let coordinate = |name: &String| Int::from(POINT.iter().find(|known| known.0 == name).expect(name).1);
    let point: Vec<_> = answer.variables().iter().map(coordinate).collect();
    answer.functions().iter().map(|function| function.evaluate(&point).unwrap().unwrap()).collect()
}

/// The values that gp, Maxima or FORM must have for `formulas`, from our reading of their plain text.
fn expected(formulas: &[String]) -> Vec<Fraction<Engine>> {
    values(&read(&formulas.join(";")))
}

fn written(text: &str, format: Format) -> String {
    perform("simplify", &read(text)).unwrap().display(format).unwrap().to_string()
}

fn each(formulas: &[String], statement: impl Fn(usize, &str) -> String) -> String {
    formulas.iter().enumerate().map(|(index, formula)| statement(index, formula) + "\n").collect()
}

pub fn what_gp_writes_is_read() {
    let gp = |program: &str| run("gp -q -f", program);
    let formulas = formulas();
    let printed = gp(&each(&formulas, |_, formula| format!("print({formula}, \";\")")));
    let evaluated = gp(&each(&formulas, |_, formula| {
        format!("print(substvec({formula}, [x, y, z], [1009, -2003, 3001]))")
    }));
    assert_eq!(printed.lines().count(), formulas.len());
    for (line, value) in printed.lines().zip(evaluated.lines()) {
        assert_eq!(values(&read(line)), values(&read(value)), "{line}");
    }
    for (program, plain) in [
        ("print(x/2^20*1. - 2.^140*y + 0.*z)", "x/2^20 - 2^140*y"),
        ("printf(\"%.3e\", 1/8)", "1/8"),
        ("print(Mat([x, -y, 1/2]))", "[[x, -y, 1/2]]"),
        ("print(Mat(x - 1))", "[[x - 1]]"),
        ("print([x, -y]~)", "[x, -y]"),
        ("print([x, -y; 1/z, 2])", "[[x, -y], [1/z, 2]]"),
        ("[x - 1, -y; 1/z, z + 1]", "[x - 1, -y]; [1/z, z + 1]"),
    ] {
        let printed = gp(&format!("default(realprecision, 100);\n{program}\n"));
        assert_eq!(written(&printed, Format::Plain), written(plain, Format::Plain), "{printed}");
    }
    for program in ["1/(1 - x) + O(x^3)", "Mod(x, x^2 + 1)", "-oo"] {
        assert!(Reader::new().read(&gp(program)).is_err(), "{program}");
    }
}

pub fn gp_reads_the_plain_format() {
    let program =
        each(&formulas(), |_, formula| format!("print({} - {formula})", written(formula, Format::Plain)));
    assert_eq!(run("gp -q -f", &program), "0\n".repeat(24));
}

pub fn what_maxima_writes_is_read() {
    let formulas = formulas();
    for (command, statement) in [
        ("maxima -q", "expand(F);"),
        ("maxima -q", "rat(F);"),
        ("maxima --very-quiet", "expand(F);"),
        ("maxima --very-quiet", "grind(factor(F))$"),
    ] {
        let program =
            "display2d:false$\n".to_owned() + &each(&formulas, |_, formula| statement.replace('F', formula));
        let printed = run(command, &program);
        assert_eq!(values(&read(&printed)), expected(&formulas), "{statement}\n{printed}");
    }
}

pub fn what_maxima_draws_is_refused_or_right() {
    let mut formulas = formulas();
    let small = [
        "x^2",
        "1/2",
        "-x/y",
        "x*y - z",
        "x/y + z",
        "x^2*y^3",
        "[x^2, y]",
        "[1/x, y]",
        "x*(y + 1)",
        "(x + 1)^2",
        "x^-1",
        "z*x/2 - 1",
    ];
    formulas.extend(small.map(String::from));
    formulas.extend(["matrix([x, -y], [1, -2])", "matrix([x^2, y], [1, z])"].map(String::from));
    for command in ["maxima -q", "maxima --very-quiet"] {
        let printed = run(command, &each(&formulas, |_, formula| format!("?princ(\"@\")$ {formula};")));
        let drawings: Vec<&str> = printed.split('@').skip(1).collect();
        assert_eq!(drawings.len(), formulas.len());
        let mut refused = 0;
        for (drawing, formula) in drawings.into_iter().zip(&formulas) {
            match Reader::new().read(drawing) {
                Ok(document) => assert_eq!(values(&document), values(&read(formula)), "{drawing}"),
                Err(error) => refused += usize::from(error.to_string().contains("display2d:false")),
            }
        }
        assert!(refused >= formulas.len() - 4, "{refused}");
    }
}

pub fn maxima_reads_its_format() {
    let mut program = each(&formulas(), |index, formula| {
        format!(
            "{} print(ratsimp(f{index} - {formula}))$",
            written(&format!("f{index} = {formula}"), Format::Maxima)
        )
    });
    program +=
        &written("M = Matrix([[1/x, α], [basis(1), G(2)]]); r = {a_1 -> 1/x, G[2] -> -y}", Format::Maxima);
    program += "print(ratsimp(determinant(M) - G(2)/x + α*basis[1]))$ print(subst(r, a_1*x + G[2] + y - 1))$";
    assert_eq!(run("maxima --very-quiet", &program).split_whitespace().collect::<String>(), "0".repeat(26));
}

const FORM_HEAD: &str = "Symbols x,y,z;\nCFunctions rat;\n";

pub fn what_form_writes_is_read() {
    let formulas = formulas();
    let divided = each(&formulas, |index, formula| format!("Local F{index} = {formula};"));
    let as_rat =
        each(&formulas, |index, formula| format!("Local F{index} = rat({};", formula.replace("/(", ",")));
    let as_rat = "PolyRatFun rat;\n".to_owned() + &as_rat;
    for (command, body, options) in [
        ("form in.frm", &divided, "Print;"),
        ("form -q in.frm", &divided, "Bracket x;\nPrint +s;"),
        ("form -q in.frm", &divided, "Off statistics;\nFormat Maple;\nPrint;"),
        ("form in.frm", &as_rat, "Format nospaces;\nPrint;"),
        ("form -q in.frm", &as_rat, "Format Mathematica;\nPrint +s;"),
    ] {
        let program = format!("{FORM_HEAD}{body}.sort\n{options}\n.end\n");
        let printed = run(command, &program);
        let wrong = values(&read(&printed))
            .iter()
            .zip(expected(&formulas))
            .position(|(found, value)| *found != value);
        assert_eq!((wrong, values(&read(&printed)).len()), (None, formulas.len()), "{printed}");
        assert_eq!(values(&read(&program)), expected(&formulas), "the program with {options}");
    }
}

pub fn form_reads_its_format() {
    let formulas = formulas();
    let ours = written(&format!("{{{}}}", formulas.join(",")), Format::Form);
    let differences = each(&formulas, |index, formula| {
        format!("Local D{index} = [F({})] - rat({};", index + 1, formula.replace("/(", ","))
    });
    let rules = written("{G[1,-2] -> a_1/(x - 1), α -> 1/3}", Format::Form);
    let program = format!(
        "{FORM_HEAD}Symbols [a_1],[α];\nCFunctions G;\nPolyRatFun rat;\nOff statistics;\n{ours}\n.sort\nDrop;\n{differences}\
         Local R = 3*[α]*G(1,-2) - rat([a_1], x - 1);\n{rules}\n.sort\nPrint;\n.end\n"
    );
    let printed = form(&program);
    assert_eq!(printed.matches(" = 0;").count(), formulas.len() + 1, "{printed}");
}

/// Each tool substitutes our solution into the equations, one unknown of which stays free.
pub fn form_and_maxima_take_a_solution_as_their_rules() {
    let equations =
        ["x*u(1) + u(2)/3 - y*u(3) + u(4)", "u(1) - (x + y)*u(2) + u(4) - 2", "z*u(4) - u(3) + u(1) + y"];
    let system = Reader::new().unknowns(["u"]).read_equations(equations.join(";")).unwrap();
    let answer = system.solve::<Engine>(&Selection::new(), &Options::new()).unwrap();
    let [in_form, in_maxima] =
        [Format::Form, Format::Maxima].map(|format| answer.display(format).unwrap().to_string());
    let equations = equations.map(String::from);
    let locals = each(&equations, |index, equation| format!("Local E{index} = {equation};"));
    let into_rat = ["x", "y", "z"].map(|name| format!("id {name} = rat({name}, 1);\n")).concat();
    let printed = form(&format!(
        "{FORM_HEAD}CFunctions u;\nPolyRatFun rat;\n{locals}{in_form}\n{into_rat}Print;\n.end\n"
    ));
    assert_eq!(printed.matches(" = 0;").count(), 3, "{printed}");
    let program = format!(
        "solution: {}$ print(ratsimp(subst(solution, [{}])))$",
        in_maxima.trim_end_matches(';'),
        equations.join(",")
    );
    assert_eq!(run("maxima --very-quiet", &program).trim(), "[0, 0, 0]");
}

/// Every variable and master integral is given a number, by FORM's rules on its side and ours on ours.
pub fn an_amplitude_with_its_rules_has_forms_value() {
    let [diagrams, rules] =
        ["diagrams", "rules"].map(|part| data::text(data::JOBS, &format!("amplitude/ggtt_{part}.h")));
    let reader = Reader::new().rules(&rules).sum(true);
    let names = reader.read(&diagrams).unwrap().variables().to_vec();
    assert_eq!(names.iter().filter(|name| name.starts_with("GLI(")).count(), 35);
    let numbers: String =
        names.iter().zip(2_u64..).map(|(name, k)| format!("id {name} = {};\n", k * k + 1)).collect();
    let ours = values(&reader.rules(&numbers).read(&diagrams).unwrap());

    let symbols: Vec<&str> =
        names.iter().map(String::as_str).filter(|name| !name.contains('(') && *name != "i_").collect();
    let labels: Vec<&str> =
        diagrams.lines().filter_map(|line| line.strip_prefix("l ")?.split(' ').next()).collect();
    let program = format!(
        "Symbols {},imaginary,a,b;\nAutoDeclare Symbols top;\nCFunctions GLI,rat,den;\nOff statistics;\n{diagrams}\n.sort\nDrop;\n\
         Local F = {};\n{rules}\n{numbers}\nArgument rat,den;\n{numbers}EndArgument;\nid rat(a?,b?) = a/b;\nid den(a?) = 1/a;\nPrint;\n.end\n",
        symbols.join(","),
        labels.join("+")
    );
    assert_eq!(ours, values(&read(&form(&program.replace("i_", "imaginary")))));
}

pub fn latex_compiles_for_any_letter_and_length() {
    let characters = (1..0x530)
        .chain(0x2100..0x2150)
        .chain([0x2032, 0x2081, 0x4e2d, 0xfffd, 0x1d465])
        .filter_map(char::from_u32);
    let names: Vec<String> = characters
        .map(|c| {
            if matches!(c, '`' | '\\' | '\n' | '\r' | '\u{fffd}') {
                format!("\\u{:04x}", u32::from(c))
            } else {
                c.into()
            }
        })
        .map(|c| format!("`{c}`^2*`a{c}`^3*`{c}_{c}`^2*`b[{c}]`"))
        .collect();
    let mut texts: Vec<String> = names.chunks(10).map(|some| some.join(";")).collect();
    texts.extend([
        "(1 + x)^1500/(y + 1)".to_owned(),
        "7^300000*x".to_owned(),
        "a".repeat(250_000),
        "{".repeat(256) + "1/x" + &"}".repeat(256),
        "{x -> {{1, y}, {2, 1/y}}, 'a & b' -> 1}; Matrix(2, 12, {(1, 1) = x})".to_owned(),
    ]);
    let body: String = texts.iter().map(|text| format!("${}$\n\n", written(text, Format::Latex))).collect();
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\\end{{document}}\n"
    );
    assert!(
        run("pdflatex -halt-on-error -interaction=nonstopmode in.tex", &document).contains("Output written")
    );
}
