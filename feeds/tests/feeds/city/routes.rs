use chrono::TimeDelta;
use waymeet_domain::Point;
use waymeet_domain::journey::{Ask, LegMode, Means, Mode, Vehicle, When};

use super::*;

pub fn ask(when: When, modes: &[Mode]) -> Ask {
    let (from, to) = (Point { lat: 1.320_981, lon: 103.844_15 }, Point { lat: 1.326_762, lon: 103.8559 });
    Ask { from, to, when, means: Means { modes: modes.to_vec(), ..Means::default() } }
}

#[tokio::test]
async fn onemaps_recorded_legs_become_an_itinerary() {
    let Some(replay) = Replay::recorded().await else { return };
    let router = keyed(&replay, "onemap").router().unwrap();
    let options = crate::sendable(router.route(&ask(When::DepartAt(now()), &[Mode::Transit]))).await.unwrap();
    let [option] = &options[..] else { panic!("one option was recorded") };
    assert_eq!(
        (option.depart_at, (option.arrive_at - now()).num_seconds(), option.transfers),
        (now(), 1085, 1)
    );
    let modes: Vec<_> = option.legs.iter().map(|leg| leg.mode).collect();
    assert_eq!(modes, [LegMode::Walk, LegMode::Transit(Vehicle::Metro), LegMode::Transit(Vehicle::Bus)]);
    let (bus, service) = option.rides().last().unwrap();
    assert_eq!(
        (&*service.line.short_name, bus.from.stop_code.as_deref(), bus.geometry.len()),
        ("124", Some("50111"), 80)
    );
    assert!(bus.geometry[0].distance_m(bus.from.point) < 30.0);

    let deadline = at("2024-02-05T10:00:00+08:00");
    let latest = router.route(&ask(When::ArriveBy(deadline), &[Mode::Train])).await.unwrap().remove(0);
    assert_eq!(deadline - latest.arrive_at, TimeDelta::minutes(10));
}

#[tokio::test]
async fn onemap_routes_each_street_mode_and_only_in_singapore() {
    let Some(replay) = Replay::recorded().await else { return };
    replay.edit(Replay::ONEMAP_STREET, |route| {
        route["route_summary"] = json!({"total_time": 300, "total_distance": 1500})
    });
    let router = keyed(&replay, "onemap").router().unwrap();
    let ask = ask(When::ArriveBy(now()), &[Mode::Walk, Mode::Bike, Mode::Car, Mode::SharedCar]);
    let options = router.route(&ask).await.unwrap();
    let summary: Vec<_> =
        options.iter().map(|option| (option.legs[0].mode, option.depart_at, option.distance_m)).collect();
    assert_eq!(
        summary,
        [LegMode::Walk, LegMode::Bike, LegMode::Car].map(|mode| (
            mode,
            now() - TimeDelta::minutes(5),
            1500.0
        ))
    );

    assert_eq!(router.route(&Ask { to: Point { lat: 3.1, lon: 101.7 }, ..ask }).await, Ok(vec![]));
    let types: Vec<_> =
        replay.requests("").iter().map(|request| request.parameter("routeType").to_owned()).collect();
    assert_eq!(types, ["walk", "cycle", "drive"]);
}

#[tokio::test]
async fn google_is_asked_again_until_the_drive_ends_on_time() {
    let replay = Replay::start().await;
    let route = |seconds| {
        json!({"routes": [{"duration": format!("{seconds}s"), "distanceMeters": 9000}]}).to_string()
    };
    replay.serve_in_turn(
        Replay::GOOGLE_ROUTES,
        [route(1200), route(1800), route(1830), route(600), "{}".into()],
    );
    let traffic = keyed(&replay, "google-routes").traffic().unwrap();

    let arriving = ask(When::ArriveBy(at("2999-01-01T09:00:00Z")), &[]);
    let drive = crate::sendable(traffic.drive(&arriving, now())).await.unwrap().unwrap();
    assert_eq!((drive.depart_at, drive.distance_m), (at("2999-01-01T08:29:30Z"), 9000.0));
    let tries: Vec<_> =
        replay.requests("").iter().map(|request| request.json["departureTime"].clone()).collect();
    assert_eq!(tries, ["2999-01-01T09:00:00Z", "2999-01-01T08:40:00Z", "2999-01-01T08:30:00Z"]);

    let leaving = ask(When::DepartAt(now()), &[]);
    assert_eq!(
        traffic.drive(&leaving, now()).await.unwrap().unwrap().arrive_at,
        now() + TimeDelta::minutes(10)
    );
    assert_eq!(traffic.drive(&leaving, now()).await, Ok(None));
}
