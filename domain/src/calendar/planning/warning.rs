//! What is wrong with a day. Names and fields here are a stored format.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::TripId;
use crate::{calendar::OccurrenceId, journey::Mode};

/// Live times drift; less than this is not worth asking about again.
const DRIFT_S: i64 = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub date: NaiveDate,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Problem {
    /// Where travel follows one of the two, that is `primary`.
    Overlap {
        primary: OccurrenceId,
        other: OccurrenceId,
        overlap_s: i64,
    },
    /// `late_s` is `None` when no allowed way exists.
    Unreachable {
        occurrence: OccurrenceId,
        after: Option<OccurrenceId>,
        late_s: Option<i64>,
    },
    /// In time, but not as early as its tag asks.
    NotEarly {
        occurrence: OccurrenceId,
        short_s: i64,
    },
    NoWayHome {
        after: Option<OccurrenceId>,
    },
    BreakShortened {
        name: String,
        length_s: i64,
        preferred_s: i64,
    },
    BreakLost {
        name: String,
    },
    VehicleStranded {
        vehicle: Mode,
    },
    PinBroken {
        trip: TripId,
        why: PinProblem,
    },
    /// The day has more appointments than are planned; the last ones have no trips.
    TooManyAppointments {
        limit: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PinProblem {
    /// Searches no longer find it.
    Unavailable,
    /// It arrives late, or overlaps an appointment.
    DoesNotFit,
    AgainstPreferences,
    VehicleElsewhere,
}

impl Warning {
    pub fn code(&self) -> &'static str {
        match self.problem {
            Problem::Overlap { .. } => "overlap",
            Problem::Unreachable { .. } => "unreachable",
            Problem::NotEarly { .. } => "not_early",
            Problem::NoWayHome { .. } => "no_way_home",
            Problem::BreakShortened { .. } => "break_shortened",
            Problem::BreakLost { .. } => "break_lost",
            Problem::VehicleStranded { .. } => "vehicle_stranded",
            Problem::PinBroken { .. } => "pin_broken",
            Problem::TooManyAppointments { .. } => "too_many_appointments",
        }
    }

    pub fn occurrences(&self) -> Vec<OccurrenceId> {
        let named = match self.problem {
            Problem::Overlap { primary, other, .. } => [Some(primary), Some(other)],
            Problem::Unreachable { occurrence, after, .. } => [Some(occurrence), after],
            Problem::NotEarly { occurrence, .. }
            | Problem::PinBroken { trip: TripId::To(occurrence), .. } => [Some(occurrence), None],
            Problem::NoWayHome { after } => [after, None],
            _ => [None, None],
        };
        named.into_iter().flatten().collect()
    }

    pub fn break_name(&self) -> Option<&str> {
        match &self.problem {
            Problem::BreakShortened { name, .. } | Problem::BreakLost { name } => Some(name),
            _ => None,
        }
    }

    /// Whether nothing in `before` already said this, or worse.
    pub fn is_new(&self, before: &[Warning]) -> bool {
        !before.iter().any(|old| old.date == self.date && old.problem.covers(&self.problem))
    }
}

impl Problem {
    fn covers(&self, new: &Self) -> bool {
        use Problem::*;
        match (self, new) {
            (Overlap { primary: a, other: b, overlap_s: was }, Overlap { primary, other, overlap_s }) => {
                ((a, b) == (primary, other) || (b, a) == (primary, other)) && overlap_s <= was
            }
            (Unreachable { occurrence: old, late_s: was, .. }, Unreachable { occurrence, late_s, .. }) => {
                old == occurrence && was.is_none_or(|was| late_s.is_some_and(|late| late < was + DRIFT_S))
            }
            (Unreachable { occurrence: old, .. }, NotEarly { occurrence, .. }) => old == occurrence,
            (NotEarly { occurrence: old, short_s: was }, NotEarly { occurrence, short_s }) => {
                old == occurrence && *short_s < was + DRIFT_S
            }
            (BreakShortened { name: old, length_s: was, .. }, BreakShortened { name, length_s, .. }) => {
                old == name && *length_s > was - DRIFT_S
            }
            (BreakLost { name: old }, BreakShortened { name, .. }) => old == name,
            (NoWayHome { .. }, NoWayHome { .. }) => true,
            _ => self == new,
        }
    }
}
