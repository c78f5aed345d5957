//! A stretch of driving, whoever does it.

use std::ops::Range;

use chrono::{Days, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::conflict;
use crate::{Invalid, Point, Refusal, ShiftId, SpecialEventId, Time, text};

const MAX_SHIFT: TimeDelta = TimeDelta::hours(16);
const MAX_AHEAD: TimeDelta = TimeDelta::days(400);

/// Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shift {
    pub id: ShiftId,
    pub start: Time,
    pub end: Time,
    pub route_id: String,
    pub vehicle_id: String,
    pub place: StartingPlace,
    pub kind: ShiftKind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StartingPlace {
    pub name: String,
    pub point: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ShiftKind {
    Regular,
    SpecialEvent(SpecialEventId),
    Spare,
}

impl Shift {
    /// Without its end, so one shift may start as another ends.
    pub fn period(&self) -> Range<Time> {
        self.start..self.end
    }

    pub(super) fn checked(self, now: Time) -> Result<Self, Invalid> {
        check_period(&self.period(), MAX_SHIFT, now)?;
        let Point { lat, lon } = self.place.point;
        Ok(Self {
            route_id: text::label("route_id", &self.route_id)?,
            vehicle_id: text::label("vehicle_id", &self.vehicle_id)?,
            place: StartingPlace {
                name: text::label("place.name", &self.place.name)?,
                point: Point::new(lat, lon).map_err(|invalid| invalid.within("place"))?,
            },
            ..self
        })
    }

    pub(super) fn ensure_not_over(&self, now: Time) -> Result<(), Refusal> {
        if now < self.end { Ok(()) } else { Err(conflict("shift_over", "that shift is over")) }
    }

    /// At the same times on the clock. A time that the clocks skip moves an hour on.
    pub(super) fn weeks_later(&self, id: ShiftId, weeks: u64, zone: Tz) -> Option<Self> {
        let later = |time: Time| {
            if weeks == 0 {
                return Some(time);
            }
            let local = time.with_timezone(&zone).naive_local().checked_add_days(Days::new(7 * weeks))?;
            let found = [local, local + TimeDelta::hours(1)].map(|it| it.and_local_timezone(zone).earliest());
            found.into_iter().flatten().next().map(|it| it.to_utc())
        };
        Some(Self { id, start: later(self.start)?, end: later(self.end)?, ..self.clone() })
    }
}

pub(super) fn check_period(period: &Range<Time>, longest: TimeDelta, now: Time) -> Result<(), Invalid> {
    let problem = if period.is_empty() {
        "must be after the start".into()
    } else if period.end - period.start > longest {
        format!("must be at most {} hours after the start", longest.num_hours())
    } else if period.end <= now {
        "must be in the future".into()
    } else if period.end - now > MAX_AHEAD {
        format!("must be at most {} days ahead", MAX_AHEAD.num_days())
    } else {
        return Ok(());
    };
    Err(Invalid::new("end", problem))
}

pub(super) fn shared_time(a: &Range<Time>, b: &Range<Time>) -> TimeDelta {
    (a.end.min(b.end) - a.start.max(b.start)).max(TimeDelta::zero())
}

pub(super) fn overlap(a: &Range<Time>, b: &Range<Time>) -> bool {
    !shared_time(a, b).is_zero()
}
