//! Matches rides with the tickets that could pay for them.

use std::collections::BTreeSet;

use chrono_tz::Tz;

use super::{
    Ride, Terms, Ticket, Validity,
    cheapest::{Grant, Offer},
    price::{self, Units},
};
use crate::{TicketId, TicketTypeId, Time};

#[derive(Clone, Copy)]
pub enum Source<'a> {
    OnSale(TicketTypeId, &'a Terms),
    Held(TicketId, &'a Ticket),
}

/// A ride, with the tickets that are good for it.
pub struct Need {
    pub ride: usize,
    pub at: Time,
    pub currency: Option<String>,
    pub fare: Option<Units>,
    pub sources: BTreeSet<usize>,
}

impl<'a> Source<'a> {
    fn covers(self, ride: &Ride, zone: Tz) -> bool {
        match self {
            Self::Held(_, ticket) => ticket.covers(ride),
            Self::OnSale(_, terms) => {
                terms.coverage.includes(ride)
                    && terms.validity.period(ride.at, zone).is_none_or(|period| period.contains(&ride.at))
            }
        }
    }

    fn currency(self) -> Option<&'a String> {
        match self {
            Self::OnSale(_, terms) => terms.price.currency.as_ref(),
            Self::Held(..) => None,
        }
    }

    pub fn is_running_pass(self) -> bool {
        matches!(self, Self::Held(_, ticket) if ticket.is_running_pass())
    }

    /// Its price, if it is the kind of ticket bought for one journey.
    pub fn single_price(self) -> Option<Units> {
        let Self::OnSale(_, terms) = self else { return None };
        matches!(terms.validity, Validity::Single | Validity::Minutes { .. })
            .then(|| price::units(&terms.price))
    }

    pub fn offer(self, index: usize, needs: &[&Need], zone: Tz) -> Offer {
        let (price, validity, rides, zone) = match self {
            Self::OnSale(_, terms) => {
                (price::units(&terms.price), terms.validity, terms.validity.rides(), zone)
            }
            Self::Held(_, ticket) => (0, ticket.terms.validity, ticket.rides_left(), ticket.zone),
        };
        let end = |first: &&Need| {
            let period = validity.period(first.at, zone);
            needs.partition_point(|need| period.as_ref().is_none_or(|period| need.at < period.end))
        };
        Offer {
            price,
            fits: needs.iter().map(|need| need.sources.contains(&index)).collect(),
            grant: rides.map_or_else(|| Grant::Until(needs.iter().map(end).collect()), Grant::Rides),
            once: matches!(self, Self::Held(..)),
        }
    }
}

impl Need {
    pub fn new(index: usize, ride: &Ride, sources: &[Source], zone: Tz) -> Self {
        let fare = price::known(ride.fare.as_ref());
        let units = fare.as_ref().map(price::units);
        let is_good = |source: &usize| units != Some(0) && sources[*source].covers(ride, zone);
        let good: BTreeSet<_> = (0..sources.len()).filter(is_good).collect();
        let sold_in = || good.iter().find_map(|source| sources[*source].currency()).cloned();
        let currency = fare.and_then(|fare| fare.currency).or_else(sold_in);
        Self { ride: index, at: ride.at, currency, fare: units, sources: good }
    }
}

/// Without exchange rates, a ticket competes only for rides in one currency. False if that ruled any out.
pub fn keep_currencies_apart(needs: &mut [Need], sources: &[Source]) -> bool {
    let mut untouched = true;
    for (index, source) in sources.iter().enumerate().filter(|(_, source)| !source.is_running_pass()) {
        let mut currency = source.currency().cloned();
        for need in needs.iter_mut().filter(|need| need.currency.is_some()) {
            if !need.sources.contains(&index) {
                continue;
            }
            currency = currency.or_else(|| need.currency.clone());
            if need.currency != currency {
                need.sources.remove(&index);
                untouched = false;
            }
        }
    }
    untouched
}

/// Rides that share no ticket are searched apart. Each group has its sources, and its rides in time order.
pub fn independent_groups(needs: Vec<&Need>) -> Vec<(Vec<usize>, Vec<&Need>)> {
    let mut groups = Vec::<(BTreeSet<usize>, Vec<&Need>)>::new();
    for need in needs.into_iter().filter(|need| !need.sources.is_empty()) {
        let mut joined = (need.sources.clone(), vec![need]);
        for (sources, needs) in groups.extract_if(.., |(sources, _)| !sources.is_disjoint(&need.sources)) {
            joined.0.extend(sources);
            joined.1.extend(needs);
        }
        groups.push(joined);
    }
    for (_, needs) in &mut groups {
        needs.sort_by_key(|need| (need.at, need.ride));
    }
    groups.into_iter().map(|(sources, needs)| (Vec::from_iter(sources), needs)).collect()
}
