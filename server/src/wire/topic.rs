//! The names of the channels that are about the city, and who may follow them.

use std::fmt;

use serde::{Serialize, Serializer};
use waymeet_domain::{Invalid, Point, account::Role};
use waymeet_projections::world::World;

use crate::{auth::Caller, failure::Failure};

const MAX_NAME_BYTES: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    Stop(String),
    /// Around a point, which is kept as it was written so that messages name the channel as it was asked for.
    CarParks(String),
    /// The buses coming to a stop.
    Buses(String),
    Route(String),
    Dispatch,
}

pub fn centre_of(text: &str) -> Result<Point, Invalid> {
    let degrees = text.split_once(',').and_then(|(lat, lon)| Some((lat.parse().ok()?, lon.parse().ok()?)));
    let centre = degrees.and_then(|(lat, lon)| Point::new(lat, lon).ok());
    centre.ok_or_else(|| Invalid::new("channel", "must be car-parks:LAT,LON"))
}

impl Topic {
    /// `None` for any other channel.
    pub fn named(name: &str) -> Option<Self> {
        if name == "dispatch" {
            return Some(Self::Dispatch);
        }
        match name.split_once(':').filter(|_| name.len() <= MAX_NAME_BYTES)? {
            ("stop", id) => Some(Self::Stop(id.into())),
            ("car-parks", centre) => Some(Self::CarParks(centre.into())),
            ("buses", id) => Some(Self::Buses(id.into())),
            ("route", id) => Some(Self::Route(id.into())),
            _ => None,
        }
    }

    /// Of its updates.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Stop(_) => "board",
            Self::CarParks(_) => "counts",
            Self::Buses(_) => "buses",
            Self::Route(_) => "route",
            Self::Dispatch => "dashboard",
        }
    }

    pub fn admits(&self, caller: Caller, world: &World) -> Result<(), Failure> {
        let account = &caller.person(world)?.account;
        if *self == Self::Dispatch { Ok(account.ensure_role(Role::Manager)?) } else { Ok(()) }
    }
}

impl fmt::Display for Topic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stop(id) => write!(f, "stop:{id}"),
            Self::CarParks(centre) => write!(f, "car-parks:{centre}"),
            Self::Buses(id) => write!(f, "buses:{id}"),
            Self::Route(id) => write!(f, "route:{id}"),
            Self::Dispatch => f.write_str("dispatch"),
        }
    }
}

impl Serialize for Topic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
