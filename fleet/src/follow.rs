//! One vehicle's progress along one trip, and the stops that it reaches.

use waymeet_domain::Time;
use waymeet_routing::trips::Slot;

use crate::catalogue::{AT_STOP_M, Catalogue, Run};
use crate::path::between;
use crate::roster::START_M;
use crate::running_times::RunningTimes;
use crate::time_at;

/// Buses end their trips at whichever stand is free, short of the stop itself.
const AT_END_M: f64 = 40.0;
/// Times between reports further apart than this are too vague to learn from.
const MAX_LEARNING_GAP_S: f64 = 300.0;
const MAX_SPARE_WAIT_S: f64 = 300.0;

/// A vehicle reached a stop. The time is interpolated between two reports.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrival {
    pub vehicle_id: String,
    pub route_id: String,
    /// `None` for an extra bus.
    pub trip_id: Option<String>,
    pub stop_id: String,
    pub stop_sequence: u32,
    /// At a trip's second stop, the first: only now is the vehicle known to have left it.
    pub left_first_stop_id: Option<String>,
    /// Neither the first stop nor the last, so arriving is as good as leaving.
    pub is_on_the_way: bool,
    pub at: Time,
    /// `None` for an extra bus, and where only a headway is promised.
    pub scheduled_at: Option<Time>,
}

#[derive(Clone)]
pub(crate) struct Work {
    pub course: usize,
    /// `None` for an extra bus.
    pub run: Option<Run>,
    /// Whose running times apply; the run's own where there is one.
    pub slot: Slot,
    pub is_named: bool,
    pub along_m: f64,
    /// When it was there.
    pub at: f64,
    /// When it came onto the route, unless it came from another trip.
    pub sent_at: Option<f64>,
    /// How many calls have been made.
    pub reached: usize,
    /// When the latest of them was, if that is known well enough to learn from.
    reached_at: Option<f64>,
}

impl Work {
    /// The calls behind it count as made, but for a first stop that it is still at.
    pub fn begin(catalogue: &Catalogue, course: usize, slot: Slot, along_m: f64, at: f64) -> Self {
        let behind = catalogue.path(course).stops_m.partition_point(|&stop_m| stop_m < along_m - AT_STOP_M);
        let reached = if along_m <= START_M { 0 } else { behind };
        Self {
            course,
            run: None,
            slot,
            is_named: false,
            along_m,
            at,
            sent_at: None,
            reached,
            reached_at: None,
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.along_m <= START_M
    }

    /// At the first stop with no trip to wait for, and not a spare that has just been sent there.
    pub fn is_idle(&self) -> bool {
        self.run.is_none()
            && self.is_waiting()
            && self.sent_at.is_none_or(|sent_at| self.at - sent_at > MAX_SPARE_WAIT_S)
    }

    pub fn is_finished(&self, catalogue: &Catalogue) -> bool {
        self.reached >= catalogue.calls(self.course)
    }

    /// `None` unless it has times to keep. Waiting for the departure is not being early.
    pub fn delay_s(&self, catalogue: &Catalogue) -> Option<f64> {
        let delay_s =
            catalogue.delay_s(self.course, self.run.filter(|run| run.is_timed())?, self.along_m, self.at);
        Some(if self.is_waiting() { delay_s.max(0.0) } else { delay_s })
    }

    /// Moves on to a place, and gives the position and time of each call made on the way.
    pub fn advance(
        &mut self,
        catalogue: &Catalogue,
        running_times: &mut RunningTimes,
        to_m: f64,
        at: f64,
    ) -> Vec<(usize, f64)> {
        let (path, calls) = (catalogue.path(self.course), &catalogue.courses[self.course].calls);
        // At the first stop noise must not add up to a departure.
        let to_m = if self.is_waiting() { to_m } else { to_m.max(self.along_m) };
        let mut made = Vec::new();
        for position in self.reached..calls.len() {
            let stop_m = path.stops_m[position];
            if to_m < stop_m - if position + 1 == calls.len() { AT_END_M } else { AT_STOP_M } {
                break;
            }
            let share =
                ((stop_m - self.along_m) / (to_m - self.along_m).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let reached_at = between(self.at, at, share);
            let is_precise = at - self.at <= MAX_LEARNING_GAP_S;
            if let Some(before) = self.reached_at.filter(|_| is_precise) {
                let [(from_s, leave_s), (to_s, _)] =
                    [position - 1, position].map(|it| catalogue.offsets_s(self.slot, it));
                let hop = (calls[position - 1].stop, calls[position].stop);
                running_times.record(
                    hop,
                    reached_at,
                    reached_at - before - (leave_s - from_s),
                    to_s - leave_s,
                );
            }
            // The time from the first stop would include the layover.
            (self.reached, self.reached_at) =
                (position + 1, (is_precise && position > 0).then_some(reached_at));
            made.push((position, reached_at));
        }
        (self.along_m, self.at) = (to_m, at);
        made
    }

    pub fn arrival(&self, catalogue: &Catalogue, vehicle_id: &str, (position, at): (usize, f64)) -> Arrival {
        let trip = catalogue.trip(self.slot);
        let timed = self.run.filter(|run| run.is_timed());
        Arrival {
            vehicle_id: vehicle_id.to_owned(),
            route_id: catalogue.line(self.course).id.clone(),
            trip_id: self.run.map(|_| trip.id.to_owned()),
            stop_id: catalogue.stop(self.course, position).id.clone(),
            stop_sequence: trip.stop_sequences[position],
            left_first_stop_id: (position == 1).then(|| catalogue.stop(self.course, 0).id.clone()),
            is_on_the_way: position > 0 && position + 1 < catalogue.calls(self.course),
            at: time_at(at),
            scheduled_at: timed.map(|run| time_at(run.starts() + catalogue.offsets_s(run.slot, position).0)),
        }
    }
}
