//! When a vehicle will reach each stop ahead.
//!
//! The coefficients were chosen on the tuning half of the routes in `fleet/scripts/score_halves.py`.

use crate::catalogue::{AT_STOP_M, Catalogue};
use crate::follow::Work;
use crate::running_times::RunningTimes;

/// Drivers ease off when early and press on when late. These shares of the delay are made up in the
/// long run, and half as much within `HALF_RECOVERY_S`.
const EARLY_RECOVERY: f64 = 0.7;
const LATE_RECOVERY: f64 = 0.25;
const HALF_RECOVERY_S: f64 = 600.0;
const MAX_RECOVERED_EARLY_S: f64 = 300.0;
const MAX_RECOVERED_LATE_S: f64 = 600.0;
/// A rider who is early waits, and one who is late misses the bus. So the time shown is earlier than
/// the likeliest, by more where it is less certain: 27 s at two minutes' drive, and 84 s at ten.
const LEAN_SHARE: f64 = 0.07;
const LEAN_PER_ROOT_S: f64 = 1.7;
const MAX_LEAN_S: f64 = 115.0;
/// A timetabled wait this long is kept by a vehicle that comes early.
const MIN_HOLD_S: f64 = 60.0;

#[derive(Clone, Copy)]
pub(crate) struct Eta {
    pub position: usize,
    pub arrives: f64,
    pub departs: f64,
}

pub(crate) struct Forecaster<'a> {
    pub catalogue: &'a Catalogue,
    pub running_times: &'a RunningTimes,
}

impl Forecaster<'_> {
    /// From the stop that the vehicle is at, or else its next.
    pub fn etas(&self, work: &Work) -> Vec<Eta> {
        let Self { catalogue, .. } = self;
        let path = catalogue.path(work.course);
        let timed = work.run.filter(|run| run.is_timed());
        let delay_s = work.delay_s(catalogue).unwrap_or(0.0);
        let recovery_s = EARLY_RECOVERY * (-delay_s).clamp(0.0, MAX_RECOVERED_EARLY_S)
            - LATE_RECOVERY * delay_s.clamp(0.0, MAX_RECOVERED_LATE_S);

        let along_m = if work.is_waiting() { 0.0 } else { work.along_m };
        let first = path.stops_m.partition_point(|&stop_m| stop_m < along_m - AT_STOP_M);
        let (mut from, mut running_s, mut recovery_s) = (work.at, 0.0, recovery_s);
        let mut etas: Vec<Eta> = Vec::new();
        for position in first..path.stops_m.len() {
            let (arrive_s, depart_s) = catalogue.offsets_s(work.slot, position);
            if path.stops_m[position] > along_m {
                let share_left = if position == 0 || path.stops_m[position - 1] >= along_m {
                    1.0
                } else {
                    1.0 - path.hop_at(along_m).1
                };
                running_s += share_left * self.hop_s(work, position);
            }
            let shown_s = running_s + recovery_s * running_s / (running_s + HALF_RECOVERY_S)
                - (LEAN_SHARE * running_s + LEAN_PER_ROOT_S * running_s.sqrt()).min(MAX_LEAN_S);
            let arrives = (from + shown_s).max(etas.last().map_or(work.at, |eta| eta.departs));
            let mut departs = arrives;
            let is_hold = position == 0 || depart_s - arrive_s >= MIN_HOLD_S;
            match timed.map(|run| run.starts() + depart_s) {
                Some(due) if is_hold && due > arrives => {
                    (departs, from, running_s, recovery_s) = (due, due, 0.0, 0.0)
                }
                Some(_) if is_hold => {}
                _ if position > first => running_s += depart_s - arrive_s,
                _ => {}
            }
            etas.push(Eta { position, arrives, departs });
        }
        etas
    }

    /// The likeliest time to drive between two places on a course, with no lean.
    pub fn driving_s(&self, work: &Work, from_m: f64, to_m: f64) -> f64 {
        let path = self.catalogue.path(work.course);
        let ((first, done), (last, reached)) = (path.hop_at(from_m), path.hop_at(to_m));
        let whole_s: f64 = (first..last).map(|hop| self.hop_s(work, hop + 1)).sum();
        (whole_s - done * self.hop_s(work, first + 1) + reached * self.hop_s(work, last + 1)).max(0.0)
    }

    /// The expected time to a call from the one before.
    fn hop_s(&self, work: &Work, to: usize) -> f64 {
        let Some(from) = to.checked_sub(1) else { return 0.0 };
        let calls = &self.catalogue.courses[work.course].calls;
        let timetabled_s =
            self.catalogue.offsets_s(work.slot, to).0 - self.catalogue.offsets_s(work.slot, from).1;
        self.running_times.expected_s((calls[from].stop, calls[to].stop), work.at, timetabled_s)
    }
}
