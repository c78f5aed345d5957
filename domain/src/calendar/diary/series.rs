//! What an appointment is and when, once or many times.
//!
//! A slot is the local time at which a series puts an occurrence, on the series' own clock.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{NaiveDateTime, Offset, TimeDelta, TimeZone};
use serde::{Deserialize, Serialize};

use super::{
    Budget, Rule, Span, details, instant,
    span::{DAY, check_year},
};
use crate::{Invalid, PartyId, Time, calendar::Details};

/// Of each kind, in one series: added, skipped, changed, and made a party.
pub const MAX_EXCEPTIONS: usize = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub details: Details,
    /// Of the first occurrence.
    pub span: Span,
    pub repeat: Option<Repeat>,
    /// By slot.
    pub parties: BTreeMap<NaiveDateTime, PartyId>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Repeat {
    pub rule: Option<Rule>,
    /// RDATE.
    pub added: BTreeSet<NaiveDateTime>,
    /// EXDATE.
    pub skipped: BTreeSet<NaiveDateTime>,
    /// Each takes place even if nothing else gives its slot, as files rely on.
    pub overrides: BTreeMap<NaiveDateTime, Instance>,
    /// RANGE=THISANDFUTURE: from its slot on, occurrences move as far as it did and take its details.
    pub onward: BTreeMap<NaiveDateTime, Instance>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub details: Details,
    pub span: Span,
}

/// An occurrence before it is given a zone and an id.
#[derive(Clone, Copy)]
pub(super) struct Slotted<'a> {
    pub slot: NaiveDateTime,
    pub span: Span,
    pub details: &'a Details,
}

impl Series {
    /// Checks everything, and works out where a rule's COUNT ends.
    pub fn new(
        details: Details,
        span: Span,
        repeat: Option<Repeat>,
        budget: &Budget,
    ) -> Result<Self, Invalid> {
        let mut series = Self { details, span, repeat, parties: BTreeMap::new() };
        for details in series.all_details_mut() {
            *details = details::checked(std::mem::take(details))?;
        }
        series.check_exceptions()?;
        if let Some(repeat) = &mut series.repeat {
            repeat.rule =
                repeat.rule.take().map(|rule| rule.counted_from(span.start(), budget)).transpose()?;
        }
        Ok(series)
    }

    pub fn rule(&self) -> Option<&Rule> {
        self.repeat.as_ref()?.rule.as_ref()
    }

    pub(super) fn check_exceptions(&self) -> Result<(), Invalid> {
        let Some(Repeat { added, skipped, overrides, onward, .. }) = &self.repeat else { return Ok(()) };
        if added.len().max(skipped.len()).max(overrides.len() + onward.len()) > MAX_EXCEPTIONS {
            let problem = format!("may have at most {MAX_EXCEPTIONS} added, deleted or changed occurrences");
            return Err(Invalid::new("series", problem));
        }
        let mut slots = added.iter().chain(skipped).chain(overrides.keys()).chain(onward.keys());
        slots.try_for_each(|slot| check_year("occurrence", *slot))
    }

    /// The slots that the start, the rule and the added dates give, skipped or not. One may come twice.
    pub(super) fn slots<'a>(
        &'a self,
        from: NaiveDateTime,
        to: NaiveDateTime,
        budget: &'a Budget,
    ) -> impl Iterator<Item = NaiveDateTime> + 'a {
        let start = self.span.start();
        let added = self.repeat.iter().flat_map(move |repeat| repeat.added.range(from..=to.max(from)));
        let ruled = self.rule().into_iter().flat_map(move |rule| rule.between(start, from, to, budget));
        let listed = [start].into_iter().chain(added.copied()).filter(move |slot| (from..=to).contains(slot));
        listed.chain(ruled.filter(move |slot| *slot != start))
    }

    pub(super) fn gives(&self, slot: NaiveDateTime) -> bool {
        self.slots(slot, slot, &Budget::default()).next().is_some()
    }

    /// What the slot would hold without an override of its own.
    pub(super) fn usual(&self, slot: NaiveDateTime) -> Slotted<'_> {
        match self.repeat.as_ref().and_then(|repeat| repeat.onward.range(..=slot).next_back()) {
            Some((since, Instance { details, span })) => {
                Slotted { slot, span: span.starting(span.start() + (slot - *since)), details }
            }
            None => Slotted { slot, span: self.span.starting(slot), details: &self.details },
        }
    }

    pub(super) fn at(&self, slot: NaiveDateTime) -> Option<Slotted<'_>> {
        if self.repeat.as_ref().is_some_and(|repeat| repeat.skipped.contains(&slot)) {
            return None;
        }
        match self.repeat.as_ref().and_then(|repeat| repeat.overrides.get(&slot)) {
            Some(Instance { details, span }) => Some(Slotted { slot, span: *span, details }),
            None => self.gives(slot).then(|| self.usual(slot)),
        }
    }

    /// Every occurrence that touches the local times `from` to `to`, in no order.
    pub(super) fn each_near<'a>(
        &'a self,
        from: NaiveDateTime,
        to: NaiveDateTime,
        budget: &Budget,
        mut visit: impl FnMut(Slotted<'a>),
    ) {
        let is_near = |span: Span| span.start() <= to && span.start() + span.length() >= from;
        let Some(repeat) = &self.repeat else {
            if is_near(self.span) {
                visit(self.usual(self.span.start()));
            }
            return;
        };
        for (slot, Instance { details, span }) in &repeat.overrides {
            if is_near(*span) && !repeat.skipped.contains(slot) {
                visit(Slotted { slot: *slot, span: *span, details });
            }
        }
        let moved =
            repeat.onward.iter().map(|(since, moved)| (*since, moved.span.start() - *since, moved.span));
        let stretches = [(NaiveDateTime::MIN, TimeDelta::zero(), self.span)].into_iter().chain(moved);
        let ends = repeat.onward.keys().map(|next| *next - TimeDelta::seconds(1)).chain([NaiveDateTime::MAX]);
        for ((since, shift, span), end) in stretches.zip(ends) {
            self.slots(since.max(from - shift - span.length()), end.min(to - shift), budget)
                .filter(|slot| !repeat.skipped.contains(slot) && !repeat.overrides.contains_key(slot))
                .for_each(|slot| visit(self.usual(slot)));
        }
    }

    /// Whether every occurrence has been deleted.
    pub(super) fn is_empty(&self) -> bool {
        let Some(repeat) = &self.repeat else { return false };
        let budget = Budget::default();
        let slots = self.slots(NaiveDateTime::MIN, NaiveDateTime::MAX, &budget);
        repeat.overrides.keys().copied().chain(slots).all(|slot| repeat.skipped.contains(&slot))
    }

    /// The slot as an occurrence's id has it. Without a zone it is read as UTC, so that ids survive a move.
    pub(super) fn slot_id(&self, slot: NaiveDateTime) -> Option<Time> {
        self.repeat.as_ref()?;
        Some(self.span.zone().map_or(slot.and_utc(), |zone| instant(slot, zone)))
    }

    pub(super) fn find(&self, id: Option<Time>) -> Option<Slotted<'_>> {
        let Some(time) = id else {
            return self.repeat.is_none().then(|| self.usual(self.span.start()));
        };
        check_year("occurrence", time).ok()?;
        let zone = self.span.zone().unwrap_or(chrono_tz::UTC);
        // A slot in a gap goes by the offset of the day before.
        [time, time - DAY]
            .map(|then| time.naive_utc() + zone.offset_from_utc_datetime(&then.naive_utc()).fix())
            .into_iter()
            .filter(|slot| self.slot_id(*slot) == id)
            .find_map(|slot| self.at(slot))
    }

    pub(super) fn all_details(&self) -> impl Iterator<Item = &Details> {
        let changed =
            self.repeat.iter().flat_map(|repeat| repeat.overrides.values().chain(repeat.onward.values()));
        [&self.details].into_iter().chain(changed.map(|instance| &instance.details))
    }

    pub(super) fn all_details_mut(&mut self) -> impl Iterator<Item = &mut Details> {
        let changed =
            self.repeat.iter_mut().flat_map(|all| all.overrides.values_mut().chain(all.onward.values_mut()));
        [&mut self.details].into_iter().chain(changed.map(|instance| &mut instance.details))
    }

    /// The names of its venues that came without a point.
    pub(super) fn bare_venues(&self) -> impl Iterator<Item = &str> {
        let venues = self.all_details().flat_map(details::venues);
        venues.filter(|venue| venue.point.is_none()).map(|venue| venue.name.as_str())
    }

    pub(super) fn bytes(&self) -> usize {
        const INSTANCE_BYTES: usize = 400;
        const SLOT_BYTES: usize = 24;
        let texts = |details| INSTANCE_BYTES + details::texts(details).map(String::len).sum::<usize>();
        let slots = self.repeat.as_ref().map_or(0, |repeat| repeat.added.len() + repeat.skipped.len());
        self.all_details().map(texts).sum::<usize>() + (slots + self.parties.len()) * SLOT_BYTES
    }
}
