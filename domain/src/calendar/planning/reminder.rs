//! What a person is told about their day, as facts. Names and fields here are a stored format.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::{DayPlan, PlannedBreak, Trip, TripId, TripOption};
use crate::{Time, journey::Mode};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reminder {
    Morning {
        date: NaiveDate,
        /// The start and title of each appointment; no start for an all-day one.
        appointments: Vec<(Option<Time>, String)>,
        trips: Vec<Departure>,
        breaks: Vec<PlannedBreak>,
        warnings: usize,
    },
    TimeToLeave {
        date: NaiveDate,
        departure: Departure,
    },
    /// The leave-by has passed and the person has not left.
    Missed {
        date: NaiveDate,
        trip: TripId,
        title: Option<String>,
        /// Those still in time, soonest first; or else the one that is least late; or none.
        options: Vec<Departure>,
    },
    BreakStarting {
        date: NaiveDate,
        planned: PlannedBreak,
    },
    /// `now` is `None` when no way is left.
    PlanBroken {
        date: NaiveDate,
        cause: Cause,
        was: Departure,
        now: Option<Departure>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// Or a cancellation.
    Delay,
    Strike,
    Weather,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Departure {
    pub trip: TripId,
    /// The appointment's. `None` on the way home.
    pub title: Option<String>,
    pub option: String,
    pub mode: Mode,
    pub lines: Vec<String>,
    pub leave_by: Time,
    pub arrive_at: Time,
    /// 0 when in time.
    pub late_s: i64,
}

/// Within its day, what is sent only once. A moved appointment is reminded of afresh.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ReminderKey {
    Morning,
    TimeToLeave { trip: TripId, due: Time },
    Missed { trip: TripId, due: Time },
    BreakStarting { name: String },
    PlanBroken { trip: TripId, cause: Cause, option: Option<String>, is_late: bool },
}

impl DayPlan {
    pub(super) fn title(&self, trip: TripId) -> Option<String> {
        self.entries.iter().find(|entry| TripId::To(entry.id) == trip).map(|entry| entry.title.clone())
    }

    pub fn departure(&self, trip: &Trip) -> Option<Departure> {
        let chosen = trip.chosen.as_ref()?;
        Some(self.departure_at(trip, chosen, chosen.itinerary.depart_at))
    }

    pub(super) fn departure_at(&self, trip: &Trip, option: &TripOption, leave_by: Time) -> Departure {
        let arrive_at = leave_by + (option.itinerary.arrive_at - option.itinerary.depart_at);
        Departure {
            trip: trip.id,
            title: self.title(trip.id),
            option: option.id.clone(),
            mode: option.mode,
            lines: option.itinerary.rides().map(|(_, run)| run.line.short_name.clone()).collect(),
            leave_by,
            arrive_at,
            late_s: trip.due.map_or(0, |due| (arrive_at - due).num_seconds().max(0)),
        }
    }
}
