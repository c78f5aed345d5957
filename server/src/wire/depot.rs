//! What managers set: the depot, its fleet, announcements, and positions from outside.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    AnnouncementId, DeviceId, Invalid, Time,
    bus::{
        VehicleReport,
        operations::depot::{self, Audience, Depot},
    },
};
use waymeet_routing::Network;

use super::{Instant, Point, live_city::Load, optional_point};

#[derive(Deserialize, Serialize, ToSchema)]
pub struct DepotSettings {
    /// As it is dialled locally.
    safety_phone: Option<String>,
    /// Riders in a bus that has no capacity of its own.
    default_capacity: u32,
    /// Where spares wait, for those that have not reported a position.
    spares_start: Option<Point>,
}

impl DepotSettings {
    pub fn checked(self) -> Result<depot::Settings, Invalid> {
        let spares_start = optional_point(self.spares_start, "spares_start")?;
        Ok(depot::Settings {
            safety_phone: self.safety_phone,
            default_capacity: self.default_capacity,
            spares_start,
        })
    }
}

#[derive(Deserialize, Serialize, ToSchema)]
pub struct FleetVehicleFields {
    name: String,
    /// Seated and standing.
    capacity: Option<u32>,
    #[serde(default)]
    #[schema(required)]
    spare: bool,
    #[serde(default)]
    #[schema(required)]
    out_of_service: bool,
    /// Its positions are taken to be on this route, unless they or a shift or a dispatch say otherwise.
    usual_route_id: Option<String>,
    /// A manager's device whose fixes are this vehicle's positions, and no longer the manager's.
    device_id: Option<Uuid>,
}

impl FleetVehicleFields {
    pub fn with_id(self, id: String) -> depot::Vehicle {
        let Self { name, capacity, spare, out_of_service, usual_route_id, device_id } = self;
        depot::Vehicle {
            id,
            name,
            capacity,
            spare,
            out_of_service,
            usual_route_id,
            device: device_id.map(DeviceId),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct FleetVehicle {
    id: String,
    #[serde(flatten)]
    fields: FleetVehicleFields,
}

#[derive(Serialize, ToSchema)]
pub struct DepotOverview {
    settings: DepotSettings,
    vehicles: Vec<FleetVehicle>,
    /// Showing or to come, by their start.
    announcements: Vec<Announcement>,
}

impl DepotOverview {
    pub fn new(depot: &Depot, now: Time) -> Self {
        let vehicle =
            |depot::Vehicle { id, name, capacity, spare, out_of_service, usual_route_id, device }| {
                FleetVehicle {
                    id,
                    fields: FleetVehicleFields {
                        name,
                        capacity,
                        spare,
                        out_of_service,
                        usual_route_id,
                        device_id: device.map(|id| id.0),
                    },
                }
            };
        let depot::Settings { safety_phone, default_capacity, spares_start } = depot.settings().clone();
        Self {
            settings: DepotSettings {
                safety_phone,
                default_capacity,
                spares_start: spares_start.map(Into::into),
            },
            vehicles: depot.vehicles().cloned().map(vehicle).collect(),
            announcements: depot.announcements(now).into_iter().map(Announcement::from).collect(),
        }
    }
}

/// With neither a route nor a stop, it is for everyone.
#[derive(Deserialize, ToSchema)]
pub struct NewAnnouncement {
    title: String,
    text: Option<String>,
    route_id: Option<String>,
    stop_id: Option<String>,
    /// By default, now.
    start: Option<Instant>,
    end: Instant,
}

impl NewAnnouncement {
    pub fn checked(self, network: &Network, now: Time) -> Result<depot::Announcement, Invalid> {
        let audience = match (self.route_id, self.stop_id) {
            (None, None) => Audience::All,
            (Some(id), None) => Audience::Route(known_route(network, "route_id", id)?),
            (None, Some(id)) if network.stop(&id).is_some() => Audience::Stop(id),
            (None, Some(_)) => return Err(Invalid::new("stop_id", "must be a stop of the timetable")),
            (Some(_), Some(_)) => return Err(Invalid::new("stop_id", "cannot go with route_id")),
        };
        Ok(depot::Announcement {
            audience,
            title: self.title,
            text: self.text,
            start: self.start.map_or(now, |at| at.0),
            end: self.end.0,
        })
    }
}

pub fn known_route(network: &Network, field: &str, id: String) -> Result<String, Invalid> {
    let is_known = network.timetable().routes().iter().any(|route| route.line.id == id);
    if is_known { Ok(id) } else { Err(Invalid::new(field, "must be a route of the timetable")) }
}

#[derive(Serialize, ToSchema)]
pub struct Announcement {
    id: Uuid,
    title: String,
    #[schema(required)]
    text: Option<String>,
    #[schema(required)]
    route_id: Option<String>,
    #[schema(required)]
    stop_id: Option<String>,
    start: DateTime<Utc>,
    end: DateTime<Utc>,
}

impl From<(AnnouncementId, &depot::Announcement)> for Announcement {
    fn from((id, announcement): (AnnouncementId, &depot::Announcement)) -> Self {
        let depot::Announcement { audience, title, text, start, end } = announcement.clone();
        let (route_id, stop_id) = match audience {
            Audience::All => (None, None),
            Audience::Route(id) => (Some(id), None),
            Audience::Stop(id) => (None, Some(id)),
        };
        Self { id: id.0, title, text, route_id, stop_id, start, end }
    }
}

impl Announcement {
    pub fn showing(depot: &Depot, now: Time, is_for: impl Fn(&Audience) -> bool) -> Vec<Self> {
        let all = depot.announcements(now).into_iter();
        all.filter(|(_, it)| it.is_showing(now) && is_for(&it.audience)).map(Self::from).collect()
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewDispatch {
    pub route_id: String,
    /// Where the spare joins the route.
    pub stop_id: String,
    /// By default, the best free spare.
    pub vehicle_id: Option<String>,
    /// From reaching the stop. By default, an hour.
    pub duration_min: Option<u16>,
}

#[derive(Deserialize, ToSchema)]
pub struct NewVehiclePosition {
    vehicle_id: String,
    lat: f64,
    lon: f64,
    at: Instant,
    /// Without either of these, they are worked out from the vehicle's path.
    route_id: Option<String>,
    trip_id: Option<String>,
    speed_mps: Option<f32>,
    heading_deg: Option<f32>,
    load: Option<Load>,
}

impl NewVehiclePosition {
    pub fn checked(self, now: Time) -> Result<VehicleReport, Invalid> {
        let Self { vehicle_id, lat, lon, at, route_id, trip_id, speed_mps, heading_deg, load } = self;
        let point = waymeet_domain::Point { lat, lon };
        VehicleReport {
            vehicle_id,
            at: at.0,
            point,
            route_id,
            trip_id,
            speed_mps,
            heading_deg,
            load: load.map(Into::into),
            spare: None,
        }
        .checked(now)
    }
}
