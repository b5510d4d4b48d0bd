//! Choosing an engine at run time.

use clap::ValueEnum;
use ratlift::Integer;

use crate::report::Failure;

#[derive(Clone, Copy, ValueEnum)]
pub enum Backend {
    NumBigint,
    Malachite,
    Rug,
}

/// Work that can be done with any engine.
pub trait Job {
    fn run<I: Integer>(&self) -> Result<(), Failure>;
}

/// Runs `job` on `backend`, or else on the fastest engine that is compiled in.
pub fn dispatch(backend: Option<Backend>, job: &impl Job) -> Result<(), Failure> {
    #[cfg(feature = "rug")]
    if let None | Some(Backend::Rug) = backend {
        return job.run::<ratlift::engines::Rug>();
    }
    #[cfg(feature = "malachite")]
    if let None | Some(Backend::Malachite) = backend {
        return job.run::<ratlift::engines::Malachite>();
    }
    #[cfg(feature = "num-bigint")]
    if let None | Some(Backend::NumBigint) = backend {
        return job.run::<ratlift::engines::NumBigint>();
    }
    let (missing, feature) = match backend {
        Some(Backend::Rug) => ("the backend rug is not", "rug` (it needs a C compiler, make and m4)"),
        Some(Backend::NumBigint) => ("the backend num-bigint is not", "num-bigint`"),
        Some(Backend::Malachite) => ("the backend malachite is not", "malachite`"),
        None => ("no backend is", "malachite`"),
    };
    let help =
        format!("build it in, in the source folder, with `cargo install --path . --features {feature}");
    Err(Failure::usage(format!("{missing} compiled into this ratlift")).help(help))
}
