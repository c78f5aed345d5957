//! Party members' trips.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{journey::Leg, party};

use super::{
    Point,
    itinerary::{Itinerary, LegMode, Line, geometry},
    traveller::Means,
};

/// All null where unknown, or not the party's to see.
#[derive(Serialize, ToSchema)]
pub struct TripTimes {
    #[schema(required)]
    leave_by: Option<DateTime<Utc>>,
    #[schema(required)]
    eta: Option<DateTime<Utc>>,
    /// Whether the ETA is over a minute after the party's time.
    #[schema(required)]
    late: Option<bool>,
    #[schema(required)]
    has_left: Option<bool>,
}

impl TripTimes {
    pub fn new(party: &party::Party, member: &party::Member, trip: Option<&party::Trip>) -> Self {
        let course = trip.and_then(|trip| trip.course.as_ref());
        let (arrived_at, arrive_by) = (member.footprint.arrived_at, party.plan.arrive_by);
        let eta = arrived_at.or(course.map(|course| course.eta));
        Self {
            leave_by: course.map(|course| course.itinerary.depart_at),
            eta,
            late: eta.map(|eta| party::is_late(eta, arrive_by)),
            has_left: eta.map(|_| arrived_at.is_some() || trip.is_some_and(party::Trip::has_left)),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct RouteLeg {
    mode: LegMode,
    #[schema(required)]
    line: Option<Line>,
    /// `[lon, lat]`, as in GeoJSON.
    geometry: Vec<[f64; 2]>,
}

#[derive(Serialize, ToSchema)]
pub struct MemberTrip {
    #[serde(flatten)]
    times: TripTimes,
    /// Empty where unknown or not the party's to see, and once they have arrived.
    route: Vec<RouteLeg>,
}

impl MemberTrip {
    pub fn new(party: &party::Party, member: &party::Member, trip: Option<&party::Trip>) -> Self {
        let course =
            trip.and_then(|trip| trip.course.as_ref()).filter(|_| member.footprint.arrived_at.is_none());
        let drawn = |leg: &Leg| RouteLeg {
            mode: leg.mode.into(),
            line: leg.service.as_ref().map(|service| (&service.line).into()),
            geometry: geometry(&leg.geometry),
        };
        let route = course.iter().flat_map(|course| &course.itinerary.legs).map(drawn).collect();
        Self { times: TripTimes::new(party, member, trip), route }
    }
}

/// An update about one member.
#[derive(Serialize)]
pub struct OfMember<T> {
    pub user_id: Uuid,
    #[serde(flatten)]
    pub news: T,
}

mirror! {
    #[serde(rename_all = "snake_case")]
    StartSource: party::StartSource { Shared, Private, Home }
}

#[derive(Serialize, ToSchema)]
pub struct TripStart {
    #[serde(flatten)]
    point: Point,
    /// The party sees the trip only when this is `shared`.
    source: StartSource,
}

#[derive(Serialize, ToSchema)]
pub struct OwnTrip {
    means: Means,
    /// Null with neither a fix nor a home.
    #[schema(required)]
    start: Option<TripStart>,
    #[serde(flatten)]
    times: TripTimes,
    /// The option being followed.
    #[schema(required)]
    itinerary: Option<Itinerary>,
}

impl OwnTrip {
    pub fn new(party: &party::Party, member: &party::Member, usual: &waymeet_domain::journey::Means) -> Self {
        let trip = member.footprint.trip.as_deref();
        Self {
            means: member.means(usual).into(),
            start: trip
                .map(|trip| TripStart { point: trip.start.point.into(), source: trip.start.source.into() }),
            times: TripTimes::new(party, member, trip),
            itinerary: trip.and_then(|trip| Some((&*trip.course.as_ref()?.itinerary).into())),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct TripChoice {
    /// From the trip's options.
    pub option: String,
}

#[derive(Serialize, ToSchema)]
pub struct MeetingPoints {
    /// The shortest longest trip first.
    pub places: Vec<MeetingPoint>,
    /// Members who are paused or have shared no fix, and so were not counted.
    pub left_out: Vec<Uuid>,
}

#[derive(Serialize, ToSchema)]
pub struct MeetingPoint {
    #[serde(flatten)]
    pub point: Point,
    #[schema(required)]
    pub name: Option<String>,
    pub longest_s: u32,
    pub trips: Vec<MeetingTrip>,
}

#[derive(Serialize, ToSchema)]
pub struct MeetingTrip {
    pub user_id: Uuid,
    pub duration_s: u32,
}
