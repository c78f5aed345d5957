//! Creating, editing and deleting.

use std::collections::BTreeSet;

use chrono::{NaiveDateTime, TimeDelta};

use super::{
    Action, Appointment, Budget, Clock, Diary, DiaryEvent, Repeat, Rule, Series, Source, Span, details,
};
use crate::{
    AppointmentId, Decision, Invalid, Refusal, Time,
    calendar::{Details, OccurrenceId},
};

/// A series counts once, and invitations do not count.
pub const MAX_APPOINTMENTS: usize = 10_000;
pub const MAX_DIARY_BYTES: usize = 32 << 20;

/// An appointment as its owner wants it to be.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub details: Details,
    /// Of the first occurrence in the scope.
    pub span: Span,
    /// The value of an RRULE. An edit of one occurrence ignores it.
    pub rule: Option<String>,
}

/// Times are the `slot` of an occurrence's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Series,
    One(Time),
    ThisAndLater(Time),
}

impl Draft {
    fn parsed_rule(&self) -> Result<Option<Rule>, Invalid> {
        let text = self.rule.as_deref().filter(|text| !text.trim().is_empty());
        text.map(|text| Rule::parse(text, self.span.clock(), chrono_tz::UTC)).transpose()
    }
}

impl Diary {
    /// `draft` was made from one occurrence. Gives it as it is for the first, moved as far as that one was.
    pub fn for_whole_series(&self, from: OccurrenceId, draft: Draft) -> Result<Draft, Refusal> {
        let series = &self.existing(from.appointment)?.series;
        if from.slot.is_none() {
            return Ok(draft);
        }
        let shown = series.find(from.slot).ok_or(Refusal::NotFound("occurrence"))?;
        let start = series.span.start() + (draft.span.start() - shown.span.start());
        let start = if draft.span.clock() == Clock::AllDay { start.date().into() } else { start };
        Ok(Draft { span: Span::new(start, draft.span.length(), draft.span.clock())?, ..draft })
    }
}

fn slot_of(series: &Series, id: Time) -> Result<NaiveDateTime, Refusal> {
    series.find(Some(id)).map(|found| found.slot).ok_or(Refusal::NotFound("occurrence"))
}

fn check_version(appointment: &Appointment, version: u32) -> Result<&Appointment, Refusal> {
    if appointment.version == version { Ok(appointment) } else { Err(Refusal::Stale) }
}

/// The series from `slot` on, as the draft would have it.
fn later_part(
    whole: &Series,
    mut tail: Series,
    slot: NaiveDateTime,
    draft: &Draft,
) -> Result<Series, Invalid> {
    let mut rule = draft.parsed_rule()?;
    if rule.as_ref().zip(whole.rule()).is_some_and(|(new, old)| new.reads_as(old)) {
        // The same rule means the same end, not the whole count again.
        rule = tail.rule().cloned();
    }
    let needs_listing = !tail.gives(slot);
    if let Some(repeat) = &mut tail.repeat {
        repeat.overrides.remove(&slot);
        repeat.onward.remove(&slot);
        repeat.added.extend(needs_listing.then_some(slot));
    }
    let lead = if rule.is_some() { tail.span.start() - slot } else { TimeDelta::zero() };
    let start = draft.span.start() + lead;
    let start = if draft.span.clock() == Clock::AllDay { start.date().into() } else { start };
    tail.set_details(&draft.details);
    tail.rescheduled(Span::new(start, draft.span.length(), draft.span.clock())?, rule)
}

impl Diary {
    /// An id that is in use, or was deleted lately, records nothing, so a client may retry.
    pub fn create(&self, id: AppointmentId, draft: Draft) -> Decision<DiaryEvent> {
        self.create_all([(id, draft)])
    }

    /// As one edit, which is undone as one.
    pub fn create_all(
        &self,
        drafts: impl IntoIterator<Item = (AppointmentId, Draft)>,
    ) -> Decision<DiaryEvent> {
        let mut new = Vec::new();
        for (id, draft) in drafts {
            let repeat = draft.parsed_rule()?.map(|rule| Repeat { rule: Some(rule), ..Repeat::default() });
            let series = Series::new(draft.details, draft.span, repeat, &Budget::default())?;
            new.extend(self.last_version(id).is_none().then(|| Appointment::new(id, series)));
        }
        self.commit(Action::Create, new, vec![])
    }

    /// `later_id` names the new series that [`Scope::ThisAndLater`] makes, unless nothing comes earlier.
    pub fn edit(
        &self,
        id: AppointmentId,
        version: u32,
        scope: Scope,
        mut draft: Draft,
        later_id: AppointmentId,
    ) -> Decision<DiaryEvent> {
        let old = check_version(self.existing(id)?, version)?;
        draft.details = details::checked(draft.details)?;
        let shown = match scope {
            Scope::Series => old.series.usual(old.series.span.start()),
            Scope::One(slot) | Scope::ThisAndLater(slot) => {
                old.series.find(Some(slot)).ok_or(Refusal::NotFound("occurrence"))?
            }
        };
        self.drop_filled_points(&mut draft.details, shown.details);
        // A client in another zone names the same times by its own clock.
        let is_unmoved = draft.span.on_clock_of(shown.span) == shown.span;
        if matches!(scope, Scope::One(_))
            || (is_unmoved && (draft.rule.is_none() || old.series.repeat.is_some()))
        {
            draft.span = draft.span.on_clock_of(shown.span);
        }
        if old.invitation.is_some() {
            let rule_text = |rule: Option<&Rule>| rule.map(Rule::to_string);
            let same_rule = rule_text(draft.parsed_rule()?.as_ref()) == rule_text(old.series.rule());
            let only_personal = draft.details == details::with_personal(shown.details, &draft.details);
            if !only_personal || draft.span != shown.span || !(same_rule || matches!(scope, Scope::One(_))) {
                return Err(Refusal::NotOrganiser);
            }
        }
        let mut series = old.series.clone();
        match scope {
            Scope::Series => {
                series.set_details(&draft.details);
                series = series.rescheduled(draft.span, draft.parsed_rule()?)?;
            }
            Scope::One(_) => series.set_one(shown.slot, draft.details, draft.span),
            Scope::ThisAndLater(_) if old.invitation.is_some() => return Err(Refusal::NotOrganiser),
            Scope::ThisAndLater(_) => {
                let (head, tail) = series.split(shown.slot);
                series = later_part(&old.series, tail, shown.slot, &draft)?;
                if let Some(head) = head {
                    return self.commit_split(old, head, later_id, series);
                }
            }
        }
        self.commit(Action::Change, vec![Appointment { series, ..old.clone() }], vec![])
    }

    fn commit_split(
        &self,
        old: &Appointment,
        head: Series,
        later_id: AppointmentId,
        tail: Series,
    ) -> Decision<DiaryEvent> {
        if self.last_version(later_id).is_some() {
            return Err(Invalid::new("later_id", "is already in use").into());
        }
        let later = Appointment {
            guests: old.guests.clone(),
            source: old.source.clone().map(|source| Source { split_off: true, ..source }),
            continues: Some(old.id),
            ..Appointment::new(later_id, tail)
        };
        self.commit(Action::Split, vec![Appointment { series: head, ..old.clone() }, later], vec![])
    }

    /// A guest cannot delete an invitation, only decline it.
    pub fn delete(&self, id: AppointmentId, version: u32, scope: Scope) -> Decision<DiaryEvent> {
        let old = check_version(self.organised(id)?, version)?;
        let rest = match scope {
            Scope::Series => None,
            Scope::One(slot) => {
                let mut series = old.series.clone();
                series.skip(slot_of(&old.series, slot)?);
                Some(series).filter(|series| !series.is_empty())
            }
            Scope::ThisAndLater(slot) => old.series.split(slot_of(&old.series, slot)?).0,
        };
        match rest {
            Some(series) => self.commit(Action::Delete, vec![Appointment { series, ..old.clone() }], vec![]),
            None => self.commit(Action::Delete, vec![], vec![id]),
        }
    }

    /// Whole series, by id and version: all of them or none. Those already gone are passed over.
    pub fn delete_many(&self, targets: &[(AppointmentId, u32)]) -> Decision<DiaryEvent> {
        let mut removed = BTreeSet::new();
        for (id, version) in targets.iter().filter(|(id, _)| self.appointments.contains_key(id)) {
            removed.insert(check_version(self.organised(*id)?, *version)?.id);
        }
        self.commit(Action::Delete, vec![], removed.into_iter().collect())
    }
}
