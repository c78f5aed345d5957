//! Joins the summaries of days into the stats of a range.

use std::collections::BTreeMap;

use chrono::{NaiveDate, Offset, TimeZone, Timelike};
use chrono_tz::Tz;

use super::ledger::{Episode, Ledger, QUARTER};
use super::places::places;
use super::stays::DRIFT_RADIUS_M;
use super::track::Step;
use super::units::{DAY, Micros, time};
use super::{BeaconStats, Stats, Summary, Totals, Trip};
use crate::Time;

/// A shorter move counts as distance, but nobody would call it a trip.
const SHORTEST_TRIP_M: f64 = 50.0;
/// Enough for the longest flight. Of a longer silence nothing is assumed.
const LONGEST_SILENCE: Micros = DAY;

/// `summaries` are in time order, and days without samples may be absent. `now` is for expected pings only.
///
/// A silence across UTC midnight that is longer than [`CONTEXT`](super::CONTEXT), such as a night flight,
/// counts only if the days at both its ends are given.
pub fn combine(summaries: &[Summary], zone: Tz, now: Time) -> Stats {
    let mut whole = Ledger::default();
    for (index, summary) in summaries.iter().enumerate() {
        if let Some(previous) = summaries[..index].last() {
            whole.book(
                silence_between(previous, summary).as_slice(),
                &(previous.window.start..summary.window.end),
            );
        }
        for (quarter, totals) in &summary.ledger.quarters {
            *whole.totals_at(quarter * QUARTER) += *totals;
        }
        for episode in &summary.ledger.episodes {
            whole.add_episode(*episode);
        }
    }

    let mut stats = Stats::default();
    let mut days = BTreeMap::<NaiveDate, Totals>::new();
    for (quarter, totals) in whole.quarters {
        let utc = time(quarter * QUARTER).naive_utc();
        let local = utc.checked_add_offset(zone.offset_from_utc_datetime(&utc).fix()).unwrap_or(utc);
        stats.totals += totals;
        stats.hours[local.hour() as usize] += totals;
        *days.entry(local.date()).or_default() += totals;
    }
    let (stays, trips): (Vec<_>, Vec<_>) = whole.episodes.into_iter().partition(Episode::is_stay);
    Stats {
        ignored_fixes: summaries.iter().map(|summary| summary.ignored_fixes).sum(),
        days: days.into_iter().collect(),
        trips: trips.iter().filter(|trip| trip.distance_m >= SHORTEST_TRIP_M).map(trip).collect(),
        places: places(stays),
        beacons: beacons(summaries, now),
        ..stats
    }
}

fn silence_between(earlier: &Summary, later: &Summary) -> Option<Step> {
    let (sleeps, wakes) = (earlier.sleeps?, later.wakes?);
    let step = Step { from: sleeps.waypoint, to: wakes.waypoint };
    if !(0..=LONGEST_SILENCE).contains(&step.duration()) {
        return None;
    }
    if step.length_m() <= DRIFT_RADIUS_M.max(2.0 * sleeps.accuracy_m.max(wakes.accuracy_m)) {
        return Some(Step::rest(step.from.point, step.from.at, step.to.at));
    }
    // Another device may have been over there all along.
    (sleeps.device == wakes.device && step.is_possible()).then_some(step)
}

fn trip(&Episode { from, to, distance_m, moving_s }: &Episode) -> Trip {
    Trip { start: time(from.at), end: time(to.at), from: from.point, to: to.point, distance_m, moving_s }
}

fn beacons(summaries: &[Summary], now: Time) -> Vec<BeaconStats> {
    let mut beacons = BTreeMap::<_, BeaconStats>::new();
    for summary in summaries {
        for day in summary.beacons.iter().filter_map(|b| b.stats(&summary.window, now.timestamp_micros())) {
            let add = |all: &mut BeaconStats| {
                all.pings += day.pings;
                all.expected_pings += day.expected_pings;
                all.near_s += day.near_s;
                all.last_seen = all.last_seen.max(day.last_seen);
            };
            beacons.entry(day.number).and_modify(add).or_insert_with(|| day.clone());
        }
    }
    beacons.into_values().collect()
}
