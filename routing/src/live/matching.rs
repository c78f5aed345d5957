//! Finds the run that an update is about, and the call that each of its predictions is for.

use std::collections::HashMap;

use chrono::NaiveDate;
use waymeet_domain::Time;
use waymeet_domain::city::{CallUpdate, Prediction, TripUpdate};

use crate::calendar::DAY_S;
use crate::network::Network;
use crate::run::DatedRun;
use crate::timetable::Stop;

/// An update with no date is about a run no further away than this.
const MAX_UNDATED_GAP_S: i64 = DAY_S as i64 / 2;
/// More than any real trip has.
const MAX_CALL_UPDATES: usize = 1_000;
/// Vehicles are late far more often than early, so being early counts this much more against a match.
const EARLINESS_WEIGHT: i64 = 3;

pub(super) struct Match<'a> {
    pub run: DatedRun<'a>,
    /// By position.
    pub calls: Vec<Option<&'a CallUpdate>>,
    /// How much later than its nominal time a run with only a headway set out.
    pub shift_s: i32,
}

pub(super) struct Matcher<'a> {
    network: &'a Network,
    now: i64,
    /// The real start that each nominal run stands for, by pattern, date and run.
    claimed: HashMap<(usize, NaiveDate, usize), i32>,
}

impl<'a> Matcher<'a> {
    pub fn new(network: &'a Network, now: Time) -> Self {
        Self { network, now: now.timestamp(), claimed: HashMap::new() }
    }

    pub fn find(&mut self, feed: Option<&str>, update: &'a TripUpdate) -> Option<Match<'a>> {
        let feeds = self.network.timetable.feeds.iter().enumerate();
        let feeds = feeds.filter(|(_, it)| feed.is_none_or(|name| name == it.name));
        let (_, found) = feeds.filter_map(|(index, _)| self.in_feed(index, update)).min_by_key(|it| it.0)?;
        if let Some(starts_s) = update.starts_s.filter(|_| found.run.headway_s().is_some()) {
            self.claimed.insert((found.run.pattern_index, found.run.date, found.run.run), starts_s);
        }
        Some(found)
    }

    /// The best match, with how far off it is in seconds.
    fn in_feed(&self, feed: usize, update: &'a TripUpdate) -> Option<(i64, Match<'a>)> {
        let timetable = &*self.network.timetable;
        let prefix = timetable.id_prefix(feed);
        let trip_id = format!("{prefix}{}", update.trip_id);
        let runs = self.network.runs_of(&trip_id);
        runs.first()?;
        let dates: Vec<NaiveDate> = match update.service_date {
            Some(date) => vec![date],
            None => {
                let (from, to) = (self.now - MAX_UNDATED_GAP_S, self.now + MAX_UNDATED_GAP_S);
                timetable.feeds[feed].days_between(from, to).map(|(date, _)| date).collect()
            }
        };
        let calls = &update.calls[..update.calls.len().min(MAX_CALL_UPDATES)];
        let dated = || dates.iter().flat_map(|&date| self.network.dated_runs(&trip_id, date));
        // All the runs of a trip make the same calls.
        let choices = possible_positions(dated().next()?, &prefix, calls);
        let is_about_other_stops = !calls.is_empty() && choices.iter().all(Vec::is_empty);
        if is_about_other_stops && !update.cancelled && update.delay_s.is_none() {
            return None;
        }

        let scored = dated().filter_map(|run| {
            let (start, end) = run.timetabled_span();
            let gap_s = (start - self.now).max(self.now - end).max(0);
            if update.service_date.is_none() && gap_s > MAX_UNDATED_GAP_S {
                return None;
            }
            let mut timed = calls.iter().zip(&choices);
            let misfit_s = timed
                .find_map(|(call, choices)| choices.iter().filter_map(|&at| misfit_s(run, at, call)).min());
            match update.starts_s {
                _ if runs.len() == 1 => Some((gap_s, run, 0)),
                Some(starts_s) => {
                    self.shift_s(run, starts_s).map(|it| (gap_s + i64::from(it.abs()), run, it))
                }
                None => Some((misfit_s?, run, 0)),
            }
        });
        // Among the runs of the nearest day, the start time alone decides.
        let scored: Vec<_> = scored.collect();
        let &(off_s, nearest, _) = scored.iter().min_by_key(|it| it.0)?;
        let same_day = scored.iter().filter(|it| it.1.date == nearest.date);
        let &(_, run, shift_s) = same_day.min_by_key(|it| (it.2.abs(), it.0))?;
        Some((off_s, Match { run, calls: place(run, calls, &choices), shift_s }))
    }

    /// `None` unless this run can be the one that starts then.
    fn shift_s(&self, run: DatedRun, starts_s: i32) -> Option<i32> {
        let shift_s = starts_s.checked_sub(run.pattern.time(run.run, 0).depart)?;
        let claim = self.claimed.get(&(run.pattern_index, run.date, run.run));
        let tolerance_s = run.headway_s().unwrap_or(0).min(DAY_S as u32);
        (shift_s.unsigned_abs() <= tolerance_s && claim.is_none_or(|&it| it == starts_s)).then_some(shift_s)
    }
}

/// For each update, the calls that it may mean. The sequence decides, unless it names another stop.
fn possible_positions(run: DatedRun, prefix: &str, calls: &[CallUpdate]) -> Vec<Vec<usize>> {
    let (timetable, sequences) = (run.timetable, &run.trip().sequences);
    let called: Vec<&Stop> = run.pattern.calls.iter().map(|call| timetable.stop_of(call.berth)).collect();
    let ids: Vec<&str> = called.iter().map(|stop| stop.id.strip_prefix(prefix).unwrap_or(&stop.id)).collect();
    let positions = |call: &CallUpdate| {
        let by_sequence = call.stop_sequence.and_then(|sequence| sequences.binary_search(&sequence).ok());
        let Some(id) = call.stop_id.as_deref().filter(|&id| by_sequence.is_none_or(|at| ids[at] != id))
        else {
            return Vec::from_iter(by_sequence);
        };
        let exact: Vec<_> = (0..ids.len()).filter(|&at| ids[at] == id).collect();
        if by_sequence.is_none() && !exact.is_empty() {
            return exact;
        }
        let Some(stop) = timetable.stop(&format!("{prefix}{id}")) else { return Vec::from_iter(by_sequence) };
        // A train may be sent to another platform.
        let station = Some(stop.parent_id.as_ref().unwrap_or(&stop.id));
        let is_at_station = |at: &usize| called[*at].parent_id.as_ref() == station;
        match by_sequence.filter(is_at_station) {
            Some(position) => vec![position],
            None if exact.is_empty() => (0..ids.len()).filter(is_at_station).collect(),
            None => exact,
        }
    };
    calls.iter().map(positions).collect()
}

/// Where a loop leaves a choice, the call that keeps the updates in order and best fits the time.
fn place<'a>(run: DatedRun, calls: &'a [CallUpdate], choices: &[Vec<usize>]) -> Vec<Option<&'a CallUpdate>> {
    let mut ends = vec![0; calls.len()];
    let mut end = run.pattern.calls.len();
    for (slot, choices) in ends.iter_mut().zip(choices).rev() {
        *slot = end;
        end = choices.iter().copied().rfind(|&at| at < end).unwrap_or(end);
    }
    let (mut placed, mut next) = (vec![None; run.pattern.calls.len()], 0);
    for ((call, choices), end) in calls.iter().zip(choices).zip(ends) {
        let best = choices.iter().min_by_key(|&&at| (at < next, at >= end, misfit_s(run, at, call)));
        if let Some(&position) = best {
            placed[position] = Some(call);
            next = position + 1;
        }
    }
    placed
}

/// How badly a predicted time of day fits a call.
fn misfit_s(run: DatedRun, position: usize, call: &CallUpdate) -> Option<i64> {
    let Prediction::At(time) = call.departure.or(call.arrival)? else { return None };
    let late_s = time.timestamp() - run.day_start - i64::from(run.pattern.time(run.run, position).depart);
    Some(late_s.max(-late_s * EARLINESS_WEIGHT))
}
