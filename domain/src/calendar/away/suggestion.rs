//! Ways to make a trip, estimated from the distance alone: we have no long-distance timetables.

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;

use super::TripOffer;
use crate::{
    Time,
    calendar::{
        LongHaul,
        tickets::{Catalogue, Checkout, OperatorKind, local},
    },
    journey::{LegMode, Vehicle, emissions},
};

const MIN_FLIGHT_M: f64 = 400_000.0;
const MAX_OVERLAND_M: f64 = 1_500_000.0;
const ARRIVE_BEFORE: TimeDelta = TimeDelta::minutes(45);
const LEAVE_AFTER: TimeDelta = TimeDelta::minutes(30);
const EARLIEST_START_HOUR: i64 = 6;
const EVENING_ARRIVAL_HOUR: i64 = 20;
const MORNING_RETURN_HOUR: i64 = 9;
pub(super) const MAX_NIGHTS: usize = 366;

#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    pub by: LongHaul,
    pub outward: Estimate,
    pub back: Estimate,
    /// The evenings on which lodging is needed.
    pub nights: Vec<NaiveDate>,
    /// For the car, these are for hiring one.
    pub checkouts: Vec<Checkout>,
}

/// One way, door to door. None of it comes from a timetable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub depart_at: Time,
    pub arrive_at: Time,
    pub distance_m: f64,
    /// `None` where we have no factor.
    pub co2_g: Option<f64>,
}

struct Pace {
    /// The way travelled, over the straight line.
    detour: f64,
    km_per_hour: f64,
    /// Getting to the vehicle, waiting, and getting away from it.
    overhead_minutes: f64,
    emits_as: Option<LegMode>,
    sold_by: OperatorKind,
}

fn pace(by: LongHaul) -> Pace {
    let (detour, km_per_hour, overhead_minutes, emits_as, sold_by) = match by {
        LongHaul::Train => (1.2, 120.0, 30.0, Some(LegMode::Transit(Vehicle::Rail)), OperatorKind::Train),
        LongHaul::Coach => (1.25, 70.0, 30.0, Some(LegMode::Transit(Vehicle::Coach)), OperatorKind::Coach),
        LongHaul::Plane => (1.05, 750.0, 180.0, None, OperatorKind::Plane),
        LongHaul::Car => (1.25, 90.0, 10.0, Some(LegMode::Car), OperatorKind::CarHire),
    };
    Pace { detour, km_per_hour, overhead_minutes, emits_as, sold_by }
}

pub(super) fn all(offer: &TripOffer, catalogue: &Catalogue) -> Vec<Suggestion> {
    let is_sensible = |by: &LongHaul| match by {
        LongHaul::Plane => offer.distance_m >= MIN_FLIGHT_M,
        _ => offer.distance_m <= MAX_OVERLAND_M,
    };
    let suggest = |by| {
        let (outward, back) = offer.estimates(by);
        let nights = nights(outward.arrive_at, back.depart_at, offer.zone);
        Suggestion { by, outward, back, nights, checkouts: catalogue.checkouts(pace(by).sold_by) }
    };
    [LongHaul::Train, LongHaul::Coach, LongHaul::Plane, LongHaul::Car]
        .into_iter()
        .filter(is_sensible)
        .map(suggest)
        .collect()
}

pub(super) fn nights(arrival: Time, departure: Time, zone: Tz) -> Vec<NaiveDate> {
    // Whoever arrives in the small hours needs a bed for the night that has begun.
    let evening = |at| local::day_of(at - TimeDelta::hours(EARLIEST_START_HOUR - 2), zone);
    let last = evening(departure);
    evening(arrival).iter_days().take_while(|day| *day < last).take(MAX_NIGHTS).collect()
}

impl TripOffer {
    /// Outward and back.
    pub(super) fn estimates(&self, by: LongHaul) -> (Estimate, Estimate) {
        let pace = pace(by);
        let distance_m = self.distance_m * pace.detour;
        let minutes = pace.overhead_minutes + distance_m / 1000.0 / pace.km_per_hour * 60.0;
        let duration = TimeDelta::minutes((minutes / 5.0).ceil() as i64 * 5);
        let co2_g = pace.emits_as.and_then(|mode| emissions::co2_g(mode, distance_m));
        let leaving = |depart_at| Estimate { depart_at, arrive_at: depart_at + duration, distance_m, co2_g };
        (leaving(self.outward_start(duration)), leaving(self.return_start(duration)))
    }

    fn outward_start(&self, duration: TimeDelta) -> Time {
        let day = local::day_of(self.first_start, self.zone);
        let just_in_time = self.first_start - ARRIVE_BEFORE - duration;
        if just_in_time >= local::at_hour(day, EARLIEST_START_HOUR, self.zone) {
            return just_in_time;
        }
        local::at_hour(local::days_after(day, -1), EVENING_ARRIVAL_HOUR, self.zone) - duration
    }

    /// Straight after the last appointment if that gets home by midnight, or else the next morning.
    fn return_start(&self, duration: TimeDelta) -> Time {
        let at_once = self.last_end + LEAVE_AFTER;
        let day = local::day_of(at_once, self.zone);
        let morning = |day| local::at_hour(day, MORNING_RETURN_HOUR, self.zone);
        if at_once < local::at_hour(day, EARLIEST_START_HOUR, self.zone) {
            morning(day)
        } else if at_once + duration <= local::end_of(day, self.zone) || at_once <= morning(day) {
            at_once
        } else {
            morning(local::days_after(day, 1))
        }
    }
}
