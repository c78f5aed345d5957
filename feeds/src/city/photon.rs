//! Photon, a search of OpenStreetMap's places.

use serde_json::Value;
use waymeet_domain::Language;
use waymeet_domain::city::Cell;

use super::FoundPlace;
use super::allowance::MINUTE;
use super::json::{self, Lenient};
use super::web::Web;
use crate::FeedError;

pub struct Photon(Web);

impl Photon {
    pub fn new(web: Web) -> Self {
        // The public server names no limit, and asks for fair use. An operator's own can take more.
        let per_minute = if web.base().host_str() == Some("photon.komoot.io") { 80 } else { 6000 };
        Self(web.on_demand(&[(per_minute, MINUTE)]))
    }

    pub async fn search(
        &self,
        text: &str,
        near: Option<Cell>,
        language: Language,
        limit: usize,
    ) -> Result<Vec<FoundPlace>, FeedError> {
        // Photon refuses a language that it has not imported, and "default" gives the local names.
        let language = if language == Language::English { "en" } else { "default" };
        let mut url = self.0.url("/api", &[("q", text), ("limit", &limit.to_string()), ("lang", language)]);
        if let Some(centre) = near.map(Cell::centre) {
            url.query_pairs_mut()
                .extend_pairs([("lat", centre.lat.to_string()), ("lon", centre.lon.to_string())]);
        }
        Ok(self.0.get_json(url).await?.list("features")?.iter().filter_map(place).collect())
    }
}

fn place(feature: &Value) -> Option<FoundPlace> {
    let field = |name: &str| feature["properties"][name].text();
    let street = field("street").map(|street| match field("housenumber") {
        Some(number) => format!("{street} {number}"),
        None => street,
    });
    let mut parts: Vec<_> =
        [field("name"), street, field("city"), field("country")].into_iter().flatten().collect();
    parts.dedup();
    let (name, address) = parts.split_first()?;
    let coordinates = &feature["geometry"]["coordinates"];
    Some(FoundPlace {
        name: name.clone(),
        address: json::name(&address.join(", ")),
        point: json::point(coordinates[1].number()?, coordinates[0].number()?)?,
    })
}
