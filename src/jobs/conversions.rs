//! Closures that take or return other crates' numbers.

#[allow(unused_imports, reason = "with no engine compiled in, nothing here is")]
use crate::{Error, Fraction, Int, Values};

macro_rules! engine_values {
    ($($feature:literal $Integer:ident $Rational:ident),*) => {$(
        #[cfg(feature = $feature)]
        impl Values<crate::engines::$Integer> for crate::engines::$Integer {
            fn append_to(self, values: &mut Vec<Fraction<Self>>) -> Result<bool, Error> {
                Int(self).append_to(values)
            }
        }

        #[cfg(feature = $feature)]
        impl Values<crate::engines::$Integer> for crate::engines::$Rational {
            fn append_to(self, values: &mut Vec<Fraction<crate::engines::$Integer>>) -> Result<bool, Error> {
                Fraction::from(self).append_to(values)
            }
        }
    )*};
}

engine_values!(
    "malachite" Malachite MalachiteRational,
    "num-bigint" NumBigint NumBigintRational,
    "rug" Rug RugRational
);

#[cfg(feature = "num-rational")]
pub use big_rational::from_rational_fn;

#[cfg(feature = "num-rational")]
mod big_rational {
    use num_rational::BigRational;
    use ratlift_backends::internal::BigInt;

    use crate::{BlackBox, Error, Fraction, Int, Integer, Values, from_fn};

    impl<I: Integer> Values<I> for BigInt {
        fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
            Int::<I>::from(self).append_to(values)
        }
    }

    impl<I: Integer> Values<I> for BigRational {
        fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
            Fraction::<I>::from_big_rational(&self).append_to(values)
        }
    }

    /// As [`from_fn`], for a function of `num_rational::BigRational`s. Any engine can decode its values.
    ///
    /// # Examples
    /// ```
    /// use num_rational::BigRational;
    /// use ratlift::{Options, engines::NumBigint, from_rational_fn};
    ///
    /// let mut parallel = from_rational_fn(2, |r: &[BigRational]| (r[0].recip() + r[1].recip()).recip());
    /// let found = Options::new().recover::<NumBigint>(&mut parallel)?;
    /// assert_eq!(found.functions()[0].display(&["a", "b"]).to_string(), "a*b/(a + b)");
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn from_rational_fn<I: Integer, V: Values<I>>(
        variables: usize,
        mut function: impl FnMut(&[BigRational]) -> V,
    ) -> impl BlackBox<I> {
        from_fn(variables, move |point: &[Int<I>]| {
            function(&point.iter().map(|x| BigRational::from_integer(x.into())).collect::<Vec<_>>())
        })
    }
}
