use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, Time, UserId,
    party::{self, Ending, Plan, PlanChange},
};
use waymeet_projections::world::World;

use super::{Instant, Point, nullable, optional_point, tracking::Location, trip::MemberTrip};

#[derive(Deserialize, ToSchema)]
pub struct NewParty {
    name: String,
    destination: Point,
    destination_name: Option<String>,
    /// From an hour ago to a year ahead.
    arrive_by: Instant,
}

impl TryFrom<NewParty> for Plan {
    type Error = Invalid;

    fn try_from(new: NewParty) -> Result<Self, Invalid> {
        let destination = new.destination.checked("destination")?;
        Ok(Self {
            name: new.name,
            destination,
            destination_name: new.destination_name,
            arrive_by: new.arrive_by.0,
        })
    }
}

#[derive(Deserialize, ToSchema)]
pub struct PartyPatch {
    name: Option<String>,
    destination: Option<Point>,
    #[serde(default, deserialize_with = "nullable")]
    destination_name: Option<Option<String>>,
    arrive_by: Option<Instant>,
}

impl TryFrom<PartyPatch> for PlanChange {
    type Error = Invalid;

    fn try_from(patch: PartyPatch) -> Result<Self, Invalid> {
        Ok(Self {
            name: patch.name,
            destination: optional_point(patch.destination, "destination")?,
            destination_name: patch.destination_name,
            arrive_by: patch.arrive_by.map(|at| at.0),
        })
    }
}

#[derive(Deserialize, ToSchema)]
pub struct Join {
    /// Six digits. A string, because it may start with zeros.
    pub pin: String,
}

#[derive(Deserialize, ToSchema)]
pub struct NewInvitation {
    pub email: String,
}

#[derive(Deserialize, ToSchema)]
pub struct NewLeader {
    pub user_id: Uuid,
}

#[derive(Deserialize, ToSchema)]
pub struct Sharing {
    pub paused: bool,
}

#[derive(Deserialize, ToSchema)]
pub struct NewMapPin {
    pub lat: f64,
    pub lon: f64,
    pub label: String,
}

#[derive(Serialize, ToSchema)]
pub struct LeftParty {
    pub id: Uuid,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum PartyStatus {
    Active,
    Completed,
    Cancelled,
}

#[derive(Serialize, ToSchema)]
pub struct PartyHeading {
    pub id: Uuid,
    name: String,
    status: PartyStatus,
    destination: Point,
    #[schema(required)]
    destination_name: Option<String>,
    arrive_by: DateTime<Utc>,
    leader_id: Uuid,
}

impl From<&party::Party> for PartyHeading {
    fn from(party: &party::Party) -> Self {
        Self {
            id: party.id.0,
            name: party.plan.name.clone(),
            status: match party.ended {
                None => PartyStatus::Active,
                Some((Ending::Completed, _)) => PartyStatus::Completed,
                Some((Ending::Cancelled, _)) => PartyStatus::Cancelled,
            },
            destination: party.plan.destination.into(),
            destination_name: party.plan.destination_name.clone(),
            arrive_by: party.plan.arrive_by,
            leader_id: party.leader.0,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct PartySummary {
    #[serde(flatten)]
    pub heading: PartyHeading,
    member_count: usize,
    /// Whether the caller has paused sharing with it.
    paused: bool,
}

impl PartySummary {
    /// Latest arrival time first.
    pub fn all(world: &World, user: UserId) -> Vec<Self> {
        let mut parties: Vec<_> = world.parties.of(user).collect();
        parties.sort_by_key(|party| std::cmp::Reverse(party.plan.arrive_by));
        let summary = |party: &party::Party| Self {
            heading: party.into(),
            member_count: party.members.len(),
            paused: party.member(user).is_ok_and(party::Member::is_paused),
        };
        parties.into_iter().map(summary).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct Party {
    #[serde(flatten)]
    heading: PartyHeading,
    /// When it ended, or will end by itself.
    ends_at: DateTime<Utc>,
    /// Null once it has expired or the party has ended.
    #[schema(required)]
    pin: Option<String>,
    #[schema(required)]
    pin_expires_at: Option<DateTime<Utc>>,
    members: Vec<Member>,
    map_pins: Vec<MapPin>,
}

#[derive(Serialize, ToSchema)]
pub struct Member {
    user_id: Uuid,
    username: String,
    /// Whether they have a WebSocket or MQTT connection open. False once the party has ended.
    connected: bool,
    paused: bool,
    #[schema(required)]
    arrived_at: Option<DateTime<Utc>>,
    #[schema(required)]
    location: Option<Location>,
    /// Up to 20 earlier places, oldest first.
    trail: Vec<Location>,
    #[serde(flatten)]
    trip: MemberTrip,
}

#[derive(Serialize, ToSchema)]
pub struct MapPin {
    id: Uuid,
    user_id: Uuid,
    lat: f64,
    lon: f64,
    label: String,
    at: DateTime<Utc>,
}

impl Party {
    /// Without a `viewer` it is for every member alike.
    pub fn new(
        world: &World,
        party: &party::Party,
        viewer: Option<UserId>,
        now: Time,
        is_connected: impl Fn(UserId) -> bool,
    ) -> Self {
        let member = |member: &party::Member| Member {
            user_id: member.user.0,
            username: world.username(member.user).to_owned(),
            connected: party.ended.is_none() && is_connected(member.user),
            paused: member.is_paused(),
            arrived_at: member.footprint.arrived_at,
            location: member.footprint.marker.location().map(Location::from),
            trail: member.footprint.trail.iter().copied().map(Location::from).collect(),
            trip: MemberTrip::new(party, member, member.trip_seen_by(viewer)),
        };
        let map_pins = party.members.iter().flat_map(|member| {
            member.footprint.map_pins.iter().map(|pin| MapPin {
                id: pin.id.0,
                user_id: member.user.0,
                lat: pin.point.lat,
                lon: pin.point.lon,
                label: pin.label.clone(),
                at: pin.at,
            })
        });
        let (pin, pin_expires_at) = party.open_pin(now).unzip();
        Self {
            heading: party.into(),
            ends_at: party.ended.map_or(party.ends_at(), |(_, at)| at),
            pin: pin.map(|pin| pin.to_string()),
            pin_expires_at,
            members: party.members.iter().map(member).collect(),
            map_pins: map_pins.collect(),
        }
    }
}
