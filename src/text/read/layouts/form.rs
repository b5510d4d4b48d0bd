//! What FORM prints when it runs: a banner, the program, statistics, and among them the results.
//! The first line of a result is the only line that it indents by exactly three blanks.

use super::super::lexer::Lexer;
use super::super::notes::Topic;
use super::super::parser::Parser;
use super::{Builder, Piece};
use crate::text::diagnostic::{Fault, Parsed};

/// The preprocessor's commands that decide what a program holds. They are read as comments.
const DIRECTIVES: [&str; 6] = ["#if ", "#ifdef ", "#ifndef ", "#do ", "#include ", "#call "];

pub(super) fn note_preprocessor(builder: &mut Builder, whole: Piece) {
    let mut comments = memchr::memchr_iter(b'#', whole.text.as_bytes()).map(|at| whole.after(at));
    if let Some(directive) = comments.find(|rest| DIRECTIVES.iter().any(|start| rest.text.starts_with(start)))
    {
        builder.notes.add(Topic::Preprocessor, directive.start..directive.start + 1, || {
            "this line is passed over as a comment; commands of a preprocessor are not carried out".into()
        });
    }
}

fn is_log(whole: Piece) -> bool {
    let (first, last) =
        (whole.lines().next().map(|line| line.trim().text), whole.trim().text.strip_suffix(" sec"));
    let is_banner = |line: &str| {
        ["FORM ", "TFORM ", "ParFORM "].iter().any(|name| line.starts_with(name)) && line.contains("Run: ")
    };
    first.is_some_and(|line| {
        is_banner(line)
            || line.trim_start_matches('W').starts_with("Time =") && line.contains("Generated terms")
    }) || last.is_some_and(|rest| {
        rest.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').ends_with("sec out of ")
    })
}

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    is_log(whole).then(|| read_results(builder, text, whole))
}

fn read_results(builder: &mut Builder, text: &str, whole: Piece) -> Parsed<()> {
    let starts_result = |line: &Piece| {
        line.text.strip_prefix("   ").is_some_and(|rest| !rest.starts_with(' ') && rest.contains('='))
    };
    let mut lines = whole.lines();
    while let Some(first) = lines.find(starts_result) {
        let fault = |message: &str| Fault::new(first.trim().span(), message);
        // Only 0 is printed on the line of its name, unless the output is in steps.
        if !first.text.contains(" =") && !["=", "=0;"].iter().any(|end| first.text.ends_with(end)) {
            return fault("this is FORM's optimised output, whose steps are not substituted")
                .help("print the expression without `Format O1` to `O4`")
                .into();
        }
        let last = std::iter::once(first).chain(&mut lines).find(|line| line.trim().text.ends_with(';'));
        let last = last.ok_or_else(|| fault("no `;` ends this expression, so the file may be cut short"))?;
        let next = whole.after(last.end() - whole.start).all_lines().nth(1);
        if let Some(more) = next.filter(|line| line.text.starts_with("     ") && line.text.contains('=')) {
            return Fault::new(more.trim().span(), "FORM has split this expression into several statements")
                .help("print it without `Format C` or `Format Fortran`")
                .into();
        }
        builder.notes.add(Topic::Layout, first.trim().span(), || {
            "read as the output of FORM: only the expressions that it printed are taken".into()
        });
        let mut lexer = Lexer::new(text, first.start..last.end());
        lexer.is_form = true;
        lexer.rescan();
        Parser::new(lexer, builder).statements(Parser::value)?;
    }
    Ok(())
}
