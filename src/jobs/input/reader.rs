//! The reader of texts and files: the parser, followed by the jobs that relate its roots and sines.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Arc;

use super::extension::Stages;
use crate::text::{Document, Draft, Equations, Input, Presentation, ReadOptions, Settled, TextFile};
use crate::{Error, Integer, Options};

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
    pub(super) parsing: ReadOptions,
    /// The algebra of the engine that [`algebraic`](Self::algebraic) has chosen.
    stages: Option<Stages>,
    /// A progress hook is not known to be unwind safe, but a `Reader` keeps no state that a panic could
    /// break.
    limits: Arc<AssertUnwindSafe<Options>>,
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
    pub fn variables(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.parsing.variables = Some(names.into_iter().map(|name| name.as_ref().to_owned()).collect());
        self
    }

    /// Names the unknowns for [`read_equations`](Self::read_equations). A name also stands for its
    /// indexed forms, so `x` takes `x[12]` and `x(1,2)`. Earlier ones are eliminated first.
    pub fn unknowns(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.parsing.unknowns = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        self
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
        self.parsing.settings.push((name.into(), value.into()));
        self
    }

    /// Substitutes by all the rules in `table`: `a -> b`, `a = b` or `id a = b;`, as statements or in
    /// lists; an answer that was written in any format but LaTeX; or a table of Kira's or FIRE's. It may be called again.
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
        self.parsing.tables.push(table.into());
        self
    }

    /// Takes these calls, and all calls with these heads, for independent variables. Otherwise one of a known function
    /// that is not rational is refused.
    ///
    /// # Examples
    /// ```
    /// let reader = ratlift::text::Reader::new();
    /// assert!(reader.read("Log[x]/x").is_err());
    /// assert_eq!(reader.opaque(["Log"]).read("Log[x]/x")?.variables(), ["Log[x]", "x"]);
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn opaque(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.parsing.opaque = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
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
    pub fn sum(mut self, is_summing: bool) -> Self {
        self.parsing.is_summing = is_summing;
        self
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
    pub fn complex(mut self, is_complex: bool) -> Self {
        self.parsing.is_complex = is_complex;
        self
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
        self.parsing.relations.push(equation.into());
        self
    }

    /// Reads square roots, `sin`, `cos`, `exp`, `sinh`, `cosh` and their quotients exactly, and allows a
    /// [`relation`](Self::relation). The engine `I` only finds how they depend on each other; a job may
    /// use another.
    ///
    /// The independent ones become variables, with names such as `sqrt(3)` and `cos(q)`. Every job reduces
    /// its answer by their relations. `docs/numbers.md` states the form and the choice of branch.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Format, Reader};
    /// use ratlift::{Options, engines::NumBigint};
    ///
    /// let document = Reader::new().algebraic::<NumBigint>().read("1/(1 + sqrt(8)) + sin(2*q)/cos(q)")?;
    /// let answer = document.simplify::<NumBigint>(&Options::new())?;
    /// assert_eq!(answer.display(Format::Mathematica)?.to_string(), "(14*Sin[q] + 2*Sqrt[2] - 1)/7");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn algebraic<I: Integer>(mut self) -> Self {
        (self.parsing.allows_calls, self.stages) = (true, Some(Stages::of::<I>()));
        self
    }

    /// Finds how roots, sines and relations depend on each other within the limits of `options`, and reports
    /// to their [`progress`](Options::progress) hook, which may cancel the reading. Their method, route,
    /// form, executor and journal belong to the job itself, and are not used here. The text may have as many
    /// variables as [they allow](Options::max_variables).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use std::ops::ControlFlow;
    /// use ratlift::{Error, Options, engines::NumBigint, text::Reader};
    ///
    /// let stop = Options::new().progress(|_| ControlFlow::Break(()));
    /// let reader = Reader::new().algebraic::<NumBigint>().limits(&stop);
    /// assert!(matches!(reader.read("sqrt(1/x + 1/y)"), Err(Error::Cancelled)));
    /// # }
    /// ```
    pub fn limits(mut self, options: &Options) -> Self {
        (self.parsing.max_variables, self.parsing.threads) = (Some(options.max_variables), options.threads);
        Self { limits: Arc::new(AssertUnwindSafe(options.limits_alone())), ..self }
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
        self.parsing.refuse_sum()?;
        self.read_all(&[(Input::Main, matrix), (Input::RightSide, right_side)])
    }

    /// Reads equations that are linear in the [`unknowns`](Self::unknowns): `a == b`, `a = b`,
    /// `Eq(a, b)` or expressions that are 0, as statements or in lists. A text in Kira's layout
    /// (one `unknown*(coefficient)` a line) needs no unknowns to be named.
    /// A `String` is kept, and not copied.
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
        self.equations(Draft::of_equations(&self.parsing, text.into())?)
    }

    /// Reads several files of equations as one system, each as by [`read_equations`](Self::read_equations). A
    /// folder stands for the files directly in it, sorted by name and without hidden ones.
    ///
    /// Any file may be gzipped. One file is held at a time, and of one in Kira's layout only a few megabytes,
    /// so that layout has no limit on its length. A second thread unpacks such a file meanwhile, if
    /// [`limits`](Self::limits) allows one. [`Place::file`](crate::text::Place::file) tells which file an
    /// error or a note is about.
    ///
    /// # Errors
    /// As [`read_equations`](Self::read_equations), and [`Error::Text`] if a file cannot be read or a folder
    /// has none.
    ///
    /// # Examples
    /// ```
    /// let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("one.kira"), "B[2]*(s)\nB[1]*(3-d)\n")?;
    /// std::fs::write(folder.path().join("two.kira"), "B[3]*(s)\nB[2]*(-1)\n")?;
    /// let equations = ratlift::text::Reader::new().read_equation_files([folder.path()])?;
    /// assert!(equations.unknowns().eq(["B[3]", "B[2]", "B[1]"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_equation_files(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<Equations, Error> {
        let paths: Vec<_> = paths.into_iter().collect();
        self.read_open_files(Vec::new(), &paths.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    /// As [`read_equation_files`](Self::read_equation_files), where the first files are open already.
    #[doc(hidden)]
    pub fn read_open_files(&self, open: Vec<TextFile>, paths: &[&Path]) -> Result<Equations, Error> {
        self.equations(Draft::of_files(&self.parsing, open, paths)?)
    }

    fn read_all(&self, texts: &[(Input, &str)]) -> Result<Document, Error> {
        let (presentation, values) = Draft::of_values(&self.parsing, texts)?.into_values()?;
        Ok(self.settle(presentation)?.document(values))
    }

    fn equations(&self, draft: Draft) -> Result<Equations, Error> {
        let (presentation, rows) = draft.into_rows(&mut |_, _| {})?;
        Ok(self.settle(presentation)?.equations(rows))
    }

    /// Works out the algebraic extension that `presentation` generates, if there is one.
    pub(super) fn settle(&self, presentation: Presentation) -> Result<Settled, Error> {
        let extension = match &self.stages {
            _ if !presentation.needs_extension() => None,
            // These jobs are small and many, so a pool of threads for each would cost more than it saves.
            Some(stages) => Some(stages.resolve(&presentation, &self.limits.0.clone().threads(1))?),
            None => return Err(Error::invalid("roots, sines and relations need option `algebraic`")),
        };
        presentation.settle(extension)
    }
}
