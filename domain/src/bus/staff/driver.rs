//! One person's work as a driver.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Basis, DriverEvent, Message, Offer, Shift, Worked, roster::KEPT, shift::overlap};
use crate::{Ledger, ShiftId, SpecialEventId, Time};

const MAX_MESSAGES: usize = 100;
const MAX_WORKED: usize = 10_000;
const WORKED_KEPT: TimeDelta = TimeDelta::days(550);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Driver {
    pub(super) duties: BTreeMap<ShiftId, Arc<Duty>>,
    pub(super) worked: Arc<Vec<Worked>>,
    pub(super) problems: BTreeMap<ShiftId, Problem>,
    pub(super) messages: Vec<Arc<Message>>,
    pub(super) offers: BTreeMap<SpecialEventId, Offer>,
}

/// A shift as its driver has it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Duty {
    pub shift: Shift,
    pub taken_over: bool,
    /// When it was assigned, or its start last moved.
    pub known_since: Time,
    pub alerted: bool,
    pub no_show: bool,
    pub started: Option<Time>,
    /// The planned end, if it was closed for the driver.
    pub finished: Option<Time>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub shift: ShiftId,
    pub kind: ProblemKind,
    pub note: Option<String>,
    pub at: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ProblemKind {
    CannotFinish,
    Breakdown,
}

impl Duty {
    pub fn is_running(&self) -> bool {
        self.started.is_some() && self.finished.is_none()
    }

    /// Finishing early frees the driver.
    pub fn booked(&self) -> Range<Time> {
        self.shift.start..self.finished.map_or(self.shift.end, |at| at.min(self.shift.end))
    }
}

impl Driver {
    pub fn duty(&self, shift: ShiftId) -> Option<&Duty> {
        self.duties.get(&shift).map(|duty| &**duty)
    }

    /// Recent and future, earliest first.
    pub fn duties(&self) -> Vec<&Duty> {
        let mut duties: Vec<_> = self.duties.values().map(|duty| &**duty).collect();
        duties.sort_by_key(|duty| duty.shift.start);
        duties
    }

    pub fn open_problems(&self) -> impl Iterator<Item = &Problem> {
        self.problems.values()
    }

    pub(super) fn unfinished(&self) -> impl Iterator<Item = &Duty> {
        self.duties.values().map(|duty| &**duty).filter(|duty| duty.finished.is_none())
    }

    pub(super) fn clash(&self, period: &Range<Time>, except: Option<ShiftId>) -> Option<&Shift> {
        let others = self.duties.values().filter(|duty| Some(duty.shift.id) != except);
        others.filter(|duty| overlap(&duty.booked(), period)).map(|duty| &duty.shift).next()
    }

    fn edit(&mut self, shift: ShiftId, edit: impl FnOnce(&mut Duty)) {
        self.duties.entry(shift).and_modify(|duty| edit(Arc::make_mut(duty)));
    }

    fn finish(&mut self, shift: ShiftId, real_end: Option<Time>, at: Time) {
        let Some(duty) = self.duty(shift).filter(|duty| duty.finished.is_none()) else { return };
        let basis = match (duty.started, real_end) {
            (None, _) => Basis::NeverStarted,
            (_, None) => Basis::Planned,
            _ => Basis::Real,
        };
        let end = real_end.unwrap_or(duty.shift.end);
        let entry = Worked { end, basis, ..duty.expected() }.in_whole_seconds();
        self.edit(shift, |duty| duty.finished = Some(end));
        let worked = Arc::make_mut(&mut self.worked);
        worked.retain(|it| at - it.end < WORKED_KEPT);
        worked.push(entry);
        worked.drain(..worked.len().saturating_sub(MAX_WORKED));
        self.duties.retain(|id, it| {
            it.finished.is_none() || at - it.shift.end < KEPT || self.problems.contains_key(id)
        });
    }
}

impl Ledger for Driver {
    type Event = DriverEvent;

    fn apply(&mut self, event: &DriverEvent, at: Time) {
        match event {
            DriverEvent::Assigned { shift, taken_over } => {
                let duty = Duty {
                    shift: shift.clone(),
                    taken_over: *taken_over,
                    known_since: at,
                    alerted: false,
                    no_show: false,
                    started: None,
                    finished: None,
                };
                self.duties.insert(shift.id, duty.into());
            }
            DriverEvent::ShiftChanged { shift } => self.edit(shift.id, |duty| {
                if duty.shift.start != shift.start {
                    (duty.no_show, duty.known_since) = (false, at);
                }
                (duty.shift, duty.alerted) = (shift.clone(), false);
            }),
            DriverEvent::Unassigned { shift } => {
                self.duties.remove(shift);
                self.problems.remove(shift);
            }
            DriverEvent::Alerted { shift } => self.edit(*shift, |duty| duty.alerted = true),
            DriverEvent::FlaggedAbsent { shift } => self.edit(*shift, |duty| duty.no_show = true),
            DriverEvent::Started { shift, at } => {
                self.edit(*shift, |duty| (duty.started, duty.no_show) = (Some(*at), false));
            }
            DriverEvent::Finished { shift, at: end } => self.finish(*shift, Some(*end), at),
            DriverEvent::ShiftClosed { shift } => self.finish(*shift, None, at),
            DriverEvent::ProblemReported { problem } => {
                drop(self.problems.insert(problem.shift, problem.clone()))
            }
            DriverEvent::ProblemSettled { shift, .. } => drop(self.problems.remove(shift)),
            DriverEvent::MessageReceived { message } => {
                if self.messages.len() >= MAX_MESSAGES {
                    let read = self.messages.iter().position(|it| it.acknowledged_at.is_some());
                    self.messages.remove(read.unwrap_or(0));
                }
                self.messages.push(message.clone().into());
            }
            DriverEvent::MessageAcknowledged { message, at } => {
                if let Some(message) = self.messages.iter_mut().find(|it| it.id == *message) {
                    Arc::make_mut(message).acknowledged_at = Some(*at);
                }
            }
            DriverEvent::HoursOffered { offer } => {
                self.offers.retain(|_, offer| at - offer.end < KEPT);
                self.offers.insert(offer.event, *offer);
            }
            DriverEvent::OfferWithdrawn { event } => drop(self.offers.remove(event)),
        }
    }
}
