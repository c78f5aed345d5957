//! The parts of `gtfs-realtime.proto` that the town publishes.

use prost::Message;

pub const CANCELED: i32 = 3;
pub const STOPPED_AT: i32 = 1;
pub const IN_TRANSIT_TO: i32 = 2;
pub const CAUSE_MAINTENANCE: i32 = 9;
pub const EFFECT_SIGNIFICANT_DELAYS: i32 = 3;

#[derive(Message)]
pub struct Feed {
    #[prost(message, required, tag = 1)]
    pub header: Header,
    #[prost(message, repeated, tag = 2)]
    pub entities: Vec<Entity>,
}

#[derive(Message)]
pub struct Header {
    #[prost(string, required, tag = 1)]
    pub version: String,
    /// Zero is a full data set.
    #[prost(int32, required, tag = 2)]
    pub incrementality: i32,
    #[prost(uint64, required, tag = 3)]
    pub timestamp: u64,
}

#[derive(Message)]
pub struct Entity {
    #[prost(string, required, tag = 1)]
    pub id: String,
    #[prost(message, optional, tag = 3)]
    pub trip_update: Option<TripUpdate>,
    #[prost(message, optional, tag = 4)]
    pub vehicle: Option<VehiclePosition>,
    #[prost(message, optional, tag = 5)]
    pub alert: Option<Alert>,
}

#[derive(Clone, Message)]
pub struct Trip {
    #[prost(string, tag = 1)]
    pub trip_id: String,
    #[prost(string, tag = 2)]
    pub start_time: String,
    #[prost(string, tag = 3)]
    pub start_date: String,
    #[prost(int32, tag = 4)]
    pub schedule_relationship: i32,
    #[prost(string, tag = 5)]
    pub route_id: String,
    #[prost(uint32, required, tag = 6)]
    pub direction_id: u32,
}

#[derive(Message)]
pub struct TripUpdate {
    #[prost(message, required, tag = 1)]
    pub trip: Trip,
    #[prost(message, repeated, tag = 2)]
    pub stops: Vec<StopTimeUpdate>,
}

#[derive(Message)]
pub struct StopTimeUpdate {
    #[prost(uint32, required, tag = 1)]
    pub stop_sequence: u32,
    #[prost(message, required, tag = 2)]
    pub arrival: StopTimeEvent,
    #[prost(message, required, tag = 3)]
    pub departure: StopTimeEvent,
    #[prost(string, tag = 4)]
    pub stop_id: String,
}

#[derive(Message)]
pub struct StopTimeEvent {
    #[prost(int32, required, tag = 1)]
    pub delay: i32,
    #[prost(int64, required, tag = 2)]
    pub time: i64,
}

#[derive(Message)]
pub struct VehiclePosition {
    #[prost(message, required, tag = 1)]
    pub trip: Trip,
    #[prost(message, required, tag = 2)]
    pub position: Position,
    #[prost(uint32, required, tag = 3)]
    pub stop_sequence: u32,
    #[prost(int32, required, tag = 4)]
    pub status: i32,
    #[prost(uint64, required, tag = 5)]
    pub timestamp: u64,
    #[prost(string, tag = 7)]
    pub stop_id: String,
    #[prost(message, required, tag = 8)]
    pub vehicle: Vehicle,
}

#[derive(Message)]
pub struct Position {
    #[prost(float, required, tag = 1)]
    pub latitude: f32,
    #[prost(float, required, tag = 2)]
    pub longitude: f32,
    #[prost(float, required, tag = 3)]
    pub bearing: f32,
}

#[derive(Message)]
pub struct Vehicle {
    #[prost(string, tag = 1)]
    pub id: String,
}

#[derive(Message)]
pub struct Alert {
    #[prost(message, repeated, tag = 5)]
    pub informed: Vec<Selector>,
    #[prost(int32, tag = 6)]
    pub cause: i32,
    #[prost(int32, tag = 7)]
    pub effect: i32,
    #[prost(message, required, tag = 10)]
    pub header: Translated,
    #[prost(message, required, tag = 11)]
    pub description: Translated,
}

#[derive(Message)]
pub struct Selector {
    #[prost(string, tag = 2)]
    pub route_id: String,
}

#[derive(Message)]
pub struct Translated {
    #[prost(message, repeated, tag = 1)]
    pub translations: Vec<Translation>,
}

#[derive(Message)]
pub struct Translation {
    #[prost(string, required, tag = 1)]
    pub text: String,
    #[prost(string, tag = 2)]
    pub language: String,
}
