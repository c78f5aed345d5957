//! Fair meeting points, against trying every stop with ordinary searches.

use fastrand::Rng;
use waymeet_domain::journey::{Ask, Means};
use waymeet_domain::{Point, Time};
use waymeet_routing::{Location, MeetingPoint, Mode, Network, Query, Timetable, When};

use crate::feed::{Feed, at, point};

fn by(modes: &[Mode]) -> Means {
    Means { modes: modes.into(), ..Means::default() }
}

fn searched(network: &Network, travellers: &[(Point, Means)], to: Location, time: Time) -> Option<Vec<u32>> {
    let duration_s = |(from, means): &(Point, Means)| {
        let ask = Ask { from: *from, to: *from, when: When::DepartAt(time), means: means.clone() };
        let answer = network.search(&Query { to: to.clone(), max_options: 1, ..Query::from(&ask) }).unwrap();
        Some((answer.itineraries.first()?.arrive_at - time).num_seconds() as u32)
    };
    travellers.iter().map(duration_s).collect()
}

fn longest(durations_s: &[u32]) -> u32 {
    *durations_s.iter().max().unwrap()
}

/// The places, once each is known to be apart from the others and to have the times of a search.
pub fn checked(network: &Network, travellers: &[(Point, Means)], time: Time) -> Vec<MeetingPoint> {
    let found = network.meeting_points(travellers, time, 3);
    assert_eq!(found.len(), 3);
    assert!(found.is_sorted_by_key(|it| longest(&it.durations_s)), "{found:?}");
    for (index, place) in found.iter().enumerate() {
        assert!(found[..index].iter().all(|other| other.point.distance_m(place.point) >= 300.0));
        let to = place.stop_id.clone().map_or(Location::Point(place.point), Location::Stop);
        assert_eq!(searched(network, travellers, to, time).as_ref(), Some(&place.durations_s), "{place:?}");
    }
    found
}

#[test]
fn no_stop_is_fairer_than_the_first_suggestion() {
    for seed in 0..20 {
        let random = &mut Rng::with_seed(seed);
        let mut stops = String::from("stop_id,stop_name,stop_lat,stop_lon\n");
        let points = [(); 30].map(|()| point("A").offset(random.f64() * 5000.0, random.f64() * 5000.0));
        for (id, Point { lat, lon }) in points.iter().enumerate() {
            stops += &format!("s{id},Stop {id},{lat},{lon}\n");
        }
        let trips = (0..60).map(|trip| {
            let start = random.usize(..40);
            let calls = (0..4).map(|call| {
                let stop = if call == 0 { trip % 30 } else { random.usize(..30) };
                format!("s{stop} 08:{:02}", start + call * 4)
            });
            format!("t{trip}: {}", calls.collect::<Vec<_>>().join(", "))
        });
        let trips: Vec<String> = trips.collect();
        let feed = Feed::of(&trips.iter().map(String::as_str).collect::<Vec<_>>());
        let network = feed.with("stops.txt", &stops).network();
        let means = [
            by(&[]),
            Means { wheelchair: true, ..by(&[]) },
            Means { max_walk_m: Some(1000.0), ..by(&[]) },
            by(&[Mode::Bike]),
        ];
        let travellers = means.map(|means| (random.choice(points).unwrap().offset(100.0, 0.0), means));

        let best = checked(&network, &travellers, at("08:00")).remove(0);
        let stops = network.stops().iter().map(|stop| Location::Stop(stop.id.clone()));
        let tried = stops.filter_map(|stop| searched(&network, &travellers, stop, at("08:00")));
        assert!(longest(&best.durations_s) <= tried.map(|it| longest(&it)).min().unwrap(), "seed {seed}");
    }
}

#[test]
fn riders_meet_at_the_stop_where_their_lines_cross() {
    let network = Feed::of(&["up: A 08:00, C 08:10, D 08:20", "down: H 08:05, D 08:15, C 08:25"]).network();
    let best = network.meeting_points(&[(point("A"), by(&[])), (point("H"), by(&[]))], at("08:00"), 1);
    let (name, stop_id) = (Some("Stop D".into()), Some("D".into()));
    assert_eq!(best, [MeetingPoint { point: point("D"), name, stop_id, durations_s: vec![1200, 900] }]);
}

#[test]
fn with_no_data_the_quicker_traveller_goes_further() {
    let network = Network::new(Timetable::default(), None);
    let share = |modes| {
        let best =
            checked(&network, &[(point("A"), by(&[])), (point("C"), by(modes))], at("08:00")).remove(0);
        (best.point.distance_m(point("A")) / 1000.0).round()
    };
    assert_eq!([share(&[Mode::Walk]), share(&[Mode::Bike]), share(&[Mode::Car])], [5.0, 2.0, 1.0]);
}

#[test]
fn a_group_is_limited_to_a_hundred_on_earth() {
    let network = Network::new(Timetable::default(), None);
    let group: Vec<_> = (0..101).map(|it| (point("A").offset(f64::from(it) * 50.0, 0.0), by(&[]))).collect();
    let count = |group| network.meeting_points(group, at("08:00"), usize::MAX).len();
    assert_eq!([count(&group[..100]), count(&group), count(&[])], [10, 0, 0]);
    let lost = [group[0].clone(), (Point { lat: f64::NAN, lon: 0.0 }, by(&[]))];
    assert_eq!(count(&lost), 0);
}
