//! The three GTFS-Realtime feeds, as protocol buffers. Ids are those of the loaded timetable.

use std::collections::HashMap;

use waymeet_domain::Time;
use waymeet_domain::city::Load;
use waymeet_formats::gtfs_realtime::{self as proto, FeedEntity, FeedMessage, Message};

use crate::catalogue::{AT_STOP_M, Run};
use crate::{State, Tracker, seconds};

/// An announcement. With neither routes nor stops it is about every route.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alert {
    pub id: String,
    pub title: String,
    pub message: String,
    pub starts_at: Option<Time>,
    pub ends_at: Option<Time>,
    pub route_ids: Vec<String>,
    pub stop_ids: Vec<String>,
}

/// Every vehicle that is not silent.
pub fn vehicle_positions(tracker: &Tracker, now: Time) -> Vec<u8> {
    let on_runs: HashMap<_, _> = tracker
        .on_runs(seconds(now))
        .map(|(vehicle, work, run)| (&vehicle.report.vehicle_id, (work, run)))
        .collect();
    let heard = tracker.vehicles(now).into_iter().filter(|vehicle| vehicle.state != State::Silent);
    let entities = heard.map(|vehicle| {
        let (report, on_run) = (&vehicle.report, on_runs.get(&vehicle.id));
        let of_route =
            vehicle.route_id.map(|id| proto::TripDescriptor { route_id: Some(id), ..Default::default() });
        let next_stop = vehicle.next_stop.filter(|_| on_run.is_some());
        let position = proto::VehiclePosition {
            trip: on_run.map(|(work, run)| descriptor(tracker, work.course, *run)).or(of_route),
            position: Some(proto::Position {
                latitude: Some(report.point.lat as f32),
                longitude: Some(report.point.lon as f32),
                bearing: report.heading_deg.filter(|it| it.is_finite()).map(|it| it.rem_euclid(360.0)),
                speed: report.speed_mps.filter(|it| it.is_finite() && *it >= 0.0),
            }),
            current_stop_sequence: next_stop.as_ref().map(|stop| stop.stop_sequence),
            current_status: on_run.map(|(work, _)| {
                let stops_m = &tracker.catalogue.path(work.course).stops_m;
                let is_at_stop =
                    work.is_waiting() || stops_m.iter().any(|it| (it - work.along_m).abs() <= AT_STOP_M);
                if is_at_stop { proto::STOPPED_AT } else { proto::IN_TRANSIT_TO }
            }),
            stop_id: next_stop.map(|stop| stop.id),
            timestamp: Some(stamp(report.at.min(now))),
            vehicle: Some(named(&vehicle.id)),
            occupancy_status: report.load.map(|load| match load {
                Load::Light => proto::MANY_SEATS_AVAILABLE,
                Load::Moderate => proto::FEW_SEATS_AVAILABLE,
                Load::Crowded => proto::STANDING_ROOM_ONLY,
            }),
        };
        FeedEntity { id: Some(vehicle.id), vehicle: Some(position), ..Default::default() }
    });
    feed(entities.collect(), now)
}

pub fn trip_updates(tracker: &Tracker, now: Time) -> Vec<u8> {
    let entities = tracker.on_runs(seconds(now)).map(|(vehicle, work, run)| {
        let sequences = tracker.catalogue.trip(run.slot).stop_sequences;
        let mut earliest = i64::MIN;
        let stops = vehicle.etas_from(seconds(now)).map(|eta| {
            // The standard wants times to rise from each stop to the next.
            let arrives = (eta.arrives.round() as i64).max(earliest);
            let departs = (eta.departs.round() as i64).max(arrives);
            earliest = departs + 1;
            let event = |time| Some(proto::StopTimeEvent { time: Some(time), delay: None });
            proto::StopTimeUpdate {
                stop_sequence: Some(sequences[eta.position]),
                stop_id: Some(tracker.catalogue.stop(work.course, eta.position).id.clone()),
                arrival: event(arrives),
                departure: event(departs),
                schedule_relationship: Some(if run.is_timed() {
                    proto::STOP_SCHEDULED
                } else {
                    proto::STOP_UNSCHEDULED
                }),
            }
        });
        let update = proto::TripUpdate {
            trip: Some(descriptor(tracker, work.course, run)),
            stop_time_update: stops.collect(),
            vehicle: Some(named(&vehicle.report.vehicle_id)),
            timestamp: Some(stamp(vehicle.report.at.min(now))),
            delay: None,
        };
        FeedEntity {
            id: Some(vehicle.report.vehicle_id.clone()),
            trip_update: Some(update),
            ..Default::default()
        }
    });
    feed(entities.collect(), now)
}

/// Those that have not ended. An alert is about each of its routes and each of its stops.
pub fn alerts(tracker: &Tracker, alerts: &[Alert], now: Time) -> Vec<u8> {
    let current = alerts.iter().filter(|alert| alert.ends_at.is_none_or(|end| end > now));
    let entities = current.filter_map(|alert| {
        let mut routes = alert.route_ids.clone();
        if routes.is_empty() && alert.stop_ids.is_empty() {
            routes = tracker.routes().iter().map(|line| line.id.clone()).collect();
        }
        let routes =
            routes.into_iter().map(|id| proto::EntitySelector { route_id: Some(id), ..Default::default() });
        let stops = alert.stop_ids.iter().cloned();
        let stops = stops.map(|id| proto::EntitySelector { stop_id: Some(id), ..Default::default() });
        let period = proto::TimeRange { start: alert.starts_at.map(stamp), end: alert.ends_at.map(stamp) };
        let published = proto::Alert {
            active_period: Vec::from_iter((period != proto::TimeRange::default()).then_some(period)),
            informed_entity: routes.chain(stops).collect(),
            header_text: Some(text(&alert.title)),
            description_text: Some(text(&alert.message)),
            ..Default::default()
        };
        let is_about_something = !published.informed_entity.is_empty();
        is_about_something.then(|| FeedEntity {
            id: Some(alert.id.clone()),
            alert: Some(published),
            ..Default::default()
        })
    });
    feed(entities.collect(), now)
}

fn feed(entity: Vec<FeedEntity>, now: Time) -> Vec<u8> {
    FeedMessage::full(entity, stamp(now)).encode_to_vec()
}

fn descriptor(tracker: &Tracker, course: usize, run: Run) -> proto::TripDescriptor {
    let starts_s = run.slot.starts_s;
    proto::TripDescriptor {
        trip_id: Some(tracker.catalogue.trip(run.slot).id.to_owned()),
        route_id: Some(tracker.catalogue.line(course).id.clone()),
        start_time: Some(format!("{:02}:{:02}:{:02}", starts_s / 3600, starts_s / 60 % 60, starts_s % 60)),
        start_date: Some(run.day.date.to_string().replace('-', "")),
        schedule_relationship: Some(if run.is_timed() {
            proto::TRIP_SCHEDULED
        } else {
            proto::TRIP_UNSCHEDULED
        }),
        direction_id: None,
    }
}

fn named(vehicle_id: &str) -> proto::VehicleDescriptor {
    proto::VehicleDescriptor { id: Some(vehicle_id.to_owned()), label: None }
}

fn text(text: &str) -> proto::TranslatedString {
    proto::TranslatedString {
        translation: vec![proto::Translation { text: Some(text.into()), language: None }],
    }
}

fn stamp(time: Time) -> u64 {
    u64::try_from(time.timestamp()).unwrap_or(0)
}
