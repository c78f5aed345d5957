use chrono::TimeDelta;
use proptest::prelude::*;
use uuid::Uuid;

use super::*;
use crate::{
    AppointmentId, Ledger,
    calendar::{
        Details, LongHaul,
        tickets::{
            Operator, OperatorId,
            tests::{at, date},
        },
    },
};

const MILAN: Point = Point { lat: 45.464, lon: 9.19 };
const MONZA: Point = Point { lat: 45.584, lon: 9.274 };
const TURIN: Point = Point { lat: 45.07, lon: 7.687 };
const ROME: Point = Point { lat: 41.903, lon: 12.496 };

fn venue(name: &str, point: Point) -> Venue {
    Venue { name: name.into(), point: Some(point) }
}

fn occurrence((start, end, details): (Time, Time, Details)) -> Occurrence {
    let appointment = AppointmentId(Uuid::from_u128(start.timestamp() as u128));
    Occurrence { id: OccurrenceId { appointment, slot: None }, start, end, all_day: false, details }
}

fn meeting(point: Point, start: Time) -> Occurrence {
    let details = Details { venue: Some(venue("Office", point)), ..Details::default() };
    occurrence((start, start + TimeDelta::hours(2), details))
}

fn offers(occurrences: &[Occurrence]) -> Vec<TripOffer> {
    offer(occurrences, MILAN, Tz::Europe__Rome, &Catalogue::default())
}

fn offer_for(point: Point, start: &str) -> TripOffer {
    offers(&[meeting(point, at(start))]).remove(0)
}

fn choice(by: LongHaul) -> Choice {
    let titles =
        Titles { outward: "Out".into(), back: "Back".into(), lodging: "Stay".into(), home: "Home".into() };
    Choice { outward: by.into(), back: by.into(), lodging: None, titles }
}

#[test]
fn nearby_days_in_one_town_make_one_trip() {
    let sizes = |plan: &[(Point, &str)]| {
        let meetings: Vec<_> =
            plan.iter().map(|(point, day)| meeting(*point, at(&format!("{day} 11:00")))).collect();
        Vec::from_iter(offers(&meetings).iter().map(|offer| offer.appointments.len()))
    };
    assert_eq!(sizes(&[(MONZA, "03-02")]), [0; 0]);
    assert_eq!(sizes(&[(ROME, "03-04"), (ROME, "03-02"), (ROME, "03-07")]), [2, 1]);
    assert_eq!(sizes(&[(ROME, "03-02"), (MONZA, "03-03"), (ROME, "03-04")]), [1, 1]);
    assert_eq!(sizes(&[(ROME, "03-02"), (TURIN, "03-03")]), [1, 1]);
}

#[test]
fn planes_are_for_far_towns_and_have_no_known_emissions() {
    let ways = |point| {
        Vec::from_iter(
            offer_for(point, "03-03 14:00").suggestions.iter().map(|it| (it.by, it.outward.co2_g.is_some())),
        )
    };
    assert_eq!(ways(TURIN), [(LongHaul::Train, true), (LongHaul::Coach, true), (LongHaul::Car, true)]);
    assert!(ways(ROME).contains(&(LongHaul::Plane, false)));
    assert_eq!(ways(Point { lat: 40.7, lon: -74.0 }), [(LongHaul::Plane, false)]);
}

#[test]
fn an_early_start_or_a_late_end_needs_a_night() {
    let train = |start| offer_for(TURIN, start).suggestions.remove(0);
    let (day_trip, early, late) = (train("03-03 11:00"), train("03-03 08:00"), train("03-03 20:30"));
    assert_eq!((day_trip.outward.arrive_at, day_trip.back.depart_at), (at("03-03 10:15"), at("03-03 13:30")));
    assert_eq!(day_trip.nights, []);
    assert_eq!((early.outward.arrive_at, early.nights), (at("03-02 20:00"), vec![date("03-02")]));
    assert_eq!((late.back.depart_at, late.nights), (at("03-04 09:00"), vec![date("03-03")]));
}

#[test]
fn lodging_stands_in_for_home() {
    let details = Details { venue: Some(venue("Inn", ROME)), kind: EntryKind::Lodging, ..Details::default() };
    let inn = occurrence((at("03-01 15:00"), at("03-09 10:00"), details));
    let found = offers(&[inn, meeting(ROME, at("03-02 11:00")), meeting(TURIN, at("03-04 15:00"))]);
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| (it.origin, it.origin_name.as_deref()))),
        [(ROME, Some("Inn"))]
    );
}

#[test]
fn each_way_has_the_checkouts_of_its_kind() {
    let mut catalogue = Catalogue::default();
    for (number, kind) in [(1, OperatorKind::Coach), (2, OperatorKind::Lodging)] {
        let checkout_url = Some("https://a.example/".into());
        let operator =
            Operator { name: format!("{kind:?}"), agencies: vec![], kind: Some(kind), checkout_url };
        let events = catalogue.add_operator(OperatorId(Uuid::from_u128(number)), operator).unwrap();
        catalogue.apply(&events[0], at("03-01 00:00"));
    }
    let found = offer(&[meeting(TURIN, at("03-03 08:00"))], MILAN, Tz::UTC, &catalogue).remove(0);
    assert_eq!(Vec::from_iter(found.suggestions.iter().map(|it| it.checkouts.len())), [0, 1, 0]);
    assert_eq!(found.lodging_checkouts[0].operator, "Lodging");
}

#[test]
fn the_users_own_times_and_places_are_kept_or_refused_by_name() {
    let (offer, mut own) = (offer_for(ROME, "03-03 09:00"), choice(LongHaul::Train));
    (own.outward.depart_at, own.outward.arrive_at) = (Some(at("03-02 17:00")), Some(at("03-02 20:10")));
    (own.outward.to, own.lodging) =
        (Some(venue("Termini", ROME)), Some(Venue { name: "Inn".into(), point: None }));
    let entries = offer.entries(&own).unwrap();
    assert_eq!(entries[0].2.kind, EntryKind::Travel { by: LongHaul::Train, to: venue("Termini", ROME) });
    assert_eq!((entries[1].0, entries[1].1), (at("03-02 20:10"), at("03-03 11:30")));
    assert_eq!(entries[1].2.venue, Some(venue("Inn", ROME)));
    assert_eq!(entries[2].2.kind, EntryKind::Travel { by: LongHaul::Train, to: venue("Home", MILAN) });
    for (arrival, field) in [
        (at("03-02 16:00"), "outward.arrive_at"),
        (Time::MAX_UTC, "outward.arrive_at"),
        (at("03-05 10:00"), "back.depart_at"),
    ] {
        own.outward.arrive_at = Some(arrival);
        assert_eq!(offer.entries(&own).unwrap_err().field, field);
    }
}

proptest! {
    #[test]
    fn every_suggestion_fits_round_the_appointment_and_settles_the_offer(lat in -60.0..44.0, quarter in 0..400i64) {
        let meeting = meeting(Point { lat, lon: 9.0 }, at("03-27 00:00") + TimeDelta::minutes(quarter * 15));
        let offer = offers(std::slice::from_ref(&meeting)).remove(0);
        prop_assert!(!offer.suggestions.is_empty());
        for way in &offer.suggestions {
            prop_assert!(way.outward.arrive_at < meeting.start && meeting.end < way.back.depart_at);
            let entries = offer.entries(&choice(way.by)).unwrap();
            prop_assert_eq!(entries.len(), if way.nights.is_empty() { 2 } else { 3 });
            let booked: Vec<_> = entries.into_iter().map(occurrence).chain([meeting.clone()]).collect();
            prop_assert_eq!(offers(&booked), []);
        }
    }
}
