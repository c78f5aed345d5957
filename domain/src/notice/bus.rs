//! Notices of bus operations. Routes and stops are in them by name, since a timetable's ids come and go.

use serde::{Deserialize, Serialize};

use super::Notice;
use crate::bus::{
    operations::rider::Tell,
    staff::{DriverNews, ManagerNews, Problem, Shift},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BusMention {
    pub line: String,
    pub stop: String,
}

impl Tell {
    pub fn notice(self, at: BusMention) -> Notice {
        match self {
            Self::Arriving { eta, .. } => Notice::BusArriving { at, eta },
            Self::AreYouOnBoard { .. } => Notice::BusBoarding { at },
            Self::Lapsed => Notice::BusRequestLapsed { at },
        }
    }
}

impl DriverNews {
    /// `line_of` names a shift's route.
    pub fn notice(self, line_of: impl Fn(&Shift) -> String) -> Notice {
        match self {
            Self::StartsSoon { shift } => {
                Notice::ShiftStarting { line: line_of(&shift), shift: Box::new(shift) }
            }
            Self::Message { text, .. } => Notice::DriverMessage { text },
            Self::Assigned { ref shift, .. } | Self::Changed { ref shift } | Self::Removed { ref shift } => {
                Notice::ShiftNews { line: Some(line_of(shift)), news: Box::new(self) }
            }
            news => Notice::ShiftNews { line: None, news: Box::new(news) },
        }
    }
}

impl ManagerNews {
    /// A driver's own words stay in their ledger, to be erased with them.
    pub fn notice(self) -> Notice {
        Notice::StaffNews(Box::new(match self {
            Self::Problem { driver, problem, shift } => {
                Self::Problem { driver, problem: Problem { note: None, ..problem }, shift }
            }
            news => news,
        }))
    }
}
