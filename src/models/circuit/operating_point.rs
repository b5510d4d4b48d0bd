//! The tables of devices that ngspice prints for `.op`: a row that starts with `device` names the columns.

use std::path::Path;

use ratlift::Error;
use rustc_hash::FxHashMap;

use super::super::excerpt::{Excerpt, unplaced};

/// ngspice cuts a name to the width of its column.
const NAME_WIDTH: usize = 21;

/// Each value of a device, as it is printed.
pub(super) type Column = FxHashMap<String, String>;

#[derive(Clone)]
pub(super) struct OperatingPoint {
    devices: FxHashMap<String, Vec<Column>>,
}

impl OperatingPoint {
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let (file, mut names) = (Excerpt::read(path, &Excerpt::default())?, Vec::new());
        let mut devices = FxHashMap::<String, Vec<Column>>::default();
        for line in file.text().split(['\n', '\r']) {
            match &line.split_whitespace().collect::<Vec<_>>()[..] {
                [] => {}
                ["device", listed @ ..] => {
                    names = listed.iter().map(|name| name.to_lowercase()).collect();
                    names
                        .iter()
                        .for_each(|name| devices.entry(name.clone()).or_default().push(Column::default()));
                }
                [key, values @ ..] if values.len() == names.len() => {
                    for (name, &value) in names.iter().zip(values) {
                        let column = devices.get_mut(name).and_then(|columns| columns.last_mut());
                        column
                            .into_iter()
                            .for_each(|column| _ = column.entry((*key).into()).or_insert(value.into()));
                    }
                }
                _ => {}
            }
        }
        if devices.is_empty() {
            let help = "put `.op` in the netlist, and save what `ngspice -b` prints";
            return Err(unplaced(format_args!("{} has no table of devices; {help}", path.display())));
        }
        Ok(Self { devices })
    }

    /// The values of the device at `path`, whose name starts with this `letter`.
    pub(super) fn of(&self, letter: char, path: &str) -> Result<&Column, String> {
        let name = if path.contains('.') { format!("{letter}.{path}") } else { path.into() };
        let cut: String = name.chars().take(NAME_WIDTH).collect();
        match self.devices.get(&name).or(self.devices.get(&cut)).map(Vec::as_slice) {
            Some([column]) => Ok(column),
            Some(_) => Err(format!(
                "the operating point has several devices called `{cut}`; keep one `.op`, and names that differ sooner"
            )),
            None => Err(format!("the operating point has no device `{name}`")),
        }
    }
}
