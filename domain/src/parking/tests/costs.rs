use proptest::prelude::*;

use super::*;

fn amount(car_park: &CarPark, from: Time, minutes: i64) -> Option<f64> {
    let to = from + TimeDelta::minutes(minutes);
    cost(car_park, VehicleType::Car, from, to, &Holidays::new()).map(|money| money.amount)
}

fn at(time: &str) -> Time {
    time.parse().unwrap()
}

#[test]
fn a_unit_runs_on_across_midnight() {
    let car_park = priced(&[daily(0, 0, 2.0, Some(60), None)]);
    let costs = [0, 1, 60, 61].map(|minutes| amount(&car_park, at("2026-03-02T23:30:00+01:00"), minutes));
    assert_eq!(costs, [0.0, 2.0, 2.0, 4.0].map(Some));
}

#[test]
fn a_night_is_charged_for_the_hours_that_it_really_has() {
    let car_park = priced(&[daily(22, 7, 1.0, Some(60), None), daily(7, 22, 0.0, None, None)]);
    let nights = ["2026-03-21T18:00:00Z", "2026-03-28T18:00:00Z", "2026-10-24T18:00:00Z"];
    assert_eq!(nights.map(|evening| amount(&car_park, at(evening), 16 * 60)), [9.0, 8.0, 10.0].map(Some));
}

#[test]
fn a_cap_is_for_each_night_and_the_first_band_wins_an_overlap() {
    let car_park = priced(&[
        daily(1, 2, 0.0, None, None),
        daily(22, 7, 1.0, Some(60), Some(5.0)),
        daily(0, 0, 0.5, Some(60), None),
    ]);
    let evening = at("2026-03-02T22:00:00+01:00");
    let costs = [4, 9, 48].map(|hours| amount(&car_park, evening, hours * 60));
    assert_eq!(costs, [3.0, 5.0, 25.0].map(Some));
}

#[test]
fn what_is_not_known_has_no_price() {
    let by_day = priced(&[daily(8, 18, 3.0, None, None)]);
    assert_eq!([9 * 60, 9 * 60 + 1].map(|minutes| amount(&by_day, minute(0), minutes)), [Some(3.0), None]);
    assert_eq!(amount(&CarPark::at("bare", HERE), minute(0), 0), None);
    let always = priced(&[daily(0, 0, 1.0, Some(1440), None)]);
    assert_eq!(
        [-1, 31 * 1440, 31 * 1440 + 1].map(|minutes| amount(&always, minute(0), minutes)),
        [None, Some(31.0), None]
    );
    assert_eq!(amount(&always, Time::MAX_UTC, 0), None);
}

/// Bands that may overlap, over one that covers the rest.
fn any_car_park() -> impl Strategy<Value = CarPark> {
    let band = (0..24u16, 0..24u16, 0..9u8, prop::option::of(1..200u16), prop::option::of(0..20u8))
        .prop_map(|(from, to, price, unit, cap)| daily(from, to, price.into(), unit, cap.map(f64::from)));
    prop::collection::vec(band, 0..4).prop_map(|mut bands| {
        bands.push(daily(0, 0, 1.0, Some(30), None));
        priced(&bands)
    })
}

/// Clocks that change at night, at midnight and by half an hour.
fn any_change() -> impl Strategy<Value = (chrono_tz::Tz, Time)> {
    use chrono_tz::{America, Australia, Europe};
    prop::sample::select(vec![
        (Europe::Rome, at("2026-03-29T01:00:00Z")),
        (Europe::Rome, at("2026-10-25T01:00:00Z")),
        (America::Santiago, at("2026-04-05T03:00:00Z")),
        (America::Santiago, at("2026-09-06T04:00:00Z")),
        (Australia::Lord_Howe, at("2026-10-03T15:30:00Z")),
    ])
}

proptest! {
    #[test]
    fn staying_longer_never_costs_less(
        car_park in any_car_park(),
        (zone, change) in any_change(),
        before in 0..2000i64,
        minutes in 0..3000i64,
        more in 0..600i64,
    ) {
        let car_park = CarPark { time_zone: Some(zone), ..car_park };
        let from = change - TimeDelta::minutes(before);
        prop_assert!(amount(&car_park, from, minutes).unwrap() <= amount(&car_park, from, minutes + more).unwrap());
    }

    #[test]
    fn one_rate_costs_the_same_however_the_day_is_cut(
        cut in 1..24u16,
        unit in 1..200u16,
        (zone, change) in any_change(),
        before in 0..2000i64,
        minutes in 0..5000u16,
    ) {
        let bands = [daily(0, cut, 1.0, Some(unit), None), daily(cut, 0, 1.0, Some(unit), None)];
        let car_park = CarPark { time_zone: Some(zone), ..priced(&bands) };
        let cost = amount(&car_park, change - TimeDelta::minutes(before), minutes.into());
        prop_assert_eq!(cost, Some(minutes.div_ceil(unit).into()));
    }
}
