use proptest::prelude::*;

use super::*;
use crate::{
    Point,
    journey::{Itinerary, Leg, LegMode, Line, Service},
};

const MONTH: Validity = Validity::Days { days: 30 };

fn walk(time: &str) -> Leg {
    let place = || Point { lat: 45.0, lon: 9.0 }.into();
    Leg::between(LegMode::Walk, place(), place(), at(time), at(time))
}

fn bus(agency: &str, time: &str, fare: Option<f64>) -> Leg {
    let line = Line {
        id: "r7".into(),
        short_name: "7".into(),
        long_name: String::new(),
        vehicle: Vehicle::Bus,
        color: None,
        text_color: None,
        agency: agency.into(),
        agency_id: None,
    };
    let service = Some(Service {
        line,
        trip_id: "t".into(),
        service_date: date("03-02"),
        starts_at: at(time),
        headsign: String::new(),
        headway_s: None,
        wheelchair: None,
    });
    Leg { mode: LegMode::Transit(Vehicle::Bus), service, fare: fare.map(euros), ..walk(time) }
}

fn cost(wallet: &Wallet, rides: &[(&str, Option<f64>)], fare: Option<f64>) -> Option<f64> {
    let legs =
        rides.iter().map(|(agency, fare)| bus(agency, "03-02 08:00", *fare)).chain([walk("03-02 09:00")]);
    wallet.cost(&Itinerary::of(legs.collect(), fare.map(euros)).unwrap()).map(|cost| cost.amount)
}

#[test]
fn covered_legs_cost_nothing_and_the_rest_their_fare() {
    let pass = wallet([(MONTH, Some(at("03-01 12:00")))]);
    assert_eq!(cost(&pass, &[("Metro", None)], None), Some(0.0));
    assert_eq!(cost(&pass, &[("Metro", Some(2.0)), ("Lake", Some(3.0))], Some(5.0)), Some(3.0));
    assert_eq!(cost(&pass, &[("Metro", Some(2.0)), ("Lake", None)], None), None);
    assert_eq!(
        cost(&pass, &[("Metro", Some(2.0)), ("Lake", Some(3.0)), ("Lake", Some(3.0))], Some(5.0)),
        Some(5.0)
    );
    assert_eq!(cost(&pass, &[("Lake", Some(3.0))], Some(2.5)), Some(2.5));
}

#[test]
fn a_single_ticket_pays_for_the_dearest_leg_only() {
    let single = wallet([(Validity::Single, None)]);
    assert_eq!(cost(&single, &[("Metro", Some(2.0)), ("Metro", Some(3.0))], Some(5.0)), Some(2.0));
}

#[test]
fn a_pass_covers_whole_local_days_across_a_clock_change() {
    let pass = wallet([(MONTH, Some(at("03-02 12:00")))]);
    let covered = ["03-01 23:59", "03-02 00:00", "03-31 23:59", "04-01 00:00"]
        .map(|time| pass.covers(&bus("METRO", time, None)));
    assert_eq!(covered, [false, true, true, false]);
    assert!(!pass.covers(&walk("03-05 08:00")));
}

#[test]
fn coverage_can_be_limited_to_vehicles_and_lines() {
    let includes = |vehicle, line: &str| {
        let coverage =
            Coverage { agencies: vec!["Metro".into()], vehicles: vec![vehicle], lines: vec![line.into()] };
        coverage.includes(&ride(at("03-02 08:00"), None))
    };
    assert_eq!(
        [includes(Vehicle::Bus, "7"), includes(Vehicle::Tram, "7"), includes(Vehicle::Bus, "8")],
        [true, false, false]
    );
}

#[test]
fn rides_count_down_a_carnet_and_start_a_timed_ticket() {
    let mut wallet =
        wallet([(Validity::Rides { count: 2 }, None), (Validity::Minutes { minutes: 90 }, None)]);
    for (ticket, time) in [(0, "03-02 08:00"), (0, "03-02 09:00"), (1, "03-02 08:00"), (1, "03-02 09:29")] {
        let events = wallet.count_ride(ticket_id(ticket), at(time)).unwrap();
        commit(&mut wallet, events, at(time));
    }
    for ticket in [0, 1] {
        assert_eq!(refused_field(wallet.count_ride(ticket_id(ticket), at("03-02 09:30"))), "ticket");
    }
    assert_eq!(
        wallet.due(at("06-01 00:00")),
        [0, 1].map(|number| WalletEvent::Dropped { id: ticket_id(number) })
    );
}

#[test]
fn a_bought_ticket_keeps_the_terms_that_it_was_sold_on() {
    let (catalogue, mut wallet, now) =
        (catalogue([on_sale(39.0, MONTH)]), Wallet::default(), at("03-01 10:00"));
    let buy = |wallet: &Wallet| {
        wallet.mark_bought(ticket_id(0), &catalogue, type_id(0), Holding::default(), ZONE, now)
    };
    let events = buy(&wallet).unwrap();
    commit(&mut wallet, events, now);
    assert_eq!(Ok(wallet.ticket(ticket_id(0)).unwrap().terms.clone()), catalogue.terms(type_id(0)));
    assert_eq!(buy(&wallet), Ok(vec![]));
    let events = wallet.remove(ticket_id(0)).unwrap();
    commit(&mut wallet, events, now);
    assert_eq!(wallet, Wallet::default());
}

fn record(validity: Validity, holding: Holding) -> Decision<WalletEvent> {
    Wallet::default().record(ticket_id(0), terms(validity), holding, ZONE, at("03-01 00:00"))
}

#[test]
fn card_numbers_are_refused_however_they_are_spaced() {
    let with = |text: &str| record(MONTH, Holding { reference: Some(text.into()), ..Holding::default() });
    for card in
        ["4111111111111111", "visa 4111-1111-1111-1111 12/28", "3782 822463 10005", "４１１１ 1111 1111 1111"]
    {
        assert_eq!(refused_field(with(card)), "reference");
    }
    for harmless in ["4111111111111112", "PNR X7K2QD", "card ending 1111"] {
        assert!(with(harmless).is_ok());
    }
}

#[test]
fn impossible_holdings_name_their_field() {
    let none = Holding::default;
    assert_eq!(refused_field(record(Validity::Single, Holding { rides_used: 2, ..none() })), "rides_used");
    assert_eq!(refused_field(record(MONTH, Holding { use_by: Some(date("04-01")), ..none() })), "use_by");
    assert_eq!(
        refused_field(record(MONTH, Holding { starts_at: Some(Time::MAX_UTC), ..none() })),
        "starts_at"
    );
}

#[test]
fn longer_passes_remind_earlier_and_short_ones_never() {
    let first_due = |validity| wallet([(validity, Some(at("03-02 12:00")))]).next_due(at("03-02 12:00"));
    let season = Validity::Season { first_day: date("01-01"), last_day: date("12-31") };
    assert_eq!(first_due(season), Some(at("12-24 09:00")));
    assert_eq!(first_due(MONTH), Some(at("03-28 09:00")));
    assert_eq!(first_due(Validity::Days { days: 7 }), Some(at("03-07 09:00")));
    assert_eq!(first_due(Validity::Days { days: 3 }), Some(at("03-04 09:00")));
    assert_eq!(first_due(Validity::Days { days: 1 }), Some(at("03-03 00:00") + TimeDelta::days(90)));
    assert_eq!(first_due(Validity::Single), None);
}

#[test]
fn a_reminder_comes_once_and_again_after_renewal() {
    let (mut wallet, id, now) = (wallet([(MONTH, Some(at("03-02 12:00")))]), ticket_id(0), at("03-28 09:00"));
    assert_eq!(wallet.due(at("04-01 00:00")), []);
    let events = wallet.due(now);
    assert_eq!(events, [WalletEvent::Reminded { id, expires_at: at("04-01 00:00") }]);
    commit(&mut wallet, events, now);
    assert_eq!(wallet.due(now), []);
    let renewed = Holding { starts_at: Some(at("04-01 00:00")), ..Holding::default() };
    let events = wallet.change(id, terms(MONTH), renewed, now).unwrap();
    commit(&mut wallet, events, now);
    assert_eq!(wallet.next_due(now), Some(at("04-27 09:00")));
}

proptest! {
    #[test]
    fn next_due_says_exactly_when_something_is_due(days in 1..200u16, hours in 0..8000i64) {
        let wallet = wallet([(Validity::Days { days }, Some(at("03-02 12:00")))]);
        let now = at("03-02 12:00") + TimeDelta::hours(hours);
        prop_assert_eq!(wallet.next_due(now).unwrap() <= now, !wallet.due(now).is_empty());
    }

    #[test]
    fn tickets_never_make_a_journey_dearer(fares in prop::collection::vec(0..9u8, 1..5), whole in 0..20u8, count in 1..4u16) {
        let rides: Vec<_> = fares.iter().map(|fare| ("Metro", Some(f64::from(*fare)))).collect();
        let left = cost(&wallet([(Validity::Rides { count }, None)]), &rides, Some(whole.into()));
        prop_assert!(left.unwrap() <= whole.into());
    }
}
