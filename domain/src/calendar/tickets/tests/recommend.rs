use super::*;

const LAKE: OperatorId = OperatorId(Uuid::from_u128(2));

fn city_tickets() -> Vec<TicketType> {
    vec![
        on_sale(2.2, Validity::Minutes { minutes: 90 }),
        on_sale(7.6, Validity::Days { days: 1 }),
        on_sale(15.5, Validity::Days { days: 3 }),
        on_sale(19.5, Validity::Rides { count: 10 }),
        on_sale(28.0, Validity::Days { days: 7 }),
        on_sale(95.0, Validity::Days { days: 30 }),
    ]
}

fn bought(result: &Recommendation) -> Vec<(TicketTypeId, Time)> {
    result.buy.iter().map(|it| (it.ticket_type, it.needed_at)).collect()
}

#[test]
fn a_pass_starts_on_the_day_that_makes_the_most_of_it() {
    let busy = ["03-05", "03-06", "03-07"]
        .into_iter()
        .flat_map(|day| (8..20).step_by(3).map(move |hour| format!("{day} {hour}:00")));
    let rides: Vec<_> = busy.chain(["03-04 08:00".into()]).map(|time| ride(at(&time), Some(2.0))).collect();
    let result = recommend(&catalogue(city_tickets()), &Wallet::default(), &rides, ZONE).unwrap();
    assert_eq!(bought(&result), [(type_id(2), at("03-05 08:00"))]);
    assert_eq!((&result.buy[0].rides, &result.own_fare), (&Vec::from_iter(0..12), &vec![12]));
    assert_eq!(result.totals, [Total { cost: euros(17.5), saving: Some(euros(8.5)) }]);
}

#[test]
fn currencies_stay_apart_and_unknown_fares_stay_unknown() {
    let other = |agency: &str, fare| Ride { agency: agency.into(), fare, ..ride(at("03-02 09:00"), None) };
    let rides = [ride(at("03-02 08:00"), None), other("Lake", Some(money(9.0, "CHF"))), other("Ferry", None)];
    let lake = TicketType { operator: LAKE, ..on_sale(1.0, Validity::Single) };
    let result =
        recommend(&catalogue([on_sale(2.0, Validity::Single), lake]), &Wallet::default(), &rides, ZONE)
            .unwrap();
    assert_eq!(
        Vec::from_iter(result.totals.iter().map(|it| it.cost.clone())),
        [money(9.0, "CHF"), euros(2.0)]
    );
    assert_eq!((result.own_fare, result.unknown, result.exact), (vec![1], vec![2], false));
}

#[test]
fn a_stay_uses_what_is_held_and_only_tickets_good_everywhere() {
    let tram_only = TicketType { vehicles: vec![Vehicle::Tram], ..on_sale(1.0, Validity::Days { days: 7 }) };
    let catalogue = catalogue(city_tickets().into_iter().chain([tram_only]));
    let held = wallet([(Validity::Days { days: 1 }, Some(at("03-02 07:00")))]);
    let stay = Stay { from: date("03-02"), to: date("03-05"), operator: METRO, rides_a_day: 4 };
    let result = recommend_for_stay(&catalogue, &held, stay, ZONE).unwrap();
    assert_eq!(bought(&result), [(type_id(2), at("03-03 08:00"))]);
    assert_eq!(result.totals, [Total { cost: euros(15.5), saving: Some(euros(19.7)) }]);
    for (bad, field) in
        [(Stay { to: date("03-01"), ..stay }, "to"), (Stay { rides_a_day: 0, ..stay }, "rides_a_day")]
    {
        assert_eq!(refused_field(recommend_for_stay(&catalogue, &held, bad, ZONE).map(|it| it.buy)), field);
    }
}

#[test]
fn too_many_rides_are_refused() {
    let rides = vec![ride(at("03-02 08:00"), None); MAX_RIDES + 1];
    assert_eq!(recommend(&catalogue([]), &Wallet::default(), &rides, ZONE).unwrap_err().field, "rides");
}

fn month_of_rides(seed: u64, count: usize) -> Vec<Ride> {
    let mut random = fastrand::Rng::with_seed(seed);
    let ride = |_| Ride {
        agency: if random.u8(..4) == 0 { "Lake" } else { "Metro" }.into(),
        vehicle: random.choice([Vehicle::Bus, Vehicle::Tram, Vehicle::Metro]),
        line: Some(random.u8(..10).to_string()),
        ..ride(
            at("03-02 07:00")
                + TimeDelta::days(random.i64(..).rem_euclid(31))
                + TimeDelta::minutes(random.i64(0..900)),
            Some(2.2),
        )
    };
    (0..count).map(ride).collect()
}

#[test]
fn a_month_of_200_rides_with_two_operators_is_solved_exactly() {
    let lake = city_tickets().into_iter().map(|it| TicketType { operator: LAKE, ..it });
    let bus_week = TicketType { vehicles: vec![Vehicle::Bus], ..on_sale(9.0, Validity::Days { days: 7 }) };
    let catalogue = catalogue(city_tickets().into_iter().chain(lake).chain([bus_week]));
    let held = wallet([(Validity::Rides { count: 4 }, None), (Validity::Days { days: 1 }, None)]);
    for seed in 0..3 {
        let result = recommend(&catalogue, &held, &month_of_rides(seed, 200), ZONE).unwrap();
        assert!(result.exact && result.totals[0].saving.as_ref().unwrap().amount > 200.0);
    }
}

#[test]
fn a_tangle_of_passes_still_beats_single_fares_and_admits_that_it_may_not_be_best() {
    let passes = (0..60).map(|number: u16| TicketType {
        lines: vec![(number % 10).to_string(), (number / 6).to_string()],
        ..on_sale(3.0 + f64::from(number % 7), Validity::Days { days: 3 + number % 7 * 2 })
    });
    let result = recommend(&catalogue(passes), &Wallet::default(), &month_of_rides(1, 120), ZONE).unwrap();
    assert!(!result.exact && result.totals[0].saving.as_ref().unwrap().amount > 0.0);
}
