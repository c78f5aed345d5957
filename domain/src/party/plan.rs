use std::{fmt, str::FromStr};

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::{Invalid, Point, Time, text};

/// A mistyped year must not share someone's location for decades.
const FURTHEST_AHEAD: TimeDelta = TimeDelta::days(366);
/// People who are already late may still want a party.
const FURTHEST_BEHIND: TimeDelta = TimeDelta::hours(1);

/// Where a party is going, and by when.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub name: String,
    pub destination: Point,
    pub destination_name: Option<String>,
    pub arrive_by: Time,
}

/// `None` leaves a field as it is.
#[derive(Clone, Debug, Default)]
pub struct PlanChange {
    pub name: Option<String>,
    pub destination: Option<Point>,
    pub destination_name: Option<Option<String>>,
    pub arrive_by: Option<Time>,
}

impl Plan {
    pub(super) fn checked(self, now: Time) -> Result<Self, Invalid> {
        check_arrival(self.arrive_by, now)?;
        self.with_clean_labels()
    }

    pub(super) fn changed(&self, change: PlanChange, now: Time) -> Result<Self, Invalid> {
        let arrive_by = change.arrive_by.unwrap_or(self.arrive_by);
        if arrive_by != self.arrive_by {
            check_arrival(arrive_by, now)?;
        }
        let destination = change.destination.unwrap_or(self.destination);
        let kept_name = self.destination_name.clone().filter(|_| destination == self.destination);
        let plan = Self {
            name: change.name.unwrap_or_else(|| self.name.clone()),
            destination,
            destination_name: change.destination_name.unwrap_or(kept_name),
            arrive_by,
        };
        plan.with_clean_labels()
    }

    fn with_clean_labels(self) -> Result<Self, Invalid> {
        Ok(Self {
            name: text::label("name", &self.name)?,
            destination_name: text::optional_label("destination_name", self.destination_name.as_deref())?,
            ..self
        })
    }
}

fn check_arrival(arrive_by: Time, now: Time) -> Result<(), Invalid> {
    if arrive_by < now - FURTHEST_BEHIND {
        return Err(Invalid::new("arrive_by", "is more than an hour in the past"));
    }
    if arrive_by > now + FURTHEST_AHEAD {
        return Err(Invalid::new("arrive_by", "is more than a year away"));
    }
    Ok(())
}

/// Six digits that admit to a party.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Pin(u32);

impl Pin {
    pub const LIFETIME: TimeDelta = TimeDelta::hours(24);

    pub fn from_random(random: u64) -> Self {
        Self((random % 1_000_000) as u32)
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06}", self.0)
    }
}

impl FromStr for Pin {
    type Err = Invalid;

    /// People copy it as "123 456" or "123-456", or type it on a full-width keyboard.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let digits: String = text::fold(text).chars().filter(|c| !c.is_whitespace() && *c != '-').collect();
        let well_formed = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_digit());
        digits
            .parse()
            .ok()
            .filter(|_| well_formed)
            .map(Self)
            .ok_or_else(|| Invalid::new("pin", "must be six digits"))
    }
}
