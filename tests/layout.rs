//! The shape of `src/`: data flows one way.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Each top-level module may use only those before it.
const ORDER: &[&str] = &[
    "costs",
    "error",
    "meter",
    "options",
    "workers",
    "modular",
    "algebra",
    "radix",
    "probe",
    "paper",
    "auto",
    "recover",
    "session",
    "integer_matrix",
    "tape",
    "linear",
    "finite_field",
    "circuit",
    "residues",
    "problem",
    "routes",
    "passes",
    "plan",
    "forms",
    "program",
    "text",
    "jobs",
    "boxes",
    "models",
    "bin",
];

/// One file, without its comments, literals and tests.
struct Source {
    path: PathBuf,
    /// The modules from the crate's root down to this one.
    modules: Vec<String>,
    tokens: Vec<String>,
}

/// The length of the comment or literal that `text` starts with, if it starts with one.
fn comment_or_literal(text: &str) -> Option<usize> {
    let through = |from: usize, end: &str| text[from..].find(end).map(|at| from + at + end.len());
    let quoted = text.strip_prefix('b').unwrap_or(text);
    let start = text.len() - quoted.len();
    if text.starts_with("//") {
        through(0, "\n")
    } else if text.starts_with("/*") {
        through(2, "*/")
    } else if let Some(raw) = quoted.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        raw[hashes..]
            .starts_with('"')
            .then(|| through(start + hashes + 2, &format!("\"{}", &raw[..hashes])))?
    } else if quoted.starts_with('"') {
        let mut is_escaped = true;
        let closes = |&(_, c): &(usize, char)| {
            let closes = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        };
        quoted.char_indices().find(closes).map(|(at, _)| start + at + 1)
    } else if quoted.starts_with("'\\") {
        through(start + 3, "'")
    } else {
        // A lifetime has no second quote.
        let (at, after) = quoted.strip_prefix('\'')?.char_indices().nth(1)?;
        (after == '\'').then_some(start + at + 2)
    }
}

/// The words, the `::` and the other single characters of Rust code.
fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(length) = comment_or_literal(text) {
            text = &text[length..];
            continue;
        }
        let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        let token;
        (token, text) = text.split_at(if text.starts_with("::") { 2 } else { word.max(first.len_utf8()) });
        tokens.extend((!first.is_whitespace()).then(|| token.to_owned()));
    }
    tokens
}

fn starts_with(tokens: &[String], start: &str) -> bool {
    start.split(' ').enumerate().all(|(at, expected)| tokens.get(at).is_some_and(|token| token == expected))
}

/// Each token with the number of brackets around it. A bracket counts as outside itself.
fn with_depths(tokens: &[String]) -> impl Iterator<Item = (&str, isize)> {
    tokens.iter().scan(0, |depth, token| {
        *depth -= isize::from(")]}".contains(token.as_str()));
        let own = *depth;
        *depth += isize::from("([{".contains(token.as_str()));
        Some((token.as_str(), own))
    })
}

/// The number of tokens in the item that `tokens` start with.
fn item_length(tokens: &[String]) -> usize {
    with_depths(tokens)
        .position(|token| matches!(token, (";" | "}", ..=0)))
        .map_or(tokens.len(), |end| end + 1)
}

fn without_tests(mut tokens: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    while let Some(first) = tokens.first() {
        let is_test =
            ["# [ cfg ( test )", "# [ cfg ( all ( test ,"].iter().any(|mark| starts_with(tokens, mark));
        kept.extend((!is_test).then(|| first.clone()));
        tokens = &tokens[if is_test { item_length(tokens) } else { 1 }..];
    }
    kept
}

/// The file at `path`, and those of the modules that it declares outside its tests.
fn load(path: PathBuf, modules: Vec<String>, sources: &mut Vec<Source>) {
    let tokens = without_tests(&tokens(&fs::read_to_string(&path).unwrap()));
    let owns_folder = ["lib.rs", "main.rs", "mod.rs"].iter().any(|name| path.ends_with(name));
    let folder = if owns_folder { path.parent().unwrap().to_owned() } else { path.with_extension("") };
    for declaration in tokens.windows(3).filter(|three| three[0] == "mod" && three[2] == ";") {
        let child = folder.join(&declaration[1]);
        let file =
            Some(child.with_extension("rs")).filter(|file| file.exists()).unwrap_or(child.join("mod.rs"));
        load(file, [&modules[..], &declaration[1..2]].concat(), sources);
    }
    sources.push(Source { path, modules, tokens });
}

/// The files under `root`, which comes last.
fn sources(root: &str) -> Vec<Source> {
    let mut sources = Vec::new();
    load(Path::new(env!("CARGO_MANIFEST_DIR")).join(root), Vec::new(), &mut sources);
    sources
}

/// The first name of each path in the `a::b` or `{a::b, c}` that `tokens` start with.
fn first_names(tokens: &[String]) -> Vec<&str> {
    if tokens[0] != "{" {
        return vec![&tokens[0]];
    }
    let inside = with_depths(tokens).take(item_length(tokens)).zip(&tokens[1..]);
    let starts = inside.filter(|(before, name)| matches!(before, ("{", 0) | (",", 1)) && *name != "}");
    starts.map(|(_, name)| name.as_str()).collect()
}

/// The names that `source` takes from the crate's root, by `crate::` or by enough of `super::`.
fn names_from_root(source: &Source) -> Vec<&str> {
    let climb = vec!["super ::"; source.modules.len()].join(" ");
    let after_root = |at| {
        // A public re-export keeps a released path, and is no use.
        let is_export = at >= 2 && starts_with(&source.tokens[at - 2..], "pub use");
        let rest = if is_export { &[] } else { &source.tokens[at..] };
        let root = ["crate ::", &climb].into_iter().find(|root| starts_with(rest, root))?;
        Some(first_names(&rest[root.split(' ').count()..]))
    };
    (0..source.tokens.len()).filter_map(after_root).flatten().collect()
}

/// The module of each name that the root imports.
fn homes(root: &[String]) -> BTreeMap<&str, &str> {
    let mut homes = BTreeMap::new();
    for at in (0..root.len()).filter(|&at| root[at] == "use") {
        let mut path = root[at + 1..]
            .iter()
            .take_while(|token| *token != ";")
            .skip_while(|token| matches!(token.as_str(), "crate" | "self" | "::"));
        let module = path.next().unwrap();
        homes.extend(path.map(|name| (name.as_str(), module.as_str())));
    }
    homes
}

#[test]
fn each_module_uses_only_earlier_ones() {
    let sources = sources("src/lib.rs");
    let (root, files) = sources.split_last().unwrap();
    let homes = homes(&root.tokens);
    assert_eq!(homes["Options"], "options");
    let rank = |module: &str| ORDER.iter().position(|&listed| listed == module);
    let mut faults = Vec::new();
    for source in files {
        let own = rank(&source.modules[0]).unwrap_or_else(|| panic!("add `{}` to ORDER", source.modules[0]));
        for name in names_from_root(source) {
            let home = if rank(name).is_some() { name } else { homes.get(name).copied().unwrap_or(name) };
            if name == "*" || rank(home) > Some(own) {
                faults.push(format!("{} uses `{name}`, of `{home}`", source.path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_route_names_another() {
    let sources = sources("src/lib.rs");
    let routes = || sources.iter().filter(|source| source.modules.len() > 1 && source.modules[0] == "routes");
    assert!(routes().count() >= 6);
    for source in routes() {
        let is_named = |other: &Source| {
            let paths = [format!("super :: {}", other.modules[1]), format!("routes :: {}", other.modules[1])];
            (0..source.tokens.len())
                .any(|at| paths.iter().any(|path| starts_with(&source.tokens[at..], path)))
        };
        let named = routes().find(|other| other.modules[1] != source.modules[1] && is_named(other));
        assert!(named.is_none(), "{} names another route", source.path.display());
    }
}

#[test]
fn the_scan_sees_code_and_nothing_else() {
    let code = r##"
        use crate::{a::{x, y}, B,}; // crate::comment
        const ONE: [&str; 2] = ["crate::string \" \\", r#"crate::raw " "#];
        #[cfg(all(test, unix))] mod tests { use crate::test; const HIDDEN: u8 = 0; }
        impl T { const OWN: char = '"'; fn f<'a, const N: usize>() { const TWO: char = '\''; super::super::c(); } }
        use super::sibling;
    "##;
    let modules = ["outer", "inner"].map(String::from).into();
    let source = Source { path: PathBuf::new(), modules, tokens: without_tests(&tokens(code)) };
    assert_eq!(names_from_root(&source), ["a", "B", "c"]);
}
