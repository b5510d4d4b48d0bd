//! The behaviour that every engine must show. [`conformance_tests!`](crate::conformance_tests)
//! makes a test of each case; a case panics where the engine departs from [`Integer`](crate::Integer).

/// Defines one test for each conformance case, named `<name>_<case>`.
///
/// The case `bit_lengths` forms a number of `2^32` bits, to catch counts that are held in 32 bits. So
/// the suite needs up to 2 GB of memory; `cargo test -- --skip bit_lengths` leaves that case out.
///
/// ```ignore
/// ratlift_backends::conformance_tests!(my_engine, MyInteger);
/// ```
#[macro_export]
macro_rules! conformance_tests {
    ($name:ident, $engine:ty) => {
        $crate::conformance_tests!(@each $name, $engine: agrees_with_words, limbs_round_trip,
            ring_laws, zero_divisors_panic, bit_lengths, gcd, convergents, factors, strict_grammar, text);
    };
    (@each $name:ident, $engine:ty: $($case:ident),*) => {
        $crate::internal::paste! {
            $(#[test]
            fn [<$name _ $case>]() {
                $crate::conformance::cases::$case::<$engine>();
            })*
        }
    };
}

#[doc(hidden)]
pub mod cases;
