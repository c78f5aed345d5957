//! The town's public transport.

mod feed;
mod lines;
pub mod schedule;
mod stops;

pub use feed::gtfs;
pub use lines::{Kind, LINES};
pub use stops::STATIONS;
