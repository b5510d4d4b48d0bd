//! Public files as their authors saved them. They are not ours, so these tests are ignored
//! unless they lie in `../shared`. The sizes were computed with FLINT.

use ratlift::text::{Document, Format, Reader, read_file};
use ratlift::{Polynomial, RationalFunction};

use crate::{Engine, notes, outcome, path, perform, read};

pub const FILES: &str = "../shared/data";
pub const JOBS: &str = "../shared/jobs";

pub fn text(folder: &str, file: &str) -> String {
    read_file(Some(&path(folder).join(file))).unwrap_or_else(|error| panic!("{file}: {error}"))
}

fn document(file: &str) -> Document {
    read(&text(FILES, file))
}

/// Terms, total degrees, and the bits of the largest coefficient.
fn size(function: &RationalFunction<Engine>) -> String {
    let (f, g) = (function.numerator(), function.denominator());
    let bits = f.terms().chain(g.terms()).map(|(_, coefficient)| coefficient.bits()).max().unwrap();
    format!("{}/{}, {}/{}, {bits}", f.terms().len(), g.terms().len(), f.degree(), g.degree())
}

#[track_caller]
fn assert_largest(functions: &[RationalFunction<Engine>], expected: &str) {
    let terms = |function: &RationalFunction<Engine>| {
        function.numerator().terms().len() + function.denominator().terms().len()
    };
    let most = functions.iter().map(terms).max();
    let sizes: Vec<String> =
        functions.iter().filter(|function| Some(terms(function)) == most).map(size).collect();
    assert!(sizes.iter().any(|size| size == expected), "{sizes:?} lacks {expected}");
}

pub fn entries_have_their_known_sizes_and_read_back() {
    // The file, its variables, its entries and those that are not zero, the largest, and a note.
    let files = [
        ("canonica_drell_yan.m", 3, 1250, 263, "77/28, 11/12, 9", ""),
        ("firefly_f1.m", 20, 1, 1, "20/20, 20/20, 1", ""),
        ("firefly_four_vars.m", 4, 19, 18, "417/537, 10/11, 47", ""),
        ("form_ggtt_tree.h", 5, 1, 1, "23/3, 12/6, 12", ""),
        (
            "form_ibp_table.h",
            10,
            35,
            30,
            "212/45, 21/14, 8",
            "opaque, independent variables: GLI(top2,0,1,0,0)",
        ),
        ("fuchsia_lee_1_transform.m", 3, 144, 32, "168/80, 17/17, 114", "imaginary unit"),
        ("fuchsia_lee_3_transform.m", 2, 625, 87, "32/14, 12/11, 33", ""),
        ("fuchsia_lee_81.m", 2, 9, 9, "4/2, 3/2, 6", ""),
        ("fuchsia_pap_3_52.mtx", 2, 4, 4, "10/5, 5/5, 15", ""),
        ("pop_zigzag_5.txt", 1, 23, 23, "11/12, 10/11, 10", "one expression a line"),
        ("prophesy_crowds.rat", 2, 1, 1, "39/21, 15/10, 18", "`$Result:`"),
        ("reduze_ggh_2loop.sum", 2, 16, 16, "43/21, 12/9, 27", "Reduze"),
        ("symcirc_rllc.txt", 1, 10, 10, "1/3, 2/2, 34", "taken as exact"),
        // The 42 partitions of 10 have 192 parts in all.
        ("weingarten_10.txt", 1, 42 + 192, 42 + 192, "9/13, 16/26, 44", "partition"),
    ];
    for (file, variables, entries, non_zero, largest, note) in files {
        let document = document(file);
        let answer = perform("simplify", &document).unwrap();
        let functions = answer.functions();
        let zeros =
            functions.iter().map(RationalFunction::numerator).filter(|f| Polynomial::is_zero(f)).count();
        assert_eq!(
            (answer.variables().len(), functions.len(), entries - zeros),
            (variables, entries, non_zero),
            "{file}"
        );
        assert_largest(functions, largest);
        let notes = notes(&document);
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{file}: {notes}");
        for format in [Format::Plain, Format::Mathematica, Format::Maple, Format::Python, Format::Maxima] {
            let again = perform("simplify", &read(&answer.display(format).unwrap().to_string())).unwrap();
            assert!(again.functions() == functions, "{file} in {format:?}");
            assert!(again.paths().eq(answer.paths()) || format == Format::Python, "{file} in {format:?}");
        }
    }
}

pub fn determinants_and_inverses_have_their_known_sizes() {
    let files = [
        ("fuchsia_lee_1_transform.m", "672/448, 42/36, 343", "788/288, 29/28, 171"),
        ("fuchsia_lee_3_transform.m", "82/15, 81/77, 276", "33/24, 11/11, 26"),
        ("fuchsia_lee_81.m", "12/4, 5/6, 5", "20/16, 8/6, 9"),
        ("fuchsia_pap_3_52.mtx", "20/7, 8/8, 24", "14/20, 8/8, 24"),
    ];
    for (file, determinant, inverse) in files {
        let document = document(file);
        assert_largest(perform("det", &document).unwrap().functions(), determinant);
        assert_largest(perform("inverse", &document).unwrap().functions(), inverse);
    }
}

pub fn files_that_are_no_invertible_matrix_say_why() {
    let pair = document("canonica_drell_yan.m");
    let answer = perform("det", &pair).unwrap();
    assert_eq!(crate::one_line(&answer), "aFull = {0, 0}");
    assert!(answer.notes()[1].message().starts_with("matrix 2 is singular, because these rows are zero: "));
    let error = outcome("inverse", Ok(pair));
    assert!(
        error.contains("matrix 1 of 2: singular") && error.contains("matrix 2 of 2: singular"),
        "{error}"
    );
    let error = outcome("rref", Ok(document("weingarten_10.txt")));
    assert!(error.contains("line 1, column 2: this is not a matrix"));
}

/// The sizes are those that the programs which wrote the systems report.
pub fn large_systems_have_their_known_sizes() {
    let systems = [
        ("ibp/dbox0_full", "", 100_373, 2),
        ("ibp/tth2l_b16", "", 4485, 7),
        ("markov/crowds10_5", "x", 104_512, 2),
    ];
    for (name, unknowns, equations, variables) in systems {
        let reader = Reader::new().unknowns(unknowns.split_whitespace());
        let system = reader.read_equations(text(JOBS, &format!("{name}.eqs.gz"))).unwrap();
        assert_eq!((system.len(), system.variables().len()), (equations, variables), "{name}");
    }
}
