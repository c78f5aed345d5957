//! Place search by an outside provider.

use std::sync::Arc;

use waymeet_domain::city::Cell;
use waymeet_domain::{Language, Point};

use super::{json, onemap::OneMap, photon::Photon};
use crate::FeedError;

const MAX_PLACES: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub struct FoundPlace {
    pub name: String,
    /// What tells it from others of its name.
    pub address: Option<String>,
    pub point: Point,
}

#[derive(Clone)]
pub struct Geocoder(Provider);

#[derive(Clone)]
enum Provider {
    Photon(Arc<Photon>),
    OneMap(Arc<OneMap>),
}

impl Geocoder {
    /// Best first. Of `near`, only the centre of its 10 km cell is sent.
    pub async fn search(
        &self,
        text: &str,
        near: Option<Point>,
        language: Language,
        limit: usize,
    ) -> Result<Vec<FoundPlace>, FeedError> {
        let limit = limit.min(MAX_PLACES);
        let Some(text) = json::name(text).filter(|_| limit > 0) else { return Ok(Vec::new()) };
        let mut places = match &self.0 {
            Provider::Photon(photon) => photon.search(&text, near.map(Cell::of), language, limit).await?,
            Provider::OneMap(onemap) => onemap.search(&text).await?,
        };
        places.truncate(limit);
        Ok(places)
    }
}

impl From<Photon> for Geocoder {
    fn from(photon: Photon) -> Self {
        Self(Provider::Photon(Arc::new(photon)))
    }
}

impl From<Arc<OneMap>> for Geocoder {
    fn from(onemap: Arc<OneMap>) -> Self {
        Self(Provider::OneMap(onemap))
    }
}
