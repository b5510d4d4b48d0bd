//! Writing equations in the layout that Kira and Ratracer read.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::tape::Formulas;
use crate::text::Equations;
use crate::{Error, Integer, Options};

impl Equations {
    /// These equations with one `unknown*(coefficient)` on each line, and an empty line between two of them.
    /// The coefficients are in lowest terms.
    ///
    /// # Errors
    /// [`Error::Invalid`] if an equation has a constant term, and those of [`jobs::simplify`](super::simplify).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Options, engines::NumBigint, text::Reader};
    ///
    /// let equations = Reader::new().unknowns(["G"]).read_equations("(1 + d - 3)*G[1] = m*G[2]")?;
    /// assert_eq!(equations.to_kira_layout::<NumBigint>(&Options::new())?, "G[1]*(d-2)\nG[2]*(-m)\n");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn to_kira_layout<I: Integer>(&self, options: &Options) -> Result<String, Error> {
        self.kira_layout(&|formulas| {
            let functions = super::simplify::<I>(formulas, &options.limits_alone())?.functions;
            Ok(functions.iter().map(|function| function.display(self.variables()).to_string()).collect())
        })
    }

    fn kira_layout(&self, spell: &dyn Fn(&Formulas) -> Result<Vec<String>, Error>) -> Result<String, Error> {
        let (mut numbers, mut distinct) = (FxHashMap::default(), Vec::new());
        for &(column, node) in self.rows.cells() {
            if column as usize == self.unknowns().len() {
                return Err(Error::invalid("Kira's layout has no place for a constant term"));
            }
            numbers.entry(node).or_insert_with(|| {
                distinct.push(node);
                distinct.len() - 1
            });
        }
        let mut spelled =
            spell(&Formulas::new(Arc::clone(&self.graph), self.variables().len(), distinct, 0))?;
        spelled.iter_mut().for_each(|coefficient| coefficient.retain(|c| c != ' '));
        let mut text = String::new();
        for row in self.rows.rows() {
            text.extend((!text.is_empty()).then_some('\n'));
            for (column, node) in row {
                _ = writeln!(text, "{}*({})", self.unknown(*column as usize), spelled[numbers[node]]);
            }
        }
        Ok(text)
    }
}
