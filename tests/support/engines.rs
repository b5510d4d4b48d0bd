//! The engines that tests run on.
#![allow(dead_code, unused_macros, unused_imports)]

/// Makes a test of each generic function, on each engine that is compiled in.
macro_rules! on_each_engine {
    ($($test:ident),* $(,)?) => {
        paste::paste! {$(
            #[cfg(feature = "malachite")]
            #[test]
            fn [<$test _on_malachite>]() {
                $test::<ratlift::engines::Malachite>();
            }
            #[cfg(feature = "num-bigint")]
            #[test]
            fn [<$test _on_num_bigint>]() {
                $test::<ratlift::engines::NumBigint>();
            }
            #[cfg(feature = "rug")]
            #[test]
            fn [<$test _on_rug>]() {
                $test::<ratlift::engines::Rug>();
            }
        )*}
    };
}
pub(crate) use on_each_engine;

/// The engine for tests that do not depend on one.
#[cfg(feature = "malachite")]
pub type Engine = ratlift::engines::Malachite;
#[cfg(all(feature = "rug", not(feature = "malachite")))]
pub type Engine = ratlift::engines::Rug;
#[cfg(all(feature = "num-bigint", not(any(feature = "malachite", feature = "rug"))))]
pub type Engine = ratlift::engines::NumBigint;
