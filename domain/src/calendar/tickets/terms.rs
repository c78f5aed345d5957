//! What a ticket is good for. Names and fields here are a stored format.

use std::ops::Range;

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{local, price};
use crate::{
    Invalid, Time,
    journey::{Leg, Money, Vehicle},
    text,
};

const MAX_NAMES: usize = 50;
const MAX_CARNET_RIDES: u16 = 100;
const MAX_MINUTES: u16 = 7 * 24 * 60;
const MAX_DAYS: u16 = 366;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub name: String,
    pub price: Money,
    pub coverage: Coverage,
    pub validity: Validity,
}

/// Names match whatever their case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Coverage {
    /// As the timetable names them. With none, the ticket covers no planned ride.
    pub agencies: Vec<String>,
    /// None at all means any.
    pub vehicles: Vec<Vehicle>,
    /// Short names. None at all means any.
    pub lines: Vec<String>,
}

/// A ticket has to be valid on boarding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Validity {
    Single,
    Rides {
        count: u16,
    },
    /// From first use.
    Minutes {
        minutes: u16,
    },
    /// Calendar days, of which the day of first use is one.
    Days {
        days: u16,
    },
    Season {
        first_day: NaiveDate,
        last_day: NaiveDate,
    },
}

/// One boarding of a timetabled vehicle.
#[derive(Clone, Debug, PartialEq)]
pub struct Ride {
    pub at: Time,
    pub agency: String,
    /// Like `line`, `None` when it could be any.
    pub vehicle: Option<Vehicle>,
    pub line: Option<String>,
    /// `None` when unknown.
    pub fare: Option<Money>,
}

impl Ride {
    /// `None` for a leg that is not on a timetabled vehicle.
    pub fn of(leg: &Leg) -> Option<Self> {
        let line = &leg.service.as_ref()?.line;
        Some(Self {
            at: leg.depart_at,
            agency: line.agency.clone(),
            vehicle: Some(line.vehicle),
            line: Some(line.short_name.clone()),
            fare: leg.fare.clone(),
        })
    }
}

impl Terms {
    pub(super) fn checked(self) -> Result<Self, Invalid> {
        let Coverage { agencies, mut vehicles, lines } = self.coverage;
        vehicles.sort();
        vehicles.dedup();
        Ok(Self {
            name: text::label("name", &self.name)?,
            price: price::checked("price", &self.price)?,
            coverage: Coverage {
                agencies: checked_names("agencies", &agencies)?,
                vehicles,
                lines: checked_names("lines", &lines)?,
            },
            validity: self.validity.checked().map_err(|invalid| invalid.within("validity"))?,
        })
    }
}

impl Coverage {
    pub fn includes(&self, ride: &Ride) -> bool {
        (self.vehicles.is_empty() || ride.vehicle.is_some_and(|vehicle| self.vehicles.contains(&vehicle)))
            && is_among(&self.agencies, &ride.agency)
            && (self.lines.is_empty() || ride.line.as_ref().is_some_and(|line| is_among(&self.lines, line)))
    }
}

impl Validity {
    /// `None` when it is limited by time alone.
    pub fn rides(self) -> Option<u16> {
        match self {
            Self::Single => Some(1),
            Self::Rides { count } => Some(count),
            Self::Minutes { .. } | Self::Days { .. } | Self::Season { .. } => None,
        }
    }

    /// When it is valid if it starts at `start`. `None` when time does not limit it.
    pub(super) fn period(self, start: Time, zone: Tz) -> Option<Range<Time>> {
        let days = |first, last| local::at_hour(first, 0, zone)..local::end_of(last, zone);
        match self {
            Self::Single | Self::Rides { .. } => None,
            Self::Minutes { minutes } => Some(start..local::later(start, TimeDelta::minutes(minutes.into()))),
            Self::Days { days: count } => {
                let first = local::day_of(start, zone);
                Some(days(first, local::days_after(first, i64::from(count) - 1)))
            }
            Self::Season { first_day, last_day } => Some(days(first_day, last_day)),
        }
    }

    fn checked(self) -> Result<Self, Invalid> {
        let (field, value, most) = match self {
            Self::Single => return Ok(self),
            Self::Rides { count } => ("count", count, MAX_CARNET_RIDES),
            Self::Minutes { minutes } => ("minutes", minutes, MAX_MINUTES),
            Self::Days { days } => ("days", days, MAX_DAYS),
            Self::Season { first_day, last_day } => {
                if local::checked_day("last_day", last_day)? < local::checked_day("first_day", first_day)? {
                    return Err(Invalid::new("last_day", "must not be before first_day"));
                }
                return Ok(self);
            }
        };
        if !(1..=most).contains(&value) {
            return Err(Invalid::new(field, format!("must be between 1 and {most}")));
        }
        Ok(self)
    }
}

pub(super) fn is_among(names: &[String], name: &str) -> bool {
    names.iter().any(|other| {
        // Folding allocates, and this runs for every ride and ticket type.
        if other.is_ascii() && name.is_ascii() {
            other.trim().eq_ignore_ascii_case(name.trim())
        } else {
            text::fold(other) == text::fold(name)
        }
    })
}

pub(super) fn checked_names(field: &str, names: &[String]) -> Result<Vec<String>, Invalid> {
    if names.len() > MAX_NAMES {
        return Err(Invalid::new(field, format!("must have at most {MAX_NAMES} names")));
    }
    let mut distinct = Vec::new();
    for name in names {
        let name = text::label(field, name)?;
        if !is_among(&distinct, &name) {
            distinct.push(name);
        }
    }
    Ok(distinct)
}
