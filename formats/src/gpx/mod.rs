//! Reads recorded tracks from GPX 1.0 and 1.1.

mod document;
mod error;
mod point;
mod tally;

pub use error::GpxError;
use tally::Tally;
use waymeet_domain::tracking::Fix;

use crate::encoding;

pub const MAX_BYTES: usize = 32 << 20;
/// Counts track points, route points and waypoints alike, usable or not.
pub const MAX_POINTS: usize = 250_000;

#[derive(Debug, PartialEq)]
pub struct Import {
    /// In the file's order; never empty.
    pub fixes: Vec<Fix>,
    pub skipped: usize,
    /// Sentences for the user on what was skipped or assumed, each with the first line concerned.
    pub notes: Vec<String>,
}

pub fn read(bytes: &[u8]) -> Result<Import, GpxError> {
    if bytes.len() > MAX_BYTES {
        return Err(GpxError::TooManyBytes);
    }
    if let Some(error) = GpxError::for_binary_format(bytes) {
        return Err(error);
    }
    let text = encoding::decode_xml(bytes);
    let (mut track, mut others) = (Tally::default(), Tally::default());
    document::for_each_point(
        &text,
        |point| if point.in_track { track.add(&point) } else { others.add(&point) },
    )?;

    // Beside a track, waypoints and routes are places that were marked or planned, not visited.
    let has_track = !track.is_empty();
    let mut import = if has_track { track } else { others }.into_import(&text)?;
    if !has_track {
        import.notes.insert(0, "The file has no track, so its route points and waypoints were used.".into());
    }
    Ok(import)
}
