//! Names and fields here are a stored format.

use serde::{Deserialize, Serialize};

use super::{Message, Offer, Problem, Shift, SpecialEvent};
use crate::{MessageId, ShiftId, SpecialEventId, Time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum RosterEvent {
    #[serde(rename = "roster.shifts_added")]
    ShiftsAdded { shifts: Vec<Shift>, filled: bool },
    #[serde(rename = "roster.shift_changed")]
    ShiftChanged { shift: Shift },
    #[serde(rename = "roster.shift_filled")]
    ShiftFilled { shift: ShiftId },
    #[serde(rename = "roster.shift_opened")]
    ShiftOpened { shift: ShiftId },
    #[serde(rename = "roster.shift_cancelled")]
    ShiftCancelled { shift: ShiftId },
    #[serde(rename = "roster.hours_asked")]
    HoursAsked { event: SpecialEvent },
    #[serde(rename = "roster.event_cancelled")]
    EventCancelled { event: SpecialEventId },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum DriverEvent {
    #[serde(rename = "driver.assigned")]
    Assigned { shift: Shift, taken_over: bool },
    #[serde(rename = "driver.shift_changed")]
    ShiftChanged { shift: Shift },
    #[serde(rename = "driver.unassigned")]
    Unassigned { shift: ShiftId },
    #[serde(rename = "driver.alerted")]
    Alerted { shift: ShiftId },
    #[serde(rename = "driver.flagged_absent")]
    FlaggedAbsent { shift: ShiftId },
    #[serde(rename = "driver.started")]
    Started { shift: ShiftId, at: Time },
    #[serde(rename = "driver.finished")]
    Finished { shift: ShiftId, at: Time },
    /// The driver never finished it, or never started it.
    #[serde(rename = "driver.shift_closed")]
    ShiftClosed { shift: ShiftId },
    #[serde(rename = "driver.problem_reported")]
    ProblemReported { problem: Problem },
    #[serde(rename = "driver.problem_settled")]
    ProblemSettled { shift: ShiftId, dismissed: bool },
    #[serde(rename = "driver.message_received")]
    MessageReceived { message: Message },
    #[serde(rename = "driver.message_acknowledged")]
    MessageAcknowledged { message: MessageId, at: Time },
    #[serde(rename = "driver.hours_offered")]
    HoursOffered { offer: Offer },
    #[serde(rename = "driver.offer_withdrawn")]
    OfferWithdrawn { event: SpecialEventId },
}
