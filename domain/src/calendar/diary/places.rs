//! Where the names of venues are on the map.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Diary, DiaryEvent, MAX_PLACE_CHARS, details, search};
use crate::{Decision, Point, Refusal, calendar::Details};

pub const MAX_PLACES: usize = 5000;
pub const MAX_CANDIDATES: usize = 5;
/// Matches this close together are one place, such as a station and its entrances.
const SAME_PLACE_M: f64 = 250.0;

/// As [`key`] gives them. A name is an online meeting if it is made of these alone.
const ONLINE_WORDS: [&str; 30] = [
    "zoom",
    "teams",
    "ms",
    "microsoft",
    "google",
    "meet",
    "meeting",
    "hangouts",
    "skype",
    "webex",
    "cisco",
    "jitsi",
    "facetime",
    "slack",
    "huddle",
    "discord",
    "online",
    "virtual",
    "remote",
    "phone",
    "telephone",
    "call",
    "video",
    "via",
    "by",
    "on",
    "tbd",
    "tba",
    "reunion",
    "besprechung",
];

/// One of a geocoder's answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub name: String,
    /// The street, town and so on.
    pub detail: Option<String>,
    pub point: Point,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Sure(Point),
    Unsure(Vec<Candidate>),
    NotFound,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    /// By the geocoder.
    Found(Point),
    /// The user is to be asked. There are no candidates if nothing was found.
    Unsure(Vec<Candidate>),
    /// By the user.
    Confirmed(Point),
    NoTravel,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct NamedPlace {
    pub name: String,
    pub place: Place,
}

/// The same for all spellings of a name that differ in case, accents, spaces or punctuation.
pub(super) fn key(name: &str) -> String {
    let plain = search::plain(name);
    let words: Vec<_> = plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { plain } else { words.join(" ") }
}

fn is_online(name: &str) -> bool {
    let name = name.to_lowercase();
    ["://", "www.", "zoom.us", "meet.google.", "teams.microsoft.", "tel:"]
        .iter()
        .any(|sign| name.contains(sign))
        || key(&name).split(' ').all(|word| ONLINE_WORDS.contains(&word))
}

/// A candidate matches if `name` has every word of its name, and it has every word of `name` in its name
/// or detail. The geocoder is sure if there are matches, and they are all in one place.
pub fn judge(name: &str, mut candidates: Vec<Candidate>) -> Verdict {
    let words = |text: &str| key(text).split(' ').map(str::to_owned).collect::<BTreeSet<_>>();
    let asked = words(name);
    let matches = |candidate: &Candidate| {
        let (own, detail) = (words(&candidate.name), words(candidate.detail.as_deref().unwrap_or_default()));
        own.is_subset(&asked) && asked.iter().all(|word| own.contains(word) || detail.contains(word))
    };
    candidates.retain(|candidate| Point::new(candidate.point.lat, candidate.point.lon).is_ok());
    let points: Vec<_> = candidates.iter().filter(|one| matches(one)).map(|one| one.point).collect();
    match points.first() {
        Some(best) if points.iter().all(|point| point.distance_m(*best) <= SAME_PLACE_M) => {
            Verdict::Sure(*best)
        }
        _ if candidates.is_empty() => Verdict::NotFound,
        _ => {
            candidates.sort_by_key(|candidate| !matches(candidate));
            candidates.truncate(MAX_CANDIDATES);
            Verdict::Unsure(candidates)
        }
    }
}

fn checked_candidate(candidate: Candidate) -> Result<Candidate, Refusal> {
    let clip = |text: String| text.chars().filter(|c| !c.is_control()).take(MAX_PLACE_CHARS).collect();
    let point = details::checked_point("location", candidate.point)?;
    Ok(Candidate { name: clip(candidate.name), detail: candidate.detail.map(clip), point })
}

impl Diary {
    pub fn place(&self, name: &str) -> Option<&Place> {
        if self.places.is_empty() {
            return None;
        }
        self.places.get(&key(name)).map(|named| &named.place)
    }

    /// `details`, with the points that are known for its venues' names.
    pub fn located(&self, details: &Details) -> Details {
        let mut details = details.clone();
        for venue in details::venues_mut(&mut details) {
            venue.point = venue.point.or_else(|| self.point_of(&venue.name));
        }
        details
    }

    /// The names to give to the geocoder, each once.
    pub fn unplaced(&self) -> Vec<&str> {
        let names = self.names_in_use();
        let known = names.keys().filter(|key| self.places.contains_key(*key)).count();
        let waiting =
            names.into_iter().filter(|(key, name)| !self.places.contains_key(key) && !is_online(name));
        waiting.map(|(_, name)| name).take(MAX_PLACES.saturating_sub(known)).collect()
    }

    /// The names to ask the user about, with the candidates to offer.
    pub fn place_questions(&self) -> Vec<(&str, &[Candidate])> {
        let names = self.names_in_use().into_iter();
        let questions = names.filter_map(|(key, name)| match &self.places.get(&key)?.place {
            Place::Unsure(candidates) => Some((name, candidates.as_slice())),
            _ => None,
        });
        questions.collect()
    }

    /// It never replaces the user's answer.
    pub fn record_geocoding(&self, name: &str, verdict: Verdict) -> Decision<DiaryEvent> {
        if matches!(self.place(name), Some(Place::Confirmed(_) | Place::NoTravel)) {
            return Ok(vec![]);
        }
        let place = match verdict {
            Verdict::Sure(point) => Place::Found(details::checked_point("location", point)?),
            Verdict::Unsure(candidates) => Place::Unsure(
                candidates
                    .into_iter()
                    .take(MAX_CANDIDATES)
                    .map(checked_candidate)
                    .collect::<Result<_, _>>()?,
            ),
            Verdict::NotFound => Place::Unsure(vec![]),
        };
        self.settle(name, place)
    }

    /// The user's answer for every appointment with that name, now and later. `None` means no travel.
    pub fn answer_place(&self, name: &str, point: Option<Point>) -> Decision<DiaryEvent> {
        let point = point.map(|point| details::checked_point("location", point)).transpose()?;
        self.settle(name, point.map_or(Place::NoTravel, Place::Confirmed))
    }

    /// A client sends back the points that [`Diary::located`] filled in. They stay the name's, not the
    /// appointment's, so that a later answer still corrects them.
    pub(super) fn drop_filled_points(&self, details: &mut Details, stored: &Details) {
        for venue in details::venues_mut(details) {
            let was_bare = details::venues(stored).any(|old| old.name == venue.name && old.point.is_none());
            if was_bare && venue.point == self.point_of(&venue.name) {
                venue.point = None;
            }
        }
    }

    fn point_of(&self, name: &str) -> Option<Point> {
        match self.place(name)? {
            Place::Found(point) | Place::Confirmed(point) => Some(*point),
            Place::Unsure(_) | Place::NoTravel => None,
        }
    }

    fn names_in_use(&self) -> BTreeMap<String, &str> {
        let attended = self.appointments().filter(|appointment| appointment.is_attended());
        let names: BTreeSet<_> = attended.flat_map(|appointment| appointment.series.bare_venues()).collect();
        names.into_iter().rev().map(|name| (key(name), name)).collect()
    }

    fn settle(&self, name: &str, place: Place) -> Decision<DiaryEvent> {
        let name = details::line("name", name, MAX_PLACE_CHARS)?;
        let mut events = vec![];
        match self.place(&name) {
            Some(known) if *known == place => return Ok(events),
            None if self.places.len() >= MAX_PLACES => {
                let in_use = self.names_in_use();
                let unused = self.places.iter().find(|(key, _)| !in_use.contains_key(*key));
                let (_, unused) =
                    unused.ok_or(Refusal::LimitReached { what: "places", limit: MAX_PLACES })?;
                events.push(DiaryEvent::PlaceForgotten { name: unused.name.clone() });
            }
            _ => {}
        }
        events.push(DiaryEvent::PlaceSettled { name, place });
        Ok(events)
    }
}
