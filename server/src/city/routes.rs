//! Searches that plans have made lately. An edit to a day leaves most of its trips as they were.

use quick_cache::sync::Cache;
use waymeet_domain::journey::{Ask, Itinerary, Mode};

const SEARCHES: usize = 2_000;

/// It holds for one network, live times included.
pub struct RouteCache(Cache<Vec<u8>, Vec<Itinerary>>);

impl Default for RouteCache {
    fn default() -> Self {
        Self(Cache::new(SEARCHES))
    }
}

impl RouteCache {
    /// A street route takes as long at any time, so it may be given with the times of another search.
    pub fn get_or_search(&self, ask: &Ask, search: impl FnOnce() -> Vec<Itinerary>) -> Vec<Itinerary> {
        let when = match ask.means.modes[..] {
            [Mode::Walk | Mode::Bike | Mode::Car | Mode::Motorbike | Mode::Taxi] => None,
            [Mode::Transit | Mode::Bus | Mode::Train] => Some(ask.when),
            // Shared vehicles come and go.
            _ => return search(),
        };
        let Ok(key) = postcard::to_stdvec(&(ask.from, ask.to, when, &ask.means)) else { return search() };
        self.0.get_or_insert_with(&key, || Ok::<_, ()>(search())).unwrap_or_default()
    }
}
