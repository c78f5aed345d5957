//! A chosen itinerary, as the vehicles run late or the timetable changes.

use waymeet_domain::city::TripUpdate;
use waymeet_routing::{Itinerary, Location, Network, Query};

use crate::feed::{Feed, at, clock, leaving, point};
use crate::live::{cancelled, delayed, late, live, skipped, update};

fn feed() -> Feed {
    Feed::of(&["bus: A 08:00, H 08:05, B 08:10", "rail: B2 08:20, C 08:30"])
}

/// Five minutes' walk at each end, and two between the rides.
fn planned(network: &Network) -> Itinerary {
    let [from, to] = ["A", "C"].map(|stop| Location::Point(point(stop).offset(0.0, 307.0)));
    network.search(&Query { from, to, ..leaving("A", "C", "07:00") }).unwrap().itineraries.remove(0)
}

fn times(itinerary: Option<Itinerary>) -> String {
    let legs = itinerary.iter().flat_map(|itinerary| &itinerary.legs);
    legs.map(|leg| format!("{}-{}", clock(leg.depart_at), clock(leg.arrive_at))).collect::<Vec<_>>().join(" ")
}

fn retimed(feed: Feed, updates: &[TripUpdate], from_leg: usize) -> Option<Itinerary> {
    let network = feed.network();
    live(&network, updates).retimed(&planned(&network), from_leg)
}

#[test]
fn walks_and_waits_move_with_the_rides() {
    let updates = [delayed("bus", 4), update("rail", [late("C", 7)])];
    let moved = retimed(feed(), &updates, 0).unwrap();
    assert_eq!((moved.depart_at, moved.arrive_at, moved.legs[3].wait_s), (at("07:59"), at("08:42"), 262));
    assert_eq!(moved.legs[1].intermediate_stops[0].arrive_at, at("08:09"));
    assert_eq!(times(Some(moved.clone())), "07:59-08:04 08:04-08:14 08:14-08:15 08:20-08:37 08:37-08:42");
    assert_eq!(
        times(retimed(feed(), &updates, 1)),
        "07:55-08:00 08:04-08:14 08:14-08:15 08:20-08:37 08:37-08:42"
    );
    assert_eq!(
        times(retimed(feed(), &updates, 2)),
        "07:55-08:00 08:00-08:10 08:10-08:11 08:20-08:37 08:37-08:42"
    );

    let network = feed().network();
    assert_eq!(network.retimed(&moved, 0), Some(planned(&network)));
    assert_eq!(network.retimed(&moved, 99), Some(moved));
}

#[test]
fn a_ride_that_cannot_be_taken_gives_nothing() {
    let can_go = |update: TripUpdate, from_leg| retimed(feed(), &[update], from_leg).is_some();
    assert!(can_go(delayed("bus", 8), 0) && !can_go(delayed("bus", 9), 0));
    assert!(!can_go(delayed("rail", -9), 2) && can_go(delayed("rail", -9), 3));
    assert!(!can_go(cancelled("bus"), 1) && can_go(cancelled("bus"), 2));
    let passing = ["A", "H", "B"].map(|stop| can_go(update("bus", [skipped(stop)]), 0));
    assert_eq!(passing, [false, true, false]);
}

#[test]
fn a_change_needs_the_time_that_the_feed_gives() {
    assert_eq!(retimed(feed().transfers("B,B2,2,300"), &[delayed("bus", 6)], 0), None);
    let timed = retimed(feed().transfers("B,B2,1"), &[delayed("bus", 10)], 0);
    assert_eq!(times(timed), "08:05-08:10 08:10-08:20 08:20-08:20 08:20-08:30 08:30-08:35");
}

#[test]
fn a_new_timetable_moves_a_ride_or_takes_it_away() {
    let itinerary = planned(&feed().network());
    let under = |bus| times(Feed::of(&[bus, "rail: B2 08:20, C 08:30"]).network().retimed(&itinerary, 0));
    assert_eq!(
        under("bus: G 07:50, A 08:02, B 08:12"),
        "07:57-08:02 08:02-08:12 08:12-08:13 08:20-08:30 08:30-08:35"
    );
    assert_eq!([under("coach: A 08:00, B 08:10"), under("bus: B 08:00, A 08:10")], ["", ""]);
}
