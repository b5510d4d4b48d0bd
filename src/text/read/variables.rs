//! The end of reading: the variables are put in order, and what is doubtful about them is noted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::generators::Head;
use super::names::canonical;
use super::notes::Topic;
use super::symbols::Symbol;
use super::vocabulary::{MAYBE_NON_NUMBERS, REAL_CONSTANTS};
use crate::Error;
use crate::tape::{Node, NodeId};
use crate::text::answer::check_names;
use crate::text::diagnostic::{Fault, Parsed, brief, some_of};
use crate::text::outline::Item;
use crate::text::sources::{NOWHERE, Sources};

/// Names that mean something in some tool, and the rest of the note on each kind.
const DOUBTFUL_NAMES: [(&[&str], Topic, &str); 2] = [
    (
        REAL_CONSTANTS,
        Topic::RealConstant,
        " and keeps its spelling; option `set` renames it for a tool that has another",
    ),
    (MAYBE_NON_NUMBERS, Topic::Undefined, ", although some tools write it where there is no value"),
];

impl Builder {
    /// The caller's names in their one spelling.
    pub(super) fn listed_variables(&self, names: &[String]) -> Result<Vec<String>, Error> {
        let spell = |given: &String| canonical(given).filter(|_| self.symbols.get(given).is_none());
        let names: Vec<String> =
            names.iter().map(|given| spell(given).unwrap_or_else(|| given.clone())).collect();
        check_names(&names, names.len()).map(|()| names)
    }

    /// Which nodes the expressions `roots` need.
    pub(super) fn needed_by(&self, roots: impl Iterator<Item = NodeId>) -> Vec<bool> {
        let nodes = self.nodes.graph.nodes();
        let mut is_used = vec![false; nodes.len()];
        let relations = self.generators.relations.iter().map(|relation| relation.0);
        roots.chain(relations).for_each(|root| is_used[root.index()] = true);
        let mut calls = self.generators.calls.iter().rev().peekable();
        for (index, node) in nodes.iter().enumerate().rev() {
            let call = calls.next_if(|call| call.1.index() == index);
            if is_used[index] {
                call.into_iter().for_each(|(call, _)| is_used[call.argument.index()] = true);
                node.operands().iter().for_each(|operand| is_used[operand.index()] = true);
            }
        }
        is_used
    }

    /// Numbers the variables that are in use as `listed`, or else by name, and returns their names.
    pub(super) fn number_variables(
        &mut self,
        sources: &Sources,
        listed: Option<Vec<String>>,
        limit: usize,
        is_used: &[bool],
    ) -> Parsed<Vec<String>> {
        self.settings.note_unused(&mut self.notes);
        self.note_lost_relations(is_used);
        let (symbols, unused): (Vec<_>, Vec<_>) = std::mem::take(&mut self.symbols.all)
            .into_iter()
            .partition(|symbol| is_used[symbol.node.index()]);
        if let Some(extra) = symbols.get(limit) {
            let message = format!("this variable is one more than the limit of {limit}");
            return Fault::new(extra.first_seen.clone(), message).into();
        }
        // A name that a caller gave by itself cannot have been misread.
        let read: Vec<&Symbol> = symbols.iter().filter(|symbol| symbol.first_seen != NOWHERE).collect();
        self.review(sources, &read)?;
        self.note_joined_names(sources, &read);

        let mut names = listed.unwrap_or_else(|| {
            let mut names: Vec<String> = symbols.iter().map(|symbol| symbol.name.clone()).collect();
            names.sort_unstable();
            names
        });
        // The imaginary unit and π are numbers, so they need not be listed.
        let is_number =
            |symbol: &&Symbol| Some(symbol.node) == self.generators.unit || self.dialect.is_pi(&symbol.name);
        let numbers: Vec<&Symbol> =
            symbols.iter().filter(is_number).filter(|symbol| !names.contains(&symbol.name)).collect();
        names.extend(numbers.iter().map(|symbol| symbol.name.clone()));
        let positions: FxHashMap<&str, u32> = names.iter().map(String::as_str).zip(0..).collect();
        for Symbol { name, node, first_seen } in symbols {
            let Some(&position) = positions.get(&*name) else {
                return Fault::new(
                    first_seen,
                    format!("`{}` is not among the listed variables", brief(&name)),
                )
                .help("add it to option `variables`, or give it a value with option `set`")
                .into();
            };
            self.nodes.graph.nodes_mut()[node.index()] = Node::Variable(position);
        }
        unused.iter().for_each(|symbol| self.nodes.graph.nodes_mut()[symbol.node.index()] = Node::Word(1));
        Ok(names)
    }

    /// Notes a name that could be a product or a power of others: `xy` beside `x` and `y`, or
    /// Singular's `x2y` for `x^2*y` in a text that has no other way to write one.
    fn note_joined_names(&mut self, sources: &Sources, symbols: &[&Symbol]) {
        let names: FxHashSet<&str> = symbols.iter().map(|symbol| &*symbol.name).collect();
        let is_variable = |letter: char| names.contains(&*letter.encode_utf8(&mut [0; 4]));
        let is_short_form = !sources.has_operator();
        let is_joined = |name: &str| {
            let is_numbered = |letter: char| names.contains(&*format!("{letter}1"));
            match *name.as_bytes() {
                _ if name.chars().nth(1).is_none() => false,
                _ if name.chars().all(is_variable) => true,
                _ if !is_short_form || !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => false,
                [letter, b'2'..=b'9'] => is_variable(letter.into()) && !is_numbered(letter.into()),
                ref bytes => bytes.windows(2).any(|pair| matches!(pair, [b'2'..=b'9', b'a'..=b'z'])),
            }
        };
        if let Some(Symbol { name, first_seen, .. }) = symbols.iter().find(|symbol| is_joined(&symbol.name)) {
            self.notes.add(Topic::JoinedNames, first_seen.clone(), || {
                format!(
                    "`{}` is read as one variable; write a product with `*` and a power with `^`",
                    brief(name)
                )
            });
        }
    }

    /// `A.T` and `Dot[A, T]` would pass for opaque variables, although the text says what `A` is.
    fn refuse_matrices_by_name(&self, symbols: &[&Symbol]) -> Parsed<()> {
        let outline = &self.values.outline;
        let mut lists = FxHashMap::default();
        for items in outline.items.windows(3) {
            if let [Item::Label(index), Item::Open(..), first] = *items {
                lists.insert(
                    &*outline.labels[index as usize].text,
                    matches!(first, Item::Open(..) | Item::Sparse(_)),
                );
            }
        }
        for Symbol { name, first_seen, .. } in symbols.iter().filter(|_| !lists.is_empty()) {
            let (head, inside) = name.split_once(['(', '[']).unwrap_or((name, ""));
            let in_product = head.split('.').find(|word| head.contains('.') && lists.contains_key(word));
            let mut arguments = inside.split(|c: char| !c.is_alphanumeric() && c != '_');
            if let Some(list) = in_product.or_else(|| arguments.find(|word| lists.get(word) == Some(&true))) {
                let message = format!(
                    "`{}` is an operation on the matrix or list `{list}`, and is not carried out",
                    brief(name)
                );
                return Fault::new(first_seen.clone(), message).help("save its result instead").into();
            }
        }
        Ok(())
    }

    /// Refuses or notes the names and numerals whose meaning depends on which other names there are.
    fn review(&mut self, sources: &Sources, symbols: &[&Symbol]) -> Parsed<()> {
        if let Some(span) = self.symbols.doubtful_exponent.clone() {
            // Without a sign, as in `1.5 E2`, the variable would be one like `E1`.
            let (numeral, _) = sources.marked_and_after(&span);
            let (letter, is_signed) =
                (numeral.matches(char::is_alphabetic).next().unwrap_or("e"), numeral.contains(['+', '-']));
            let is_rival =
                |rest: &str| rest.is_empty() == is_signed && rest.bytes().all(|byte| byte.is_ascii_digit());
            if symbols.iter().any(|symbol| symbol.name.strip_prefix(letter).is_some_and(is_rival)) {
                return Fault::new(
                    span,
                    format!("this could be a power of ten, or hold the variable `{letter}`"),
                )
                .help(format!("write `2.0e-1` for a number, and `2*{letter}-1` for an expression"))
                .into();
            }
        }
        let opaque = || symbols.iter().filter(|symbol| symbol.name.contains(['(', '[', '.']));
        let is_over_number = |symbol: &Symbol| {
            matches!(
                sources.marked_and_after(&symbol.first_seen).1.as_bytes(),
                [b'/', b'0'..=b'9' | b'S', ..]
            )
        };
        let is_sympy_number = |name: &str| {
            name.strip_prefix("S(").is_some_and(|rest| rest.trim_end_matches(')').parse::<i64>().is_ok())
        };
        if let Some(Symbol { name, first_seen, .. }) =
            opaque().find(|symbol| is_sympy_number(&symbol.name) && is_over_number(symbol))
        {
            return Fault::new(
                first_seen.clone(),
                format!("`{name}` could be a number in SymPy or an indexed name"),
            )
            .help("write `1/2` for a number, which is exact here, and `S[1]` for a name")
            .into();
        }
        if let Some(first) = opaque().next() {
            self.notes.add(Topic::Opaque, first.first_seen.clone(), || {
                format!(
                    "taken as opaque, independent variables: {}",
                    some_of(opaque().map(|symbol| brief(&symbol.name)))
                )
            });
        }
        for (names, topic, remark) in DOUBTFUL_NAMES {
            if let Some(Symbol { name, first_seen, .. }) =
                symbols.iter().find(|symbol| names.contains(&&*symbol.name))
            {
                let may_be_angle = self.dialect.is_pi(name)
                    && self.generators.calls.iter().any(|call| call.0.function != Head::Sqrt);
                let exception = if may_be_angle { "is π in an angle, and elsewhere " } else { "" };
                self.notes.add(topic, first_seen.clone(), || {
                    format!("`{name}` {exception}is taken as a free variable{remark}")
                });
            }
        }
        if let Some(symbol) = symbols
            .iter()
            .find(|symbol| self.generators.is_complex && ["i", "j", "im"].contains(&&*symbol.name))
        {
            self.notes.add(Topic::OtherUnit, symbol.first_seen.clone(), || {
                format!(
                    "`{0}` is a free variable; if it is the imaginary unit too, give option `set` {0}=I",
                    symbol.name
                )
            });
        }
        if let Some(symbol) = symbols.iter().find(|symbol| self.symbols.assigned.contains(&symbol.name)) {
            let message = format!(
                "`{}` is assigned in this text, but assignments are not substituted",
                brief(&symbol.name)
            );
            return Fault::new(symbol.first_seen.clone(), message)
                .help("keep only the equations, and give other values with option `set`; write `==` if it is a variable")
                .into();
        }
        self.refuse_matrices_by_name(symbols)?;
        let label = |item: &Item| {
            if let Item::Label(index) = item { self.values.outline.labels.get(*index as usize) } else { None }
        };
        let labels: FxHashSet<&str> =
            self.values.outline.items.iter().filter_map(label).map(|label| &*label.text).collect();
        if let Some(symbol) = symbols.iter().find(|symbol| labels.contains(&*symbol.name)) {
            self.notes.add(Topic::LabelAsVariable, symbol.first_seen.clone(), || {
                format!(
                    "`{}` is a free variable here: a left side is a label and is not substituted (option `set` does that)",
                    brief(&symbol.name)
                )
            });
        }
        Ok(())
    }
}
