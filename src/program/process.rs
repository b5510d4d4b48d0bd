//! One run of the program. Each pipe has a thread, so that a full one never blocks the others.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::{ChildStdin, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Failure;
use super::group::{self, Group};
use super::protocol::{Lines, looks_numeric};

/// How often a silent program is looked at.
const TICK: Duration = Duration::from_millis(20);

/// How long a program gets to exit once its input or output has ended, and the reverse.
const GRACE: Duration = Duration::from_secs(2);

/// How much of the end of its standard error is kept.
const LAST_WORDS_BYTES: usize = 1 << 14;

/// Output is read in chunks of a pipe's usual capacity, and a program that floods it waits once this many are unread.
const CHUNK_BYTES: usize = 1 << 16;
const QUEUED_CHUNKS: usize = 16;

pub(super) enum Reply {
    /// The answers to the first questions: to at least one, and to all unless the process has ended.
    Lines(Vec<Vec<u8>>),
    /// The process ended after its previous answer, so the questions are for a new one.
    Retired,
}

#[derive(Debug)]
pub(super) struct Process {
    group: Group,
    input: Option<Input>,
    output: Receiver<Vec<u8>>,
    lines: Lines,
    errors: Arc<Mutex<Vec<u8>>>,
    error_reader: JoinHandle<()>,
    has_answered: bool,
    /// How it ended, if it did so by itself once it had answered.
    retirement: Option<ExitStatus>,
}

/// Dropping this closes the pipe, once all that was sent has been written.
#[derive(Debug)]
struct Input {
    pipe: Arc<ChildStdin>,
    queue: Sender<String>,
    /// Questions that are not wholly in the pipe yet.
    unwritten: Arc<AtomicUsize>,
}

impl Input {
    fn new(pipe: ChildStdin) -> io::Result<Self> {
        let (queue, questions) = mpsc::channel::<String>();
        let input = Self { pipe: Arc::new(pipe), queue, unwritten: Arc::default() };
        let (pipe, unwritten) = (input.pipe.clone(), input.unwritten.clone());
        thread::Builder::new().spawn(move || {
            for _ in questions.iter().map_while(|question| (&*pipe).write_all(question.as_bytes()).ok()) {
                unwritten.fetch_sub(1, Ordering::SeqCst);
            }
        })?;
        Ok(input)
    }

    fn send(&self, question: &str) {
        self.unwritten.fetch_add(1, Ordering::SeqCst);
        // If the program has closed its input, what it prints or how it ends tells more.
        let _ = self.queue.send(question.to_owned());
    }

    /// The bytes that the program has yet to read, if all are in the pipe.
    fn unread(&self) -> Option<u64> {
        (self.unwritten.load(Ordering::SeqCst) == 0).then(|| group::unread(&self.pipe))
    }
}

impl Process {
    pub(super) fn start(argv: &[OsString], max_bits: u64) -> Result<Self, Failure> {
        let start = || {
            let mut command = Command::new(&argv[0]);
            command.args(&argv[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
            let mut group = Group::spawn(&mut command)?;
            let child = &mut group.child;
            let (Some(stdin), Some(stdout), Some(stderr)) =
                (child.stdin.take(), child.stdout.take(), child.stderr.take())
            else {
                unreachable!("all three are piped");
            };
            let (chunks, output) = mpsc::sync_channel(QUEUED_CHUNKS);
            read_in_thread(stdout, move |chunk| chunks.send(chunk.to_vec()).is_ok())?;
            let errors = Arc::<Mutex<Vec<u8>>>::default();
            let kept = errors.clone();
            let error_reader = read_in_thread(stderr, move |chunk| {
                let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
                kept.extend_from_slice(chunk);
                let excess = kept.len().saturating_sub(LAST_WORDS_BYTES);
                kept.drain(..excess);
                true
            })?;
            let (input, lines) = (Some(Input::new(stdin)?), Lines::new(max_bits));
            Ok(Self {
                group,
                input,
                output,
                lines,
                errors,
                error_reader,
                has_answered: false,
                retirement: None,
            })
        };
        start().map_err(Failure::Start)
    }

    pub(super) fn input_is_open(&self) -> bool {
        self.input.is_some()
    }

    /// Sends `questions`, and closes the input if no answer comes within `patience` of their being read.
    /// Each answer has the whole `timeout`.
    pub(super) fn ask(
        &mut self,
        questions: &[String],
        patience: Duration,
        timeout: Option<Duration>,
    ) -> Result<Reply, Failure> {
        if self.has_answered {
            if self.input.is_none() {
                return self.retire().map(|()| Reply::Retired);
            }
            self.output.try_iter().take(QUEUED_CHUNKS).for_each(|chunk| self.lines.extend(&chunk));
            if let Some(line) = self.lines.next_line()? {
                return Err(Failure::extra_line(&line));
            }
        }
        let (text, mut answers) = (questions.concat(), Vec::new());
        self.input.iter().for_each(|input| input.send(&text));
        let (mut asked, mut read, mut exited) = (Instant::now(), None, None);
        loop {
            let unread = self.input.as_ref().and_then(Input::unread);
            while let Some(line) = self.lines.next_line()? {
                if self.has_answered && unread.is_some_and(|bytes| bytes >= text.len() as u64) {
                    return Err(Failure::extra_line(&line));
                }
                self.has_answered = true;
                answers.push(line);
                if answers.len() == questions.len() {
                    return Ok(Reply::Lines(answers));
                }
                (asked, read) = (Instant::now(), None);
            }
            if patience.is_zero()
                || unread == Some(0) && read.get_or_insert_with(Instant::now).elapsed() >= patience
            {
                self.input = None;
            }
            if let Some(timeout) = timeout.filter(|&timeout| asked.elapsed() >= timeout) {
                return Err(Failure::Timeout(timeout));
            }
            // Something that the program started may hold its output open after it has gone.
            if self.status().is_some() && exited.get_or_insert_with(Instant::now).elapsed() >= GRACE {
                self.group.kill();
            }
            match self.output.recv_timeout(TICK) {
                Ok(chunk) => self.lines.extend(&chunk),
                Err(RecvTimeoutError::Timeout) if exited.is_none_or(|at| at.elapsed() < 2 * GRACE) => {}
                Err(_) => return self.after_output_ended(answers),
            }
        }
    }

    /// The status of a process that has [retired](Reply::Retired), unless that was a success.
    pub(super) fn failed_status(&self) -> Option<ExitStatus> {
        self.retirement.filter(|status| !status.success())
    }

    /// Kills the program, and returns the end of its standard error.
    pub(super) fn last_words(mut self) -> String {
        self.group.kill();
        wait_for(GRACE, || self.error_reader.is_finished().then_some(()));
        String::from_utf8_lossy(&self.errors.lock().unwrap_or_else(PoisonError::into_inner)).into_owned()
    }

    fn after_output_ended(&mut self, mut answers: Vec<Vec<u8>>) -> Result<Reply, Failure> {
        let status = wait_for(GRACE, || self.status());
        let question_ignored = self.input.take().is_some_and(|input| input.unread() != Some(0));
        let success = status.is_some_and(|status| status.success());
        match self.lines.unfinished() {
            Some(line) if self.has_answered && question_ignored && answers.is_empty() => {
                Err(Failure::extra_line(&line))
            }
            // Without a line end, only a clean exit shows that the last number is whole.
            Some(line) if success => {
                self.has_answered = true;
                answers.push(line);
                Ok(Reply::Lines(answers))
            }
            // If it failed at the next question, then so will the process that is started for that.
            _ if !answers.is_empty() => Ok(Reply::Lines(answers)),
            None if self.has_answered && (success || question_ignored) => {
                self.retirement = status;
                Ok(Reply::Retired)
            }
            _ => Err(Failure::Ended(status)),
        }
    }

    /// Closes the input and lets the program finish. More numbers would be values that we have missed.
    fn retire(&mut self) -> Result<(), Failure> {
        self.input = None;
        let closed = Instant::now();
        let left = || GRACE.saturating_sub(closed.elapsed());
        while !left().is_zero() {
            match self.lines.next_line()? {
                Some(line) if looks_numeric(&line) => return Err(Failure::extra_line(&line)),
                Some(_) => {}
                None => match self.output.recv_timeout(TICK) {
                    Ok(chunk) => self.lines.extend(&chunk),
                    Err(RecvTimeoutError::Timeout) if self.status().is_none() => {}
                    Err(_) => break,
                },
            }
        }
        self.retirement = wait_for(left(), || self.status());
        self.group.kill();
        self.lines
            .unfinished()
            .filter(|line| looks_numeric(line))
            .map_or(Ok(()), |line| Err(Failure::extra_line(&line)))
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.group.child.try_wait().ok().flatten()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // The program may have files of its own to finish. No answer is wanted any more.
        let _ = self.retire();
    }
}

/// Hands what `pipe` yields to `sink`, until the pipe ends or `sink` returns false.
fn read_in_thread(
    mut pipe: impl Read + Send + 'static,
    mut sink: impl FnMut(&[u8]) -> bool + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().spawn(move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length) if length > 0 && sink(&buffer[..length]) => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    })
}

fn wait_for<T>(limit: Duration, mut poll: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let found = poll();
        if found.is_some() || start.elapsed() >= limit {
            return found;
        }
        thread::sleep(Duration::from_millis(1));
    }
}
