//! Formulas as a circuit.

use super::{Builder, Circuit, GateProduct};
use crate::session::Session;
use crate::tape::Formulas;
use crate::{Error, Integer, Options};

impl Formulas {
    /// The black box whose outputs are the expressions, in order. It takes a root or the imaginary unit
    /// for a free variable, so only [`jobs`](crate::jobs) reduce an answer by their relations.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if a denominator is identically zero, and [`Error::Invalid`] if
    /// nested powers give an exponent beyond `2^31`.
    pub fn black_box<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.circuit(&Options::new())
    }

    pub(crate) fn circuit<I: Integer>(&self, options: &Options) -> Result<Circuit<I>, Error> {
        let (builder, entries) = self.compile(options)?;
        Ok(builder.finish(&entries))
    }

    /// The entries as products of gates. Compiling cancels `a/a`, so zero divisors are sought first.
    pub(super) fn compile<I: Integer>(
        &self,
        options: &Options,
    ) -> Result<(Builder<I>, Vec<GateProduct<I>>), Error> {
        self.require_defined(&mut Session::seeded(options, self.seed))?;
        let uses = self.uses();
        let mut builder = Builder::new(self.variables, uses.len());
        let entries = builder.lower(&self.graph, uses, &self.entries)?;
        Ok((builder, entries))
    }
}
