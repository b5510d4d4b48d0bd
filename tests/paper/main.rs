//! The paper's algorithms, on each engine.

#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

mod exhaustive;
mod failures;
mod planted;
mod polynomials;
mod recovery;
mod support;

/// Makes a test of each generic function, for each engine that is compiled in.
macro_rules! on_each_engine {
    ($($case:ident),* $(,)?) => {
        $(paste::paste! {
            #[cfg(feature = "malachite")]
            #[test]
            fn [<$case _on_malachite>]() {
                $case::<ratlift::engines::Malachite>();
            }

            #[cfg(feature = "num-bigint")]
            #[test]
            fn [<$case _on_num_bigint>]() {
                $case::<ratlift::engines::NumBigint>();
            }

            #[cfg(feature = "rug")]
            #[test]
            fn [<$case _on_rug>]() {
                $case::<ratlift::engines::Rug>();
            }
        })*
    };
}
use on_each_engine;
