//! Someone else's box of residues, as a source. Nothing that it returns is taken on trust.

use super::Source;
use crate::modular::Field;
use crate::probe::check_outputs;
use crate::workers::Workers;
use crate::{Error, ModularBox, ModularPoint};

/// The cost of a probe is unknown, and a clock would make runs differ. This is what a small reduction
/// takes, and is enough for probes to outweigh the work on their values.
const FOREIGN_PROBE_NANOSECONDS: f64 = 2e5;

pub(crate) struct Foreign<'a> {
    black_box: &'a mut dyn ModularBox,
    variables: usize,
    /// `None` until the box has had a value.
    outputs: Option<usize>,
    pub(crate) most_points_on_line: usize,
    /// Whether any point has been undefined since this was last cleared.
    pub(crate) has_met_pole: bool,
}

impl<'a> Foreign<'a> {
    pub(crate) fn new(black_box: &'a mut dyn ModularBox) -> Self {
        let variables = black_box.variables();
        Self { black_box, variables, outputs: None, most_points_on_line: usize::MAX, has_met_pole: false }
    }
}

impl Source for Foreign<'_> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn outputs(&self) -> usize {
        self.outputs.unwrap_or(0)
    }

    fn nanoseconds(&self, _: bool) -> f64 {
        FOREIGN_PROBE_NANOSECONDS
    }

    fn is_foreign(&self) -> bool {
        true
    }

    fn most_points_on_line(&self) -> usize {
        self.most_points_on_line
    }

    fn values(
        &mut self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        _: &Workers,
    ) -> Result<Option<Vec<u64>>, Error> {
        let (variables, field_of) = (self.variables, |point: usize| &fields[point.min(fields.len() - 1)]);
        let words: Vec<u64> =
            points.iter().enumerate().map(|(place, &x)| field_of(place / variables).to_word(x)).collect();
        let point = |point: usize| ModularPoint {
            prime: field_of(point).prime(),
            coordinates: &words[point * variables..][..variables],
        };
        let answers = self.black_box.evaluate(&(0..count).map(point).collect::<Vec<_>>())?;
        if answers.len() != count {
            let given = answers.len();
            return Err(Error::black_box(format!(
                "the black box gave {given} answers to a batch of {count}"
            )));
        }
        let mut values = Vec::with_capacity(count * self.outputs());
        for (point, answer) in answers.into_iter().enumerate() {
            let (Some(residues), field) = (answer, field_of(point)) else {
                self.has_met_pole = true;
                return Ok(None);
            };
            check_outputs(*self.outputs.get_or_insert(residues.len()), residues.len())?;
            if let Some(output) = residues.iter().position(|&residue| residue >= field.prime()) {
                return Err(Error::black_box(format!(
                    "the black box gave {} for output {} modulo {}; a residue must be less than the prime",
                    residues[output],
                    output + 1,
                    field.prime()
                )));
            }
            values.extend(residues.into_iter().map(|residue| field.of_word(residue)));
        }
        Ok(Some(values))
    }
}
