//! What a party may see of each member.

use std::collections::VecDeque;

use chrono::{SubsecRound, Timelike};
use serde::{Deserialize, Serialize};

use super::Trip;
use crate::{
    MapPinId, Point, Time, UserId,
    journey::Means,
    tracking::{Fix, Location, Marker},
};

const TRAIL_POINTS: usize = 20;
/// Keeps a standing member's trail from being used up by drift.
const TRAIL_SPACING_M: f64 = 15.0;
const ARRIVAL_RADIUS_M: f64 = 75.0;
/// A fix vaguer than this cannot show that someone has arrived.
const ARRIVAL_ACCURACY_M: f32 = 150.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub user: UserId,
    /// When they joined or last resumed. `None` while paused.
    pub sharing_since: Option<Time>,
    pub(super) reminded: bool,
    pub(super) reported_late: bool,
    /// Stored apart, under the member's own key.
    #[serde(skip)]
    pub footprint: Footprint,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Footprint {
    pub marker: Marker,
    /// Earlier places of the marker, oldest first.
    pub trail: VecDeque<Location>,
    pub arrived_at: Option<Time>,
    pub map_pins: Vec<MapPin>,
    /// For this party, in place of their usual ones.
    pub means: Option<Means>,
    pub trip: Option<Box<Trip>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapPin {
    pub id: MapPinId,
    pub point: Point,
    pub label: String,
    pub at: Time,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Movement {
    pub location: Location,
    /// This is the fix that reached the destination.
    pub arrived: bool,
    /// Their ETA is another minute, or they have set off.
    pub changed_trip: bool,
}

impl Member {
    pub(super) fn new(user: UserId, joined_at: Time) -> Self {
        Self {
            user,
            sharing_since: Some(joined_at),
            reminded: false,
            reported_late: false,
            footprint: Footprint::default(),
        }
    }

    pub fn is_paused(&self) -> bool {
        self.sharing_since.is_none()
    }

    pub(super) fn observe(&mut self, fix: &Fix, received_at: Time, destination: Point) -> Option<Movement> {
        let since = self.sharing_since?;
        // Phone apps date fixes in whole seconds, which would hide one taken just after joining.
        let since = if fix.at.nanosecond() == 0 { since.trunc_subsecs(0) } else { since };
        if fix.at < since {
            return None;
        }
        let Footprint { marker, trail, arrived_at, trip, .. } = &mut self.footprint;
        // A fix with a meaningless time may date from before sharing began, so it leaves no trace.
        let previous = marker.location().filter(|_| !marker.is_from_wrong_clock());
        let location = marker.advance(fix, received_at)?;
        if let Some(previous) = previous
            && trail.back().is_none_or(|last| last.point.distance_m(previous.point) >= TRAIL_SPACING_M)
        {
            if trail.len() == TRAIL_POINTS {
                trail.pop_front();
            }
            trail.push_back(previous);
        }
        let arrived = arrived_at.is_none() && is_at(location, destination);
        if arrived {
            *arrived_at = Some(location.at);
        }
        let changed_trip = arrived_at.is_none() && trip.as_mut().is_some_and(|trip| trip.observe(location));
        Some(Movement { location, arrived, changed_trip })
    }

    pub(super) fn redirect(&mut self, destination: Point) {
        let there = self.footprint.marker.location().filter(|location| is_at(*location, destination));
        self.footprint.arrived_at = there.map(|location| location.at);
    }

    pub(super) fn pause(&mut self) {
        self.sharing_since = None;
        self.vanish();
    }

    pub(super) fn vanish(&mut self) {
        self.footprint.marker = Marker::default();
        self.footprint.trail = VecDeque::new();
        self.footprint.trip = None;
    }
}

fn is_at(location: Location, destination: Point) -> bool {
    location.accuracy_m.is_none_or(|accuracy| accuracy <= ARRIVAL_ACCURACY_M)
        && location.point.distance_m(destination) <= ARRIVAL_RADIUS_M
}
