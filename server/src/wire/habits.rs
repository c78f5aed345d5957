//! The weekly report.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::{calendar::habits, journey};

use super::{
    each,
    itinerary::{LegMode, Money, VehicleKind},
};

#[derive(Deserialize, ToSchema)]
pub struct HabitSwitch {
    /// Switching off forgets every recorded day.
    pub on: bool,
}

#[derive(Serialize, ToSchema)]
pub struct HabitReport {
    pub on: bool,
    pub week: HabitWeek,
    pub week_before: HabitWeek,
}

#[derive(Serialize, ToSchema)]
pub struct HabitWeek {
    monday: NaiveDate,
    days_recorded: usize,
    trips: usize,
    travel_s: u64,
    /// One for each currency.
    costs: Vec<Money>,
    /// Trips that `costs` leaves out.
    unknown_costs: usize,
    by_mode: Vec<ModeUse>,
    /// Of the modes that have a factor.
    co2_g: f64,
    on_time: usize,
    late: usize,
    /// Arrivals that no fix shows.
    unknown_arrivals: usize,
    #[schema(required)]
    median_late_s: Option<i64>,
    breaks_lost: u32,
    breaks_shortened: u32,
}

#[derive(Serialize, ToSchema)]
pub struct ModeUse {
    mode: LegMode,
    /// Set for `transit`.
    #[schema(required)]
    vehicle: Option<VehicleKind>,
    travel_s: u64,
    distance_m: f64,
    #[schema(required)]
    co2_g: Option<f64>,
}

impl From<habits::ModeUse> for ModeUse {
    fn from(habits::ModeUse { mode, travel_s, distance_m, co2_g }: habits::ModeUse) -> Self {
        let vehicle = if let journey::LegMode::Transit(vehicle) = mode { Some(vehicle.into()) } else { None };
        Self {
            mode: mode.into(),
            vehicle,
            travel_s,
            distance_m: distance_m.round(),
            co2_g: co2_g.map(f64::round),
        }
    }
}

impl From<habits::Week> for HabitWeek {
    fn from(week: habits::Week) -> Self {
        Self {
            monday: week.monday,
            days_recorded: week.days_recorded,
            trips: week.trips,
            travel_s: week.travel_s,
            costs: each(&week.costs),
            unknown_costs: week.unknown_costs,
            by_mode: each(week.by_mode),
            co2_g: week.co2_g.round(),
            on_time: week.punctuality.on_time,
            late: week.punctuality.late,
            unknown_arrivals: week.punctuality.unknown,
            median_late_s: week.punctuality.median_late_s,
            breaks_lost: week.breaks_lost,
            breaks_shortened: week.breaks_shortened,
        }
    }
}
