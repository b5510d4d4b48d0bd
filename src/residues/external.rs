//! A user's modular box, as a source. Nothing that it returns is taken on trust.

use std::cell::{Cell, OnceCell, RefCell};

use super::Source;
use crate::modular::Field;
use crate::probe::check_outputs;
use crate::workers::Workers;
use crate::{Error, ModularBox, ModularPoint, costs};

pub(crate) struct External<'a> {
    black_box: RefCell<&'a mut dyn ModularBox>,
    variables: usize,
    /// Known once the box has had a value.
    outputs: OnceCell<usize>,
    most_points_on_line: Cell<usize>,
    /// Whether any point has been undefined since this was last cleared.
    pub(crate) has_met_pole: Cell<bool>,
}

impl<'a> External<'a> {
    pub(crate) fn new(black_box: &'a mut dyn ModularBox) -> Self {
        Self {
            variables: black_box.variables(),
            black_box: black_box.into(),
            outputs: OnceCell::new(),
            most_points_on_line: usize::MAX.into(),
            has_met_pole: false.into(),
        }
    }
}

impl Source for External<'_> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn outputs(&self) -> usize {
        self.outputs.get().copied().unwrap_or(0)
    }

    fn nanoseconds(&self, _: bool) -> f64 {
        costs::EXTERNAL_PROBE
    }

    fn is_external(&self) -> bool {
        true
    }

    fn most_points_on_line(&self) -> usize {
        self.most_points_on_line.get()
    }

    fn bound_lines(&self, points: usize) {
        self.most_points_on_line.set(points);
    }

    fn values(
        &self,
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
        let answers = self.black_box.borrow_mut().evaluate(&(0..count).map(point).collect::<Vec<_>>())?;
        if answers.len() != count {
            let given = answers.len();
            return Err(Error::black_box(format!(
                "the black box gave {given} answers to a batch of {count}"
            )));
        }
        let mut values = Vec::with_capacity(count * self.outputs());
        for (point, answer) in answers.into_iter().enumerate() {
            let (Some(residues), field) = (answer, field_of(point)) else {
                self.has_met_pole.set(true);
                return Ok(None);
            };
            check_outputs(*self.outputs.get_or_init(|| residues.len()), residues.len())?;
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
