use super::*;
use crate::{
    ConcernId, Ledger, Point, Refusal, Time,
    journey::{
        Flag, Itinerary, Vehicle,
        tests::{second, travelling, two_buses},
    },
    notice::Notice,
};

#[derive(Default)]
struct Day {
    now_s: i64,
    crowding: Vec<Crowding>,
    rain_from_s: Option<i64>,
}

impl Conditions for Day {
    fn now(&self) -> Time {
        second(self.now_s)
    }

    fn crowding(&self) -> &[Crowding] {
        &self.crowding
    }

    fn is_rain_likely(&self, _: Point, when: Time) -> bool {
        self.rain_from_s.is_some_and(|from_s| when >= second(from_s))
    }
}

fn legs_hit(concern: &Concern, itinerary: &Itinerary, from_leg: usize, day: &Day) -> Vec<usize> {
    concern.hit(itinerary, from_leg, day).map(|hit| hit.legs).unwrap_or_default()
}

fn some(text: &str) -> Option<String> {
    Some(text.into())
}

#[test]
fn an_alert_hits_the_rides_that_match_all_of_a_target_while_it_holds() {
    let alert = |target: Target| Alert { targets: vec![target], ..Alert::default() };
    let hits = |alert: &Alert, from_leg| {
        legs_hit(&Concern::of_alert("rt", alert, &[String::new()]), &two_buses(), from_leg, &Day::default())
    };
    let any = Target::default;
    for (target, legs) in [
        (Target { route_id: some("B"), ..any() }, &[2][..]),
        (Target { line_name: some("a"), ..any() }, &[1]),
        (Target { trip_id: some("A-300"), ..any() }, &[1]),
        (Target { trip_id: some("A-900"), route_id: some("A"), ..any() }, &[]),
        (Target { vehicle: Some(Vehicle::Bus), ..any() }, &[1, 2]),
        (Target { vehicle: Some(Vehicle::Rail), ..any() }, &[]),
        // The stop of the change, then one that is ridden through: alone, and as part of each line.
        (Target { stop_id: some("2400"), ..any() }, &[1, 2]),
        (Target { stop_id: some("900"), ..any() }, &[]),
        (Target { stop_id: some("900"), route_id: some("A"), ..any() }, &[1]),
        (Target { stop_id: some("900"), route_id: some("B"), ..any() }, &[]),
    ] {
        assert_eq!(hits(&alert(target.clone()), 0), legs, "{target:?}");
    }

    let buses = alert(Target { vehicle: Some(Vehicle::Bus), ..any() });
    let until =
        |end_s| Alert { periods: vec![Period { from: None, until: Some(second(end_s)) }], ..buses.clone() };
    assert_eq!((hits(&buses, 2), hits(&until(720), 0), hits(&until(300), 0)), (vec![2], vec![1], vec![]));
    let general = |cause| hits(&Alert { cause, ..Alert::default() }, 0);
    assert_eq!((general(Cause::Strike), general(Cause::Holiday)), (vec![1, 2], vec![]));
    let of_another_timetable =
        Concern::of_alert("rt", &alert(Target { route_id: some("A"), ..any() }), &["rail:".into()]);
    assert_eq!(of_another_timetable.hit(&two_buses(), 0, &Day::default()), None);
}

#[test]
fn crowds_count_where_one_boards_or_alights_soon_and_rain_with_enough_in_the_open() {
    let [crowding, rain] = Concern::standing();
    let crowded = |code: &str, load, now_s| {
        let platform = Crowding { station_code: code.into(), line: "A".into(), load };
        legs_hit(&crowding, &two_buses(), 0, &Day { now_s, crowding: vec![platform], ..Day::default() })
    };
    assert_eq!(
        ["400", "2400", "3900", "900"].map(|code| crowded(code, Load::Crowded, 0)),
        [&[1][..], &[1, 2], &[2], &[]]
    );
    assert!(crowded("400", Load::Moderate, 0).is_empty() && crowded("400", Load::Crowded, -7_200).is_empty());

    let wet = |itinerary: &Itinerary, rain_from_s| {
        legs_hit(&rain, itinerary, 0, &Day { rain_from_s, ..Day::default() })
    };
    let mut way = two_buses();
    assert_eq!(
        [Some(0), Some(1_000), Some(2_000), None].map(|from_s| wet(&way, from_s)),
        [&[0, 3][..], &[3], &[], &[]]
    );
    way.legs[3].sheltered_m = 200.0;
    assert!(wet(&way, Some(1_000)).is_empty());
}

#[test]
fn a_concern_on_a_journey_is_news_once_and_again_only_at_another_place() {
    let mut traveller = travelling();
    let mut told = |title: &str, places: &[&str]| {
        let places = places.iter().map(|place| place.to_string()).collect();
        let flag =
            Flag { concern_id: "crowding".into(), title: title.into(), message: String::new(), places };
        let flags = Vec::from_iter((!title.is_empty()).then_some(flag));
        let (events, notices) = traveller.active_journey().unwrap().flag(&flags, &vec![two_buses(); 3]);
        events.iter().for_each(|event| traveller.apply(event, second(0)));
        assert_eq!(traveller.active_journey().unwrap().flags, flags);
        matches!(&notices[..], [Notice::JourneyConcern { alternatives, .. }] if alternatives.len() == 2)
    };
    assert!(told("Crowded", &["Market"]));
    assert!(!told("Packed", &["Market"]) && !told("", &[]) && !told("Crowded", &["Market"]));
    assert!(told("Crowded", &["Market", "Bridge"]));
}

#[test]
fn the_noticeboard_refuses_what_could_never_apply_and_clears_what_is_over() {
    let id = |number| ConcernId(uuid::Uuid::from_u128(number));
    let posting = |until_s| Posting {
        title: " Works ".into(),
        message: "Expect delays.".into(),
        trigger: Trigger::on(vec!["A".into()], Vec::new(), false),
        period: Period { from: None, until: Some(second(until_s)) },
    };
    let mut board = Noticeboard::default();
    for (wrong, field) in [
        (posting(0), "until"),
        (Posting { message: " ".into(), ..posting(60) }, "message"),
        (Posting { trigger: Trigger::on(Vec::new(), Vec::new(), false), ..posting(60) }, "trigger.route_ids"),
        (
            Posting { trigger: Trigger::Rain { min_unsheltered_m: f64::NAN }, ..posting(60) },
            "trigger.min_unsheltered_m",
        ),
    ] {
        let refusal = board.post(id(0), &wrong, second(0));
        assert!(matches!(&refusal, Err(Refusal::Invalid(invalid)) if invalid.field == field), "{refusal:?}");
    }

    let mut post = |number, until_s, now_s| {
        let events = board.post(id(number), &posting(until_s), second(now_s))?;
        events.iter().for_each(|event| board.apply(event, second(now_s)));
        Ok::<_, Refusal>(board.concerns().count())
    };
    (0..200).for_each(|number| assert!(post(number, 60, 0).is_ok()));
    assert!(matches!(post(200, 600, 59), Err(Refusal::LimitReached { .. })));
    assert_eq!((post(7, 600, 59), post(200, 600, 60)), (Ok(200), Ok(2)));
    assert_eq!(board.posting(id(7)).unwrap().title, "Works");
    assert_eq!(board.withdraw(id(8)), Err(Refusal::NotFound("concern")));
}
