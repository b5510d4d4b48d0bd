//! Tapes that travel as bytes.

use std::sync::{Arc, Mutex};

use rand::RngExt;
use ratlift::jobs::{self, Executor, ShippedTape};
use ratlift::{Error, Method, Options, Recovered, Route, text::Reader};

use crate::support::Engine;
use crate::support::planted::Planter;

/// The tape and the batches of each call.
type Log = Arc<Mutex<Vec<(Vec<u8>, Vec<Vec<u8>>)>>>;

struct Courier {
    log: Log,
    mishandle: fn(&mut Vec<Vec<u8>>),
}

impl Executor for Courier {
    fn workers(&self) -> usize {
        3
    }

    fn replay(&self, tape: &[u8], batches: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error> {
        self.log.lock().unwrap().push((tape.to_vec(), batches.to_vec()));
        let tape = ShippedTape::decode(tape)?;
        let mut answers = batches.iter().map(|batch| tape.replay(batch)).collect::<Result<_, _>>()?;
        (self.mishandle)(&mut answers);
        Ok(answers)
    }
}

/// A telescoping sum of `terms` terms, times a power.
fn sum(terms: u32, options: &Options) -> Result<Recovered<Engine>, Error> {
    let parts: Vec<String> = (0..terms).map(|k| format!("1/((x + {k})*(x + {}))", k + 1)).collect();
    jobs::simplify(
        &Reader::new().read(&format!("(x + y + 1)^50*({})", parts.join(" + ")))?.formulas(),
        options,
    )
}

fn through(log: &Log, mishandle: fn(&mut Vec<Vec<u8>>)) -> Options {
    Options::new().route(Route::Residues).executor(Courier { log: log.clone(), mishandle })
}

#[test]
fn batches_are_spread_with_one_prime_or_many() {
    let closed = Reader::new().read("(x + y + 1)^50*8000/(x*(x + 8000))").unwrap().formulas();
    let expected = Options::new().recover(&mut closed.black_box::<Engine>().unwrap()).unwrap();
    for method in [Method::Auto, Method::Dense] {
        let log = Log::default();
        assert_eq!(
            sum(8000, &through(&log, |_| {}).method(method)).unwrap().functions(),
            expected.functions()
        );
        let log = log.lock().unwrap();
        assert!(log.iter().any(|call| call.1.len() > 1) && log.iter().all(|call| call.0 == log[0].0));
    }
}

#[test]
fn a_lost_or_damaged_answer_is_an_error() {
    let message = |mishandle| sum(3, &through(&Log::default(), mishandle)).unwrap_err().to_string();
    assert!(message(|answers| answers.clear()).contains("gave 0 answers to 1 batches"));
    assert!(message(|answers| answers[0][9] ^= 1).contains("the answer of a worker is damaged"));
}

#[test]
fn no_bytes_make_a_worker_panic() {
    let (log, Planter(random)) = (Log::default(), &mut Planter::new(3));
    sum(3, &through(&log, |_| {})).unwrap();
    let (tape, batches) = log.lock().unwrap().swap_remove(0);
    assert!((0..tape.len()).all(|length| ShippedTape::decode(&tape[..length]).is_err()));
    assert!(ShippedTape::decode(&batches[0]).is_err());
    // With the checksum mended, only the validation stands in the way.
    let mut mutate = |message: &[u8]| {
        let mut body = message[..message.len() - 4].to_vec();
        let place = 4 * random.random_range(0..body.len() / 4);
        body[place] = if random.random() { random.random_range(0..8) } else { random.random() };
        body.extend(crc32fast::hash(&body).to_le_bytes());
        body
    };
    let (intact, mut refusals) = (ShippedTape::decode(&tape).unwrap(), [0, 0]);
    for _ in 0..3000 {
        refusals[0] +=
            u32::from(ShippedTape::decode(&mutate(&tape)).and_then(|tape| tape.replay(&batches[0])).is_err());
        refusals[1] += u32::from(intact.replay(&mutate(&batches[0])).is_err());
    }
    assert!(refusals.iter().all(|count| (100..2900).contains(count)), "{refusals:?}");
}
