//! One reader for every dialect.
//!
//! `layouts` finds the stretches of a file that hold values. One lexer and one parser read each
//! stretch into a `Builder`, and `vocabulary` holds what differs between dialects.

mod algebraic;
mod builder;
mod calls;
mod comments;
mod constant;
mod constructors;
mod declarations;
mod equations;
mod expression;
mod json;
mod juxtaposition;
mod labels;
mod layouts;
mod lexer;
mod linear;
mod lists;
mod names;
mod nodes;
mod notes;
mod numeral;
mod operands;
mod parser;
mod related;
mod rows;
mod rules;
mod settings;
mod spelled;
mod symbols;
mod token;
mod values;
mod variables;
mod vocabulary;

use std::sync::Arc;

use builder::Builder;
pub use layouts::kira::is_kira_layout;
pub(super) use lexer::{Lexer, named_letter};
pub(super) use names::{canonical, reads_as_itself};
use nodes::Nodes;
use notes::Topic;
use related::Settled;
use settings::Sides;
use symbols::Symbol;
pub(super) use token::{Bracket, Kind};
pub(crate) use vocabulary::is_pi;
pub(super) use vocabulary::{CERTAIN_UNITS, split_call};

use super::diagnostic::{Fault, Sources, Span, brief, some_of};
use super::limits::MAX_BYTES;
use super::relations::Resolve;
use super::{Document, Equations, Input, encoding};
use crate::Error;

/// Reads expressions, lists and matrices as Mathematica, Maple, Maxima, SymPy, FORM or a
/// spreadsheet saved them, in time linear in their length.
///
/// # Examples
/// ```
/// use ratlift::text::Reader;
///
/// let document = Reader::new().read("M := Matrix([[x, 1], [2 y, b[0]]]);")?;
/// assert_eq!(document.variables(), ["b[0]", "x", "y"]);
///
/// let error = Reader::new().read("1 + sin(x)").unwrap_err();
/// assert!(error.to_string().starts_with("line 1, column 5: `sin(x)` is not a rational function"));
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    variables: Option<Vec<String>>,
    unknowns: Vec<String>,
    settings: Vec<(String, String)>,
    tables: Vec<String>,
    is_summing: bool,
    is_complex: bool,
    relations: Vec<String>,
    resolve: Option<Resolve>,
}

impl Reader {
    /// A reader that sorts the variables by name and substitutes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the variables and their order. Some may not occur, but no other may.
    ///
    /// # Examples
    /// ```
    /// let reader = ratlift::text::Reader::new().variables(["y", "x", "t"]);
    /// assert_eq!(reader.read("x + y")?.variables(), ["y", "x", "t"]);
    /// assert!(reader.read("x + z").is_err());
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn variables(self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { variables: Some(names.into_iter().map(|name| name.as_ref().to_owned()).collect()), ..self }
    }

    /// Names the unknowns for [`read_equations`](Self::read_equations). A name also stands for its
    /// indexed forms, so `x` takes `x[12]` and `x(1,2)`. Earlier ones are eliminated first.
    pub fn unknowns(self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { unknowns: names.into_iter().map(|name| name.as_ref().to_owned()).collect(), ..self }
    }

    /// Substitutes the expression `value` for `name`, which may be a call such as `sqrt(x)`.
    ///
    /// # Examples
    /// ```
    /// let reader = ratlift::text::Reader::new().set("d", "4 - 2*eps").set("sin(x)", "s");
    /// assert_eq!(reader.read("sin(x)/d")?.variables(), ["eps", "s"]);
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((name.into(), value.into()));
        self
    }

    /// Substitutes by all the rules in `table`: `a -> b`, `a = b` or `id a = b;`, as statements or in
    /// lists, or an answer that was written in any format but LaTeX. It may be called again.
    ///
    /// A value may use the other rules, as with [`set`](Self::set). Of two values for one name the
    /// first applies, and `set` comes before all tables. Each value is read once, however often it is
    /// used. A fault in a table has [`Input::Rules`] for its place.
    ///
    /// # Examples
    /// ```
    /// let reader = ratlift::text::Reader::new().rules("id G(2) = (d - 2)/2*G(1); id G(0) = 0;").rules("{d -> 4}");
    /// assert_eq!(reader.read("G(2) + x*G(1)")?.variables(), ["G(1)", "x"]);
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn rules(mut self, table: impl Into<String>) -> Self {
        self.tables.push(table.into());
        self
    }

    /// Whether [`read`](Self::read) adds all the expressions of a text up to one, with no label.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Options, engines::NumBigint, text::Reader};
    ///
    /// let document = Reader::new().sum(true).read("d1 = 1/x; d2 = {1, -1/x};")?;
    /// assert_eq!(document.simplify::<NumBigint>(&Options::new())?.functions()[0].to_string(), "1");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn sum(self, is_summing: bool) -> Self {
        Self { is_summing, ..self }
    }

    /// Whether a bare `I` is the imaginary unit, as `%i` and `i_` always are. Otherwise it is a variable,
    /// and a job fails if that decides a rank or a division, unless [`variables`](Self::variables) lists it.
    ///
    /// # Examples
    /// ```
    /// use ratlift::{Options, jobs, text::Reader};
    ///
    /// let matrix = Reader::new().complex(true).read("{{2 + I, 5*k}, {1, (2 - I)*k}}")?.matrix()?;
    /// assert_eq!(jobs::rank(&matrix, &Options::new())?, 1);
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn complex(self, is_complex: bool) -> Self {
        Self { is_complex, ..self }
    }

    /// States an `equation` that a variable satisfies. It must be monic in a variable that no earlier one
    /// has, and irreducible. This needs [`algebraic`](Self::algebraic).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Format, Reader};
    /// use ratlift::{Options, engines::NumBigint};
    ///
    /// let reader = Reader::new().algebraic::<NumBigint>().relation("w^3 = 5");
    /// let answer = reader.read("(t^3 - 5)/(t^2 + w*t + w^2)")?.simplify::<NumBigint>(&Options::new())?;
    /// assert_eq!(answer.display(Format::Plain)?.to_string(), "t - w");
    /// assert!(reader.relation("v^2 = 4").read("v").is_err());
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn relation(mut self, equation: impl Into<String>) -> Self {
        self.relations.push(equation.into());
        self
    }

    pub(crate) fn resolving(self, resolve: Resolve) -> Self {
        Self { resolve: Some(resolve), ..self }
    }

    /// Reads `text` as expressions, lists and matrices.
    ///
    /// # Errors
    /// [`Error::Text`] if it cannot be read, holds no value, or is past a limit;
    /// [`Error::Invalid`] if a listed variable is empty or repeated, or if unknowns are named.
    pub fn read(&self, text: &str) -> Result<Document, Error> {
        self.read_all(&[(Input::Main, text)])
    }

    /// Reads the matrix and the right-hand sides of a linear system, for [`Document::solve`].
    ///
    /// # Errors
    /// As [`read`](Self::read), and [`Error::Invalid`] if a [`sum`](Self::sum) is asked for.
    ///
    /// # Examples
    /// ```
    /// let system = ratlift::text::Reader::new().read_system("[[a, 1], [1, a]]", "[1, b]")?;
    /// assert_eq!(system.matrix()?.columns(), 3);
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn read_system(&self, matrix: &str, right_side: &str) -> Result<Document, Error> {
        self.refuse_sum()?;
        self.read_all(&[(Input::Main, matrix), (Input::RightSide, right_side)])
    }

    /// Reads equations that are linear in the [`unknowns`](Self::unknowns): `a == b`, `a = b`,
    /// `Eq(a, b)` or expressions that are 0, as statements or in lists. A text in Kira's layout
    /// (see [`is_kira_layout`]) needs no unknowns to be named. A `String` is kept, and not copied.
    ///
    /// # Errors
    /// [`Error::Text`] if the text cannot be read, is past a limit, has a term that is not linear,
    /// or has no unknown; [`Error::Invalid`] if a listed name is empty or repeated.
    ///
    /// # Examples
    /// ```
    /// use ratlift::text::Reader;
    ///
    /// let reduction = Reader::new().read_equations("G[1]*(d - 2)\nG[2]*(-2*m2)\n")?;
    /// assert!(reduction.unknowns().eq(["G[2]", "G[1]"]));
    ///
    /// let error = Reader::new().unknowns(["x", "y"]).read_equations("x + y = 1\nx*y = a").unwrap_err();
    /// assert!(error.to_string().starts_with("line 2, column 3: this term is not linear"));
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn read_equations(&self, text: impl Into<String>) -> Result<Equations, Error> {
        self.refuse_sum()?;
        let mut sources = Sources::of(text.into());
        let mut builder = Builder { nodes: Nodes::sharing(), ..Builder::default() };
        let listed = self.listed_unknowns()?;
        listed.iter().for_each(|name| _ = builder.linear.listed.add(name));
        self.substitute(&mut builder, &mut sources)?;
        let (text, span, locate) = (&*sources.text, sources.main(), |fault| sources.error(fault));
        layouts::read_equations(&mut builder, text, span).map_err(locate)?;

        let (unknowns, rows, starts) = std::mem::take(&mut builder.linear).finish();
        let mut absent = listed.iter().filter(|name| unknowns.find(name).is_empty()).peekable();
        let (is_any_absent, absent) = (absent.peek().is_some(), some_of(absent.map(|name| brief(name))));
        if unknowns.len() == 0 {
            let message = match rows.height() {
                0 => "the input holds no equation".to_owned(),
                _ => format!(
                    "no unknown occurs in the equations{}{absent}",
                    if is_any_absent { ": " } else { "" }
                ),
            };
            return Err(locate(Fault::new(0..0, message)).into());
        } else if is_any_absent {
            builder
                .notes
                .add(Topic::UnusedUnknown, 0..0, || format!("these unknowns do not occur: {absent}"));
        }
        let is_used = builder.needed_by(rows.rows().flatten().map(|&(_, coefficient)| coefficient));
        let Settled { variables, origin, moved } = self.variables_of(&mut builder, &sources, &is_used)?;
        let rows = moved.map(|moved| rows.map(|&node| moved(node))).unwrap_or(rows);
        let (graph, notes) = (Arc::new(builder.nodes.graph), builder.notes.located(&sources));
        Ok(Equations { graph, rows, unknowns, variables, sources, starts, notes, origin })
    }

    fn read_all(&self, texts: &[(Input, &str)]) -> Result<Document, Error> {
        if !self.unknowns.is_empty() {
            return Err(Error::invalid(
                "option `unknowns` is for equations, and this text is read as values",
            ));
        } else if texts.iter().map(|(_, text)| text.len()).sum::<usize>() > MAX_BYTES {
            return Err(encoding::too_long().into());
        }
        let mut sources = Sources::default();
        let spans: Vec<Span> = texts.iter().map(|&(input, text)| sources.add(input, text)).collect();
        // Diagrams and reductions repeat a few denominators many times over.
        let nodes =
            if self.is_summing || !self.tables.is_empty() { Nodes::sharing() } else { Nodes::default() };
        let mut builder = Builder { nodes, ..Builder::default() };
        self.substitute(&mut builder, &mut sources)?;
        let (text, locate) = (&*sources.text, |fault| sources.error(fault));
        let mut starts = Vec::new();
        for span in spans {
            starts.push(builder.values.outline.items.len());
            layouts::read(&mut builder, text, span.clone()).map_err(locate)?;
            if starts.last() == Some(&builder.values.outline.items.len()) {
                return Err(
                    locate(Fault::new(span.start..span.start, "the input holds no expression")).into()
                );
            }
        }

        let is_used = builder.needed_by(builder.values.roots());
        builder.values.note_mixed_list(&mut builder.notes);
        if self.is_summing {
            let terms: Vec<_> = std::mem::take(&mut builder.values).roots().collect();
            builder.values.push_entry(builder.nodes.sum(&terms));
        }
        let Settled { variables, origin, moved } = self.variables_of(&mut builder, &sources, &is_used)?;
        let Builder { nodes, mut values, notes, .. } = builder;
        if let Some(moved) = moved {
            values.entries.iter_mut().for_each(|entry| *entry = moved(*entry));
            values.sparse.iter_mut().for_each(|matrix| matrix.follow(&moved));
        }
        Ok(Document {
            graph: Arc::new(nodes.graph),
            outline: values.outline,
            entries: values.entries,
            sparse: values.sparse,
            right_side: starts.get(1).copied(),
            variables,
            notes: notes.located(&sources),
            origin,
            sources,
        })
    }

    fn refuse_sum(&self) -> Result<(), Error> {
        match self.is_summing {
            true => Err(Error::invalid("option `sum` is for expressions, and this text is read as a system")),
            false => Ok(()),
        }
    }

    /// Reads the substitutions and the relations. They are appended to `sources`, so that their errors have a place too.
    fn substitute(&self, builder: &mut Builder, sources: &mut Sources) -> Result<(), Error> {
        let admit = |sources: &Sources, added: usize| match sources.length() + added > MAX_BYTES {
            true => Err(encoding::too_long()),
            false => Ok(()),
        };
        admit(sources, 0)?;
        if self.resolve.is_none() && !self.relations.is_empty() {
            return Err(Error::invalid("option `where` needs option `algebraic`"));
        }
        (builder.numbers.resolve, builder.numbers.is_complex) = (self.resolve, self.is_complex);
        let (mut singles, mut tables) = (Vec::new(), Vec::new());
        for (name, value) in &self.settings {
            admit(sources, name.len() + value.len())?;
            let span = sources.add(Input::Setting, &format!("{name}={value}"));
            singles.push((span.start..span.start + name.len(), span.end - value.len()..span.end));
        }
        for table in &self.tables {
            let translated = json::is_answer(table).then(|| json::rules(table));
            let rules = translated.as_ref().map_or(&**table, |rules| rules.as_deref().unwrap_or_default());
            admit(sources, rules.len())?;
            let span = sources.add(Input::Rules, rules);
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
        for relation in &self.relations {
            admit(sources, relation.len())?;
            let span = sources.add(Input::Relation, relation);
            builder.read_relation(&sources.text, span).map_err(|fault| sources.error(fault))?;
        }
        Ok(())
    }

    /// The names of the unknowns, each in its one spelling.
    fn listed_unknowns(&self) -> Result<Vec<String>, Error> {
        let spell = |given: &String| canonical(given).unwrap_or_else(|| given.trim().to_owned());
        let names: Vec<String> = self.unknowns.iter().map(spell).collect();
        super::answer::check_distinct(&names, "unknown").map(|()| names)
    }

    fn variables_of(
        &self,
        builder: &mut Builder,
        sources: &Sources,
        is_used: &[bool],
    ) -> Result<Settled, Error> {
        let listed = self.variables.as_deref().map(|names| builder.listed_variables(names)).transpose()?;
        let is_bare_unit = |symbol: &&Symbol| symbol.name == "I" && is_used[symbol.node.index()];
        let bare_unit = builder.symbols.all.iter().find(is_bare_unit).map(|symbol| symbol.first_seen.clone());
        let bare_unit = bare_unit.filter(|_| !builder.dialect.declares_constant && listed.is_none());
        let names =
            builder.number_variables(&sources.text, listed, is_used).map_err(|fault| sources.error(fault))?;
        builder.relate((names, self.variables.is_some()), is_used, bare_unit, sources)
    }
}
