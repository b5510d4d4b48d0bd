//! An external program as a black box. `docs/run.md` gives the protocol.

mod failure;
mod group;
mod process;
mod protocol;

use std::ffi::OsString;
use std::time::{Duration, Instant};

use crate::error::Note;
use crate::options::DEFAULT_MAX_BITS;
use crate::{BlackBox, Error, Fraction, Int, Integer, ModularBox, ModularPoint};
use failure::Failure;
use process::{Process, Reply};

/// How long the first answer may take before the program's input is closed.
const FIRST_PATIENCE: Duration = Duration::from_secs(1);

/// The most that is spent on learning whether a slow program needs its input closed.
const LONGEST_TRIAL: Duration = Duration::from_secs(60);

/// The least patience with a program that has answered while its input was open.
const OPEN_PATIENCE: Duration = Duration::from_secs(10);

/// The wait as a multiple of an earlier answer's time. Later points are longer, and take longer.
const TRIAL_FACTOR: u32 = 2;
const OPEN_FACTOR: u32 = 8;

/// A program, in any language, that reads points and prints exact values, a line at a time.
///
/// Each point is one line on its standard input: integers with spaces between. It answers with one
/// line: values `p` or `p/q` with spaces or commas between, or the word `undefined`. It is started
/// at the first probe, and again whenever it has exited after an answer. No shell sees the arguments.
///
/// On Unix the program and all that it started are killed when this value is dropped, when a call
/// fails, and when this process ends in any way.
///
/// # Examples
/// ```no_run
/// use ratlift::{Error, Integer, Options, Recovered, boxes::Program};
///
/// fn gain<I: Integer>() -> Result<Recovered<I>, Error> {
///     let mut program = Program::new(["python3", "gain.py"], 2).hex(true);
///     Options::new().journal("gain.journal", "gain.py x y").recover(&mut program)
/// }
/// ```
#[derive(Debug)]
#[must_use]
pub struct Program {
    argv: Vec<OsString>,
    variables: usize,
    hex: bool,
    timeout: Option<Duration>,
    max_bits: u64,
    habit: Habit,
    process: Option<Process>,
    note: Option<Note>,
}

/// Whether the program answers while its input is open.
///
/// One that reads to the end, or never flushes, does not, and looks just like one that is slow.
/// Closing the input serves all three, and costs the slow one a restart. So it is closed after a
/// wait that is learned from the earlier answers.
#[derive(Clone, Copy, Debug)]
enum Habit {
    Unknown,
    /// One answer came, this long after the question, and only once the input was closed.
    Doubtful(Duration),
    AnswersAtTheEnd,
    /// With the longest time that an answer took.
    AnswersEachLine(Duration),
}

impl Habit {
    fn patience(self) -> Duration {
        match self {
            Self::Unknown => FIRST_PATIENCE,
            Self::Doubtful(took) => (TRIAL_FACTOR * took).min(LONGEST_TRIAL),
            Self::AnswersAtTheEnd => Duration::ZERO,
            Self::AnswersEachLine(longest) => (OPEN_FACTOR * longest).max(OPEN_PATIENCE),
        }
    }

    fn after_answer(self, took: Duration, input_open: bool) -> Self {
        match self {
            Self::AnswersEachLine(longest) => Self::AnswersEachLine(longest.max(took)),
            _ if input_open => Self::AnswersEachLine(took),
            Self::Unknown => Self::Doubtful(took),
            _ => Self::AnswersAtTheEnd,
        }
    }
}

impl Program {
    /// The program `argv[0]` with the arguments `argv[1..]`, for points of `variables` coordinates.
    pub fn new(argv: impl IntoIterator<Item: Into<OsString>>, variables: usize) -> Self {
        Self {
            argv: argv.into_iter().map(Into::into).collect(),
            variables,
            hex: false,
            timeout: None,
            max_bits: DEFAULT_MAX_BITS,
            habit: Habit::Unknown,
            process: None,
            note: None,
        }
    }

    /// Writes coordinates as `0x1f` and `-0x1f`. Answers may use that form in either case.
    pub fn hex(self, hex: bool) -> Self {
        Self { hex, ..self }
    }

    /// Fails if one answer takes longer than this. By default there is no limit.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops reading at a number of more bits than this, `2^30` by default, or at a line of more
    /// bytes than both this and `2^28`.
    pub fn max_bits(self, bits: u64) -> Self {
        Self { max_bits: bits, ..self }
    }

    /// This program as a box that works modulo primes.
    ///
    /// Each line to it is then a prime and the coordinates, and each answer is residues or `undefined`.
    /// Many lines are sent at a time.
    ///
    /// # Examples
    /// ```no_run
    /// use ratlift::{Error, Integer, Options, Recovered, boxes::Program};
    ///
    /// fn gain<I: Integer>() -> Result<Recovered<I>, Error> {
    ///     Options::new().recover_modular(&mut Program::new(["./gain"], 2).modular())
    /// }
    /// ```
    pub fn modular(&mut self) -> impl ModularBox {
        Modular(self)
    }

    /// What is worth telling of the calls so far: that the program ended in failure after an answer.
    pub fn notes(&self) -> &[Note] {
        self.note.as_slice()
    }

    /// Lets go of a process that has retired. Only the first failure is noted, as the rest repeat it.
    fn dismiss(&mut self) {
        if let Some(process) = self.process.take()
            && let Some(status) = process.failed_status()
            && self.note.is_none()
        {
            self.note = Some(failure::note_on_exit(&self.argv[0], status, &process.last_words()));
        }
    }

    /// What `read` makes of the program's answer to each of `questions`.
    fn consult<T>(
        &mut self,
        questions: &[String],
        read: impl Fn(&[u8]) -> Result<T, Failure>,
    ) -> Result<Vec<T>, Error> {
        let Some(name) = self.argv.first().cloned() else {
            return Err(Error::invalid("no program was given"));
        };
        let lines = self.exchange(questions);
        lines.and_then(|lines| lines.iter().map(|line| read(line)).collect()).map_err(|failure| {
            let last_words = self.process.take().map(Process::last_words).unwrap_or_default();
            failure.into_error(&name, &last_words, self.hex)
        })
    }

    /// The line that the program prints in answer to each of `questions`.
    fn exchange(&mut self, questions: &[String]) -> Result<Vec<Vec<u8>>, Failure> {
        let mut answers = Vec::with_capacity(questions.len());
        while answers.len() < questions.len() {
            let process = match &mut self.process {
                Some(process) => process,
                none => none.insert(Process::start(&self.argv, self.max_bits)?),
            };
            let asked = Instant::now();
            let patience = match (self.habit, self.timeout) {
                (Habit::Unknown | Habit::Doubtful(_), Some(timeout)) => {
                    self.habit.patience().min(timeout / 2)
                }
                _ => self.habit.patience(),
            };
            match process.ask(&questions[answers.len()..], patience, self.timeout)? {
                Reply::Lines(lines) => {
                    self.habit = self.habit.after_answer(asked.elapsed(), process.input_is_open());
                    answers.extend(lines);
                }
                // Only a process that has answered retires, so the next one makes progress or fails.
                Reply::Retired => self.dismiss(),
            }
        }
        Ok(answers)
    }
}

impl<I: Integer> BlackBox<I> for Program {
    fn variables(&self) -> usize {
        self.variables
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        Ok(self.consult(&[protocol::question(point.iter(), self.hex)], protocol::answer)?.pop().flatten())
    }
}

/// A type of its own, since two traits with the same methods would make calls on a [`Program`] ambiguous.
struct Modular<'a>(&'a mut Program);

impl ModularBox for Modular<'_> {
    fn variables(&self) -> usize {
        self.0.variables
    }

    fn evaluate(&mut self, batch: &[ModularPoint<'_>]) -> Result<Vec<Option<Vec<u64>>>, Error> {
        let question = |point: &ModularPoint| {
            protocol::question([&point.prime].into_iter().chain(point.coordinates), self.0.hex)
        };
        self.0.consult(&batch.iter().map(question).collect::<Vec<_>>(), protocol::residues)
    }
}
