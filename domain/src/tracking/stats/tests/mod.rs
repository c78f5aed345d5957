//! Everything is tested through `summarise` and `combine`, on journeys whose true length is known.

mod beacons;
mod calendar;
mod devices;
mod journey;
mod moving;
mod properties;
mod still;
mod wild;

use std::collections::BTreeSet;
use std::ops::Range;

use chrono::{NaiveTime, TimeDelta};
use chrono_tz::Tz;

use super::{CONTEXT, Stats, Summary, combine, summarise};
use crate::tracking::{BeaconNumber, DeviceNumber, Fix, Ping, Reading, Sample};
use crate::{Point, Time};

const HOME: Point = Point { lat: 48.2, lon: 16.37 };
const MINUTE: f64 = 60.0;
const HOUR: f64 = 3_600.0;
const DAY: f64 = 86_400.0;

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

/// This long after the UTC midnight at which the tests' day starts.
fn at(seconds: f64) -> Time {
    time("2026-03-10T00:00:00Z") + TimeDelta::microseconds((seconds * 1e6).round() as i64)
}

fn fix(at: Time, point: Point) -> Fix {
    Fix::new(point.lat, point.lon, at).unwrap()
}

fn sample(device: u16, reading: Reading) -> Sample {
    Sample { device: DeviceNumber(device), received_at: reading.at(), reading }
}

fn from_device(device: u16, fixes: &[Fix]) -> Vec<Sample> {
    fixes.iter().map(|&fix| sample(device, Reading::Fix(fix))).collect()
}

fn ping(at: Time, point: Option<Point>, receiver: Option<&str>) -> Sample {
    let ping = Ping { at, point, rssi_dbm: None, receiver: receiver.map(str::to_owned) };
    sample(9, Reading::Ping(BeaconNumber(1), ping))
}

/// As the projection does it: one for each day of the range that has samples.
fn summaries(samples: &[Sample], range: Range<Time>) -> Vec<Summary> {
    let mut samples = samples.to_vec();
    samples.sort_by_key(|sample| (sample.reading.at(), sample.device));
    let day = TimeDelta::days(1);
    let midnights: BTreeSet<Time> =
        samples.iter().map(|s| s.reading.at().date_naive().and_time(NaiveTime::MIN).and_utc()).collect();
    let index = |at: Time| samples.partition_point(|sample| sample.reading.at() < at);
    let summary = |start: Time| {
        let window = start.max(range.start)..(start + day).min(range.end);
        let context = &samples[index(start - CONTEXT)..index(start + day + CONTEXT)];
        (!window.is_empty()).then(|| summarise(context, window))
    };
    midnights.into_iter().filter_map(summary).collect()
}

const EVER: Range<Time> = Time::MIN_UTC..Time::MAX_UTC;

fn stats_in(samples: &[Sample], range: Range<Time>) -> Stats {
    combine(&summaries(samples, range), Tz::UTC, Time::MAX_UTC)
}

fn stats(samples: &[Sample]) -> Stats {
    stats_in(samples, EVER)
}

fn stats_of(fixes: &[Fix]) -> Stats {
    stats(&from_device(1, fixes))
}

fn plain_sum_m(fixes: &[Fix]) -> f64 {
    fixes.array_windows().map(|[a, b]| a.point.distance_m(b.point)).sum()
}

/// Collects the cases that fail, so that one run shows them all.
#[derive(Default)]
struct Failures(Vec<String>);

impl Failures {
    fn unless(&mut self, holds: bool, case: String) {
        self.0.extend((!holds).then_some(case));
    }

    fn unless_within(&mut self, share: f64, stats: &Stats, true_m: f64, case: String) {
        let found_m = stats.totals.distance_m;
        self.unless(
            (found_m - true_m).abs() <= share * true_m,
            format!("{case}: {found_m:.0} of {true_m:.0} m"),
        );
    }

    #[track_caller]
    fn assert_none(self) {
        assert!(self.0.is_empty(), "{} failed:\n{}", self.0.len(), self.0.join("\n"));
    }
}

#[track_caller]
fn assert_distance(stats: &Stats, true_m: f64, share: f64) {
    let found_m = stats.totals.distance_m;
    assert!((found_m - true_m).abs() <= share * true_m, "{found_m:.0} m instead of {true_m:.0} m");
}
