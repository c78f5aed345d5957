//! The parts of `gtfs-realtime.proto` that Waymeet uses, under the standard's own names.

pub use prost::Message;

pub const FULL_DATASET: i32 = 0;

pub const TRIP_SCHEDULED: i32 = 0;
/// A run of a trip that promises only a headway.
pub const TRIP_UNSCHEDULED: i32 = 2;
pub const TRIP_CANCELED: i32 = 3;

pub const STOP_SCHEDULED: i32 = 0;
pub const STOP_SKIPPED: i32 = 1;
pub const STOP_NO_DATA: i32 = 2;
pub const STOP_UNSCHEDULED: i32 = 3;

pub const STOPPED_AT: i32 = 1;
pub const IN_TRANSIT_TO: i32 = 2;

pub const MANY_SEATS_AVAILABLE: i32 = 1;
pub const FEW_SEATS_AVAILABLE: i32 = 2;
pub const STANDING_ROOM_ONLY: i32 = 3;

#[derive(Clone, PartialEq, Message)]
pub struct FeedMessage {
    #[prost(message, required, tag = 1)]
    pub header: FeedHeader,
    #[prost(message, repeated, tag = 2)]
    pub entity: Vec<FeedEntity>,
}

#[derive(Clone, PartialEq, Message)]
pub struct FeedHeader {
    #[prost(string, required, tag = 1)]
    pub gtfs_realtime_version: String,
    #[prost(int32, optional, tag = 2)]
    pub incrementality: Option<i32>,
    #[prost(uint64, optional, tag = 3)]
    pub timestamp: Option<u64>,
}

#[derive(Clone, PartialEq, Message)]
pub struct FeedEntity {
    #[prost(string, required, tag = 1)]
    pub id: String,
    #[prost(bool, optional, tag = 2)]
    pub is_deleted: Option<bool>,
    #[prost(message, optional, tag = 3)]
    pub trip_update: Option<TripUpdate>,
    #[prost(message, optional, tag = 4)]
    pub vehicle: Option<VehiclePosition>,
    #[prost(message, optional, tag = 5)]
    pub alert: Option<Alert>,
}

#[derive(Clone, PartialEq, Message)]
pub struct TripUpdate {
    #[prost(message, required, tag = 1)]
    pub trip: TripDescriptor,
    #[prost(message, repeated, tag = 2)]
    pub stop_time_update: Vec<StopTimeUpdate>,
    #[prost(message, optional, tag = 3)]
    pub vehicle: Option<VehicleDescriptor>,
    #[prost(uint64, optional, tag = 4)]
    pub timestamp: Option<u64>,
    #[prost(int32, optional, tag = 5)]
    pub delay: Option<i32>,
}

#[derive(Clone, PartialEq, Message)]
pub struct StopTimeUpdate {
    #[prost(uint32, optional, tag = 1)]
    pub stop_sequence: Option<u32>,
    #[prost(message, optional, tag = 2)]
    pub arrival: Option<StopTimeEvent>,
    #[prost(message, optional, tag = 3)]
    pub departure: Option<StopTimeEvent>,
    #[prost(string, optional, tag = 4)]
    pub stop_id: Option<String>,
    #[prost(int32, optional, tag = 5)]
    pub schedule_relationship: Option<i32>,
}

#[derive(Clone, PartialEq, Message)]
pub struct StopTimeEvent {
    #[prost(int32, optional, tag = 1)]
    pub delay: Option<i32>,
    #[prost(int64, optional, tag = 2)]
    pub time: Option<i64>,
}

#[derive(Clone, PartialEq, Message)]
pub struct TripDescriptor {
    #[prost(string, optional, tag = 1)]
    pub trip_id: Option<String>,
    #[prost(string, optional, tag = 2)]
    pub start_time: Option<String>,
    #[prost(string, optional, tag = 3)]
    pub start_date: Option<String>,
    #[prost(int32, optional, tag = 4)]
    pub schedule_relationship: Option<i32>,
    #[prost(string, optional, tag = 5)]
    pub route_id: Option<String>,
    #[prost(uint32, optional, tag = 6)]
    pub direction_id: Option<u32>,
}

#[derive(Clone, PartialEq, Message)]
pub struct VehicleDescriptor {
    #[prost(string, optional, tag = 1)]
    pub id: Option<String>,
    #[prost(string, optional, tag = 2)]
    pub label: Option<String>,
}

#[derive(Clone, PartialEq, Message)]
pub struct VehiclePosition {
    #[prost(message, optional, tag = 1)]
    pub trip: Option<TripDescriptor>,
    #[prost(message, optional, tag = 2)]
    pub position: Option<Position>,
    #[prost(uint32, optional, tag = 3)]
    pub current_stop_sequence: Option<u32>,
    #[prost(int32, optional, tag = 4)]
    pub current_status: Option<i32>,
    #[prost(uint64, optional, tag = 5)]
    pub timestamp: Option<u64>,
    #[prost(string, optional, tag = 7)]
    pub stop_id: Option<String>,
    #[prost(message, optional, tag = 8)]
    pub vehicle: Option<VehicleDescriptor>,
    #[prost(int32, optional, tag = 9)]
    pub occupancy_status: Option<i32>,
}

#[derive(Clone, PartialEq, Message)]
pub struct Position {
    #[prost(float, required, tag = 1)]
    pub latitude: f32,
    #[prost(float, required, tag = 2)]
    pub longitude: f32,
    #[prost(float, optional, tag = 3)]
    pub bearing: Option<f32>,
    #[prost(float, optional, tag = 5)]
    pub speed: Option<f32>,
}

#[derive(Clone, PartialEq, Message)]
pub struct Alert {
    #[prost(message, repeated, tag = 1)]
    pub active_period: Vec<TimeRange>,
    #[prost(message, repeated, tag = 5)]
    pub informed_entity: Vec<EntitySelector>,
    #[prost(int32, optional, tag = 6)]
    pub cause: Option<i32>,
    #[prost(int32, optional, tag = 7)]
    pub effect: Option<i32>,
    #[prost(message, optional, tag = 8)]
    pub url: Option<TranslatedString>,
    #[prost(message, optional, tag = 10)]
    pub header_text: Option<TranslatedString>,
    #[prost(message, optional, tag = 11)]
    pub description_text: Option<TranslatedString>,
}

#[derive(Clone, PartialEq, Message)]
pub struct TimeRange {
    #[prost(uint64, optional, tag = 1)]
    pub start: Option<u64>,
    #[prost(uint64, optional, tag = 2)]
    pub end: Option<u64>,
}

#[derive(Clone, PartialEq, Message)]
pub struct EntitySelector {
    #[prost(string, optional, tag = 1)]
    pub agency_id: Option<String>,
    #[prost(string, optional, tag = 2)]
    pub route_id: Option<String>,
    #[prost(int32, optional, tag = 3)]
    pub route_type: Option<i32>,
    #[prost(message, optional, tag = 4)]
    pub trip: Option<TripDescriptor>,
    #[prost(string, optional, tag = 5)]
    pub stop_id: Option<String>,
}

#[derive(Clone, PartialEq, Message)]
pub struct TranslatedString {
    #[prost(message, repeated, tag = 1)]
    pub translation: Vec<Translation>,
}

#[derive(Clone, PartialEq, Message)]
pub struct Translation {
    #[prost(string, required, tag = 1)]
    pub text: String,
    #[prost(string, optional, tag = 2)]
    pub language: Option<String>,
}
