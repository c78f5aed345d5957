//! One result of a search, with what it costs this person and whether their preferences allow it.

use chrono::TimeDelta;
use chrono_tz::Tz;

use super::{
    ModeLimit, Preferences, Surroundings,
    clock::Span,
    day::fingerprint,
    preferences::{includes, is_timetabled},
};
use crate::{
    Time,
    calendar::Details,
    journey::{Itinerary, Leg, LegMode, Mode, Money, Vehicle},
    text,
};

pub(super) struct Way {
    pub id: String,
    pub mode: Mode,
    pub itinerary: Itinerary,
    pub cost: Option<Money>,
    pub co2_g: Option<f64>,
    pub is_hit_by_strike: bool,
}

impl Way {
    pub fn of(
        mode: Mode,
        itinerary: Itinerary,
        details: &Details,
        preferences: &Preferences,
        around: &impl Surroundings,
    ) -> Self {
        let mut cost = around.cost(&itinerary).filter(|cost| cost.amount.is_finite());
        if let Some(rate) = preferences.car_cost_per_km.as_ref().filter(|_| mode == Mode::Car) {
            cost = with_running_cost(cost, rate, itinerary.distance_m);
        }
        let sharers = if is_car(mode) { 1.0 + f64::from(details.passengers) } else { 1.0 };
        Self {
            id: id(mode, &itinerary),
            mode,
            cost,
            co2_g: itinerary.co2_g.map(|grams| grams / sharers),
            is_hit_by_strike: is_timetabled(mode) && around.is_hit_by_strike(&itinerary),
            itinerary,
        }
    }

    pub fn span(&self) -> Span {
        self.itinerary.depart_at..self.itinerary.arrive_at
    }

    pub fn duration(&self) -> TimeDelta {
        self.itinerary.arrive_at - self.itinerary.depart_at
    }

    pub fn is_allowed(&self, span: &Span, preferences: &Preferences, zone: Tz) -> bool {
        let is_member =
            |operator: &str| preferences.memberships.iter().any(|it| text::fold(it) == text::fold(operator));
        let mut rentals = self.itinerary.legs.iter().filter_map(|leg| leg.rental.as_ref());
        rentals.all(|rental| is_member(&rental.operator))
            && preferences.max_m(Mode::Walk).is_none_or(|max_m| self.itinerary.walk_m <= max_m)
            && preferences.limits.iter().all(|limit| self.keeps(limit, span, zone))
    }

    /// A limit on buses or trains also holds for those rides within a transit trip.
    fn keeps(&self, limit: &ModeLimit, span: &Span, zone: Tz) -> bool {
        let (distance_m, spans) = if includes(limit.mode, self.mode) {
            (self.itinerary.distance_m, vec![span.clone()])
        } else {
            let rides = || self.itinerary.legs.iter().filter(|leg| ride_mode(leg) == Some(limit.mode));
            (
                rides().map(|leg| leg.distance_m).sum(),
                rides().map(|leg| leg.depart_at..leg.arrive_at).collect(),
            )
        };
        spans.is_empty()
            || (limit.min_m.is_none_or(|min_m| distance_m >= min_m.into())
                && limit.max_m.is_none_or(|max_m| distance_m <= max_m.into())
                && !limit.forbidden.iter().any(|hours| spans.iter().any(|span| hours.touch(span, zone))))
    }

    pub fn leaving_at(&self, time: Time) -> Itinerary {
        let mut itinerary = self.itinerary.clone();
        let by = time - itinerary.depart_at;
        itinerary.depart_at += by;
        itinerary.arrive_at += by;
        for leg in &mut itinerary.legs {
            leg.depart_at += by;
            leg.arrive_at += by;
        }
        itinerary
    }
}

pub(super) fn is_car(mode: Mode) -> bool {
    matches!(mode, Mode::Car | Mode::Taxi | Mode::SharedCar)
}

/// Drops what only a map needs, which is most of an itinerary's size.
pub(super) fn straighten(itinerary: &mut Itinerary) {
    for leg in &mut itinerary.legs {
        leg.geometry = vec![leg.from.point, leg.to.point];
        leg.intermediate_stops = Vec::new();
    }
}

fn id(mode: Mode, itinerary: &Itinerary) -> String {
    let runs: String =
        itinerary.rides().map(|(_, run)| format!("{} {};", run.trip_id, run.starts_at.timestamp())).collect();
    let name = match mode {
        Mode::Transit | Mode::Bus | Mode::Train => {
            return format!("transit-{:016x}", fingerprint(runs.as_bytes()));
        }
        Mode::Walk => "walk",
        Mode::Bike => "bike",
        Mode::Car => "car",
        Mode::Motorbike => "motorbike",
        Mode::Taxi => "taxi",
        Mode::SharedBike => "shared_bike",
        Mode::SharedScooter => "shared_scooter",
        Mode::SharedCar => "shared_car",
    };
    name.to_owned()
}

fn ride_mode(leg: &Leg) -> Option<Mode> {
    match leg.mode {
        LegMode::Transit(Vehicle::Bus | Vehicle::Coach) => Some(Mode::Bus),
        LegMode::Transit(Vehicle::Rail | Vehicle::Metro | Vehicle::Tram) => Some(Mode::Train),
        _ => None,
    }
}

/// Adds to what else is known, such as parking. Two currencies make an unknown sum.
fn with_running_cost(other: Option<Money>, rate: &Money, distance_m: f64) -> Option<Money> {
    let other = other.unwrap_or(Money::FREE);
    if other.currency.is_some() && rate.currency.is_some() && other.currency != rate.currency {
        return None;
    }
    let running = (rate.amount * distance_m / 10.0).round() / 100.0;
    Some(Money { amount: other.amount + running, currency: other.currency.or(rate.currency.clone()) })
}
