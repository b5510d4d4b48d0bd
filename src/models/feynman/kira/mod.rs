//! Reading the folder of a job of Kira's.
//!
//! A key is honoured, or passed over because it only steers Kira's own run, or refused. None is ignored.

mod config;
mod job;
mod yaml;

use std::path::{Path, PathBuf};

use ratlift::Error;
use yaml::Map;

use super::super::excerpt::{Excerpt, some_of, unplaced};
use super::Reduction;

/// The keys that have been passed over.
#[derive(Default)]
struct Steering(Vec<Excerpt>);

impl Steering {
    fn pass_over(&mut self, map: &Map, keys: &[&str]) {
        for &(key, _) in map.entries.iter().filter(|entry| keys.contains(&entry.0.text())) {
            self.0.extend(self.0.iter().all(|other| other.text() != key.text()).then(|| key.clone()));
        }
    }
}

/// Fails if `map` uses one of the `refused` keys, each of which comes with what to do instead.
fn refuse(map: &Map, refused: &[(&str, &str)]) -> Result<(), Error> {
    let mut used = map.entries.iter().filter(|entry| !entry.1.is_off());
    match used.find_map(|&(key, _)| Some((key, refused.iter().find(|refused| refused.0 == key.text())?.1))) {
        Some((key, advice)) => Err(key
            .error(format_args!("{} would change the answer, and is not supported; {advice}", key.quoted()))),
        None => Ok(()),
    }
}

pub(super) fn read(path: &Path) -> Result<Reduction, Error> {
    let metadata =
        path.metadata().map_err(|error| unplaced(format_args!("cannot read {}: {error}", path.display())))?;
    let (folder, job) = if metadata.is_dir() {
        (path, job_file(path)?)
    } else {
        (path.parent().unwrap_or(path), Some(path.to_owned()))
    };
    let (config, mut steering) = (folder.join("config"), Steering::default());
    let kinematics = config::kinematics(&yaml::read(&config.join("kinematics.yaml"))?)?;
    let families = config::families(&yaml::read(&config.join("integralfamilies.yaml"))?, &mut steering)?;
    let mut reduction = Reduction::new(kinematics, families);
    if let Some(job) = job {
        job::read(&yaml::read(&job)?, folder, &mut reduction, &mut steering)?;
    }
    let keys = some_of(steering.0.iter().map(Excerpt::text));
    let note = |first: &Excerpt| {
        first.note(format_args!("these keys only steer Kira's own run, and are passed over: {keys}"))
    };
    reduction.notes.extend(steering.0.first().map(note));
    Ok(reduction)
}

/// The only YAML file in `folder`, or else the one with the usual name.
fn job_file(folder: &Path) -> Result<Option<PathBuf>, Error> {
    let entries = folder
        .read_dir()
        .map_err(|error| unplaced(format_args!("cannot read {}: {error}", folder.display())))?;
    let is_job = |path: &PathBuf| {
        let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden && path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml")
    };
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_job).collect();
    files.sort();
    let usual: Vec<&PathBuf> = files
        .iter()
        .filter(|path| path.file_stem().is_some_and(|stem| stem == "jobs" || stem == "job"))
        .collect();
    match usual[..] {
        [only] => Ok(Some(only.clone())),
        _ if files.len() <= 1 => Ok(files.pop()),
        _ => Err(unplaced(format_args!(
            "there are several job files, so name one: {}",
            some_of(files.iter().map(|path| path.display()))
        ))),
    }
}
