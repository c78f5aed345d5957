//! One appointment on one date. Names and fields here are a stored format.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{AppointmentId, Invalid, Point, Time, party::Plan, text::clipped_label};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Occurrence {
    pub id: OccurrenceId,
    pub start: Time,
    pub end: Time,
    /// From midnight to midnight in its owner's time zone. It takes up no time and needs no travel.
    pub all_day: bool,
    pub details: Details,
}

/// It stays the same when the occurrence is moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct OccurrenceId {
    pub appointment: AppointmentId,
    /// Where its series' rule puts it. `None` for an appointment that does not repeat.
    pub slot: Option<Time>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub title: String,
    pub notes: Option<String>,
    pub venue: Option<Venue>,
    pub purpose: Purpose,
    /// Besides the traveller.
    pub passengers: u8,
    pub baggage: bool,
    pub tag: Option<String>,
    /// No way home is planned after it.
    pub ends_day: bool,
    pub kind: EntryKind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Venue {
    pub name: String,
    /// `None` until the name has been found on the map. No travel is planned to it meanwhile.
    pub point: Option<Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    Work,
    #[default]
    Personal,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum EntryKind {
    #[default]
    Appointment,
    /// Leaves from the venue at the start, and is at `to` by the end.
    Travel { by: LongHaul, to: Venue },
    /// Its venue stands in for home from start to end. It takes up no time.
    Lodging,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LongHaul {
    Train,
    Coach,
    Plane,
    Car,
}

impl Occurrence {
    pub fn point(&self) -> Option<Point> {
        self.details.venue.as_ref()?.point
    }

    /// For everyone to arrive together.
    pub fn party_plan(&self) -> Result<Plan, Invalid> {
        Ok(Plan {
            name: clipped_label(&self.details.title),
            destination: self
                .point()
                .ok_or_else(|| Invalid::new("location", "must be on the map to make a party"))?,
            destination_name: self.details.venue.as_ref().map(|venue| clipped_label(&venue.name)),
            arrive_by: self.start,
        })
    }
}

impl fmt::Display for OccurrenceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.slot {
            Some(slot) => write!(f, "{}_{}", self.appointment, slot.timestamp()),
            None => self.appointment.fmt(f),
        }
    }
}

impl FromStr for OccurrenceId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let parse = || {
            let Some((appointment, slot)) = text.split_once('_') else {
                return Some(Self { appointment: text.parse().ok()?, slot: None });
            };
            let slot = Time::from_timestamp(slot.parse().ok()?, 0)?;
            Some(Self { appointment: appointment.parse().ok()?, slot: Some(slot) })
        };
        parse().ok_or_else(|| Invalid::new("occurrence", "must be an id from the agenda"))
    }
}
