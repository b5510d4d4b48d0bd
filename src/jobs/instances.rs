//! Compiles the jobs for each engine once, in this crate, when its own tests are built.
//!
//! A build that is not fully optimised reuses what a dependency has instantiated. Without this, the binary and
//! every test and example would each compile all the routes again. A crate that depends on this one skips it.
#![cfg(all(
    shares_instances,
    not(test),
    any(feature = "malachite", feature = "num-bigint", feature = "rug")
))]

use super::{Selection, System};
use crate::text::{Document, Equations, Format, Reader};
use crate::{Error, Integer, Options, RationalFunction, engines};

type Jobs = fn(&Document, &Equations, &Options) -> Result<(), Error>;

#[used]
static INSTANCES: &[Jobs] = if option_env!("CARGO_PRIMARY_PACKAGE").is_some() { ON_EACH_ENGINE } else { &[] };

const ON_EACH_ENGINE: &[Jobs] = &[
    #[cfg(feature = "malachite")]
    use_all::<engines::Malachite>,
    #[cfg(feature = "num-bigint")]
    use_all::<engines::NumBigint>,
    #[cfg(feature = "rug")]
    use_all::<engines::Rug>,
];

fn use_all<I: Integer>(document: &Document, equations: &Equations, options: &Options) -> Result<(), Error> {
    let jobs = [
        Document::simplify::<I>,
        Document::determinant,
        Document::inverse,
        Document::solve,
        Document::rref,
        Document::nullspace,
    ];
    for job in jobs {
        job(document, options)?.display(Format::Plain)?.to_string().clear();
    }
    equations.solve::<I>(&Selection::new(), options)?;
    System::new(document.matrix()?, 0).solve::<I>(options)?;
    options.recover_modular::<I>(&mut crate::from_modular_fn(0, |_, _| None))?;
    Reader::new().algebraic::<I>().read("")?;
    RationalFunction::<I>::parse("", &[""])?.factor().map(drop)
}
