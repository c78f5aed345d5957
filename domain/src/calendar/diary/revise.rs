//! Changing a series while keeping what was done to its single occurrences.

use std::{collections::BTreeMap, mem};

use chrono::NaiveDateTime;

use super::{Budget, Clock, Instance, Repeat, Rule, Series, Span, details};
use crate::{Invalid, PartyId, calendar::Details};

impl Repeat {
    /// Ends the rule, and takes out the exceptions from `slot` on, which it gives back.
    pub fn end_before(&mut self, slot: NaiveDateTime, start: NaiveDateTime, budget: &Budget) -> Self {
        self.rule = self.rule.take().map(|rule| rule.ending_before(start, slot, budget));
        Self {
            rule: None,
            added: self.added.split_off(&slot),
            skipped: self.skipped.split_off(&slot),
            overrides: self.overrides.split_off(&slot),
            onward: self.onward.split_off(&slot),
        }
    }
}

impl Series {
    /// Changed occurrences follow in each field that they had left alone.
    pub(super) fn set_details(&mut self, new: &Details) {
        let old = self.details.clone();
        self.all_details_mut().for_each(|details| details::follow(details, &old, new));
    }

    pub(super) fn set_one(&mut self, slot: NaiveDateTime, details: Details, span: Span) {
        let usual = self.usual(slot);
        let is_usual = self.gives(slot) && *usual.details == details && usual.span == span;
        match &mut self.repeat {
            None => (self.details, self.span) = (details, span),
            Some(repeat) if is_usual => drop(repeat.overrides.remove(&slot)),
            Some(repeat) => drop(repeat.overrides.insert(slot, Instance { details, span })),
        }
    }

    pub(super) fn skip(&mut self, slot: NaiveDateTime) {
        if let Some(repeat) = &mut self.repeat {
            repeat.overrides.remove(&slot);
            repeat.skipped.insert(slot);
        }
        self.parties.remove(&slot);
    }

    /// Exceptions stay on their dates, or failing that move as far as the start did. Those that the new
    /// times have no place for are dropped.
    pub(super) fn rescheduled(&self, span: Span, rule: Option<Rule>) -> Result<Self, Invalid> {
        let rule = rule.map(|rule| rule.counted_from(span.start(), &Budget::default())).transpose()?;
        if span == self.span && rule.as_ref() == self.rule() {
            return Ok(self.clone());
        }
        let old = self.repeat.clone().unwrap_or_default();
        let (shift, time_shift) =
            (span.start() - self.span.start(), span.start().time() - self.span.start().time());
        let same_date = |slot: NaiveDateTime| match span.clock() {
            Clock::AllDay => slot.date().and_time(span.start().time()),
            Clock::Zoned(_) | Clock::Floating => slot + time_shift,
        };
        let repeats = rule.is_some() || (self.repeat.is_some() && self.rule().is_none());
        let added = old.added.iter().copied().map(same_date).collect();
        let repeat = repeats.then(|| Repeat { rule, added, ..Repeat::default() });
        let mut new = Self { details: self.details.clone(), span, repeat, parties: BTreeMap::new() };

        let bare = new.clone();
        let moved =
            |slot: NaiveDateTime| [same_date(slot), slot + shift].into_iter().find(|slot| bare.gives(*slot));
        new.parties = self.parties.iter().filter_map(|(slot, party)| Some((moved(*slot)?, *party))).collect();
        let carry = |(slot, mut instance): (NaiveDateTime, Instance)| {
            let to = if self.gives(slot) { moved(slot)? } else { same_date(slot) };
            if instance.span == self.span.starting(slot) {
                instance.span = span.starting(to);
            }
            Some((to, instance))
        };
        if let Some(repeat) = &mut new.repeat {
            repeat.skipped = old.skipped.into_iter().filter_map(moved).collect();
            repeat.overrides = old.overrides.into_iter().filter_map(carry).collect();
            repeat.onward = old.onward.into_iter().filter_map(carry).collect();
        }
        Ok(new)
    }

    /// What comes before `slot`, if anything does, and the rest.
    pub(super) fn split(&self, slot: NaiveDateTime) -> (Option<Self>, Self) {
        let Some(mut early) = self.repeat.clone() else { return (None, self.clone()) };
        let start = self.span.start();
        // An added date is off the rule's beat, so the rest starts at the rule's own next time.
        let next = |rule: &Rule| rule.between(start, slot, NaiveDateTime::MAX, &Budget::default()).next();
        let resumes = if start >= slot { Some(start) } else { self.rule().and_then(next) };
        let late = Repeat {
            rule: self.rule().zip(resumes).map(|(rule, resumes)| rule.resumed_at(start, resumes)),
            ..early.end_before(slot, start, &Budget::default())
        };
        if start >= slot {
            early.skipped.insert(start);
        }
        let mut head = Self { repeat: Some(early), ..self.clone() };
        let tail = Self {
            details: self.details.clone(),
            span: self.span.starting(resumes.unwrap_or(slot)),
            repeat: Some(late),
            parties: head.parties.split_off(&slot),
        };
        (Some(head).filter(|head| !head.is_empty()), tail)
    }

    /// Takes purpose, tag and the like from `own`, for the series and for each occurrence that has its own.
    pub(super) fn keep_personal(&mut self, own: &Self) {
        for details in self.all_details_mut() {
            *details = details::with_personal(&mem::take(details), &own.details);
        }
        let is_personal = |details: &Details| *details != details::with_personal(details, &own.details);
        if !own.all_details().any(is_personal) {
            return;
        }
        let Ok(moved) = own.rescheduled(self.span, self.rule().cloned()) else { return };
        let overrides = moved.repeat.iter().flat_map(|repeat| &repeat.overrides);
        for (slot, instance) in overrides.filter(|(_, instance)| is_personal(&instance.details)) {
            if let Some(shared) = self.at(*slot).filter(|_| self.repeat.is_some()) {
                self.set_one(*slot, details::with_personal(shared.details, &instance.details), shared.span);
            }
        }
    }

    pub(super) fn drop_idle_overrides(&mut self) {
        let overrides = self.repeat.as_ref().map(|repeat| repeat.overrides.clone());
        for (slot, Instance { details, span }) in overrides.into_iter().flatten() {
            self.set_one(slot, details, span);
        }
    }

    /// The party links, at the slots that they would have in `other`.
    pub(super) fn parties_in(&self, other: &Self) -> BTreeMap<NaiveDateTime, PartyId> {
        let moved = (!self.parties.is_empty()).then(|| self.rescheduled(other.span, other.rule().cloned()));
        moved.and_then(Result::ok).map(|moved| moved.parties).unwrap_or_default()
    }
}
