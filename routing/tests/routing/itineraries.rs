//! What an answer tells the rider.

use waymeet_domain::Point;
use waymeet_routing::{Itinerary, LegMode, Location, Mode, Network, Query, QueryError, Timetable};

use crate::feed::{Feed, arriving, at, best, leaving, line, point};

fn two_rides() -> Feed {
    Feed::of(&["bus: A 08:00, C 08:10, D 08:20", "rail: D 08:25, E 08:35", "next: A 08:30, E 09:10"])
}

fn first(feed: &Feed, query: Query) -> Itinerary {
    feed.network().search(&query).unwrap().itineraries.remove(0)
}

#[test]
fn legs_carry_their_stops_waits_and_emissions() {
    let home = Location::Point(point("A").offset(0.0, 300.0));
    let itinerary = first(&two_rides(), Query { from: home, ..leaving("A", "E", "07:00") });
    let [walk, bus, rail] = &itinerary.legs[..] else { panic!("{}", line(&itinerary)) };
    assert_eq!((walk.mode, walk.estimated, walk.arrive_at), (LegMode::Walk, true, at("08:00")));
    assert_eq!((bus.wait_s, rail.wait_s, itinerary.transfers), (0, 300, 1));
    assert_eq!(bus.intermediate_stops[0].place.name.as_deref(), Some("Stop C"));
    let service = bus.service.as_ref().unwrap();
    assert_eq!((&*service.headsign, &*service.line.agency), ("Stop D", "Stadtwerke"));
    assert_eq!(service.line.color.as_deref(), Some("#008000"));
    assert_eq!(itinerary.co2_g.unwrap().round(), (15.0 * 101.51 + 5.0 * 30.92_f64).round());
    assert_eq!(itinerary.unsheltered_walk_m, walk.distance_m);
    assert_eq!(itinerary.arrive_at_if_missed, Some(at("09:10")));
}

#[test]
fn a_run_that_means_too_long_a_wait_is_left_out() {
    let network = Feed::of(&["one: A 08:00, E 08:20", "two: A 09:00, E 09:20"]).network();
    let found = |query: Query, minutes| {
        let max_wait = Some(chrono::TimeDelta::minutes(minutes));
        network.search(&Query { max_wait, modes: vec![Mode::Transit], ..query }).unwrap().itineraries.len()
    };
    assert_eq!([29, 30, 90].map(|minutes| found(leaving("A", "E", "07:30"), minutes)), [0, 1, 2]);
    assert_eq!([9, 10, 70].map(|minutes| found(arriving("A", "E", "09:30"), minutes)), [0, 1, 2]);
}

#[test]
fn the_fare_is_the_cheapest_cover_or_unknown() {
    let fare = |prices: &str, rules: &str| {
        let feed = two_rides()
            .with(
                "fare_attributes.txt",
                &format!("fare_id,price,currency_type,transfers,transfer_duration\n{prices}"),
            )
            .with(
                "fare_rules.txt",
                &format!("fare_id,route_id,origin_id,destination_id,contains_id\n{rules}"),
            );
        first(&feed, leaving("A", "E", "07:00")).fare.map(|fare| fare.amount)
    };
    assert_eq!(fare("", ""), None);
    assert_eq!(fare("single,2.1,EUR,0", ""), Some(4.2));
    assert_eq!(fare("single,2.1,EUR,0\nhour,3,EUR,,3600", ""), Some(3.0));
    assert_eq!(fare("brief,3,EUR,,600", ""), Some(6.0));
    assert_eq!(fare("road,2,EUR,", "road,bus"), None);
    assert_eq!(fare("road,2,EUR,\ntrack,5,EUR,", "road,bus\ntrack,,zD,zE"), Some(7.0));
    assert_eq!(fare("all,4,EUR,", "all,,,,zA\nall,,,,zC\nall,,,,zD\nall,,,,zE"), Some(4.0));
    assert_eq!(fare("some,4,EUR,", "some,,,,zA\nsome,,,,zE"), None);
}

#[test]
fn each_leg_has_the_fare_of_that_ride_alone() {
    let feed = two_rides().with("fare_attributes.txt", "fare_id,price,currency_type,transfers\nall,3,EUR,");
    let home = Location::Point(point("A").offset(0.0, 300.0));
    let itinerary = first(&feed, Query { from: home, ..leaving("A", "E", "07:00") });
    let fares: Vec<_> = itinerary.legs.into_iter().map(|leg| leg.fare.unwrap().amount).collect();
    assert_eq!((fares, itinerary.fare.unwrap().amount), (vec![0.0, 3.0, 3.0], 3.0));
}

#[test]
fn a_ride_is_cut_from_the_right_pass_of_a_shape_that_doubles_back() {
    let bend = point("B").offset(0.0, 2000.0);
    let shape = [point("A"), point("C"), point("D"), point("C"), bend, point("A")];
    let rows =
        shape.iter().enumerate().map(|(index, Point { lat, lon })| format!("loop,{lat},{lon},{index}\n"));
    let shapes =
        format!("shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n{}", rows.collect::<String>());
    let feed = Feed::of(&["loop: A 08:00, C 08:10, D 08:20, C 08:30, A 08:40"]).with("shapes.txt", &shapes);
    let leg = first(&feed, leaving("C", "A", "08:00")).legs.remove(0);
    assert!(leg.geometry.contains(&bend));
    assert_eq!(leg.distance_m.round(), (point("C").distance_m(bend) + bend.distance_m(point("A"))).round());
}

#[test]
fn an_empty_answer_names_its_reason() {
    let network = two_rides().network();
    let expired = network.search(&leaving("A", "E", "2025-06-01 08:00")).unwrap().reason.unwrap();
    assert_eq!(expired.to_string(), "the timetable town has expired: it ran from 2024-01-01 to 2024-12-31");
    assert_eq!(best(&network, leaving("A", "E", "2023-06-01 08:00")), "feed_not_started");
    assert_eq!(best(&network, leaving("H", "E", "08:00")), "no_stop_near_start");
    assert_eq!(best(&network, leaving("A", "H", "08:00")), "no_stop_near_destination");
    let on_foot = Query { modes: vec![Mode::Walk], max_walk_m: Some(100.0), ..leaving("A", "E", "08:00") };
    assert_eq!(best(&network, on_foot), "too_far_to_walk");
}

#[test]
fn a_bad_query_is_refused() {
    let network = two_rides().network();
    assert_eq!(network.search(&leaving("A", "Z", "08:00")), Err(QueryError::UnknownStop("Z".into())));
    let refusal = |query| network.search(&query).unwrap_err().to_string();
    let query = leaving("A", "E", "08:00");
    assert_eq!(
        refusal(Query { max_walk_m: Some(f64::NAN), ..query.clone() }),
        "max_walk_m must be zero or more"
    );
    let nowhere = Location::Point(Point { lat: f64::NAN, lon: 0.0 });
    assert_eq!(refusal(Query { to: nowhere, ..query }), "to is not a place on Earth");
}

#[test]
fn with_no_data_every_street_mode_is_an_estimate() {
    let [from, to] = ["A", "B"].map(|stop| Location::Point(point(stop)));
    let modes = vec![Mode::Walk, Mode::Bike, Mode::Car, Mode::Motorbike, Mode::Taxi];
    let query = Query { from, to, modes, ..arriving("A", "B", "09:00") };
    let answer = Network::new(Timetable::default(), None).search(&query).unwrap();
    assert_eq!(answer.itineraries.len(), 5);
    assert!(answer.itineraries.iter().all(|it| it.estimated && it.arrive_at == at("09:00")));
    assert_eq!(answer.itineraries.iter().filter(|it| it.fare.is_none()).count(), 3);
}

#[test]
fn stops_near_a_point_come_nearest_first() {
    let network = two_rides().network();
    let ids: Vec<_> = network.stops_near(point("B2"), 200.0, 9).iter().map(|it| &it.stop.id).collect();
    assert_eq!(ids, ["B2", "B", "S"]);
}

#[test]
fn a_cached_network_gives_the_same_answers() {
    let network = two_rides().transfers("D,D,2,60").network();
    let cached: Network = postcard::from_bytes(&postcard::to_stdvec(&network).unwrap()).unwrap();
    assert!(cached.timetable() == network.timetable());
    assert_eq!(best(&cached, leaving("A", "E", "07:00")), "08:00 bus rail 08:35");
}
