use chrono::NaiveDate;
use waymeet_domain::Time;
use waymeet_domain::city::{AddedTrip, CallUpdate, Item, Load, Prediction, TripUpdate, VehiclePosition};
use waymeet_formats::gtfs_realtime::{
    self as wire, STOP_NO_DATA, STOP_SKIPPED, TRIP_ADDED, TRIP_CANCELED, TRIP_DELETED, TRIP_DUPLICATED,
    TRIP_NEW,
};

use crate::city::json::{self, name};

const MAX_CALLS: usize = 1000;
const MAX_DELAY_S: u32 = 24 * 3600;

pub fn update(update: &wire::TripUpdate) -> Option<Item> {
    let trip = update.trip.as_ref()?;
    let run = TripUpdate {
        trip_id: name(trip.trip_id())?,
        service_date: NaiveDate::parse_from_str(trip.start_date(), "%Y%m%d").ok(),
        starts_s: seconds_of_day(trip.start_time()),
        cancelled: matches!(trip.schedule_relationship(), TRIP_CANCELED | TRIP_DELETED),
        delay_s: update.delay.and_then(credible),
        calls: update.stop_time_update.iter().filter_map(call).take(MAX_CALLS).collect(),
    };
    Some(match trip.schedule_relationship() {
        // An extra run may carry the id of a timetabled trip, whose times it must not change.
        TRIP_ADDED | TRIP_DUPLICATED | TRIP_NEW => {
            Item::AddedTrip(AddedTrip { route_id: name(trip.route_id()), run })
        }
        _ => Item::TripUpdate(run),
    })
}

fn call(call: &wire::StopTimeUpdate) -> Option<CallUpdate> {
    let predicted = !matches!(call.schedule_relationship(), STOP_SKIPPED | STOP_NO_DATA);
    let prediction = |event: &Option<wire::StopTimeEvent>| {
        let event = event.as_ref().filter(|_| predicted)?;
        json::unix_time(event.time())
            .map(Prediction::At)
            .or(event.delay.and_then(credible).map(Prediction::DelayS))
    };
    let stop_id = name(call.stop_id());
    (call.stop_sequence.is_some() || stop_id.is_some()).then(|| CallUpdate {
        stop_sequence: call.stop_sequence,
        stop_id,
        arrival: prediction(&call.arrival),
        departure: prediction(&call.departure),
        skipped: call.schedule_relationship() == STOP_SKIPPED,
    })
}

fn credible(delay_s: i32) -> Option<i32> {
    (delay_s.unsigned_abs() <= MAX_DELAY_S).then_some(delay_s)
}

/// The hours may pass 24.
fn seconds_of_day(time: &str) -> Option<i32> {
    let mut parts = time.trim().split(':').map(|part| part.parse::<u8>().ok().map(i32::from));
    Some(parts.next()?? * 3600 + parts.next()?? * 60 + parts.next().unwrap_or(Some(0))?)
}

pub fn position(entity_id: &str, vehicle: &wire::VehiclePosition) -> Option<VehiclePosition> {
    let position = vehicle.position.as_ref()?;
    let (trip, descriptor) = (vehicle.trip.as_ref(), vehicle.vehicle.as_ref());
    // Single precision holds no more than this, and the rest would only lengthen events.
    let degrees = |degrees: f32| (f64::from(degrees) * 1e5).round() / 1e5;
    Some(VehiclePosition {
        id: descriptor.and_then(|vehicle| name(vehicle.id())).or_else(|| name(entity_id))?,
        label: descriptor.and_then(|vehicle| name(vehicle.label())),
        at: vehicle
            .timestamp
            .filter(|unix_s| *unix_s > 0)
            .and_then(|unix_s| Time::from_timestamp(unix_s.try_into().ok()?, 0)),
        trip_id: trip.and_then(|trip| name(trip.trip_id())),
        route_id: trip.and_then(|trip| name(trip.route_id())),
        point: json::point(degrees(position.latitude?), degrees(position.longitude?))?,
        bearing_deg: position
            .bearing
            .filter(|bearing| bearing.is_finite())
            .map(|bearing| bearing.round().rem_euclid(360.0) as u16),
        load: match vehicle.occupancy_status {
            Some(0 | 1) => Some(Load::Light),
            Some(2 | 3) => Some(Load::Moderate),
            Some(4..=6) => Some(Load::Crowded),
            _ => None,
        },
    })
}
