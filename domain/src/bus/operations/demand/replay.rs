//! Who was waiting where, step by step through a past period.

use std::{collections::BTreeMap, ops::Range};

use chrono::TimeDelta;

use super::{ABANDONED_AFTER, Demand, DemandEvent};
use crate::{Invalid, Ledger, Time};

/// How long before a period its events must be read from.
pub const REPLAY_LOOKBACK: TimeDelta = ABANDONED_AFTER;
pub const MAX_FRAMES: i64 = 2000;

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub at: Time,
    /// By stop, where anyone waited.
    pub waiting: BTreeMap<String, u32>,
}

/// The times of a period's frames. Making them first refuses a bad period before the log is read.
#[derive(Clone, Debug, PartialEq)]
pub struct Steps(Vec<Time>);

impl Steps {
    /// From the start, and including the end if a step falls on it.
    pub fn new(period: Range<Time>, step: TimeDelta) -> Result<Self, Invalid> {
        if period.is_empty() {
            return Err(Invalid::new("to", "must be after from"));
        }
        if step < TimeDelta::seconds(1) {
            return Err(Invalid::new("step", "must be at least a second"));
        }
        if (period.end - period.start).num_milliseconds() / step.num_milliseconds() >= MAX_FRAMES {
            return Err(Invalid::new(
                "step",
                format!("must divide the period into at most {MAX_FRAMES} frames"),
            ));
        }
        let times = std::iter::successors(Some(period.start), |at| at.checked_add_signed(step));
        Ok(Self(times.take_while(|at| *at <= period.end).collect()))
    }

    pub fn times(&self) -> &[Time] {
        &self.0
    }

    /// `events` are one route's, in the log's order, from [`REPLAY_LOOKBACK`] before the period.
    pub fn replay(&self, events: &[(Time, DemandEvent)]) -> Vec<Frame> {
        let (mut demand, mut events) = (Demand::default(), events.iter().peekable());
        let frame = |&at: &Time| {
            while let Some((recorded, event)) = events.next_if(|(recorded, _)| *recorded <= at) {
                demand.apply(event, *recorded);
            }
            demand.sweep(at).iter().for_each(|event| demand.apply(event, at));
            let queues = demand.waiting_by_stop().into_iter();
            Frame {
                at,
                waiting: queues.map(|(stop_id, queue)| (stop_id.to_owned(), queue.waiting)).collect(),
            }
        };
        self.0.iter().map(frame).collect()
    }
}
