//! Bringing in events from other calendars, again and again.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{
    Action, Appointment, Diary, DiaryEvent, MAX_APPOINTMENTS, Occurrences, Series, details, history::Change,
};
use crate::{AppointmentId, Refusal, SubscriptionId, Time, calendar::OccurrenceId};

/// Ends the UID of every event in a published feed. Before it comes an occurrence's id, or a trip's.
pub const FEED_UID_SUFFIX: &str = "@waymeet";
pub const TRIP_UID_PREFIX: &str = "trip-";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    File,
    Subscription(SubscriptionId),
}

/// What a calendar says of one UID.
#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    Event {
        uid: Option<String>,
        series: Box<Series>,
    },
    Cancelled {
        uid: String,
    },
    /// It is there but broken, so an earlier import of it stays as it is.
    Unreadable {
        uid: String,
    },
    /// The calendar breaks off, so what is missing from it may not have been removed.
    CutShort,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub origin: Origin,
    /// A digest of the UID, or of the title, place and start where there is none.
    pub(super) key: Uuid,
    pub(super) given: Fingerprint,
    /// It came from somebody's published feed.
    pub(super) from_waymeet: bool,
    /// The user split it from the imported series.
    pub(super) split_off: bool,
}

/// Digests of what the calendar last said, which tell its changes from the user's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Fingerprint {
    title: Uuid,
    notes: Uuid,
    venue: Uuid,
    times: Uuid,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ImportCounts {
    pub created: usize,
    pub updated: usize,
    pub unchanged: usize,
    pub removed: usize,
}

fn digest(value: &impl Serialize) -> Uuid {
    Uuid::new_v5(&Uuid::nil(), &postcard::to_stdvec(value).unwrap_or_default())
}

impl Fingerprint {
    fn of(Series { details, span, repeat, .. }: &Series) -> Self {
        Self {
            title: digest(&details.title),
            notes: digest(&details.notes),
            venue: digest(&details.venue),
            times: digest(&(span, repeat)),
        }
    }
}

/// Takes from `given` only the parts that the calendar has changed since `known`.
fn updated(own: &Series, mut given: Series, known: Fingerprint, latest: Fingerprint) -> Series {
    let mut details = own.details.clone();
    if known.title != latest.title {
        details.title.clone_from(&given.details.title);
    }
    if known.notes != latest.notes {
        details.notes.clone_from(&given.details.notes);
    }
    if known.venue != latest.venue {
        details.venue.clone_from(&given.details.venue);
    }
    if known.times == latest.times {
        given = own.clone();
        given.set_details(&details);
    } else {
        given.set_details(&details);
        given.keep_personal(own);
        given.parties = own.parties_in(&given);
    }
    given
}

/// An update by mail holds only the occurrences that changed, and must not replace their series.
fn with_loose_occurrences(own: &Series, given: &Series) -> Option<Series> {
    let loose = given.repeat.as_ref().filter(|repeat| repeat.rule.is_none() && repeat.added.is_empty())?;
    if own.rule().is_none() || loose.overrides.is_empty() {
        return None;
    }
    let mut series = own.clone();
    for (slot, instance) in &loose.overrides {
        if let Some(found) = own.find(given.slot_id(*slot)) {
            series.set_one(
                found.slot,
                details::with_personal(&instance.details, found.details),
                instance.span,
            );
        }
    }
    Some(series)
}

impl Diary {
    /// One edit, which can be undone. `new_id` is called for each appointment that is created.
    pub fn import(
        &self,
        origin: Origin,
        events: Vec<Imported>,
        mut new_id: impl FnMut() -> AppointmentId,
    ) -> Result<(Vec<DiaryEvent>, ImportCounts), Refusal> {
        let subscription = match origin {
            Origin::File => None,
            Origin::Subscription(id) => Some(self.subscription(id)?.id),
        };
        let removes_missing = subscription.is_some() && !events.contains(&Imported::CutShort);
        let mut held: BTreeMap<Uuid, Vec<(&Appointment, &Source)>> = BTreeMap::new();
        for (appointment, source) in self.appointments().filter_map(|one| Some((one, one.source.as_ref()?))) {
            held.entry(source.key).or_default().push((appointment, source));
        }
        // A calendar does not speak for what another subscription brought.
        let may_change = |source: &Source| match (source.origin, subscription) {
            (Origin::Subscription(owner), Some(id)) => {
                owner == id || !self.subscriptions.contains_key(&owner)
            }
            _ => true,
        };
        let (mut put, mut removed, mut counts) = (vec![], vec![], ImportCounts::default());
        let mut seen = BTreeSet::new();
        for event in events {
            let (uid, series) = match event {
                Imported::Event { uid, series } => (uid, *series),
                Imported::Cancelled { uid } => {
                    let parts = held.remove(&digest(&uid)).into_iter().flatten();
                    removed.extend(parts.filter(|(_, source)| may_change(source)).map(|(part, _)| part.id));
                    continue;
                }
                Imported::Unreadable { uid } => {
                    held.remove(&digest(&uid));
                    continue;
                }
                Imported::CutShort => continue,
            };
            let content = || digest(&(&series.details.title, &series.details.venue, series.span.start()));
            let key = uid.as_ref().map_or_else(content, digest);
            let feed_uid = uid.as_deref().and_then(|uid| uid.strip_suffix(FEED_UID_SUFFIX));
            let parts = held.remove(&key).unwrap_or_default();
            let main = parts.iter().find(|(_, source)| !source.split_off);
            if !seen.insert(key)
                || feed_uid.is_some_and(|uid| self.is_own_echo(uid))
                || subscription.is_some_and(|id| self.dismissed.contains(&(id, key)))
                || main.is_some_and(|(_, source)| !may_change(source))
            {
                counts.unchanged += 1;
                continue;
            }
            if let Some((own, _)) = main.filter(|_| origin == Origin::File)
                && let Some(series) = with_loose_occurrences(&own.series, &series)
            {
                *(if series == own.series { &mut counts.unchanged } else { &mut counts.updated }) += 1;
                put.push(Appointment { series, ..(*own).clone() });
                continue;
            }
            let given = Fingerprint::of(&series);
            let mut source =
                Source { origin, key, given, from_waymeet: feed_uid.is_some(), split_off: false };
            if main.is_none_or(|(_, known)| known.given.times != given.times) {
                // The whole series is back, so the user's later parts would double it.
                removed.extend(parts.iter().filter(|(_, source)| source.split_off).map(|(part, _)| part.id));
            }
            let Some((own, known)) = main else {
                counts.created += 1;
                put.push(Appointment { source: Some(source), ..Appointment::new(new_id(), series) });
                continue;
            };
            if origin == Origin::File {
                source.origin = known.origin;
            }
            *(if known.given == given { &mut counts.unchanged } else { &mut counts.updated }) += 1;
            if source != **known {
                let series = updated(&own.series, series, known.given, given);
                put.push(Appointment { series, source: Some(source), ..(*own).clone() });
            }
        }
        if removes_missing {
            let gone = held.into_values().flatten().filter(|(_, source)| source.origin == origin);
            removed.extend(gone.map(|(appointment, _)| appointment.id));
        }
        counts.removed = removed.len();
        Ok((self.commit(Action::Import(origin), put, removed)?, counts))
    }

    /// The occurrences for the published feed. What came from another Waymeet feed is left out, or two
    /// people who follow each other would pass it back and forth for ever.
    pub fn published(&self, from: Time, to: Time, owner_zone: Tz) -> Occurrences {
        let is_own = |one: &&Appointment| one.source.as_ref().is_none_or(|source| !source.from_waymeet);
        self.expand(self.appointments().filter(is_own), from, to, owner_zone)
    }

    /// Trips are planned here, so nobody's are imported.
    fn is_own_echo(&self, feed_uid: &str) -> bool {
        feed_uid.starts_with(TRIP_UID_PREFIX)
            || feed_uid.parse().is_ok_and(|id: OccurrenceId| self.last_version(id.appointment).is_some())
    }

    /// Bringing back a deleted appointment must not double one that an import has brought back already.
    pub(super) fn is_imported_again(&self, put: &[Appointment], removed: &[AppointmentId]) -> bool {
        let key = |one: &Appointment| {
            one.source.as_ref().filter(|source| !source.split_off).map(|source| source.key)
        };
        let restored = put.iter().filter(|one| !self.appointments.contains_key(&one.id));
        let keys: BTreeSet<_> = restored.filter_map(key).collect();
        self.appointments()
            .any(|one| key(one).is_some_and(|key| keys.contains(&key)) && !removed.contains(&one.id))
    }

    pub(super) fn note_dismissal(&mut self, action: Action, change: &Change) {
        let source = change.states().find_map(|state| state.source.as_ref());
        let Some(&Source { origin: Origin::Subscription(id), key, split_off: false, .. }) = source else {
            return;
        };
        if change.after.is_some() && self.dismissed.contains(&(id, key)) {
            Arc::make_mut(&mut self.dismissed).remove(&(id, key));
        } else if change.after.is_none()
            && action == Action::Delete
            && self.dismissed.len() < MAX_APPOINTMENTS
        {
            Arc::make_mut(&mut self.dismissed).insert((id, key));
        }
    }
}
