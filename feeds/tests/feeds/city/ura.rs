use chrono::TimeDelta;
use waymeet_domain::Point;
use waymeet_domain::parking::VehicleType::{Car, Motorcycle};
use waymeet_domain::parking::{Directory, Holidays, cost};

use super::*;

#[tokio::test]
async fn car_parks_have_their_place_capacity_counts_and_costs() {
    let Some(replay) = Replay::recorded().await else { return };
    let source = read(&keyed(&replay, "ura")).await;
    assert_eq!((source.car_parks().count(), source.availability().count()), (754, 141));
    let directory = Directory::build([&source], &[]);
    let pearl = directory.get("ura:P0048").unwrap();
    assert_eq!(pearl.car_park.name.as_deref(), Some("PEARL BANK OFF STREET"));
    assert!(pearl.car_park.point.distance_m(Point { lat: 1.283_348_36, lon: 103.840_537_85 }) < 0.02);
    assert_eq!(
        (pearl.car_park.capacity.car, pearl.free_lots(Car), pearl.free_lots(Motorcycle)),
        (Some(19), Some(18), Some(0))
    );

    // The 5th is a Monday, the 11th a Sunday and the 12th a holiday.
    let holidays = Holidays::from(["2024-02-12".parse().unwrap()]);
    for (code, vehicle, from, to, expected) in [
        ("A0017", Car, "05T09:00", "05T11:10", Some(3.0)),
        ("A0017", Car, "05T16:50", "05T17:10", Some(0.6)),
        ("A0017", Car, "05T23:00", "06T01:00", Some(2.4)),
        // Three half hours, the night's cap and two more.
        ("A0017", Car, "05T21:00", "06T08:00", Some(8.0)),
        ("A0006", Car, "05T16:00", "05T18:00", Some(3.6)),
        ("A0006", Car, "11T16:00", "11T18:00", Some(2.4)),
        ("A0006", Car, "12T16:00", "12T18:00", Some(2.4)),
        ("A0034", Car, "10T16:00", "12T23:00", Some(1.2)),
        // One session by day and one by night.
        ("A0007", Motorcycle, "05T21:00", "05T23:00", Some(1.3)),
        // URA gives no rate before 08:30.
        ("A0028", Car, "05T08:00", "05T09:00", None),
    ] {
        let [from, to] = [from, to].map(|time| at(&format!("2024-02-{time}:00+08:00")));
        let car_park = &directory.get(&format!("ura:{code}")).unwrap().car_park;
        let cost =
            cost(car_park, vehicle, from, to, &holidays).map(|money| (money.amount, money.currency.unwrap()));
        assert_eq!(cost, expected.map(|amount| (amount, "SGD".to_owned())), "{code} from {from}");
    }
}

#[tokio::test]
async fn the_token_is_renewed_each_day_and_when_it_expires() {
    let Some(replay) = Replay::recorded().await else { return };
    let poll = part(&keyed(&replay, "ura"), "availability");
    let tokens_after = async |hours| {
        assert_eq!(poll.read(now() + TimeDelta::hours(hours)).await.unwrap().items.len(), 141);
        replay.requests(Replay::URA_TOKEN).len()
    };
    assert_eq!([tokens_after(0).await, tokens_after(14).await, tokens_after(15).await], [1, 1, 2]);
    replay.expire_tokens();
    assert_eq!(tokens_after(16).await, 3);
}

#[tokio::test]
async fn lta_adds_its_car_parks_and_fresher_counts_to_uras() {
    let Some(replay) = Replay::recorded().await else { return };
    let (mut ura, mut lta) = (Source::default(), Source::default());
    refresh(&mut ura, &keyed(&replay, "ura"), now()).await;
    refresh(&mut lta, &keyed(&replay, "lta"), now() + TimeDelta::minutes(1)).await;
    let directory = Directory::build([&ura, &lta], &[]);
    let pearl = directory.get("ura:P0048").unwrap();
    assert_eq!(directory.listings().len(), 1129);
    assert_eq!(
        (pearl.feed.as_deref(), pearl.free_lots(Car), pearl.free_lots(Motorcycle)),
        (Some("ura"), Some(14), Some(7))
    );
}
