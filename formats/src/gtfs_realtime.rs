//! The parts of `gtfs-realtime.proto` that Waymeet uses, under the standard's own names.
//!
//! Every field is optional, since feeds leave out even those that the standard requires.

pub use prost::Message;

pub const FULL_DATASET: i32 = 0;
pub const DIFFERENTIAL: i32 = 1;

pub const TRIP_SCHEDULED: i32 = 0;
pub const TRIP_ADDED: i32 = 1;
/// A run of a trip that promises only a headway.
pub const TRIP_UNSCHEDULED: i32 = 2;
pub const TRIP_CANCELED: i32 = 3;
pub const TRIP_DUPLICATED: i32 = 6;
pub const TRIP_DELETED: i32 = 7;
pub const TRIP_NEW: i32 = 8;

pub const STOP_SCHEDULED: i32 = 0;
pub const STOP_SKIPPED: i32 = 1;
pub const STOP_NO_DATA: i32 = 2;
pub const STOP_UNSCHEDULED: i32 = 3;

pub const STOPPED_AT: i32 = 1;
pub const IN_TRANSIT_TO: i32 = 2;

pub const MANY_SEATS_AVAILABLE: i32 = 1;
pub const FEW_SEATS_AVAILABLE: i32 = 2;
pub const STANDING_ROOM_ONLY: i32 = 3;

pub const CAUSE_MAINTENANCE: i32 = 9;
pub const EFFECT_SIGNIFICANT_DELAYS: i32 = 3;

#[derive(Clone, PartialEq, Message)]
pub struct FeedMessage {
    #[prost(message, optional, tag = 1)]
    pub header: Option<FeedHeader>,
    #[prost(message, repeated, tag = 2)]
    pub entity: Vec<FeedEntity>,
}

#[derive(Message)]
struct Envelope {
    #[prost(message, optional, tag = 1)]
    header: Option<FeedHeader>,
    #[prost(bytes, repeated, tag = 2)]
    entity: Vec<Vec<u8>>,
}

impl FeedMessage {
    /// A full data set as of a Unix time.
    pub fn full(entity: Vec<FeedEntity>, timestamp: u64) -> Self {
        let header = FeedHeader {
            gtfs_realtime_version: Some("2.0".into()),
            incrementality: Some(FULL_DATASET),
            timestamp: Some(timestamp),
        };
        Self { header: Some(header), entity }
    }

    /// Leaves out the entities that are broken. `None` if it is no feed at all.
    pub fn salvage(bytes: &[u8]) -> Option<Self> {
        let Envelope { header, entity } = Envelope::decode(bytes).ok()?;
        let entity = entity.iter().filter_map(|bytes| FeedEntity::decode(bytes.as_slice()).ok());
        Some(Self { header: Some(header?), entity: entity.collect() })
    }
}

#[derive(Clone, PartialEq, Message)]
pub struct FeedHeader {
    #[prost(string, optional, tag = 1)]
    pub gtfs_realtime_version: Option<String>,
    #[prost(int32, optional, tag = 2)]
    pub incrementality: Option<i32>,
    #[prost(uint64, optional, tag = 3)]
    pub timestamp: Option<u64>,
}

#[derive(Clone, PartialEq, Message)]
pub struct FeedEntity {
    #[prost(string, optional, tag = 1)]
    pub id: Option<String>,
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
    #[prost(message, optional, tag = 1)]
    pub trip: Option<TripDescriptor>,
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
    #[prost(float, optional, tag = 1)]
    pub latitude: Option<f32>,
    #[prost(float, optional, tag = 2)]
    pub longitude: Option<f32>,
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
    /// Not a string, so that one byte in a wrong encoding does not lose the alert.
    #[prost(bytes, optional, tag = 1)]
    pub text: Option<Vec<u8>>,
    #[prost(string, optional, tag = 2)]
    pub language: Option<String>,
}
