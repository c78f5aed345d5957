//! How vehicles are running against the timetable. Names and fields here are a stored format.
//!
//! Ids are the operator's own, without the prefix that they get when several timetables are loaded.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::{Point, Time};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TripUpdate {
    pub trip_id: String,
    /// Without it, the run that is nearest in time is meant.
    pub service_date: Option<NaiveDate>,
    /// From the start of the service day. It tells apart the runs of a trip with frequencies.
    pub starts_s: Option<i32>,
    pub cancelled: bool,
    /// For the whole trip, up to the first call with a prediction of its own.
    pub delay_s: Option<i32>,
    pub calls: Vec<CallUpdate>,
}

impl TripUpdate {
    /// Unique within a feed.
    pub(super) fn run_id(&self) -> String {
        let date = self.service_date.map(|date| date.to_string()).unwrap_or_default();
        let start = self.starts_s.map(|start| start.to_string()).unwrap_or_default();
        format!("{}/{date}/{start}", self.trip_id)
    }
}

/// A run that is in no timetable. Only its calls with a stop and a time of day can be used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AddedTrip {
    pub route_id: Option<String>,
    pub run: TripUpdate,
}

/// With neither time and not skipped, it says that nothing is known from this call on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CallUpdate {
    pub stop_sequence: Option<u32>,
    pub stop_id: Option<String>,
    pub arrival: Option<Prediction>,
    pub departure: Option<Prediction>,
    pub skipped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Prediction {
    At(Time),
    DelayS(i32),
}

/// The next vehicles of one line at one stop, from an operator that names no trips.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StopArrivals {
    pub stop_code: String,
    pub line_name: String,
    pub operator: String,
    /// Soonest first.
    pub arrivals: Vec<ExpectedArrival>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExpectedArrival {
    pub at: Time,
    /// From the vehicle's position, and not from the timetable.
    pub is_live: bool,
    pub point: Option<Point>,
    pub load: Option<Load>,
    pub wheelchair: Option<bool>,
}

/// How full a vehicle or a platform is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Load {
    Light,
    Moderate,
    Crowded,
}
