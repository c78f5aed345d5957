//! Location history and the stats made from it.

pub mod days;
mod history;
pub mod kept;

pub use history::History;
