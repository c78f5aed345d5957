use std::ops::Range;

use proptest::prelude::*;

use super::*;

fn random_command(depot: &Depot, random: &mut fastrand::Rng, fresh: ShiftId) -> Outcome {
    let (staff, now) = (depot.staff(), depot.now);
    let user = [ADA, BEN, CAT][random.usize(..3)];
    let somebody = (random.u8(..4) > 0).then_some(user);
    let near = depot.roster.during(&(now - TimeDelta::hours(1)..now + TimeDelta::hours(2)));
    let old = random.choice(near).map_or(fresh, |slot| slot.shift.id);
    let holder = staff.holder(old).map_or(user, |(holder, _)| holder);
    let start = now + TimeDelta::minutes(10 * random.i64(-3..12));
    let end = start + TimeDelta::minutes(10 * random.i64(1..18));
    let new = Shift { id: fresh, start, end, ..shift(0, "08:00", "09:00", &random.u8(..3).to_string()) };
    match random.u8(..14) {
        0..=2 => staff.create(new, somebody, now),
        3 => staff.change(Shift { id: old, ..new }, now),
        4 => staff.change(Shift { end, ..staff.shift(old)?.clone() }, now),
        5 => staff.assign(old, somebody, now),
        6..=8 => staff.start_shift(holder, old, now),
        9 => depot.drivers[&holder].finish_shift(holder, old, now),
        10 | 11 => {
            let vehicle_id = random.bool().then_some(new.vehicle_id);
            staff.hand_over(old, Relief { rest: fresh, driver: somebody, vehicle_id, place: None }, now)
        }
        12 if random.bool() => staff.cancel(old, now),
        12 => staff.release(user, fresh, now),
        _ => Ok(depot.drivers[&user].due(user, now)),
    }
}

#[track_caller]
fn assert_apart(periods: impl Iterator<Item = Range<Time>>) {
    let mut periods: Vec<_> = periods.filter(|it| !it.is_empty()).collect();
    periods.sort_by_key(|it| it.start);
    assert!(periods.windows(2).all(|pair| pair[0].end <= pair[1].start), "{periods:?}");
}

fn assert_sound(depot: &Depot) {
    for vehicle in ["0", "1", "2"] {
        let shifts = depot.roster.slots.values().map(|slot| &slot.shift);
        assert_apart(shifts.filter(|it| it.vehicle_id == vehicle).map(|it| it.period()));
        let driving = depot.drivers.values().filter_map(|driver| driver.on_duty(depot.now));
        assert!(driving.filter(|it| it.vehicle_id == vehicle).count() <= 1);
    }
    for (&user, driver) in &depot.drivers {
        assert_apart(driver.duties().iter().map(|duty| duty.booked()));
        assert_apart(
            driver.worked.iter().filter(|it| it.basis != Basis::NeverStarted).map(|it| it.start..it.end),
        );
        assert!(driver.duties().iter().all(|it| *depot.roster.slots[&it.shift.id].shift == it.shift));
        assert!(driver.unfinished().filter(|duty| duty.is_running()).count() <= 1);
        assert_eq!(driver.next_due().is_none_or(|at| at > depot.now), driver.due(user, depot.now).is_empty());
    }
    for (&id, slot) in depot.roster.slots.iter() {
        assert_eq!(
            depot.drivers.values().filter(|it| it.duty(id).is_some()).count(),
            usize::from(slot.filled)
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_driver_or_vehicle_is_ever_double_booked(seed: u64) {
        let (mut depot, mut random) = (Depot::new(), fastrand::Rng::with_seed(seed));
        for step in 1..120 {
            depot.now += TimeDelta::minutes(5 * random.i64(0..3));
            if let Ok(change) = random_command(&depot, &mut random, id(step)) {
                depot.commit(change);
                assert_sound(&depot);
            }
        }
        let state = (depot.roster, depot.drivers);
        prop_assert!(state.0.slots.len() > 1);
        let bytes = postcard::to_allocvec(&state).unwrap();
        prop_assert_eq!(postcard::from_bytes::<(Roster, BTreeMap<UserId, Driver>)>(&bytes).unwrap(), state);
    }
}
