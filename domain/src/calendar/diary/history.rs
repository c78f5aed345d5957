//! Recent edits, with what each replaced.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    Appointment, Diary, DiaryEvent, Field, MAX_APPOINTMENTS, MAX_DIARY_BYTES, Origin,
    deliveries::MAX_SHARED_BYTES, undo,
};
use crate::{AppointmentId, Decision, Invalid, Refusal, Time};

pub const MAX_EDITS: usize = 200;
/// Older edits are forgotten to keep within it. The newest is kept whatever its size.
const MAX_HISTORY_BYTES: usize = 8 << 20;
const MAX_CHANGES_PER_EVENT: usize = 100;
const MAX_CHANGES_SHOWN: usize = 20;

/// Counts from 1 within a diary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct EditId(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Create,
    Change,
    Split,
    Delete,
    ChangeGuests,
    Import(Origin),
    Unsubscribe,
    Undo(EditId),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Edit {
    pub id: EditId,
    at: Time,
    action: Action,
    pub changes: BTreeMap<AppointmentId, Change>,
    bytes: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Change {
    pub before: Option<Arc<Appointment>>,
    pub after: Option<Arc<Appointment>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct EditSummary {
    pub id: EditId,
    pub at: Time,
    pub action: Action,
    /// How many appointments it touched. Only the first few are in `changes`.
    pub count: usize,
    pub changes: Vec<ChangeSummary>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ChangeSummary {
    pub appointment: AppointmentId,
    pub title: String,
    pub effect: Effect,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Created,
    Changed(Vec<Field>),
    Deleted,
}

impl Change {
    pub fn states(&self) -> impl Iterator<Item = &Arc<Appointment>> {
        self.after.iter().chain(&self.before)
    }

    fn summary(&self) -> Option<ChangeSummary> {
        let latest = self.states().next()?;
        let effect = match (&self.before, &self.after) {
            (Some(before), Some(after)) => Effect::Changed(undo::differences(before, after)),
            (Some(_), None) => Effect::Deleted,
            (None, _) => Effect::Created,
        };
        Some(ChangeSummary { appointment: latest.id, title: latest.series.details.title.clone(), effect })
    }
}

impl Diary {
    /// Newest first: every edit that is remembered, or those of one appointment.
    pub fn history(&self, of: Option<AppointmentId>) -> Vec<EditSummary> {
        let summary = |edit: &Arc<Edit>| {
            let changes = match of {
                Some(id) => vec![edit.changes.get(&id)?.summary()?],
                None => edit.changes.values().take(MAX_CHANGES_SHOWN).filter_map(Change::summary).collect(),
            };
            let Edit { id, at, action, .. } = **edit;
            (!changes.is_empty()).then(|| EditSummary { id, at, action, count: edit.changes.len(), changes })
        };
        self.edits.iter().rev().filter_map(summary).collect()
    }

    /// Also of an appointment that only the history has.
    pub(super) fn last_version(&self, id: AppointmentId) -> Option<u32> {
        let remembered = || self.edits.iter().rev().find_map(|edit| edit.changes.get(&id)?.states().next());
        self.appointments.get(&id).or_else(remembered).map(|appointment| appointment.version)
    }

    /// Makes one edit of these, leaving out what is already so. It sets the versions and checks the limits.
    pub(super) fn commit(
        &self,
        action: Action,
        mut put: Vec<Appointment>,
        removed: Vec<AppointmentId>,
    ) -> Decision<DiaryEvent> {
        put.retain(|new| self.appointment(new.id) != Some(new));
        for appointment in &mut put {
            appointment.series.check_exceptions()?;
            if !appointment.guests.is_empty() && appointment.series.bytes() > MAX_SHARED_BYTES {
                return Err(Invalid::new("series", "has too many changed occurrences to have guests").into());
            }
            appointment.version = self.last_version(appointment.id).unwrap_or(0).saturating_add(1);
        }
        self.check_room(&put, &removed)?;
        let edit = EditId(self.edits.back().map_or(1, |last| last.id.0.saturating_add(1)));
        let put: Vec<_> = put.into_iter().map(Arc::new).collect();
        let puts = put.chunks(MAX_CHANGES_PER_EVENT).map(|put| (put.to_vec(), vec![]));
        let removals = removed.chunks(MAX_CHANGES_PER_EVENT).map(|removed| (vec![], removed.to_vec()));
        Ok(removals
            .chain(puts)
            .map(|(put, removed)| DiaryEvent::Edited { edit, action, put, removed })
            .collect())
    }

    fn check_room(&self, put: &[Appointment], removed: &[AppointmentId]) -> Result<(), Refusal> {
        fn load<'a>(all: impl Iterator<Item = &'a Appointment>) -> (usize, usize) {
            let own = all.filter(|appointment| appointment.invitation.is_none());
            own.fold((0, 0), |(count, bytes), appointment| (count + 1, bytes + appointment.bytes()))
        }
        let replaced = put.iter().map(|new| &new.id).chain(removed).filter_map(|id| self.appointment(*id));
        let (held, freed, taken) = (load(self.appointments()), load(replaced), load(put.iter()));
        if held.0 + taken.0 > MAX_APPOINTMENTS + freed.0 {
            return Err(Refusal::LimitReached { what: "appointments", limit: MAX_APPOINTMENTS });
        }
        if taken.1 > freed.1 && held.1 + taken.1 > MAX_DIARY_BYTES + freed.1 {
            return Err(Refusal::LimitReached {
                what: "megabytes of appointments",
                limit: MAX_DIARY_BYTES >> 20,
            });
        }
        Ok(())
    }

    pub(super) fn record(
        &mut self,
        id: EditId,
        action: Action,
        put: &[Arc<Appointment>],
        removed: &[AppointmentId],
        at: Time,
    ) {
        let mut edit = match self.edits.pop_back_if(|last| last.id == id) {
            Some(begun) => Arc::unwrap_or_clone(begun),
            None => Edit { id, at, action, changes: BTreeMap::new(), bytes: 0 },
        };
        let puts = put.iter().map(|new| (new.id, Some(Arc::clone(new))));
        for (id, after) in removed.iter().map(|id| (*id, None)).chain(puts) {
            let before = match &after {
                Some(new) => self.appointments.insert(id, Arc::clone(new)),
                None => self.appointments.remove(&id),
            };
            let change = Change { before, after };
            self.note_dismissal(action, &change);
            edit.bytes += change.states().map(|state| state.bytes()).sum::<usize>();
            edit.changes.insert(id, change);
        }
        let mut bytes = edit.bytes + self.edits.iter().map(|edit| edit.bytes).sum::<usize>();
        while self.edits.len() >= MAX_EDITS || bytes > MAX_HISTORY_BYTES {
            let Some(oldest) = self.edits.pop_front() else { break };
            bytes -= oldest.bytes;
        }
        self.edits.push_back(Arc::new(edit));
    }

    /// Changes the history's copies too, so that no undo takes the change back.
    pub(super) fn rewrite(
        &mut self,
        concerns: impl Fn(&Appointment) -> bool,
        change: impl Fn(&mut Appointment),
    ) {
        let is_concerned = |edit: &&mut Arc<Edit>| {
            edit.changes.values().flat_map(Change::states).any(|state| concerns(state))
        };
        let edits = self.edits.iter_mut().filter(is_concerned).map(Arc::make_mut);
        let changes = edits.flat_map(|edit| edit.changes.values_mut());
        let copies = changes.flat_map(|change| change.before.iter_mut().chain(&mut change.after));
        for appointment in self.appointments.values_mut().chain(copies).filter(|state| concerns(state)) {
            change(Arc::make_mut(appointment));
        }
    }

    pub(super) fn forget_history_of(&mut self, id: AppointmentId) {
        for edit in self.edits.iter_mut().filter(|edit| edit.changes.contains_key(&id)) {
            Arc::make_mut(edit).changes.remove(&id);
        }
    }
}
