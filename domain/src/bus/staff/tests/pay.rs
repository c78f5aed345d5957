use super::*;
use crate::SpecialEventId;

const HOUR: i64 = 3_600;

fn rows(depot: &Depot, first: &str, last: &str) -> Vec<PayRow> {
    let [first, last] = [first, last].map(|day| format!("2026-{day}").parse().unwrap());
    depot.staff().payroll(&pay_period(first, last, Chicago).unwrap())
}

#[test]
fn a_handover_splits_the_hours() {
    let mut depot = Depot::with_morning();
    depot.start("08:00", ADA, 1);
    depot.act("09:00", |it, now| it.drivers[&ADA].report(ADA, id(1), ProblemKind::CannotFinish, None, now));
    let relief = Relief { rest: id(2), driver: Some(BEN), ..Relief::default() };
    let told = depot.act("09:30", |it, now| it.hand_over(id(1), relief, now));
    let assigned = DriverNews::Assigned { shift: shift(2, "09:30", "12:00", "7"), weeks: 1 };
    assert_eq!(told, [Tell::Driver(BEN, assigned), Tell::Driver(ADA, DriverNews::Relieved { shift: id(1) })]);
    depot.start("10:00", BEN, 2);
    depot.finish("12:15", BEN, 2);
    let hours: Vec<_> =
        rows(&depot, "03-01", "03-31").iter().map(|it| (it.regular_s, it.taken_over_s)).collect();
    assert_eq!(hours, [(90 * 60, 0), (0, 135 * 60), (0, 0)]);
}

#[test]
fn a_forgotten_night_shift_is_cut_at_midnight_and_loses_the_skipped_hour() {
    let mut depot = Depot::with_morning();
    let night = Shift { kind: ShiftKind::Spare, ..shift(2, "03-07 22:00", "03-08 04:00", "7") };
    depot.act("06:00", |it, now| it.create(night, Some(ADA), now));
    depot.start("03-07 21:30", ADA, 2);
    depot.due("03-08 09:00");
    let [before, after] = [("03-01", "03-07"), ("03-08", "03-14")].map(|(a, b)| rows(&depot, a, b).remove(0));
    assert_eq!((before.spare_s, before.regular_s, before.never_started_s), (150 * 60, 0, 4 * HOUR));
    assert_eq!((after.extra_s, after.extra_planned_s), (3 * HOUR, 3 * HOUR));

    depot.now += TimeDelta::days(400);
    let later =
        Shift { start: depot.now, end: depot.now + TimeDelta::hours(1), ..shift(3, "08:00", "09:00", "7") };
    depot.commit(depot.staff().create(later, Some(ADA), depot.now).unwrap());
    depot.commit(depot.drivers[&ADA].due(ADA, depot.now + TimeDelta::hours(1)));
    assert_eq!((depot.drivers[&ADA].duties().len(), rows(&depot, "03-08", "03-14").remove(0)), (1, after));
}

#[test]
fn an_accepted_offer_is_a_shift_until_the_event_is_cancelled() {
    let mut depot = Depot::new();
    let event = SpecialEventId(Uuid::from_u128(9));
    let game =
        SpecialEvent { id: event, name: "Game".into(), start: at("17:00"), end: at("23:00"), note: None };
    assert_eq!(depot.act("06:00", |it, now| it.ask_for_hours(game, now)).len(), 3);
    let offer = Offer { event, start: at("18:00"), end: at("22:00") };
    assert_eq!(
        code(depot.staff().offer_hours(ADA, Offer { start: at("16:00"), ..offer }, depot.now)),
        "start"
    );
    for user in [ADA, BEN] {
        depot.act("07:00", |it, now| it.offer_hours(user, offer, now));
    }
    depot.act("07:30", |it, _| it.drivers[&BEN].withdraw_offer(BEN, event));
    let accept =
        |it: &Staff, user, end| it.accept_offer(user, event, shift(1, "18:00", end, "7"), at("08:00"));
    assert_eq!(code(accept(&depot.staff(), BEN, "21:00")), "no such offer");
    assert_eq!(code(accept(&depot.staff(), ADA, "22:30")), "start");
    depot.act("08:00", |it, _| accept(it, ADA, "21:00"));
    assert_eq!(depot.staff().offers_for(event), [(ADA, offer, true)]);
    assert_eq!(code(depot.drivers[&ADA].withdraw_offer(ADA, event)), "offer_accepted");
    assert_eq!(rows(&depot, "03-02", "03-02")[0].special_event_s, 3 * HOUR);
    depot.act("09:00", |it, now| Ok(it.cancel_event(event, now)));
    assert_eq!((depot.roster, &depot.drivers[&ADA]), (Roster::default(), &Driver::default()));
}

#[test]
fn a_forgotten_shift_does_not_publish_the_way_home() {
    let mut depot = Depot::new();
    depot.act("06:00", |it, now| it.create(shift(1, "08:00", "12:00", "7"), Some(ADA), now));
    depot.start("08:00", ADA, 1);
    let is_public = |time| {
        let fix = crate::tracking::Fix::new(1.0, 1.0, at(time)).unwrap();
        depot.drivers[&ADA].report_of(&fix, at(time)).is_some()
    };
    assert_eq!(["07:59", "08:00", "12:10", "12:11"].map(is_public), [false, true, true, false]);
}
