//! Compiles the jobs for each engine once, in this crate, in builds that are not fully optimised.
//!
//! Such builds reuse what a dependency has instantiated. Without this, every test, example and dependent
//! crate would compile all the routes again, which takes a minute for each engine.
#![cfg(all(
    debug_assertions,
    not(test),
    any(feature = "malachite", feature = "num-bigint", feature = "rug")
))]

use super::{Selection, System};
use crate::text::{Document, Equations, Format};
use crate::{Error, Integer, Options, RationalFunction, engines};

type Jobs = fn(&Document, &Equations, &Options) -> Result<(), Error>;

#[used]
static INSTANCES: &[Jobs] = &[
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
    RationalFunction::<I>::parse("", &[""])?.factor().map(drop)
}
