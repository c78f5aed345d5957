//! Requests, demand, dispatch and announcements.
//!
//! Only [`Rider`] holds anything personal. [`Demand`] and [`Depot`] never name a rider.

pub mod demand;
pub mod depot;
pub mod rider;
#[cfg(test)]
mod tests;

pub use self::{
    demand::{Demand, DemandEvent},
    depot::{Depot, DepotEvent},
    rider::{Rider, RiderEvent},
};
use crate::Invalid;

pub const MAX_ID_BYTES: usize = 255;

/// An id from a timetable or a tracker. It has to match theirs exactly, so it is not tidied.
pub(super) fn outside_id(field: &str, id: &str) -> Result<String, Invalid> {
    if id.trim().is_empty() || id.len() > MAX_ID_BYTES || id.chars().any(char::is_control) {
        return Err(Invalid::new(field, format!("must be one line of 1 to {MAX_ID_BYTES} bytes")));
    }
    Ok(id.to_owned())
}

pub(super) fn optional_id(field: &str, id: Option<&str>) -> Result<Option<String>, Invalid> {
    id.map(|id| outside_id(field, id)).transpose()
}
