//! A person's places, how they travel, and the journey that they are on.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, UserId,
    journey::{self, Journey, Outcome, Stage, Traveller},
};
use waymeet_projections::world::World;

use super::{
    Point,
    concern::RouteConcern,
    itinerary::{Itinerary, TravelMode},
    tracking::Location,
};

#[derive(Deserialize, Serialize, ToSchema)]
pub struct Means {
    /// None at all means walking and transit.
    modes: Vec<TravelMode>,
    #[serde(default)]
    wheelchair: bool,
    max_walk_m: Option<f64>,
    /// Drives end at a car park with space, where one is near.
    #[serde(default)]
    park: bool,
}

impl From<Means> for journey::Means {
    fn from(Means { modes, wheelchair, max_walk_m, park }: Means) -> Self {
        Self { modes: modes.into_iter().map(Into::into).collect(), wheelchair, max_walk_m, park }
    }
}

impl From<&journey::Means> for Means {
    fn from(means: &journey::Means) -> Self {
        let modes = means.modes.iter().copied().map(Into::into).collect();
        Self { modes, wheelchair: means.wheelchair, max_walk_m: means.max_walk_m, park: means.park }
    }
}

#[derive(Deserialize, Serialize, ToSchema)]
pub struct NamedPlace {
    name: String,
    lat: f64,
    lon: f64,
    stop_id: Option<String>,
}

impl NamedPlace {
    pub fn checked(self, field: &str) -> Result<journey::NamedPlace, Invalid> {
        let point = Point { lat: self.lat, lon: self.lon }.checked(field)?;
        journey::NamedPlace::new(&self.name, point, self.stop_id).map_err(|invalid| invalid.within(field))
    }
}

impl From<&journey::NamedPlace> for NamedPlace {
    fn from(place: &journey::NamedPlace) -> Self {
        Self {
            name: place.name.clone(),
            lat: place.point.lat,
            lon: place.point.lon,
            stop_id: place.stop_id.clone(),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewSavedPlace {
    /// Such as "Gym".
    pub label: String,
    pub place: NamedPlace,
}

#[derive(Serialize, ToSchema)]
pub struct SavedPlace {
    pub id: Uuid,
    label: String,
    place: NamedPlace,
}

impl From<&journey::SavedPlace> for SavedPlace {
    fn from(saved: &journey::SavedPlace) -> Self {
        Self { id: saved.id.0, label: saved.label.clone(), place: (&saved.place).into() }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewRecentJourney {
    /// Without it, from wherever one is.
    pub from: Option<NamedPlace>,
    pub to: NamedPlace,
}

#[derive(Serialize, ToSchema)]
pub struct RecentJourney {
    #[schema(required)]
    from: Option<NamedPlace>,
    to: NamedPlace,
    at: DateTime<Utc>,
}

#[derive(Serialize, ToSchema)]
pub struct Travel {
    /// What parties plan by, unless told otherwise.
    means: Means,
    places: Vec<SavedPlace>,
    /// The last ten, newest first.
    recent: Vec<RecentJourney>,
}

impl From<&Traveller> for Travel {
    fn from(traveller: &Traveller) -> Self {
        let recent = |recent: &journey::RecentJourney| RecentJourney {
            from: recent.from.as_ref().map(NamedPlace::from),
            to: (&recent.to).into(),
            at: recent.at,
        };
        Self {
            means: (&traveller.means).into(),
            places: traveller.places.iter().map(SavedPlace::from).collect(),
            recent: traveller.recent.iter().map(recent).collect(),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewJourney {
    /// From a search.
    pub option: String,
    pub destination_name: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum JourneyStage {
    NotStarted,
    /// On a street leg.
    Moving,
    /// At the stop where a ride begins.
    Waiting,
    Riding,
    Arrived,
    /// Nothing was heard for hours after it should have arrived.
    Abandoned,
}

#[derive(Serialize, ToSchema)]
pub struct Progress {
    stage: JourneyStage,
    /// An index into the itinerary's legs.
    leg: usize,
    /// On a ride, the last stop reached: 0 is the leg's `from`, and 1 its first intermediate stop.
    #[schema(required)]
    stop: Option<usize>,
    #[schema(required)]
    stops_left: Option<usize>,
    eta: DateTime<Utc>,
    /// When `eta` was worked out.
    estimated_at: DateTime<Utc>,
    /// The last usable fix. Null once the journey is over.
    #[schema(required)]
    location: Option<Location>,
}

impl From<&Journey> for Progress {
    fn from(journey: &Journey) -> Self {
        let course = &journey.course;
        let stage = match (journey.ended, course.stage()) {
            (Some((Outcome::Abandoned, _)), _) => JourneyStage::Abandoned,
            (_, Stage::NotStarted) => JourneyStage::NotStarted,
            (_, Stage::Moving) => JourneyStage::Moving,
            (_, Stage::Waiting) => JourneyStage::Waiting,
            (_, Stage::Riding) => JourneyStage::Riding,
            (_, Stage::Arrived) => JourneyStage::Arrived,
        };
        Self {
            stage,
            leg: course.leg,
            stop: course.stop_reached(),
            stops_left: course.stops_left(),
            eta: course.eta,
            estimated_at: course.estimated_at,
            location: course.seen.filter(|_| journey.ended.is_none()).map(Location::from),
        }
    }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    Setback: journey::Setback { MissedConnection, OffCourse, Disrupted }
}

#[derive(Serialize, ToSchema)]
pub struct Replan {
    after: Setback,
    at: DateTime<Utc>,
    /// If not, the itinerary is still the one that failed.
    found_a_way: bool,
}

#[derive(Serialize, ToSchema)]
pub struct ActiveJourney {
    #[schema(required)]
    destination_name: Option<String>,
    itinerary: Itinerary,
    progress: Progress,
    /// Those that stand on the rest of it.
    concerns: Vec<RouteConcern>,
    /// The last time that it was planned again.
    #[schema(required)]
    replanned: Option<Replan>,
    /// When its link stops working, which may be past. Null without one.
    #[schema(required)]
    shared_until: Option<DateTime<Utc>>,
}

impl ActiveJourney {
    pub fn of(world: &World, user: UserId) -> Option<Self> {
        world.ledger::<Traveller>(user).journey.as_ref().map(Self::from)
    }
}

impl From<&Journey> for ActiveJourney {
    fn from(journey: &Journey) -> Self {
        let replan =
            |journey::Replan { after, at, found_a_way }| Replan { after: after.into(), at, found_a_way };
        Self {
            destination_name: journey.destination_name.clone(),
            itinerary: (&*journey.course.itinerary).into(),
            progress: journey.into(),
            concerns: journey.flags.iter().map(RouteConcern::from).collect(),
            replanned: journey.replanned.map(replan),
            shared_until: journey.link.map(|link| link.expires_at),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewJourneyLink {
    /// Up to a day. By default, until an hour after the arrival.
    pub expires_in_min: Option<u32>,
}

#[derive(Serialize, ToSchema)]
pub struct JourneyLink {
    /// It is not shown again. The token is its fragment.
    pub url: String,
    pub expires_at: DateTime<Utc>,
}

#[derive(Serialize, ToSchema)]
pub struct SharedJourney {
    pub username: String,
    #[serde(flatten)]
    pub journey: ActiveJourney,
}
