use super::{town::euros, *};

#[test]
fn state_and_events_survive_storage() {
    let mut person = Person::new();
    person.keep(&[lunch()]);
    let primary = person.add("9:00", "13:45", 5.0).clone();
    person.decide(|planning| planning.pick_primary(&primary));
    person.choose(0, Transit, true);
    let events = person.record().events;
    let trip = &person.plan().trips[0];
    assert_eq!(trip.chosen.as_ref().unwrap().itinerary.legs[0].geometry.len(), 3);
    assert_eq!(trip.alternatives[0].itinerary.legs[0].geometry.len(), 2);

    // Geometry is rounded when it is stored, so the stored forms are what is compared.
    let json = serde_json::to_value(&events[0]).unwrap();
    assert_eq!(json["kind"], "plan.recorded");
    assert_eq!(
        serde_json::to_value(serde_json::from_value::<PlanningEvent>(json.clone()).unwrap()).unwrap(),
        json
    );
    let bytes = postcard::to_allocvec(&person.planning).unwrap();
    person.planning = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(postcard::to_allocvec(&person.planning).unwrap(), bytes);
    assert_eq!(person.record(), Recorded::default());
}

#[test]
fn the_digest_follows_decisions_and_not_the_clock() {
    let mut person = Person::new();
    person.add("9:00", "10:00", 5.0);
    let changes: [fn(&mut Person); 6] = [
        |it| it.occurrences[0].end = at("10:30"),
        |it| it.home = Some(km(1.0)),
        |it| it.zone = Tz::Europe__Rome,
        |it| it.prefer(|it| it.goal = Goal::Cheapest),
        |it| it.keep(&[lunch()]),
        |it| it.choose(0, Taxi, false),
    ];
    for change in changes {
        let before = person.plan().digest;
        person.now += TimeDelta::minutes(1);
        assert_eq!(person.day().digest(&person.planning), before);
        change(&mut person);
        assert_ne!(person.day().digest(&person.planning), before);
    }
}

#[test]
fn only_nearby_days_are_kept() {
    let mut person = Person::new();
    person.now = at("0:00") - TimeDelta::days(15);
    assert_eq!(person.record().events, []);
    person.now = at("0:00");
    person.record();
    for (days, is_kept) in [(2, true), (4, false)] {
        person.now = at("0:00") + TimeDelta::days(days);
        person.prefer(|it| it.early_min += 1);
        assert_eq!(person.planning.plan(DATE).is_some(), is_kept);
    }
}

#[test]
fn bad_preferences_name_their_field_and_unchanged_ones_record_nothing() {
    let planning = Planning::default();
    let refused = |change: fn(&mut Preferences)| {
        let mut preferences = Preferences::default();
        change(&mut preferences);
        invalid_field(planning.set_preferences(preferences))
    };
    assert_eq!(refused(|it| it.modes.clear()), "modes");
    assert_eq!(refused(|it| it.modes.push(Walk)), "modes");
    assert_eq!(refused(|it| it.vehicles.push(Taxi)), "vehicles");
    assert_eq!(refused(|it| it.limits[0].min_m = Some(9_000)), "limits[0].min_m");
    assert_eq!(refused(|it| it.car_cost_per_km = Some(euros(f64::NAN))), "car_cost_per_km.amount");
    assert_eq!(planning.set_preferences(Preferences::default()), Ok(vec![]));
    let plan = Person::new().plan();
    assert_eq!(planning.choose(&plan, TripId::Home, "walk", false), Err(Refusal::NotFound("trip")));
}
