//! The cheapest way to pay for a journey's rides, by GTFS fares v1.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use waymeet_domain::journey::Money;

use crate::timetable::Timetable;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tariff {
    pub feed: u32,
    pub agency: Option<u32>,
    pub price: f64,
    pub currency: String,
    /// Unlimited when `None`.
    pub transfers: Option<u32>,
    pub valid_s: Option<u32>,
    /// Valid everywhere when `None`.
    pub rules: Option<Vec<TariffRule>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TariffRule {
    pub route: Option<u32>,
    pub origin: Option<String>,
    pub destination: Option<String>,
    pub contains: Option<String>,
}

pub(crate) struct PaidRide<'a> {
    pub route: u32,
    pub boards_at: i64,
    /// Of each stop from boarding to alighting.
    pub zones: Vec<Option<&'a str>>,
}

/// `None` unless tickets in one currency cover every ride.
pub(crate) fn cheapest(timetable: &Timetable, rides: &[PaidRide]) -> Option<Money> {
    // The cheapest way to pay for the first so many rides.
    let mut paid: Vec<Option<(f64, Option<&str>)>> = vec![Some((0.0, None))];
    for end in 1..=rides.len() {
        let totals = paid.iter().enumerate().filter_map(|(start, paid)| Some((start, (*paid)?))).flat_map(
            |(start, (amount, currency))| {
                let tariffs = timetable.tariffs.iter();
                tariffs
                    .filter(move |it| currency.is_none_or(|currency| currency == it.currency))
                    .filter(move |it| it.covers(timetable, &rides[start..end]))
                    .map(move |it| (amount + it.price, Some(it.currency.as_str())))
            },
        );
        let best = totals.min_by(|one, other| one.0.total_cmp(&other.0));
        paid.push(best);
    }
    let (amount, currency) = paid.pop()??;
    Some(Money { amount: (amount * 1e4).round() / 1e4, currency: currency.map(str::to_owned) })
}

impl Tariff {
    fn covers(&self, timetable: &Timetable, rides: &[PaidRide]) -> bool {
        let (Some(first), Some(last)) = (rides.first(), rides.last()) else { return false };
        let is_ours = |ride: &PaidRide| {
            let route = &timetable.routes[ride.route as usize];
            route.feed == self.feed && (self.agency.is_none() || self.agency == route.agency_index)
        };
        let ends = [first.zones.first(), last.zones.last()].map(|zone| zone.copied().flatten());
        rides.iter().all(is_ours)
            && self.transfers.is_none_or(|allowed| rides.len() - 1 <= allowed as usize)
            && self.valid_s.is_none_or(|valid_s| last.boards_at - first.boards_at <= i64::from(valid_s))
            && self.rules.as_ref().is_none_or(|rules| rules_allow(rules, rides, ends))
    }
}

fn rules_allow(rules: &[TariffRule], rides: &[PaidRide], [origin, destination]: [Option<&str>; 2]) -> bool {
    let matches = |wanted: &Option<String>, zone| wanted.is_none() || wanted.as_deref() == zone;
    let on_route = |rule: &TariffRule, ride: &PaidRide| rule.route.is_none_or(|route| route == ride.route);
    let between_ends =
        || rules.iter().filter(|it| matches(&it.origin, origin) && matches(&it.destination, destination));
    if !rides.iter().all(|ride| between_ends().any(|rule| on_route(rule, ride))) {
        return false;
    }
    let applying = between_ends().filter(|rule| rides.iter().any(|ride| on_route(rule, ride)));
    let listed: BTreeSet<&str> = applying.filter_map(|rule| rule.contains.as_deref()).collect();
    listed.is_empty()
        || listed == rides.iter().flat_map(|ride| ride.zones.iter().flatten().copied()).collect()
}
