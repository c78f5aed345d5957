//! What went wrong while reading.

use std::fmt;

use serde::{Deserialize, Serialize};

const MAX_PROBLEMS_PER_FILE: usize = 20;

#[derive(Debug, thiserror::Error)]
#[error("GTFS feed {feed}: {reason}")]
pub struct LoadError {
    pub feed: String,
    pub reason: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// The first twenty of each file.
    pub problems: Vec<Problem>,
    /// All of them, listed or not.
    pub skipped_rows: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub feed: String,
    pub file: String,
    pub line: u32,
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} line {}: {}", self.feed, self.file, self.line, self.message)
    }
}

impl Report {
    pub(super) fn add(&mut self, feed: &str, file: &str, line: u32, message: String) {
        let listed = self.problems.iter().rev().take_while(|it| it.feed == feed && it.file == file).count();
        if listed < MAX_PROBLEMS_PER_FILE {
            self.problems.push(Problem { feed: feed.into(), file: file.into(), line, message });
        }
    }
}

/// What is wrong with a row.
pub(super) enum Fault {
    /// The row is skipped.
    Unusable(String),
    /// The feed is refused, because its other rows may be misread in the same way.
    Ambiguous(String),
}
