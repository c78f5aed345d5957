use super::*;
use crate::MessageId;

#[test]
fn clashes_are_refused_but_shifts_may_touch() {
    let depot = Depot::with_morning();
    let create = |shift, driver| depot.staff().create(shift, driver, depot.now);
    assert_eq!(code(create(shift(2, "11:59", "14:00", "8"), Some(ADA))), "driver_double_booked");
    assert_eq!(code(create(shift(2, "07:00", "08:01", " 7 "), None)), "vehicle_double_booked");
    assert!(create(shift(2, "12:00", "14:00", "7"), Some(ADA)).is_ok());
    for (start, end) in
        [(at("14:00"), at("13:00")), (Time::MIN_UTC, Time::MAX_UTC), (at("04:00"), at("05:00"))]
    {
        assert_eq!(code(create(Shift { start, end, ..shift(2, "12:00", "14:00", "8") }, None)), "end");
    }
    assert_eq!(free_drivers(depot.staff().drivers, &(at("11:00")..at("13:00"))), [BEN, CAT]);
}

#[test]
fn weekly_shifts_keep_their_clock_time_and_old_ones_are_dropped() {
    let mut depot = Depot::new();
    let first = shift(1, "08:00", "12:00", "7");
    let too_many: Vec<_> = (2..28).map(id).collect();
    assert_eq!(
        code(depot.staff().create_weekly(first.clone(), &too_many, Chicago, None, depot.now)),
        "weeks"
    );
    depot.act("06:00", |it, now| it.create_weekly(first, &[id(2)], Chicago, Some(ADA), now));
    assert_eq!(depot.roster.slot(id(2)).unwrap().shift.period(), at("03-09 08:00")..at("03-09 12:00"));
    depot.act("04-08 06:00", |it, now| it.create(shift(3, "04-08 08:00", "04-08 09:00", "7"), None, now));
    assert_eq!([1, 2].map(|it| depot.roster.slot(id(it)).is_some()), [false, true]);
}

#[test]
fn the_alert_comes_once_and_again_after_a_change_and_then_a_no_show_is_flagged() {
    let mut depot = Depot::with_morning();
    let alert = |shift| [Tell::Driver(ADA, DriverNews::StartsSoon { shift })];
    assert_eq!(depot.drivers[&ADA].next_due(), Some(at("07:45")));
    assert_eq!(depot.due("07:44"), []);
    assert_eq!(depot.due("07:45"), alert(shift(1, "08:00", "12:00", "7")));
    assert_eq!(depot.due("07:46"), []);
    let moved = shift(1, "08:05", "12:00", "9");
    depot.act("07:47", |it, now| it.change(moved.clone(), now));
    assert_eq!(depot.due("07:50"), alert(moved.clone()));
    assert_eq!(depot.due("08:15"), [Tell::Managers(ManagerNews::NoShow { driver: ADA, shift: moved })]);
    assert_eq!(depot.due("12:00"), []);
    assert_eq!(depot.drivers[&ADA].next_due(), None);
}

#[test]
fn a_driver_is_the_bus_only_between_start_and_finish() {
    let mut depot = Depot::with_morning();
    depot.act("06:00", |it, now| it.create(shift(2, "12:00", "14:00", "7"), Some(BEN), now));
    assert_eq!(code(depot.staff().start_shift(ADA, id(1), at("07:29"))), "too_early");
    assert_eq!(code(depot.staff().start_shift(BEN, id(1), at("08:00"))), "no such shift");
    assert_eq!(depot.vehicle(ADA, "08:01"), None);
    depot.start("08:02", ADA, 1);
    assert_eq!(["12:59", "13:00"].map(|time| depot.vehicle(ADA, time)), [Some("7"), None]);
    assert_eq!(code(depot.staff().start_shift(BEN, id(2), at("11:50"))), "vehicle_in_use");
    assert_eq!(code(depot.staff().assign(id(1), Some(CAT), at("09:00"))), "shift_started");
    depot.start("12:05", BEN, 2);
    assert_eq!([ADA, BEN].map(|user| depot.vehicle(user, "12:06")), [None, Some("7")]);
}

#[test]
fn a_problem_stands_until_it_is_dismissed_or_the_bus_is_swapped() {
    let mut depot = Depot::with_morning();
    depot.start("08:00", ADA, 1);
    let report =
        |it: &Staff, now| it.drivers[&ADA].report(ADA, id(1), ProblemKind::Breakdown, Some("Door"), now);
    assert!(matches!(
        depot.act("09:00", report)[..],
        [Tell::Managers(ManagerNews::Problem { driver: ADA, .. })]
    ));
    assert_eq!(depot.act("09:01", report), []);
    depot.act("09:02", |it, _| Ok(it.dismiss_problem(id(1))));
    assert_eq!(depot.act("09:03", report).len(), 1);
    let relief = Relief { rest: id(2), ..Relief::default() };
    assert_eq!(code(depot.staff().hand_over(id(1), relief.clone(), at("09:10"))), "driver");
    depot.act("09:10", |it, now| it.hand_over(id(1), Relief { vehicle_id: Some("8".into()), ..relief }, now));
    assert_eq!((depot.vehicle(ADA, "09:10"), depot.drivers[&ADA].open_problems().count()), (Some("8"), 0));
    let row = depot.drivers[&ADA].pay_row(ADA, &(at("00:00")..at("23:00")));
    assert_eq!((row.regular_s, row.extra_s), (4 * 3_600, 0));
}

#[test]
fn a_leavers_shifts_become_open() {
    let mut depot = Depot::with_morning();
    depot.act("06:00", |it, now| it.create(shift(2, "14:00", "16:00", "7"), Some(ADA), now));
    depot.act("06:00", |it, now| it.create(shift(3, "16:00", "18:00", "7"), Some(BEN), now));
    depot.start("08:00", ADA, 1);
    depot.act("10:00", |it, now| it.release(ADA, id(4), now));
    depot.drivers.remove(&BEN);
    depot.act("10:00", |it, now| Ok(it.open_abandoned(now)));
    let slots = depot.roster.during(&(at("00:00")..at("23:00")));
    let slots: Vec<_> = slots.iter().map(|slot| (slot.shift.start, slot.filled)).collect();
    assert_eq!(
        slots,
        [(at("08:00"), true), (at("10:00"), false), (at("14:00"), false), (at("16:00"), false)]
    );
    assert_eq!(depot.vehicle(ADA, "10:00"), None);
}

#[test]
fn managers_see_who_has_acknowledged() {
    let mut depot = Depot::new();
    let [all, one] = [1, 2].map(|it| MessageId(Uuid::from_u128(it)));
    assert_eq!(depot.act("07:00", |it, now| it.send(all, CAT, None, "Ice on the hill", now)).len(), 3);
    depot.act("07:01", |it, now| it.send(one, CAT, Some(ADA), "Call me", now));
    for time in ["07:02", "07:03"] {
        depot.act(time, |it, now| it.drivers[&BEN].acknowledge(BEN, all, now));
    }
    assert_eq!(code(depot.drivers[&BEN].acknowledge(BEN, one, depot.now)), "no such message");
    let staff = depot.staff();
    let seen: Vec<_> = staff.receipts().into_iter().map(|it| (it.acknowledged, it.waiting)).collect();
    assert_eq!(seen, [(vec![], vec![ADA]), (vec![(BEN, at("07:02"))], vec![ADA, CAT])]);
}
