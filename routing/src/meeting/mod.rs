//! Places to meet that keep the longest trip short.
//!
//! One search from each traveller gives their time to every stop and street. Only the last walk, from a
//! stop to a place, is costly to find for all places, so it is first taken as a straight line. That can
//! only flatter a place, and the true walks are found for those that come to the top.

mod places;
mod traveller;

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use waymeet_domain::journey::{Means, When};
use waymeet_domain::{Point, Time};

use crate::network::Network;
use crate::query::{Location, Query};
use crate::search::USUAL_REACHES_M;
use crate::walking::least_walk_s;
use places::Candidate;
use traveller::{NEVER, Traveller};

const MAX_TRAVELLERS: usize = 100;
const MAX_MEETING_POINTS: usize = 10;
const MIN_APART_M: f64 = 300.0;
/// For each meeting point, the true walks are found for no more places than this.
const MAX_PLACES_CHECKED: usize = 120;
const LAST_WALK_M: u32 = USUAL_REACHES_M[0];

#[derive(Clone, Debug, PartialEq)]
pub struct MeetingPoint {
    pub point: Point,
    pub name: Option<String>,
    pub stop_id: Option<String>,
    /// For each traveller, from the time of setting out, waits included.
    pub durations_s: Vec<u32>,
}

impl Network {
    /// Up to `count` places, and at most ten: the shortest longest trip first, then the least total.
    /// There are none for over 100 travellers, for one whose search would be refused, or when no place
    /// is within everyone's reach.
    pub fn meeting_points(
        &self,
        travellers: &[(Point, Means)],
        depart_at: Time,
        count: usize,
    ) -> Vec<MeetingPoint> {
        if !(1..=MAX_TRAVELLERS).contains(&travellers.len()) {
            return Vec::new();
        }
        let starts: Vec<Point> = travellers.iter().map(|(start, _)| *start).collect();
        let query = |(start, means): &(Point, Means)| {
            Query::new(Location::Point(*start), Location::Point(*start), When::DepartAt(depart_at)).by(means)
        };
        let queries: Vec<Query> = travellers.iter().map(query).collect();
        if queries.iter().any(|query| query.check().is_err()) {
            return Vec::new();
        }
        let places = places::candidates(self, &starts);
        let points: Vec<Point> = places.iter().map(|place| place.point).collect();
        let mut snapped = HashMap::new();
        let travellers: Vec<_> = (starts.iter().zip(&queries))
            .map(|(&start, query)| Traveller::new(self, start, query, &points, &mut snapped))
            .collect();

        let mut hopeful: Vec<_> =
            (0..places.len()).map(|it| (rank(&self.at_best(&travellers, it, points[it])), it)).collect();
        hopeful.retain(|((longest_s, _), _)| *longest_s < NEVER);
        hopeful.sort_unstable();
        let mut hopeful = hopeful.into_iter().peekable();
        let mut checked: BinaryHeap<Reverse<(Rank, usize, Vec<u32>)>> = BinaryHeap::new();
        let mut chosen: Vec<MeetingPoint> = Vec::new();
        while chosen.len() < count.min(MAX_MEETING_POINTS) {
            let is_apart =
                |place: usize| chosen.iter().all(|it| it.point.distance_m(points[place]) >= MIN_APART_M);
            checked.retain(|Reverse((_, place, _))| is_apart(*place));
            let mut budget = MAX_PLACES_CHECKED;
            while budget > 0
                && let Some((_, place)) =
                    hopeful.next_if(|(hope, _)| checked.peek().is_none_or(|Reverse(best)| *hope < best.0))
            {
                if is_apart(place) {
                    budget -= 1;
                    let durations_s = self.in_truth(&travellers, place, &places[place]);
                    if !durations_s.contains(&NEVER) {
                        checked.push(Reverse((rank(&durations_s), place, durations_s)));
                    }
                }
            }
            let Some(Reverse((_, place, durations_s))) = checked.pop() else { break };
            let Candidate { point, name, stop } = places[place];
            let stop_id = stop.map(|stop| self.stops()[stop as usize].id.clone());
            chosen.push(MeetingPoint { point, name: name.map(String::from), stop_id, durations_s });
        }
        chosen.sort_by_key(|place| rank(&place.durations_s));
        chosen
    }

    fn at_best(&self, travellers: &[Traveller], place: usize, point: Point) -> Vec<u32> {
        let walks = LazyCell::new(|| {
            let nearby = self.stop_index().within(point, f64::from(LAST_WALK_M));
            nearby.map(|(stop, distance_m)| (stop, least_walk_s(distance_m))).collect::<Vec<_>>()
        });
        travellers.iter().map(|it| it.at_best(place, if it.rides() { &walks[..] } else { &[] })).collect()
    }

    fn in_truth(&self, travellers: &[Traveller], place: usize, candidate: &Candidate) -> Vec<u32> {
        let mut walks = [None, None];
        let duration_s = |traveller: &Traveller| {
            if !traveller.rides() {
                return traveller.in_truth(place, &[]);
            }
            let walker = self.walker(traveller.wheelchair);
            let walks =
                walks[usize::from(traveller.wheelchair)].get_or_insert_with(|| match candidate.stop {
                    Some(stop) => walker.around_stop(stop, LAST_WALK_M),
                    None => walker.around_point(candidate.point, LAST_WALK_M),
                });
            traveller.in_truth(place, walks)
        };
        travellers.iter().map(duration_s).collect()
    }
}

/// The longest trip, and all of them together.
type Rank = (u32, u64);

fn rank(durations_s: &[u32]) -> Rank {
    (durations_s.iter().copied().max().unwrap_or(NEVER), durations_s.iter().copied().map(u64::from).sum())
}
