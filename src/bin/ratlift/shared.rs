//! The options that every job takes, and the steps that they all share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use ratlift::jobs::ROUTES;
use ratlift::text::{Answer, Code, Format, RootTable};
use ratlift::{Error, Int, Integer, Method, Options, Route};

use crate::backend::Backend;
use crate::output::Output;
use crate::report::{Failure, print_explanation, print_notes};

const FORMATS: [&str; 11] =
    ["plain", "mathematica", "maple", "python", "form", "maxima", "latex", "json", "c", "fortran", "numpy"];

/// A double holds so many digits, whatever they are.
const ROOT_DIGITS: u32 = 15;

/// The most variables of an answer that is written with only those that each term has.
const MOST_SPARSE_VARIABLES: usize = 1_000_000;

#[derive(Args)]
pub struct Shared {
    /// The variables, in order, such as x,y [default: sorted by name]
    #[arg(long, value_name = "NAMES")]
    vars: Option<String>,

    /// How to write the answer
    #[arg(long, default_value = "plain", value_parser = PossibleValuesParser::new(FORMATS).try_map(|name| name.parse::<Format>()))]
    pub format: Format,

    /// For c, fortran and numpy: the function's name [default: evaluate]
    #[arg(long, value_name = "NAME")]
    function: Option<String>,

    /// For those too: float, double or 'long double', each also with complex after it [default: double]
    #[arg(long, value_name = "TYPE")]
    number_type: Option<String>,

    /// Write the answer to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write numerators and denominators as products of irreducible factors
    #[arg(long, help_heading = "Form of the answer")]
    factor: bool,

    /// One coefficient for each product of powers of these names; G also takes G[1,0]
    #[arg(long, value_name = "LIST", value_parser = some_names, help_heading = "Form of the answer")]
    collect: Vec<String>,

    /// Partial fractions in this variable
    #[arg(long, value_name = "NAME", help_heading = "Form of the answer")]
    apart: Option<String>,

    /// The Laurent series at NAME = 0, up to and including the power N
    #[arg(long, value_name = "NAME:N", value_parser = series, help_heading = "Form of the answer")]
    series: Option<(String, i32)>,

    /// The zeros and poles as decimals, where NAME is the only variable
    #[arg(long, value_name = "NAME", conflicts_with_all = ["apart", "series"], help_heading = "Form of the answer")]
    roots: Option<String>,

    /// The big-integer engine [default: the fastest compiled in]
    #[arg(long, help_heading = "Recovery")]
    pub backend: Option<Backend>,

    /// How to recover; the paper's methods, urfunsi* and mrfunsi*, need bounds
    #[arg(long, default_value = "auto", help_heading = "Recovery")]
    method: MethodName,

    /// Where the values of a file's job come from: exact fractions, residues modulo primes, or one single route
    #[arg(long, default_value = "auto", value_parser = route_names(), help_heading = "Recovery")]
    route: String,

    /// Tell how the job is done: its passes, each route's turns, the winner, the probes and the memory
    #[arg(long, help_heading = "Recovery")]
    explain: bool,

    /// For the paper's methods: at most T terms in the numerator, and in the denominator
    #[arg(long, value_name = "T", help_heading = "Recovery")]
    terms: Option<u64>,

    /// For the paper's methods: total degrees of at most D
    #[arg(long, value_name = "D", help_heading = "Recovery")]
    degree: Option<u64>,

    /// For the paper's methods: coefficients of size at most C
    #[arg(long, value_name = "C", value_parser = digits, help_heading = "Recovery")]
    height: Option<String>,

    /// The seed of every random choice [default: 0, or the journal's]
    #[arg(long, value_name = "N", help_heading = "Recovery")]
    seed: Option<u64>,

    /// Check each formula at N points; more catch a rarer floor or branch [default: 9 for a program, else 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Recovery")]
    checks: Option<u64>,

    /// Use at most N threads [default: one for each core]
    #[arg(long, value_name = "N", help_heading = "Recovery")]
    threads: Option<usize>,

    /// Give up rather than form a number of more than N bits [default: 1073741824]
    #[arg(long, value_name = "N", help_heading = "Recovery")]
    pub max_bits: Option<u64>,

    /// Give up rather than hold more than this, such as 8G [default: most of what is free]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Recovery")]
    memory: Option<u64>,

    /// Keep every probe in this file, and resume from it
    #[arg(long, value_name = "FILE", help_heading = "Recovery")]
    journal: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Auto,
    Dense,
    Sparse,
    Urfunsi0,
    Urfunsi1,
    Urfunsi2,
    Urfunsip,
    Mrfunsi1,
    Mrfunsi2,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Auto => Self::Auto,
            MethodName::Dense => Self::Dense,
            MethodName::Sparse => Self::Sparse,
            MethodName::Urfunsi0 => Self::Urfunsi0,
            MethodName::Urfunsi1 => Self::Urfunsi1,
            MethodName::Urfunsi2 => Self::Urfunsi2,
            MethodName::Urfunsip => Self::Urfunsip,
            MethodName::Mrfunsi1 => Self::Mrfunsi1,
            MethodName::Mrfunsi2 => Self::Mrfunsi2,
        }
    }
}

fn route_names() -> PossibleValuesParser {
    PossibleValuesParser::new(["auto", "exact", "residues"].iter().chain(ROUTES))
}

fn digits(text: &str) -> Result<String, &'static str> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.to_owned()).ok_or("expected a whole number in decimal digits")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let bytes = text.parse().ok().map(|size: bytesize::ByteSize| size.0);
    bytes.filter(|&bytes| bytes > 0).ok_or("expected a size, such as 500M, 8G or 1.5GiB")
}

fn some_names(list: &str) -> Result<String, &'static str> {
    (!names(list).is_empty()).then(|| list.to_owned()).ok_or("expected names, as in s,t")
}

fn series(text: &str) -> Result<(String, i32), &'static str> {
    let parts = text.rsplit_once(':').filter(|(name, _)| !name.trim().is_empty());
    parts
        .and_then(|(name, order)| Some((name.to_owned(), order.trim().parse().ok()?)))
        .ok_or("expected a variable and its highest power, as in eps:2")
}

impl Shared {
    /// The names in `--vars`.
    pub fn variables(&self) -> Option<Vec<&str>> {
        self.vars.as_deref().map(names)
    }

    /// The names in `--collect`.
    pub fn collected(&self) -> impl Iterator<Item = &str> {
        self.collect.iter().flat_map(|list| names(list))
    }

    pub fn has_journal(&self) -> bool {
        self.journal.is_some()
    }

    pub fn output(&self) -> Result<Output, Failure> {
        Output::new(self.output.as_deref(), self.journal.as_deref())
    }

    /// The most that the whole process may hold. A low `--max-bits` is no reason to lower that.
    pub fn memory(&self) -> u64 {
        self.memory.unwrap_or_else(|| self.limits().memory_limit().max(Options::new().memory_limit()))
    }

    /// The options that also hold for the work before a job.
    pub fn limits(&self) -> Options {
        let options = self.max_bits.into_iter().fold(Options::new(), Options::max_bits);
        let options = self.memory.into_iter().fold(options, Options::memory);
        let options = self.seed.into_iter().fold(options, Options::seed).threads(self.threads.unwrap_or(0));
        // JSON and roots would have every variable in every term.
        let is_sparse = self.format != Format::Json && self.roots.is_none();
        let options = if is_sparse { options.max_variables(MOST_SPARSE_VARIABLES) } else { options };
        if self.explain { options.explain(print_explanation) } else { options }
    }

    /// Runs `recover` with these options and a display of its progress, and writes its answer.
    ///
    /// `job` identifies the black box in a journal.
    pub fn answer<I: Integer>(
        &self,
        job: &dyn Fn() -> String,
        recover: &mut dyn FnMut(&Options) -> Result<Answer<I>, Failure>,
    ) -> Result<(), Failure> {
        let (output, code) = (self.output()?, self.code()?);
        self.roots.iter().try_for_each(|_| RootTable::check_format(self.format))?;
        let mut options = self.options(job)?;
        if let Some(height) = self.height.as_ref().and_then(|digits| digits.parse::<Int<I>>().ok()) {
            options = options.height(&height);
        }
        print_notes(&options.notes());
        let (options, progress) = crate::progress::watch(options, self.memory());
        let answer = recover(&options);
        // A job on a file has given the answer its form, and has printed its notes.
        let answer = answer?;
        let printed = answer.notes().len();
        let answer = answer.in_form(&options)?;
        let roots = self.roots.as_ref().map(|name| answer.roots(name, ROOT_DIGITS, &options)).transpose()?;
        drop(progress);
        print_notes(&answer.notes()[printed..]);
        // The process is about to end, and freeing a large answer takes time.
        let answer = std::mem::ManuallyDrop::new(answer);
        match (roots, code) {
            (Some(roots), _) => output.write(&roots.display(self.format)?),
            (None, Some(code)) => output.write(&answer.to_code(&code)),
            (None, None) => output.write(&answer.display(self.format)?),
        }
    }

    fn code(&self) -> Result<Option<Code>, Error> {
        if !self.format.is_code() && self.function.is_none() && self.number_type.is_none() {
            return Ok(None);
        }
        let code = self.function.as_deref().into_iter().try_fold(Code::new(self.format)?, Code::name)?;
        self.number_type.as_deref().into_iter().try_fold(code, Code::number_type).map(Some)
    }

    fn options(&self, job: &dyn Fn() -> String) -> Result<Options, Failure> {
        let mut options = self
            .limits()
            .method(self.method.into())
            .factor(self.factor || self.roots.is_some() || self.format.is_code())
            .collect(self.collected().filter(|&name| Some(name) != self.roots.as_deref()));
        options = match &*self.route {
            "auto" => options,
            "exact" => options.route(Route::Exact),
            "residues" => options.route(Route::Residues),
            name => options.only_route(name)?,
        };
        options = self.apart.iter().fold(options, Options::apart);
        options = self.series.iter().fold(options, |options, (name, order)| options.series(name, *order));
        options = self.terms.into_iter().fold(options, Options::terms);
        options = self.degree.into_iter().fold(options, Options::degree);
        options = self.checks.into_iter().fold(options, Options::checks);
        Ok(self.journal.iter().fold(options, |options, path| options.journal(path, job())))
    }
}

/// The names in `list`. Commas or blanks separate them, except inside brackets. It may be in braces or square brackets.
pub fn names(list: &str) -> Vec<&str> {
    // `[a+b]` alone is a name of FORM's.
    let whole = list.trim().trim_end_matches(';').trim_end();
    let inside = |open, close| whole.strip_prefix(open)?.strip_suffix(close);
    let is_list = |inside: &&str| {
        inside.find(',').is_some_and(|comma| {
            inside.find(']').is_none_or(|end| comma < end || inside[..end].contains('['))
        })
    };
    let list = inside('{', '}').or(inside('[', ']').filter(is_list)).unwrap_or(whole);
    let mut depth = 0_isize;
    let separates = move |c: char| {
        depth += isize::from(matches!(c, '(' | '[' | '{')) - isize::from(matches!(c, ')' | ']' | '}'));
        depth == 0 && (c == ',' || c.is_whitespace())
    };
    list.split(separates).filter(|name| !name.is_empty()).collect()
}
