//! Which tickets to buy for planned rides.

use std::collections::{BTreeMap, BTreeSet};

use chrono_tz::Tz;

use super::{
    Catalogue, Ride, Ticket, Wallet,
    cheapest::{UNKNOWN_FARE, cheapest},
    local,
    need::{Need, Source, independent_groups, keep_currencies_apart},
    price::{self, Units},
};
use crate::{Invalid, TicketId, TicketTypeId, Time, journey::Money};

pub const MAX_RIDES: usize = 500;

/// Rides are named by their place in the list given, and each is in exactly one of the four lists.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recommendation {
    /// In the order in which they are needed.
    pub buy: Vec<Purchase>,
    pub held: Vec<HeldUse>,
    pub own_fare: Vec<usize>,
    /// No ticket covers them and their fare is unknown, so the totals leave them out.
    pub unknown: Vec<usize>,
    /// One for each currency.
    pub totals: Vec<Total>,
    /// Whether nothing cheaper exists. If not, it is still no dearer than single fares.
    pub exact: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Purchase {
    pub ticket_type: TicketTypeId,
    pub name: String,
    pub price: Money,
    pub checkout_url: Option<String>,
    /// Its first ride: buy it by then, and start it then.
    pub needed_at: Time,
    pub rides: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HeldUse {
    pub ticket: TicketId,
    pub rides: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Total {
    pub cost: Money,
    /// Against paying for each ride alone. `None` when some ride has no single fare.
    pub saving: Option<Money>,
}

pub fn recommend(
    catalogue: &Catalogue,
    wallet: &Wallet,
    rides: &[Ride],
    zone: Tz,
) -> Result<Recommendation, Invalid> {
    let on_sale = catalogue.ticket_types().map(|(id, _)| id).collect();
    recommend_among(catalogue, on_sale, wallet.tickets().collect(), rides, zone)
}

pub(super) fn recommend_among(
    catalogue: &Catalogue,
    on_sale: Vec<TicketTypeId>,
    held: Vec<(TicketId, &Ticket)>,
    rides: &[Ride],
    zone: Tz,
) -> Result<Recommendation, Invalid> {
    if rides.len() > MAX_RIDES {
        return Err(Invalid::new("rides", format!("must be at most {MAX_RIDES}; choose a shorter period")));
    }
    rides.iter().try_for_each(|ride| local::checked_time("rides.at", ride.at).map(drop))?;
    let terms: Vec<_> = on_sale.into_iter().filter_map(|id| Some((id, catalogue.terms(id).ok()?))).collect();
    let held = held.into_iter().map(|(id, ticket)| Source::Held(id, ticket));
    let sources: Vec<_> = held.chain(terms.iter().map(|(id, terms)| Source::OnSale(*id, terms))).collect();
    let mut needs: Vec<_> =
        rides.iter().enumerate().map(|(at, ride)| Need::new(at, ride, &sources, zone)).collect();
    needs.sort_by_key(|need| need.at);
    let exact = keep_currencies_apart(&mut needs, &sources);

    let mut result = Recommendation { exact, ..Recommendation::default() };
    let mut paid = BTreeMap::<usize, Vec<usize>>::new();
    let mut open = Vec::new();
    for need in &needs {
        match need.sources.iter().find(|source| sources[**source].is_running_pass()) {
            Some(pass) => paid.entry(*pass).or_default().push(need.ride),
            None => open.push(need),
        }
    }
    let mut taken: Vec<_> = paid.into_iter().collect();
    for (used, group) in independent_groups(open) {
        let offers: Vec<_> =
            used.iter().map(|source| sources[*source].offer(*source, &group, zone)).collect();
        let fares: Vec<_> = group.iter().map(|need| need.fare.unwrap_or(UNKNOWN_FARE)).collect();
        let plan = cheapest(&fares, &offers, rides.len());
        result.exact &= plan.exact;
        let named = |places: Vec<usize>| places.into_iter().map(|place| group[place].ride).collect();
        taken.extend(plan.taken.into_iter().map(|(offer, places)| (used[offer], named(places))));
    }
    taken.sort_by_key(|(_, covered)| rides[covered[0]].at);

    let covered: BTreeSet<_> = taken.iter().flat_map(|(_, covered)| covered).copied().collect();
    for need in needs.iter().filter(|need| !covered.contains(&need.ride)) {
        if need.fare.is_some() { &mut result.own_fare } else { &mut result.unknown }.push(need.ride);
    }
    for (source, covered) in taken {
        match sources[source] {
            Source::Held(ticket, _) => result.held.push(HeldUse { ticket, rides: covered }),
            Source::OnSale(ticket_type, terms) => result.buy.push(Purchase {
                ticket_type,
                name: terms.name.clone(),
                price: terms.price.clone(),
                checkout_url: catalogue.checkout_url(ticket_type).map(str::to_owned),
                needed_at: rides[covered[0]].at,
                rides: covered,
            }),
        }
    }
    result.totals = totals(&result, &needs, &sources);
    Ok(result)
}

fn totals(result: &Recommendation, needs: &[Need], sources: &[Source]) -> Vec<Total> {
    let currencies: BTreeSet<_> = needs.iter().map(|need| &need.currency).filter(|it| it.is_some()).collect();
    let total = |currency: &Option<String>| {
        let needs = needs.iter().filter(|need| need.currency == *currency);
        let fares =
            needs.clone().filter(|need| result.own_fare.contains(&need.ride)).filter_map(|need| need.fare);
        let prices = result.buy.iter().map(|it| &it.price).filter(|price| price.currency == *currency);
        let cost: Units = fares.chain(prices.map(price::units)).sum();
        let alone = |need: &Need| {
            need.sources.iter().filter_map(|source| sources[*source].single_price()).chain(need.fare).min()
        };
        let singles: Option<Units> = needs.map(alone).sum();
        let money = |units| price::money(units, currency.clone());
        Total { cost: money(cost), saving: singles.map(|singles| money(singles - cost)) }
    };
    currencies.into_iter().map(total).collect()
}
