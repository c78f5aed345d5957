//! Finding a place by name: on our own map first, then at the providers that the operator has configured.

use std::sync::Arc;

use futures_util::future::join_all;
use quick_cache::sync::Cache;
use waymeet_domain::{Language, Point, city::Cell};
use waymeet_feeds::{Feed, city::FoundPlace};
use waymeet_streets::Found;

use crate::{
    app::App,
    city::City,
    failure::Failure,
    wire::{name_of, stop::Suggestion},
};

const SUGGESTIONS: usize = 10;
/// With fewer of our own, the providers are asked too.
const ENOUGH: usize = 3;
const LEAST_CHARS_TO_ASK: usize = 3;
const CACHED_ANSWERS: usize = 2_000;
const SAME_PLACE_M: f64 = 50.0;

/// The feed, the text, the cell that it was near, and the language.
type Question = (String, String, Option<Cell>, &'static str);

pub struct PlaceCache(Cache<Question, Arc<[FoundPlace]>>);

impl Default for PlaceCache {
    fn default() -> Self {
        Self(Cache::new(CACHED_ANSWERS))
    }
}

async fn ask_providers(
    app: &App,
    text: &str,
    near: Option<Point>,
    language: Language,
) -> Vec<Arc<[FoundPlace]>> {
    let asked = app.feeds.able(Feed::geocoder).map(async |(feed, geocoder)| {
        let key = (feed.to_owned(), text.to_lowercase(), near.map(Cell::of), language.tag());
        let search = async {
            app.ask_feed(feed, "places", geocoder.search(text, near, language, SUGGESTIONS))
                .await
                .map(Arc::from)
                .ok_or(())
        };
        app.feeds.places.0.get_or_insert_async(&key, search).await.ok()
    });
    join_all(asked.collect::<Vec<_>>()).await.into_iter().flatten().collect()
}

/// Best first.
pub async fn find_places(
    app: &App,
    text: &str,
    near: Option<Point>,
    language: Language,
) -> Result<Vec<Suggestion>, Failure> {
    let typed = text.to_owned();
    let search = move |city: &City| {
        let suggestion = |Found { index, place }| Suggestion {
            name: place.name.clone(),
            kind: name_of(place.kind),
            detail: place.detail.clone(),
            point: place.point.into(),
            stop_id: city.atlas.stop_id_of_place(index).map(str::to_owned),
        };
        city.atlas.places.search(&typed, near, SUGGESTIONS).into_iter().map(suggestion).collect::<Vec<_>>()
    };
    let mut places = app.city.ask(search).await?;
    if places.len() < ENOUGH && (text.chars().count() >= LEAST_CHARS_TO_ASK || !text.is_ascii()) {
        for FoundPlace { name, address, point } in
            ask_providers(app, text, near, language).await.iter().flat_map(|found| found.iter())
        {
            let is_same = |own: &Suggestion| {
                own.name.eq_ignore_ascii_case(name)
                    && point.distance_m(Point { lat: own.point.lat, lon: own.point.lon }) < SAME_PLACE_M
            };
            if !places.iter().any(is_same) {
                let (name, detail) = (name.clone(), address.clone().unwrap_or_default());
                places.push(Suggestion {
                    name,
                    kind: "venue".into(),
                    detail,
                    point: (*point).into(),
                    stop_id: None,
                });
            }
        }
        places.truncate(SUGGESTIONS);
    }
    Ok(places)
}
