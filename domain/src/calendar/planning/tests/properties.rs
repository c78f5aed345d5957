use fastrand::Rng;

use super::{
    super::{
        breaks::windows,
        candidates::{Finder, Slot},
        clock::{Span, length_s, overlap_s},
        needs::Needs,
        progress::Progress,
        schedule::Schedule,
        scoring::{Fault, Penalty},
        search,
    },
    *,
};

fn anyone(rng: &mut Rng, most_appointments: usize) -> Person {
    let mut modes = vec![Walk, Bike, Car, Taxi, Transit];
    rng.shuffle(&mut modes);
    modes.truncate(rng.usize(1..=5));
    let mut person = Person::using(&modes);
    let hour = |rng: &mut Rng, hours| NaiveTime::from_hms_opt(rng.u32(hours), 0, 0).unwrap();
    person.prefer(|it| {
        it.goal = [Goal::Fastest, Goal::Cheapest, Goal::LowestCo2][rng.usize(..3)];
        it.limits = vec![ModeLimit {
            mode: modes[0],
            min_m: rng.bool().then_some(1_500),
            max_m: rng.bool().then_some(6_500),
            forbidden: vec![Hours { from: hour(rng, 15..24), to: hour(rng, 0..11) }],
        }];
    });
    person.keep(
        &[rule("Coffee", "10:00", "11:00", 20, 10), lunch(), rule("Tea", "14:00", "14:30", 30, 30)]
            [rng.usize(..3)..],
    );
    person.town.rain = rng.bool().then(|| at("11:00")..at("15:00"));
    person.town.is_on_strike = rng.u8(..8) == 0;
    person.town.has_unknown_fares = rng.bool();
    for _ in 0..rng.usize(1..=most_appointments) {
        let start = rng.u32(96..200) * 5;
        let place = (rng.u8(..5) > 0).then(|| f64::from(rng.u8(..9)));
        let occurrence =
            person.add(&format!("0:{start}"), &format!("0:{}", start + rng.u32(1..16) * 5), place);
        occurrence.details.baggage = rng.u8(..6) == 0;
        occurrence.details.ends_day = rng.u8(..10) == 0;
    }
    person
}

fn check_preferences(person: &Person, plan: &DayPlan) {
    let preferences = person.planning.preferences();
    let limit = &preferences.limits[0];
    for option in plan.trips.iter().flat_map(Trip::options) {
        assert!(preferences.modes.contains(&option.mode));
        if option.mode == limit.mode {
            let (itinerary, hours) = (&option.itinerary, limit.forbidden[0]);
            assert!(
                (limit.min_m.unwrap_or(0)..limit.max_m.unwrap_or(u32::MAX))
                    .contains(&(itinerary.distance_m as u32))
            );
            assert!(itinerary.depart_at.time() >= hours.to && itinerary.depart_at.time() < hours.from);
            assert!(itinerary.arrive_at <= itinerary.depart_at.date_naive().and_time(hours.from).and_utc());
        }
    }
    assert!(plan.taken().all(|taken| taken.option.reasons.iter().any(|reason| !reason.discourages())));
}

fn check_times(person: &Person, plan: &DayPlan) {
    let warned =
        |code, id| plan.warnings.iter().any(|it| it.code() == code && it.occurrences().contains(&id));
    let is_passed_over = |id| {
        plan.warnings.iter().any(|it| matches!(it.problem, Problem::Overlap { other, .. } if other == id))
    };
    let spans: Vec<_> = plan.trips.iter().filter_map(Trip::span).collect();
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start));
    for trip in &plan.trips {
        let is_excused = matches!(trip.id, TripId::To(id) if warned("unreachable", id));
        let Some(span) = trip.span() else {
            assert!(is_excused || plan.warnings.iter().any(|it| it.code() == "no_way_home"));
            continue;
        };
        assert_eq!(trip.due.is_some_and(|due| span.end > due), trip.due.is_some() && plan.warnings.iter().any(|it| {
            matches!(it.problem, Problem::Unreachable { occurrence, .. } if TripId::To(occurrence) == trip.id)
        }));
        let mut crossed = person.occurrences.iter().filter(|it| overlap_s(&span, &(it.start..it.end)) > 0);
        assert!(is_excused || crossed.all(|it| is_passed_over(it.id)));
    }
    let mut busy = spans;
    for (index, one) in person.occurrences.iter().enumerate() {
        busy.push(one.start..one.end);
        for other in person.occurrences[..index].iter().filter(|it| it.start < one.end && one.start < it.end)
        {
            assert!(warned("overlap", one.id) && warned("overlap", other.id));
        }
    }
    check_breaks(person, plan, &busy);
}

/// Tries every minute.
fn check_breaks(person: &Person, plan: &DayPlan, busy: &[Span]) {
    let is_free = |span: &Span| busy.iter().all(|it| overlap_s(it, span) == 0);
    for rule in person.planning.breaks() {
        let (from, to) = (DATE.and_time(rule.from).and_utc(), DATE.and_time(rule.to).and_utc());
        let first_of = |minutes: u16| {
            let slots = (0..)
                .map(|n| from + TimeDelta::minutes(n))
                .map(|it| it..it + TimeDelta::minutes(minutes.into()));
            slots.take_while(|slot| slot.end <= to).find(is_free)
        };
        let best = (rule.minimum_min..=rule.preferred_min).rev().find_map(first_of);
        assert_eq!(plan.breaks.iter().find(|it| it.name == rule.name).map(|it| it.start..it.end), best);
        let is_short = best.as_ref().is_some_and(|slot| length_s(slot) < i64::from(rule.preferred_min) * 60);
        assert_eq!(plan.breaks_shortened().any(|name| name == rule.name), is_short);
        assert_eq!(plan.breaks_lost().any(|name| name == rule.name), best.is_none());
    }
}

fn check_vehicles(person: &Person, plan: &DayPlan) {
    for &vehicle in &person.planning.preferences().vehicles {
        let mut parked = km(0.0);
        for taken in plan.taken().filter(|taken| taken.option.mode == vehicle) {
            assert_eq!(taken.trip.from.point, parked);
            parked = taken.trip.to.point;
        }
        let is_warned = plan.warnings.iter().any(|it| it.problem == Problem::VehicleStranded { vehicle });
        assert_eq!(parked != km(0.0), is_warned);
    }
}

#[test]
fn no_plan_breaks_a_rule_without_its_warning_even_when_replanned_midway() {
    let mut codes = std::collections::BTreeSet::new();
    for seed in 0..600 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let mut person = anyone(&mut rng, 8);
        let first = person.plan();
        person.record();
        person.now = at(&format!("0:{}", rng.u32(420..1100)));
        person.town.rain = rng.bool().then(|| at("9:00")..at("13:00"));
        let second = person.plan();
        let begun =
            first.trips.iter().take_while(|trip| trip.leave_by().is_some_and(|time| time <= person.now));
        assert!(begun.enumerate().all(|(index, trip)| second.trips[index] == *trip));
        for plan in [first, second] {
            check_preferences(&person, &plan);
            check_times(&person, &plan);
            check_vehicles(&person, &plan);
            codes.extend(plan.warnings.iter().map(Warning::code));
        }
    }
    assert_eq!(codes.len(), 6, "the days should be hard enough to raise most warnings: {codes:?}");
}

/// Judges one whole day from scratch. `None` if it uses a vehicle that is elsewhere, or skips a possible trip.
fn judge(person: &Person, schedule: &Schedule, slots: &[Slot], picks: &[Option<usize>]) -> Option<Penalty> {
    let mut parked: Vec<_> = person.planning.preferences().vehicles.iter().map(|&it| (it, km(0.0))).collect();
    let (mut penalty, mut busy) = (Penalty::default(), schedule.busy.clone());
    for (slot, pick) in slots.iter().zip(picks) {
        let is_at_hand = |mode| parked.iter().all(|&(it, point)| it != mode || point == slot.need.from.point);
        let Some(candidate) = pick.map(|index| &slot.candidates[index]) else {
            slot.candidates.iter().all(|it| !is_at_hand(it.way.mode)).then_some(())?;
            penalty = penalty.with(Fault::NoWay, 1);
            continue;
        };
        is_at_hand(candidate.way.mode).then_some(())?;
        parked.iter_mut().filter(|it| it.0 == candidate.way.mode).for_each(|it| it.1 = slot.need.to.point);
        penalty += candidate.penalty;
        busy.push(candidate.span.clone());
    }
    for window in windows(person.planning.breaks(), DATE, Tz::UTC, &busy) {
        penalty = match window.place().0 {
            Some(planned) => penalty
                .with(Fault::BreakSeconds, window.preferred_s - length_s(&(planned.start..planned.end))),
            None => penalty.with(Fault::BreakLost, 1),
        };
    }
    Some(penalty.with(Fault::Stranded, parked.iter().filter(|it| it.1 != km(0.0)).count() as i64))
}

#[test]
fn no_combination_of_candidates_beats_the_search() {
    let mut compared = 0;
    for seed in 0..250 {
        let person = anyone(&mut Rng::with_seed(seed), 3);
        let (day, planning) = (person.day(), &person.planning);
        let schedule = Schedule::of(&day, planning);
        let mut needs = Needs::of(&day, planning, &schedule, &Progress::default());
        let windows = windows(planning.breaks(), DATE, Tz::UTC, &schedule.busy);
        let finder = Finder { day: &day, planning, windows: &windows, around: &person.town };
        let slots = finder.slots(std::mem::take(&mut needs.trips));
        if slots.iter().map(|slot| slot.candidates.len() + 1).product::<usize>() > 6_000 {
            continue;
        }
        let all = slots.iter().fold(vec![vec![]], |days, slot| {
            let picks = || (0..slot.candidates.len()).map(Some).chain([None]);
            days.iter().flat_map(|day| picks().map(|pick| [&day[..], &[pick]].concat())).collect()
        });
        let best = all.iter().filter_map(|picks| judge(&person, &schedule, &slots, picks)).min();
        assert_eq!(
            judge(&person, &schedule, &slots, &search::best(&slots, &needs, &windows)),
            best,
            "seed {seed}"
        );
        compared += usize::from(slots.len() >= 3);
    }
    assert!(compared >= 30, "only {compared} days of three trips or more");
}
