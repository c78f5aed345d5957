//! Wayford, the demo's town, generated as the files and feeds that a real city publishes.
//!
//! The crate has no clock: the same date or time always gives the same bytes.

mod frame;
pub mod live;
mod map;
mod parking;
mod transit;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use chrono::NaiveDate;

pub use frame::{
    CAFE, CAMPUS, CINEMA, Corner, HOME, LANDMARKS, NAME, OFFICE, PARK, RIVERSIDE, SQUARE, STATION, TIME_ZONE,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Files {
    pub gtfs: PathBuf,
    pub osm: PathBuf,
}

/// Writes the streets, and a timetable that runs from a week before `today` to a year after.
/// A file that is already right is left alone, and a reader never sees half of one.
pub fn write(dir: &Path, today: NaiveDate) -> io::Result<Files> {
    let timetable = transit::gtfs(today)?;
    std::fs::create_dir_all(dir)?;
    let files = Files { gtfs: dir.join("wayford.gtfs.zip"), osm: dir.join("wayford.osm.pbf") };
    replace(dir, &files.gtfs, &timetable)?;
    replace(dir, &files.osm, &map::osm_pbf())?;
    Ok(files)
}

fn replace(dir: &Path, path: &Path, content: &[u8]) -> io::Result<()> {
    if std::fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    let mut draft = tempfile::NamedTempFile::new_in(dir)?;
    draft.write_all(content)?;
    draft.persist(path)?;
    Ok(())
}

/// A number in `0.0..1.0` that looks random and depends only on the keys.
fn chance(keys: &[i64]) -> f64 {
    let seed = keys.iter().fold(0, |seed, &key| fastrand::Rng::with_seed(seed ^ key.cast_unsigned()).u64(..));
    fastrand::Rng::with_seed(seed).f64()
}
