//! Streets with a fixed pace for each mode, and a bus that leaves from anywhere every quarter of an hour.

use std::{cell::RefCell, ops::Range};

use chrono::TimeDelta;

use super::{DATE, Mode, Mode::*, Point, Surroundings, Time};
use crate::journey::{self, Ask, Delay, Itinerary, Leg, LegMode, Line, Money, Rental, Service, When};

const HEADWAY_S: i64 = 900;

pub fn km(east: f64) -> Point {
    Point { lat: 0.0, lon: 0.0 }.offset(0.0, east * 1000.0)
}

pub fn euros(amount: f64) -> Money {
    Money { amount, currency: Some("EUR".into()) }
}

#[derive(Default)]
pub struct Town {
    pub has_no_buses: bool,
    pub has_unknown_fares: bool,
    pub delay_s: i32,
    pub rain: Option<Range<Time>>,
    pub is_on_strike: bool,
    pub habit: Option<Mode>,
    pub asks: RefCell<Vec<Ask>>,
}

impl Town {
    fn bus(&self, mut leg: Leg, when: When, duration: TimeDelta, nth: i64) -> Leg {
        let delay = TimeDelta::seconds(self.delay_s.into());
        let run = match when {
            When::DepartAt(time) => ((time - delay).timestamp() + HEADWAY_S - 1) / HEADWAY_S + nth,
            When::ArriveBy(time) => (time - delay - duration).timestamp() / HEADWAY_S - nth,
        };
        let starts_at = Time::from_timestamp(run * HEADWAY_S, 0).unwrap();
        (leg.depart_at, leg.arrive_at) = (starts_at + delay, starts_at + delay + duration);
        leg.delay = Some(Delay { depart_s: self.delay_s, arrive_s: self.delay_s });
        leg.service = Some(Service {
            line: Line {
                id: "7".into(),
                short_name: "7".into(),
                long_name: String::new(),
                vehicle: journey::Vehicle::Bus,
                color: None,
                text_color: None,
                agency: String::new(),
                agency_id: None,
            },
            trip_id: run.to_string(),
            service_date: DATE,
            starts_at,
            headsign: String::new(),
            headway_s: None,
            wheelchair: None,
        });
        leg
    }
}

impl Surroundings for Town {
    fn options(&self, ask: &Ask) -> Vec<Itinerary> {
        self.asks.borrow_mut().push(ask.clone());
        let mode = ask.means.modes[0];
        let (leg_mode, minutes_per_km) = match mode {
            Walk => (LegMode::Walk, 12.0),
            Bike | SharedBike => (LegMode::Bike, 3.0),
            Car | SharedCar => (LegMode::Car, 2.0),
            Motorbike => (LegMode::Motorbike, 2.0),
            Taxi => (LegMode::Taxi, 2.0),
            Transit | Bus if !self.has_no_buses => (LegMode::Transit(journey::Vehicle::Bus), 4.0),
            _ => return Vec::new(),
        };
        let duration =
            TimeDelta::seconds((ask.from.distance_m(ask.to) * minutes_per_km * 0.06).round() as i64);
        let start = match ask.when {
            When::DepartAt(time) => time,
            When::ArriveBy(time) => time - duration,
        };
        let mut leg = Leg::between(leg_mode, ask.from.into(), ask.to.into(), start, start + duration);
        leg.geometry.insert(1, ask.from.offset(10.0, 0.0));
        leg.rental = matches!(mode, SharedBike | SharedCar).then(|| Rental {
            operator: "Velo".into(),
            url: None,
            available: 1,
        });
        let legs = match mode {
            Transit | Bus => (0..2).map(|nth| self.bus(leg.clone(), ask.when, duration, nth)).collect(),
            _ => vec![leg],
        };
        legs.into_iter().filter_map(|leg| Itinerary::of(vec![leg], None)).collect()
    }

    fn is_rain_likely(&self, _: Point, when: Time) -> bool {
        self.rain.as_ref().is_some_and(|rain| rain.contains(&when))
    }

    fn is_hit_by_strike(&self, _: &Itinerary) -> bool {
        self.is_on_strike
    }

    fn cost(&self, itinerary: &Itinerary) -> Option<Money> {
        match itinerary.legs[0].mode {
            LegMode::Walk | LegMode::Bike => Some(Money::FREE),
            LegMode::Transit(_) if !self.has_unknown_fares => Some(euros(2.0)),
            LegMode::Taxi => Some(euros(15.0)),
            _ => None,
        }
    }

    fn leaning(&self, mode: Mode) -> f64 {
        if self.habit == Some(mode) { 0.9 } else { 0.0 }
    }
}
