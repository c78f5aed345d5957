use chrono::TimeDelta;
use waymeet_domain::city::{Fleet, FormFactor::*};

use super::*;

fn system(replay: &Replay, folder: &str) -> Feed {
    feed(replay, "gbfs", &format!("data/gbfs/{folder}/gbfs.json"), json!({}))
}

#[tokio::test]
async fn each_version_gives_its_usable_stations_and_vehicles() {
    let Some(replay) = Replay::recorded().await else { return };
    for (folder, expected) in [
        // Three stations lack an id or a position.
        ("v1-helsinki", ("HSL Bikes Share", vec![Bike], false, 7, 0)),
        ("v2-lillestrom", ("Lillestrøm bysykkel", vec![Bike], false, 6, 0)),
        // The one scooter is disabled.
        ("v2.3-reference", ("Test", vec![Bike, Scooter], false, 2, 0)),
        // One moped is reserved and one disabled.
        ("v3-almere", ("Check Technologies", vec![Scooter], true, 0, 4)),
        ("v3.0-reference", ("Check Technologies", vec![Bike], false, 1, 7)),
    ] {
        let source = read(&system(&replay, folder)).await;
        let system = source.rental_systems().next().unwrap();
        let (stations, vehicles) = (source.rental_stations().count(), source.rental_vehicles().count());
        assert_eq!(
            (system.operator.as_str(), system.form_factors.clone(), system.floats, stations, vehicles),
            expected
        );
    }
}

#[tokio::test]
async fn stations_and_vehicles_say_what_can_be_rented() {
    let Some(replay) = Replay::recorded().await else { return };
    let helsinki = read(&system(&replay, "v1-helsinki")).await;
    let stations: Vec<_> = helsinki.rental_stations().collect();
    assert_eq!(
        (stations[0].name.as_deref(), stations[0].available.bikes, stations[0].free_docks),
        (Some("Kaivopuisto"), 2, Some(29))
    );
    assert_eq!((stations[3].available.bikes, stations[3].can_rent(Bike)), (11, false));

    let mixed = read(&system(&replay, "v2.3-reference")).await;
    assert_eq!(mixed.rental_stations().next().unwrap().available, Fleet { scooters: 1, ..Fleet::default() });

    let paris = read(&system(&replay, "v3.0-reference")).await;
    let bike = paris.rental_vehicles().find(|bike| bike.id.starts_with("2b6488")).unwrap();
    assert_eq!(
        (bike.range_m, bike.url.as_deref()),
        (Some(16_000), Some("https://berlin.example.page.link/Vbaff"))
    );
}

#[tokio::test]
async fn no_file_is_fetched_within_its_ttl() {
    let Some(replay) = Replay::recorded().await else { return };
    let (feed, mut source) = (system(&replay, "v3-almere"), Source::default());
    for (seconds, fetches) in [(0, 1), (599, 1), (600, 2)] {
        refresh(&mut source, &feed, now() + TimeDelta::seconds(seconds)).await;
        assert_eq!(replay.requests("data/gbfs/v3-almere/vehicle_types").len(), fetches);
    }
    assert_eq!(part(&feed, "rentals").wait_after(0, None).as_secs(), 600);
}
