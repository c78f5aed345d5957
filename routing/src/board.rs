//! The timetable read by stop and by day.

use chrono::NaiveDate;
use waymeet_domain::Time;

use crate::calendar::DAY_S;
use crate::live::Live;
use crate::query::{QueryError, check_time, time_at, unix_s};
use crate::run::DatedRun;
use crate::timetable::{Stop, Timetable};
use waymeet_domain::journey::{Place, Service, When};

const MAX_DEPARTURES: usize = 1_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Departure {
    /// On a station's board, the platform.
    pub stop: Place,
    /// With any delay.
    pub depart_at: Time,
    pub service: Service,
    /// `None` when the time is the timetable's and not a prediction.
    pub delay_s: Option<i32>,
    /// The trip is cancelled, or will pass this stop.
    pub cancelled: bool,
}

pub struct ScheduledTrip<'a> {
    pub service: Service,
    pub calls: Vec<ScheduledCall<'a>>,
}

pub struct ScheduledCall<'a> {
    pub stop: &'a Stop,
    pub stop_sequence: u32,
    pub arrive_at: Time,
    pub depart_at: Time,
    pub picks_up: bool,
    pub drops_off: bool,
}

impl Timetable {
    /// What can be boarded at a stop, or at any platform of a station, in the 24 hours from `from`.
    pub fn departures(&self, stop_id: &str, from: Time, limit: usize) -> Result<Vec<Departure>, QueryError> {
        self.board(&Live::default(), stop_id, from, limit)
    }

    pub(crate) fn board(
        &self,
        live: &Live,
        stop_id: &str,
        from: Time,
        limit: usize,
    ) -> Result<Vec<Departure>, QueryError> {
        check_time("from", from)?;
        let stop = *self.stop_by_id.get(stop_id).ok_or_else(|| QueryError::UnknownStop(stop_id.into()))?;
        let (from, limit) = (unix_s(When::DepartAt(from)), limit.min(MAX_DEPARTURES));
        let until = from + i64::from(DAY_S);
        let days: Vec<_> = self.feeds.iter().map(|feed| self.service_days(feed, from, until)).collect();

        let mut found = Vec::new();
        let berths = self.with_platforms(stop).flat_map(|stop| &self.stops[stop as usize].berths);
        for &(index, position) in berths.flat_map(|&berth| &self.berths[berth as usize].visits) {
            let (index, position) = (index as usize, position as usize);
            let pattern = &self.patterns[index];
            if !pattern.calls[position].picks_up {
                continue;
            }
            let if_upcoming = |run| {
                let at = shown_time(run, position);
                (from..=until).contains(&at).then_some((at, run, position))
            };
            for day in &days[self.routes[pattern.route as usize].feed as usize] {
                let runs = (0..pattern.runs.len()).filter(|&run| {
                    day.running[pattern.runs[run].calendar as usize]
                        && live.find(index, day.date, run).is_none()
                });
                let runs = runs.map(|run| self.dated(index, run, (day.date, day.start)));
                found.extend(runs.filter_map(if_upcoming).take(limit));
            }
            found.extend(live.of(index).iter().map(|run| self.updated(index, run)).filter_map(if_upcoming));
        }
        found.sort_by_key(|(at, ..)| *at);
        let departures = found.into_iter().take(limit).map(|(at, run, position)| {
            let cancelled = !run.expected_call(position).picks_up;
            Departure {
                stop: run.call(position).place,
                depart_at: time_at(at),
                service: run.service(),
                delay_s: run.delay(position, position).filter(|_| !cancelled).map(|delay| delay.depart_s),
                cancelled,
            }
        });
        Ok(departures.collect())
    }

    /// Every trip of one service day, with each run of a trip that has frequencies.
    pub fn trips_on(&self, date: NaiveDate) -> impl Iterator<Item = ScheduledTrip<'_>> {
        let patterns = self.patterns.iter().enumerate();
        let runs = patterns.flat_map(|(index, pattern)| (0..pattern.runs.len()).map(move |run| (index, run)));
        runs.filter_map(move |(index, run)| self.run_on(index, run, date)).map(|run| {
            let calls = (0..run.pattern.calls.len()).map(|position| run.scheduled(position)).collect();
            ScheduledTrip { service: run.service(), calls }
        })
    }
}

/// A call that is not made keeps its place in the timetable, where riders will look for it.
fn shown_time(run: DatedRun, position: usize) -> i64 {
    DatedRun { live: run.live.filter(|_| run.expected_call(position).picks_up), ..run }.departs(position)
}
