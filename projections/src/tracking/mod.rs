//! Location history and the stats made from it.

pub mod days;
mod history;

pub use history::History;
