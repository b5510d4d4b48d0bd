//! Integers between Python and Rust, as bytes: Python's decimal conversions are quadratic and capped.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use ratlift::Int;

use crate::Engine;

/// A Python `int`.
pub(crate) struct Whole(pub(crate) Int<Engine>);

impl<'py> FromPyObject<'_, 'py> for Whole {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(word) = value.extract::<i64>() {
            return Ok(Self(word.into()));
        }
        let bits: usize = value.call_method0("bit_length")?.extract()?;
        let bytes = value.abs()?.call_method1("to_bytes", (8 * bits.div_ceil(64), "little"))?;
        let (words, _) = bytes.cast::<PyBytes>()?.as_bytes().as_chunks();
        let limbs: Vec<u64> = words.iter().copied().map(u64::from_le_bytes).collect();
        Ok(Self(Int::from_limbs(value.lt(0)?, &limbs)))
    }
}

pub(crate) fn to_python<'py>(py: Python<'py>, value: &Int<Engine>) -> PyResult<Bound<'py, PyAny>> {
    let magnitude = match &*value.limbs() {
        [limb] => PyInt::new(py, *limb).into_any(),
        limbs => {
            let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
            py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &bytes), "little"))?
        }
    };
    if value.is_negative() { magnitude.neg() } else { Ok(magnitude) }
}
