//! Filtering and sorting options. An unknown fare or CO2 figure passes no limit on it and sorts last.

use super::Itinerary;
use crate::{Invalid, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Departure,
    Arrival,
    Duration,
    Walking,
    UnshelteredWalking,
    Fare,
    Co2,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ranking {
    pub order: Option<Order>,
    pub earliest_departure: Option<Time>,
    pub latest_arrival: Option<Time>,
    pub max_unsheltered_walk_m: Option<f64>,
    pub max_fare: Option<f64>,
    pub max_co2_g: Option<f64>,
}

fn measure(option: &Itinerary, order: Order) -> Option<f64> {
    match order {
        Order::Departure => Some(option.depart_at.timestamp() as f64),
        Order::Arrival => Some(option.arrive_at.timestamp() as f64),
        Order::Duration => Some((option.arrive_at - option.depart_at).num_seconds() as f64),
        Order::Walking => Some(option.walk_m),
        Order::UnshelteredWalking => Some(option.unsheltered_walk_m),
        Order::Fare => option.fare.as_ref().map(|fare| fare.amount),
        Order::Co2 => option.co2_g,
    }
}

impl Ranking {
    fn limits(&self) -> [(&'static str, Order, Option<f64>); 3] {
        [
            ("max_unsheltered_walk_m", Order::UnshelteredWalking, self.max_unsheltered_walk_m),
            ("max_fare", Order::Fare, self.max_fare),
            ("max_co2_g", Order::Co2, self.max_co2_g),
        ]
    }

    pub fn checked(self) -> Result<Self, Invalid> {
        match self.limits().into_iter().find(|(.., limit)| limit.is_some_and(|limit| limit < 0.0)) {
            Some((field, ..)) => Err(Invalid::new(field, "must be zero or more")),
            None => Ok(self),
        }
    }

    /// Ties keep the order that they came in.
    pub fn apply(&self, options: &mut Vec<Itinerary>) {
        options.retain(|option| {
            let is_within = |(_, order, limit): (_, _, Option<f64>)| {
                limit.is_none_or(|limit| measure(option, order).is_some_and(|value| value <= limit))
            };
            self.limits().into_iter().all(is_within)
                && self.earliest_departure.is_none_or(|earliest| option.depart_at >= earliest)
                && self.latest_arrival.is_none_or(|latest| option.arrive_at <= latest)
        });
        if let Some(order) = self.order {
            let key = |option: &Itinerary| measure(option, order).unwrap_or(f64::INFINITY);
            options.sort_by(|one, other| key(one).total_cmp(&key(other)));
        }
    }
}
