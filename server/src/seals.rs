//! What the server hands out and must recognise later, on any node, without storing it.

use data_encoding::BASE64URL_NOPAD;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use waymeet_domain::{
    Invalid, UserId,
    journey::{Flag, Itinerary, Means},
};
use waymeet_eventlog::{Key, Log};

use crate::failure::Failure;

pub struct Seals(Key);

/// An itinerary and its concerns as they were shown, and the means to replan it by.
#[derive(Serialize, Deserialize)]
pub struct Offer {
    pub itinerary: Itinerary,
    pub means: Means,
    pub flags: Vec<Flag>,
}

/// What a secret link opens.
#[derive(Clone, Copy)]
pub enum LinkTo {
    Journey,
    Calendar,
}

impl LinkTo {
    fn context(self) -> &'static [u8] {
        match self {
            Self::Journey => b"journey link",
            Self::Calendar => b"calendar feed",
        }
    }
}

impl Seals {
    pub fn new(log: &Log) -> Self {
        Self(log.derived_key("seals"))
    }

    fn seal(&self, context: &[u8], value: &impl Serialize) -> Result<String, Failure> {
        let plain = postcard::to_stdvec(value).map_err(Failure::internal)?;
        Ok(BASE64URL_NOPAD.encode(&self.0.seal(context, &plain)))
    }

    fn open<T: DeserializeOwned>(&self, context: &[u8], text: &str) -> Option<T> {
        postcard::from_bytes(&self.0.open(context, &BASE64URL_NOPAD.decode(text.as_bytes()).ok()?)?).ok()
    }

    /// Only `user` can take it up.
    pub fn offer(&self, user: UserId, offer: &Offer) -> Result<String, Failure> {
        self.seal(user.0.as_bytes(), offer)
    }

    pub fn open_offer(&self, user: UserId, text: &str) -> Result<Offer, Invalid> {
        self.open(user.0.as_bytes(), text)
            .ok_or_else(|| Invalid::new("option", "must be one that a search gave you"))
    }

    /// A new token each time. It says whose link it is to the server alone.
    pub fn link(&self, to: LinkTo, owner: UserId) -> Result<String, Failure> {
        self.seal(to.context(), &owner)
    }

    /// The caller must check that the owner has not revoked it.
    pub fn link_owner(&self, to: LinkTo, token: &str) -> Option<UserId> {
        self.open(to.context(), token)
    }
}
