use std::collections::{BTreeMap, BTreeSet};

use chrono::{NaiveDate, TimeDelta};
use serde_json::Value;
use waymeet_domain::{Point, Time};
use waymeet_formats::gtfs_realtime::{
    FeedEntity, FeedMessage, Message, STOPPED_AT, TRIP_CANCELED, TripDescriptor, TripUpdate,
};
use waymeet_town::live::{self, System};

use crate::{TOWN, local};

fn entities(now: Time) -> Vec<FeedEntity> {
    FeedMessage::decode(&live::gtfs_realtime(now)[..]).expect("a feed").entity
}

fn updates(now: Time) -> BTreeMap<String, TripUpdate> {
    entities(now).into_iter().filter_map(|entity| Some((entity.id?, entity.trip_update?))).collect()
}

fn run_of(update: &TripUpdate) -> &TripDescriptor {
    update.trip.as_ref().expect("a trip")
}

#[test]
fn predictions_are_for_timetabled_trips_and_hold_steady() {
    for time in ["2027-03-10 08:00", "2027-03-11 00:30", "2027-03-28 03:30", "2027-10-31 03:30"] {
        let (now, later) = (updates(local(time)), updates(local(time) + TimeDelta::seconds(30)));
        let mut days = BTreeMap::new();
        assert!(now.values().any(|update| run_of(update).route_id() == live::LATE_ROUTE));
        for (id, update) in &now {
            let date = NaiveDate::parse_from_str(run_of(update).start_date(), "%Y%m%d").unwrap();
            let trips = days
                .entry(date)
                .or_insert_with(|| TOWN.network.timetable().trips_on(date).collect::<Vec<_>>());
            let trip = trips.iter().find(|trip| trip.service.trip_id == run_of(update).trip_id()).expect(id);
            let delays = if run_of(update).route_id() == live::LATE_ROUTE { 240..360 } else { 0..60 };
            for (stop, call) in update.stop_time_update.iter().zip(&trip.calls) {
                assert_eq!((stop.stop_id(), stop.stop_sequence()), (&*call.stop.id, call.stop_sequence));
                let arrival = stop.arrival.as_ref().unwrap();
                assert_eq!(arrival.time() - i64::from(arrival.delay()), call.arrive_at.timestamp());
                assert!(delays.contains(&arrival.delay()), "{id}");
            }
            assert!(later.get(id).is_none_or(|later| later == update));
        }
    }
}

#[test]
fn a_few_buses_are_cancelled_and_stopped_vehicles_are_at_their_stops() {
    let noon = local("2027-03-10 12:00");
    let day: BTreeMap<_, _> = (0..6).flat_map(|hours| updates(noon + TimeDelta::hours(hours))).collect();
    let cancelled = day.values().filter(|it| run_of(it).schedule_relationship() == TRIP_CANCELED).count();
    assert!((1..day.len() / 20).contains(&cancelled), "{cancelled}");

    let vehicles = entities(noon).into_iter().filter_map(|entity| entity.vehicle);
    let stopped: Vec<_> = vehicles.filter(|vehicle| vehicle.current_status() == STOPPED_AT).collect();
    assert!(!stopped.is_empty());
    for vehicle in stopped {
        let position = vehicle.position.as_ref().unwrap();
        let point = Point { lat: position.latitude().into(), lon: position.longitude().into() };
        assert!(TOWN.network.stop(vehicle.stop_id()).unwrap().point.distance_m(point) < 10.0);
    }
}

#[test]
fn every_shared_vehicle_document_that_is_listed_is_served_and_counts_drift() {
    let now = local("2027-03-10 08:00");
    let data =
        |system, name: &str, at| live::gbfs(system, "http://town/", name, at).map(|it| it["data"].clone());
    for system in System::ALL {
        for feed in data(system, "gbfs.json", now).unwrap()["en"]["feeds"].as_array().unwrap() {
            let name = feed["url"].as_str().unwrap().strip_prefix("http://town/").unwrap();
            assert!(data(system, name, now).is_some(), "{name}");
        }
    }
    assert_eq!(data(System::Scooters, "station_status", now), None);
    assert!(data(System::Scooters, "free_bike_status", now).unwrap()["bikes"].as_array().unwrap().len() > 30);
    let bikes = |at| {
        data(System::Bikes, "station_status", at).unwrap()["stations"][0]["num_bikes_available"].as_u64()
    };
    assert!(
        (0..40).map(|minutes| bikes(now + TimeDelta::minutes(minutes))).collect::<BTreeSet<_>>().len() > 5
    );
}

#[test]
fn rain_is_one_to_two_hours_away_at_the_start_and_comes_again() {
    let wet_from = |forecast: Value| -> Vec<i64> {
        let column = |name: &str| forecast["hourly"][name].as_array().unwrap().clone();
        let hours = column("time").into_iter().zip(column("precipitation"));
        hours.filter(|(_, mm)| mm.as_f64() > Some(0.0)).map(|(end, _)| end.as_i64().unwrap() - 3600).collect()
    };
    for time in ["2027-03-10 08:00", "2027-03-10 08:59", "2027-03-11 00:55"] {
        let started = local(time);
        let wet = wet_from(live::forecast(started, started, true));
        assert!((3601..=7200).contains(&(wet[0] - started.timestamp())) && wet.len() > 12, "{time}");
        assert_eq!(wet[0], live::first_rain(started).timestamp());
        assert!(wet_from(live::forecast(started, started + TimeDelta::minutes(30), true)).starts_with(&wet));
    }
    let started = local("2027-03-10 08:00");
    assert_eq!(live::forecast(started, started, false)["hourly"]["time"][167], "2027-03-16T23:00");
}

#[test]
fn only_the_busy_car_park_fills_and_it_frees_within_minutes() {
    for car_park in live::car_parks() {
        let times = (0..12).map(|step| local("2027-03-10 08:00") + TimeDelta::seconds(30 * step));
        let counts: BTreeSet<_> = times.map(|time| live::free_lots(car_park, time)).collect();
        assert_eq!(counts.contains(&0), car_park.id == live::BUSY_CAR_PARK);
        assert!(counts.len() > 1 && counts.last() <= Some(&car_park.capacity), "{}", car_park.name);
    }
}
