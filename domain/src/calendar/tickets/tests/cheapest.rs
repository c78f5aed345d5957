//! Compares recommendations with trying every way to share the rides out among the tickets.

use proptest::{collection::vec, option, prelude::*};

use super::*;

const UNKNOWN: f64 = 1e6;

fn validity() -> impl Strategy<Value = Validity> {
    prop_oneof![
        Just(Validity::Single),
        (2..5u16).prop_map(|count| Validity::Rides { count }),
        (1..20u16).prop_map(|hours| Validity::Minutes { minutes: hours * 60 }),
        (1..4u16).prop_map(|days| Validity::Days { days }),
        Just(Validity::Season { first_day: date("03-28"), last_day: date("03-29") }),
    ]
}

fn time() -> impl Strategy<Value = Time> {
    (0..32i64).prop_map(|step| at("03-27 00:00") + TimeDelta::hours(step * 3))
}

fn ticket_type() -> impl Strategy<Value = TicketType> {
    (1..12u8, validity(), prop::sample::subsequence(vec![Vehicle::Bus, Vehicle::Tram, Vehicle::Rail], 0..3))
        .prop_map(|(price, validity, vehicles)| TicketType { vehicles, ..on_sale(price.into(), validity) })
}

fn any_ride() -> impl Strategy<Value = Ride> {
    (
        time(),
        option::weighted(0.85, 0..8u8),
        prop::sample::select(vec![Vehicle::Bus, Vehicle::Tram, Vehicle::Rail]),
    )
        .prop_map(|(at, fare, vehicle)| Ride { vehicle: Some(vehicle), ..ride(at, fare.map(f64::from)) })
}

/// How many such tickets the rides take. `None` if one of them is not covered.
fn tickets_needed(terms: &Terms, rides: &[&Ride]) -> Option<usize> {
    let mut times = Vec::new();
    for ride in rides {
        terms.coverage.includes(ride).then(|| times.push(ride.at))?;
    }
    times.sort();
    let day = |at: Time| at.with_timezone(&ZONE).date_naive();
    match terms.validity {
        Validity::Single => {}
        Validity::Rides { count } => times.truncate(rides.len().div_ceil(count.into())),
        Validity::Minutes { minutes } => {
            times.dedup_by(|next, first| (*next - *first).num_minutes() < minutes.into())
        }
        Validity::Days { days } => {
            times.dedup_by(|next, first| (day(*next) - day(*first)).num_days() < days.into())
        }
        Validity::Season { first_day, last_day } => {
            times.iter().all(|at| (first_day..=last_day).contains(&day(*at))).then(|| times.truncate(1))?;
        }
    }
    Some(times.len())
}

fn is_enough(ticket: &Ticket, rides: &[&Ride]) -> bool {
    rides.iter().all(|ride| ticket.covers(ride))
        && tickets_needed(&ticket.terms, rides).is_some_and(|count| count <= 1)
}

fn own_fare(ride: &Ride) -> f64 {
    ride.fare.as_ref().map_or(UNKNOWN, |fare| fare.amount)
}

fn brute_force(catalogue: &Catalogue, wallet: &Wallet, rides: &[Ride]) -> f64 {
    let subsets: Vec<Vec<_>> = (0..1usize << rides.len())
        .map(|set| {
            rides.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1).map(|(_, ride)| ride).collect()
        })
        .collect();
    let mut best: Vec<f64> = subsets.iter().map(|rides| rides.iter().copied().map(own_fare).sum()).collect();
    let mut allow = |price: &dyn Fn(&[&Ride]) -> Option<f64>| {
        let before = best.clone();
        for (share, price) in subsets.iter().enumerate().filter_map(|(set, rides)| Some((set, price(rides)?)))
        {
            for rest in (0..subsets.len()).filter(|rest| rest & share == 0) {
                best[rest | share] = best[rest | share].min(before[rest] + price);
            }
        }
    };
    for (id, _) in catalogue.ticket_types() {
        let terms = catalogue.terms(id).unwrap();
        allow(&|rides| Some(tickets_needed(&terms, rides)? as f64 * terms.price.amount));
    }
    for (_, ticket) in wallet.tickets() {
        allow(&|rides| is_enough(ticket, rides).then_some(0.0));
    }
    best[subsets.len() - 1]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(500))]

    #[test]
    fn the_recommendation_is_valid_and_none_is_cheaper(
        types in vec(ticket_type(), 0..6),
        held in vec((validity(), option::weighted(0.3, time())), 0..3),
        rides in vec(any_ride(), 0..9),
    ) {
        let (catalogue, wallet) = (catalogue(types), wallet(held));
        let result = recommend(&catalogue, &wallet, &rides, ZONE).unwrap();
        let chosen = |places: &[usize]| Vec::from_iter(places.iter().map(|place| &rides[*place]));
        let mut listed = [result.own_fare.clone(), result.unknown.clone()].concat();
        let mut cost: f64 = chosen(&listed).into_iter().map(own_fare).sum();
        for purchase in &result.buy {
            let terms = catalogue.terms(purchase.ticket_type).unwrap();
            prop_assert_eq!(tickets_needed(&terms, &chosen(&purchase.rides)), Some(1));
            cost += terms.price.amount;
            listed.extend(&purchase.rides);
        }
        for held in &result.held {
            prop_assert!(is_enough(wallet.ticket(held.ticket).unwrap(), &chosen(&held.rides)));
            prop_assert_eq!(result.held.iter().filter(|other| other.ticket == held.ticket).count(), 1);
            listed.extend(&held.rides);
        }
        listed.sort();
        prop_assert_eq!(listed, Vec::from_iter(0..rides.len()));
        prop_assert!(result.exact);
        prop_assert_eq!(cost, brute_force(&catalogue, &wallet, &rides));
        let total: f64 = result.totals.iter().map(|total| total.cost.amount).sum();
        prop_assert_eq!(total, cost % UNKNOWN);
    }
}
