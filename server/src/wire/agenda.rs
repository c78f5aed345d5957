//! Days as they are planned: trips, breaks and warnings.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::calendar::{
    Consequences,
    planning::{self, DayPlan, Problem},
};

use super::{
    Point,
    appointment::Occurrence,
    each,
    itinerary::{Itinerary, Money, TravelMode},
};

mirror! {
    #[serde(rename_all = "snake_case")]
    TripReason: planning::Reason {
        Fastest, Cheapest, LowestCo2, Favourite, Habit, CarriesBaggage, CarriesPassengers, BringsVehicle,
        VehicleNeededLater, SavesBreak, OnlyWay, BestOverall, Rain, Strike, Work, Baggage, Passengers, LastResort,
        UnknownCost, Late, Tight, VehicleElsewhere
    }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    TripPick: planning::Pick { Suggested, Chosen, Pinned }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    PinProblem: planning::PinProblem { Unavailable, DoesNotFit, AgainstPreferences, VehicleElsewhere }
}

#[derive(Serialize, ToSchema)]
pub struct Agenda {
    /// By start.
    pub appointments: Vec<Occurrence>,
    #[serde(flatten)]
    pub travel: PlannedTravel,
    /// Days with places to go whose trips were not sought, since one answer plans only 14 such days. Ask for fewer.
    pub unplanned_dates: Vec<NaiveDate>,
    /// There were over 20,000 occurrences, and the last are left out.
    pub truncated: bool,
}

#[derive(Default, Serialize, ToSchema)]
pub struct PlannedTravel {
    trips: Vec<PlannedTrip>,
    breaks: Vec<PlannedBreak>,
    warnings: Vec<Warning>,
}

impl PlannedTravel {
    pub fn of<'p>(plans: impl IntoIterator<Item = &'p DayPlan>) -> Self {
        let mut all = Self::default();
        for plan in plans {
            let date = plan.date;
            let placed =
                |planning::PlannedBreak { name, start, end }| PlannedBreak { date, name, start, end };
            all.trips.extend(plan.trips.iter().map(|trip| PlannedTrip::new(date, trip)));
            all.breaks.extend(plan.breaks.iter().cloned().map(placed));
            all.warnings.extend(plan.warnings.iter().map(|warning| Warning::new(plan, warning)));
        }
        all
    }
}

#[derive(Serialize, ToSchema)]
pub struct PlannedBreak {
    date: NaiveDate,
    name: String,
    start: DateTime<Utc>,
    end: DateTime<Utc>,
}

#[derive(Serialize, ToSchema)]
pub struct TripEnd {
    #[serde(flatten)]
    point: Point,
    /// Null for home and for where the person really is.
    #[schema(required)]
    name: Option<String>,
    #[schema(required)]
    occurrence_id: Option<String>,
    is_real_position: bool,
}

impl From<&planning::TripEnd> for TripEnd {
    fn from(end: &planning::TripEnd) -> Self {
        let occurrence_id = end.occurrence.map(|id| id.to_string());
        Self {
            point: end.point.into(),
            name: end.name.clone(),
            occurrence_id,
            is_real_position: end.is_real_position,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct PlannedTrip {
    /// Within its date: the id of the occurrence that it leads to, or `home`.
    id: String,
    date: NaiveDate,
    from: TripEnd,
    to: TripEnd,
    /// When the appointment starts. Null on the way home.
    #[schema(required)]
    due: Option<DateTime<Utc>>,
    /// Null, like `arrive_at` and `chosen`, when no allowed way exists.
    #[schema(required)]
    leave_by: Option<DateTime<Utc>>,
    #[schema(required)]
    arrive_at: Option<DateTime<Utc>>,
    late_s: i64,
    #[schema(required)]
    chosen: Option<TripOption>,
    /// Best first. Their legs are straight lines.
    alternatives: Vec<TripOption>,
    pick: TripPick,
    #[schema(required)]
    pin_problem: Option<PinProblem>,
    /// An earlier leave-by, which passed without the person leaving.
    #[schema(required)]
    missed: Option<DateTime<Utc>>,
}

impl PlannedTrip {
    fn new(date: NaiveDate, trip: &planning::Trip) -> Self {
        Self {
            id: trip.id.to_string(),
            date,
            from: (&trip.from).into(),
            to: (&trip.to).into(),
            due: trip.due,
            leave_by: trip.leave_by(),
            arrive_at: trip.chosen.as_ref().map(|option| option.itinerary.arrive_at),
            late_s: trip.late_s(),
            chosen: trip.chosen.as_ref().map(Into::into),
            alternatives: each(&trip.alternatives),
            pick: trip.pick.into(),
            pin_problem: trip.pin_problem.map(Into::into),
            missed: trip.missed,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct TripOption {
    id: String,
    mode: TravelMode,
    itinerary: Itinerary,
    /// After the person's tickets. Null when unknown.
    #[schema(required)]
    cost: Option<Money>,
    /// The traveller's share. Null when unknown.
    #[schema(required)]
    co2_g: Option<f64>,
    reasons_for: Vec<TripReason>,
    reasons_against: Vec<TripReason>,
}

impl From<&planning::TripOption> for TripOption {
    fn from(option: &planning::TripOption) -> Self {
        let reasons =
            |against| each(option.reasons.iter().copied().filter(|reason| reason.discourages() == against));
        Self {
            id: option.id.clone(),
            mode: option.mode.into(),
            itinerary: (&option.itinerary).into(),
            cost: option.cost.as_ref().map(Into::into),
            co2_g: option.co2_g.map(f64::round),
            reasons_for: reasons(false),
            reasons_against: reasons(true),
        }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize, ToSchema)]
pub struct WarnedOf {
    id: String,
    title: String,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, ToSchema)]
pub struct Warning {
    /// `overlap`, `unreachable`, `not_early`, `no_way_home`, `break_shortened`, `break_lost`, `vehicle_stranded`,
    /// `pin_broken` or `too_many_appointments`.
    code: String,
    date: NaiveDate,
    /// Of an overlap, the primary is first. Of what is unreachable, it is first and the one before it second.
    appointments: Vec<WarnedOf>,
    /// How long the overlap is, how late the arrival, or how much less early. Absent if there is no way at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    by_s: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    break_name: Option<String>,
    /// What is left of a shortened break.
    #[serde(skip_serializing_if = "Option::is_none")]
    length_s: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vehicle: Option<TravelMode>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pin_problem: Option<PinProblem>,
}

impl Warning {
    fn new(plan: &DayPlan, warning: &planning::Warning) -> Self {
        let named = |id| {
            let title = plan.entries.iter().find(|entry| entry.id == id).map(|entry| entry.title.clone());
            WarnedOf { id: id.to_string(), title: title.unwrap_or_default() }
        };
        let plain = Self {
            code: warning.code().into(),
            date: warning.date,
            appointments: warning.occurrences().into_iter().map(named).collect(),
            break_name: warning.break_name().map(Into::into),
            ..Self::default()
        };
        match warning.problem {
            Problem::Overlap { overlap_s: by_s, .. } | Problem::NotEarly { short_s: by_s, .. } => {
                Self { by_s: Some(by_s), ..plain }
            }
            Problem::Unreachable { late_s, .. } => Self { by_s: late_s, ..plain },
            Problem::BreakShortened { length_s, .. } => Self { length_s: Some(length_s), ..plain },
            Problem::VehicleStranded { vehicle } => Self { vehicle: Some(vehicle.into()), ..plain },
            Problem::PinBroken { why, .. } => Self { pin_problem: Some(why.into()), ..plain },
            Problem::NoWayHome { .. } | Problem::BreakLost { .. } | Problem::TooManyAppointments { .. } => {
                plain
            }
        }
    }

    pub fn all(consequences: &Consequences) -> Vec<Self> {
        let shown = |warning: &planning::Warning| {
            Some(Self::new(
                &consequences.days.iter().find(|day| day.plan.date == warning.date)?.plan,
                warning,
            ))
        };
        consequences.warnings.iter().filter_map(shown).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct Warnings {
    /// Those that the write has caused.
    pub warnings: Vec<Warning>,
}

#[derive(Deserialize, ToSchema)]
pub struct TripChoice {
    /// The `id` of one of the trip's options.
    pub option: String,
    /// It then holds even when it no longer works, with a warning.
    pub pinned: Option<bool>,
}
