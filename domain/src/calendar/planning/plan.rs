//! A planned day. Names and fields here are a stored format.

use std::{fmt, str::FromStr};

use chrono::NaiveDate;
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{PinProblem, PlannedBreak, Problem, Warning, clock::Span};
use crate::{
    Invalid, Point, Time,
    calendar::OccurrenceId,
    journey::{Itinerary, Mode, Money},
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DayPlan {
    pub date: NaiveDate,
    pub zone: Tz,
    /// Of what it was planned from; see [`super::Day::digest`].
    pub digest: u64,
    /// Everything but lodging, by start.
    pub entries: Vec<Entry>,
    pub trips: Vec<Trip>,
    pub breaks: Vec<PlannedBreak>,
    pub warnings: Vec<Warning>,
    /// Own vehicles that spend the night away with their owner.
    pub overnight: Vec<Parked>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub id: OccurrenceId,
    pub title: String,
    pub start: Time,
    pub all_day: bool,
    pub point: Option<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parked {
    pub vehicle: Mode,
    pub point: Point,
}

/// Names a trip within its day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TripId {
    To(OccurrenceId),
    /// Or to the night's lodging.
    Home,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TripEnd {
    pub point: Point,
    /// `None` for home and for the person's real position.
    pub name: Option<String>,
    /// The appointment or lodging that is there.
    pub occurrence: Option<OccurrenceId>,
    pub is_real_position: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub id: TripId,
    pub from: TripEnd,
    pub to: TripEnd,
    /// When the appointment starts. `None` on the way home.
    pub due: Option<Time>,
    /// `None` when no allowed way exists.
    pub chosen: Option<TripOption>,
    /// Best first. Their legs are straight lines without intermediate stops.
    pub alternatives: Vec<TripOption>,
    pub pick: Pick,
    pub pin_problem: Option<PinProblem>,
    /// The leave-by of an earlier plan, which passed without the person leaving.
    pub missed: Option<Time>,
    /// Where own vehicles are afterwards.
    pub parked: Vec<Parked>,
}

/// Who settled on the chosen option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pick {
    Suggested,
    Chosen,
    Pinned,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TripOption {
    /// The same in every plan for the same mode and, on transit, the same runs.
    pub id: String,
    pub mode: Mode,
    pub itinerary: Itinerary,
    /// After the person's tickets. `None` when unknown.
    pub cost: Option<Money>,
    /// The traveller's share. `None` when unknown.
    pub co2_g: Option<f64>,
    pub reasons: Vec<Reason>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    Fastest,
    Cheapest,
    LowestCo2,
    Favourite,
    Habit,
    CarriesBaggage,
    CarriesPassengers,
    /// It moves a vehicle that is away from home, and has to get back.
    BringsVehicle,
    /// It is taken to have the vehicle for a later trip.
    VehicleNeededLater,
    SavesBreak,
    OnlyWay,
    /// It leads on no single measure, but makes the best day.
    BestOverall,
    Rain,
    Strike,
    Work,
    Baggage,
    Passengers,
    LastResort,
    UnknownCost,
    Late,
    /// In time, but not as early as the person likes.
    Tight,
    VehicleElsewhere,
}

/// What the weekly report needs to know of a trip.
#[derive(Clone, Debug, PartialEq)]
pub struct TakenTrip<'a> {
    pub trip: &'a Trip,
    /// With the itinerary, its main mode, cost and CO2.
    pub option: &'a TripOption,
    pub picked_by_user: bool,
    pub offered: Vec<Mode>,
}

impl Reason {
    pub fn discourages(self) -> bool {
        use Reason::*;
        matches!(
            self,
            Rain | Strike
                | Work
                | Baggage
                | Passengers
                | LastResort
                | UnknownCost
                | Late
                | Tight
                | VehicleElsewhere
        )
    }
}

impl Trip {
    pub fn leave_by(&self) -> Option<Time> {
        Some(self.span()?.start)
    }

    /// 0 when in time, on the way home, or without a way.
    pub fn late_s(&self) -> i64 {
        self.span().zip(self.due).map_or(0, |(span, due)| (span.end - due).num_seconds().max(0))
    }

    /// The chosen one first.
    pub fn options(&self) -> impl Iterator<Item = &TripOption> {
        self.chosen.iter().chain(&self.alternatives)
    }

    pub(super) fn span(&self) -> Option<Span> {
        self.chosen.as_ref().map(|option| option.itinerary.depart_at..option.itinerary.arrive_at)
    }
}

impl DayPlan {
    /// The last one, where an evening out gives a day two ways home.
    pub fn trip(&self, id: TripId) -> Option<&Trip> {
        self.trips.iter().rfind(|trip| trip.id == id)
    }

    pub fn taken(&self) -> impl Iterator<Item = TakenTrip<'_>> {
        self.trips.iter().filter_map(|trip| {
            let usable = trip.options().filter(|option| !option.reasons.contains(&Reason::VehicleElsewhere));
            let mut offered: Vec<_> = usable.chain(&trip.chosen).map(|option| option.mode).collect();
            offered.sort();
            offered.dedup();
            let picked_by_user = trip.pick != Pick::Suggested;
            Some(TakenTrip { trip, option: trip.chosen.as_ref()?, picked_by_user, offered })
        })
    }

    pub fn breaks_lost(&self) -> impl Iterator<Item = &str> {
        let lost = |warning: &&Warning| matches!(warning.problem, Problem::BreakLost { .. });
        self.warnings.iter().filter(lost).filter_map(Warning::break_name)
    }

    pub fn breaks_shortened(&self) -> impl Iterator<Item = &str> {
        let shortened = |warning: &&Warning| matches!(warning.problem, Problem::BreakShortened { .. });
        self.warnings.iter().filter(shortened).filter_map(Warning::break_name)
    }
}

impl fmt::Display for TripId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::To(occurrence) => occurrence.fmt(f),
            Self::Home => f.write_str("home"),
        }
    }
}

impl FromStr for TripId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if text == "home" {
            return Ok(Self::Home);
        }
        text.parse().map(Self::To).map_err(|_| Invalid::new("trip", "must be an id from the agenda"))
    }
}
