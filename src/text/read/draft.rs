//! A document or a system while it is read, from the substitutions at its start to the checks at its end.

use super::builder::Builder;
use super::extension::Presentation;
use super::linear::OrderedRows;
use super::names::canonical;
use super::nodes::Nodes;
use super::notes::Topic;
use super::settings::Sides;
use super::split::Splitter;
use super::values::Values;
use super::{fire, json, layouts};
use crate::Error;
use crate::options::MAX_VARIABLES;
use crate::text::answer::check_distinct;
use crate::text::diagnostic::{Fault, Span, brief, some_of};
use crate::text::limits::MAX_BUILT_VARIABLES;
use crate::text::limits::MAX_SYSTEM_SIZE;
use crate::text::outline::Outline;
use crate::text::sources::Sources;
use crate::text::{Candidates, Input, TextError};

/// How a text is to be read. The methods of [`Reader`](crate::text::Reader) describe each field.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    pub(crate) variables: Option<Vec<String>>,
    pub(crate) unknowns: Vec<String>,
    pub(crate) settings: Vec<(String, String)>,
    pub(crate) tables: Vec<String>,
    pub(crate) relations: Vec<String>,
    pub(crate) opaque: Vec<String>,
    pub(crate) is_summing: bool,
    pub(crate) is_complex: bool,
    pub(crate) allows_calls: bool,
    pub(crate) max_variables: Option<usize>,
    pub(crate) threads: Option<usize>,
}

impl ReadOptions {
    pub(crate) fn refuse_sum(&self) -> Result<(), Error> {
        match self.is_summing {
            true => Err(Error::invalid("option `sum` is for expressions, and this text is read as a system")),
            false => Ok(()),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Draft {
    pub(super) builder: Builder,
    pub(super) sources: Sources,
    pub(super) splitter: Splitter,
    pub(super) checksums: Vec<(u64, u32)>,
    pub(super) most_variables: usize,
    pub(super) variables: Option<Vec<String>>,
    pub(super) is_summing: bool,
    pub(super) outputs: Option<Outline>,
}

impl Draft {
    pub(super) fn new(options: &ReadOptions, nodes: Nodes, sources: Sources) -> Self {
        let mut builder = Builder { nodes, ..Builder::default() };
        builder.generators.allows_calls = options.allows_calls;
        builder.generators.is_complex = options.is_complex;
        builder.symbols.opaque = options.opaque.iter().filter_map(|name| canonical(name)).collect();
        Self {
            builder,
            sources,
            splitter: Splitter::default(),
            checksums: Vec::new(),
            most_variables: options.max_variables.map_or(MAX_VARIABLES, |most| most.min(MAX_BUILT_VARIABLES)),
            variables: options.variables.clone(),
            is_summing: options.is_summing,
            outputs: None,
        }
    }

    /// Reads `texts` as expressions, lists and matrices. A second one is a right-hand side.
    pub(crate) fn of_values(options: &ReadOptions, texts: &[(Input, &str)]) -> Result<Self, Error> {
        if !options.unknowns.is_empty() {
            return Err(Error::invalid(
                "option `unknowns` is for equations, and this text is read as values",
            ));
        }
        let mut sources = Sources::default();
        let spans: Vec<Span> =
            texts.iter().map(|&(input, text)| sources.add(input, text)).collect::<Result<_, _>>()?;
        // Diagrams and reductions repeat a few denominators many times over.
        let is_repetitive = options.is_summing || !options.tables.is_empty();
        let mut draft =
            Self::new(options, if is_repetitive { Nodes::sharing() } else { Nodes::default() }, sources);
        draft.substitute(options)?;
        for (index, span) in spans.into_iter().enumerate() {
            let values = &mut draft.builder.values;
            values.right_side = (index > 0).then_some(values.outline.items.len());
            draft.read_values(span)?;
        }
        Ok(draft)
    }

    pub(super) fn read_values(&mut self, span: Span) -> Result<(), TextError> {
        let Self { builder, sources, .. } = self;
        let before = builder.values.outline.items.len();
        layouts::read(builder, &sources.text, span.clone()).map_err(|fault| sources.error(fault))?;
        match builder.values.outline.items.len() == before {
            true => Err(sources.error(Fault::new(span.start..span.start, "the input holds no expression"))),
            false => Ok(()),
        }
    }

    /// Reads `text` as equations.
    pub(crate) fn of_equations(options: &ReadOptions, text: String) -> Result<Self, Error> {
        let span = 0..text.len();
        let mut draft = Self::of_system(options, Sources::of(text))?;
        draft.read_equations(span)?;
        Ok(draft)
    }

    /// A system with no rows yet.
    pub(super) fn of_system(options: &ReadOptions, sources: Sources) -> Result<Self, Error> {
        options.refuse_sum()?;
        let mut draft = Self::new(options, Nodes::sharing(), sources);
        draft.list_unknowns(&options.unknowns)?;
        draft.substitute(options)?;
        Ok(draft)
    }

    /// Lists `names` as the unknowns, each in its one spelling unless it has already occurred in another.
    pub(super) fn list_unknowns(&mut self, names: &[String]) -> Result<(), Error> {
        let spell = |given: &String| match self.builder.symbols.get(given) {
            Some(_) => given.clone(),
            None => canonical(given).unwrap_or_else(|| given.trim().to_owned()),
        };
        let names: Vec<String> = names.iter().map(spell).collect();
        check_distinct(&names, "unknown")?;
        names.iter().for_each(|name| _ = self.builder.linear.listed.number(name));
        Ok(())
    }

    pub(super) fn read_equations(&mut self, span: Span) -> Result<(), TextError> {
        let Self { builder, sources, .. } = self;
        layouts::read_equations(builder, &sources.text, span).map_err(|fault| sources.error(fault))
    }

    /// Reads the substitutions and the relations. They join the sources, so that their errors have places
    /// too.
    fn substitute(&mut self, options: &ReadOptions) -> Result<(), Error> {
        let Self { builder, sources, .. } = self;
        sources.admit(0)?;
        if !options.allows_calls && !options.relations.is_empty() {
            return Err(Error::invalid("option `where` needs option `algebraic`"));
        }
        let (mut singles, mut tables) = (Vec::new(), Vec::new());
        for (name, value) in &options.settings {
            let span = sources.add(Input::Setting, &format!("{name}={value}"))?;
            singles.push((span.start..span.start + name.len(), span.end - value.len()..span.end));
        }
        for table in &options.tables {
            let translated = (json::is_answer(table).then(|| json::rules(table)))
                .or_else(|| fire::is_table(table).then(|| fire::rules(table)))
                .or_else(|| layouts::kira::rules(table));
            let rules = translated.as_ref().map_or(&**table, |rules| rules.as_deref().unwrap_or_default());
            let span = sources.add(Input::Rules, rules)?;
            if let Some(translated) = translated {
                sources.mark_translated();
                translated.map_err(|message| sources.error(Fault::new(span.clone(), message)))?;
            }
            tables.push(span);
        }
        let singles = singles.into_iter().map(|(name, value)| Sides::at(&sources.text, name, value));
        let read = singles
            .collect::<Result<_, _>>()
            .and_then(|singles| builder.read_settings(&sources.text, singles, &tables));
        read.map_err(|fault| sources.error(fault))?;
        for relation in &options.relations {
            let span = sources.add(Input::Relation, relation)?;
            builder.read_relation(&sources.text, span).map_err(|fault| sources.error(fault))?;
        }
        Ok(())
    }

    /// Fails if the system has outgrown the numbers that its parts go by.
    pub(crate) fn check_size(&self) -> Result<(), Error> {
        let Builder { nodes, linear, .. } = &self.builder;
        let sizes = [
            (linear.rows.height(), "equations"),
            (linear.rows.cells().len(), "terms"),
            (nodes.len(), "operations in its coefficients"),
            (linear.names.bytes(), "bytes in the names of its unknowns"),
        ];
        sizes.iter().find(|size| size.0 > MAX_SYSTEM_SIZE).map_or(Ok(()), |(_, what)| {
            Err(TextError::bare(format!("the system has more than the limit of {MAX_SYSTEM_SIZE} {what}"))
                .into())
        })
    }

    pub(crate) fn into_values(self) -> Result<(Presentation, Values), Error> {
        let Self { mut builder, sources, variables, most_variables, is_summing, .. } = self;
        let is_used = builder.needed_by(builder.values.roots());
        builder.values.note_mixed_list(&mut builder.notes);
        if is_summing {
            let terms: Vec<_> = std::mem::take(&mut builder.values).roots().collect();
            builder.values.push_entry(builder.nodes.sum(&terms));
        }
        let presentation = builder.present(sources, variables.as_deref(), most_variables, &is_used)?;
        Ok((presentation, builder.values))
    }

    /// Ends a system. `reorder` gets the numbers of its unknowns in the default order, and may permute them.
    pub(crate) fn into_rows(
        self,
        reorder: &mut dyn FnMut(&Candidates, &mut [u32]),
    ) -> Result<(Presentation, OrderedRows), Error> {
        self.check_size()?;
        let Self { mut builder, sources, variables, most_variables, checksums, outputs, .. } = self;
        let linear = std::mem::take(&mut builder.linear);
        let is_used = builder.needed_by(linear.rows.cells().iter().map(|&(_, coefficient)| coefficient));
        // Unless unknowns are listed they are known only now, so one in a coefficient has become a variable.
        let mut used = builder.symbols.all.iter().filter(|symbol| is_used[symbol.node.index()]);
        if let Some(symbol) = used.find(|symbol| linear.names.get(&symbol.name).is_some()) {
            let name = brief(&symbol.name);
            let message = format!("this term is not linear: the unknown `{name}` is in its coefficient");
            return Err(sources.error(Fault::new(symbol.first_seen.clone(), message)).into());
        }

        let (listed, start) = (linear.listed.clone(), sources.last_input_start());
        let rows = OrderedRows { checksums, outputs, ..linear.finish(reorder) };
        let names = (0..listed.len() as u32).map(|position| listed.name(position));
        let absent = some_of(names.filter(|name| rows.unknowns.find(name).is_empty()).map(brief));
        if rows.unknowns.len() == 0 {
            let message = match rows.rows.height() {
                0 => "the input holds no equation".to_owned(),
                _ if absent.is_empty() => "no unknown occurs in the equations".to_owned(),
                _ => format!("no unknown occurs in the equations: {absent}"),
            };
            return Err(sources.error(Fault::new(start..start, message)).into());
        } else if !absent.is_empty() {
            let message = || format!("these unknowns do not occur: {absent}");
            builder.notes.add(Topic::UnusedUnknown, start..start, message);
        }
        Ok((builder.present(sources, variables.as_deref(), most_variables, &is_used)?, rows))
    }
}
