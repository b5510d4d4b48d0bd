//! The degrees of an output, as far as they have been measured.

/// The degrees of the larger of the numerator and the denominator.
#[derive(Default)]
pub(in crate::auto) struct Degrees {
    pub(super) total: u64,
    /// The degree in each variable, from above. Empty while only the total is known.
    pub(super) each: Vec<u64>,
    pub(super) are_tight: bool,
}

impl Degrees {
    pub(in crate::auto) fn total(&self) -> u64 {
        self.total
    }

    /// The degree in one variable, from above.
    pub(in crate::auto) fn of(&self, variable: usize) -> u64 {
        self.each.get(variable).map_or(self.total, |&degree| degree.min(self.total))
    }

    /// Whether each variable has a bound of its own.
    pub(in crate::auto) fn are_separate(&self) -> bool {
        !self.each.is_empty()
    }

    /// Whether more probes could not lower them.
    pub(in crate::auto) fn are_tight(&self) -> bool {
        self.are_tight
    }

    pub(super) fn raise_total(&mut self, least: u64) {
        self.total = self.total.max(least);
    }

    /// Allows one more in all, and in each variable.
    pub(super) fn loosen(&mut self) {
        self.total += 1;
        self.each.iter_mut().for_each(|degree| *degree += 1);
    }
}
