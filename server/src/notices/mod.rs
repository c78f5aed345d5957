//! Putting notices into words, and sending those that leave the server.

mod sender;
mod words;

pub use sender::run as send_queued;
pub use words::{Words, concern_words, trip_titles};
