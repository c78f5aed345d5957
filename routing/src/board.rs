//! The timetable read by stop and by day.

use chrono::NaiveDate;
use waymeet_domain::Time;

use crate::calendar::{DAY_S, day_start};
use crate::query::{QueryError, check_time, time_at, unix_s};
use crate::timetable::{Pattern, Stop, Timetable};
use waymeet_domain::journey::{Place, Service, StopCall, When};

const MAX_DEPARTURES: usize = 1_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Departure {
    /// On a station's board, the platform.
    pub stop: Place,
    pub depart_at: Time,
    pub service: Service,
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

/// One run of a pattern on one service day.
#[derive(Clone, Copy)]
pub(crate) struct DatedRun<'a> {
    pub timetable: &'a Timetable,
    pub pattern: &'a Pattern,
    pub run: usize,
    pub date: NaiveDate,
    pub day_start: i64,
}

impl<'a> DatedRun<'a> {
    pub fn service(self) -> Service {
        let run = self.pattern.runs[self.run];
        let trip = &self.timetable.trips[run.trip as usize];
        let last_stop = || self.scheduled(self.pattern.calls.len() - 1).stop.name.clone();
        Service {
            line: self.timetable.routes[self.pattern.route as usize].line.clone(),
            trip_id: trip.id.clone(),
            service_date: self.date,
            starts_at: self.scheduled(0).depart_at,
            headsign: trip.headsign.clone().unwrap_or_else(last_stop),
            headway_s: run.headway_s,
            wheelchair: trip.wheelchair,
        }
    }

    pub fn scheduled(self, position: usize) -> ScheduledCall<'a> {
        let (call, time) = (self.pattern.calls[position], self.pattern.time(self.run, position));
        ScheduledCall {
            stop: self.timetable.stop_of(call.berth),
            stop_sequence: self.timetable.trips[self.pattern.runs[self.run].trip as usize].sequences
                [position],
            arrive_at: time_at(self.day_start + i64::from(time.arrive)),
            depart_at: time_at(self.day_start + i64::from(time.depart)),
            picks_up: call.picks_up,
            drops_off: call.drops_off,
        }
    }

    pub fn call(self, position: usize) -> StopCall {
        let ScheduledCall { stop, stop_sequence, arrive_at, depart_at, .. } = self.scheduled(position);
        StopCall { place: Place { stop_sequence: Some(stop_sequence), ..stop.into() }, arrive_at, depart_at }
    }
}

impl Timetable {
    /// What can be boarded at a stop, or at any platform of a station, in the 24 hours from `from`.
    pub fn departures(&self, stop_id: &str, from: Time, limit: usize) -> Result<Vec<Departure>, QueryError> {
        check_time("from", from)?;
        let stop = *self.stop_by_id.get(stop_id).ok_or_else(|| QueryError::UnknownStop(stop_id.into()))?;
        let (from, limit) = (unix_s(When::DepartAt(from)), limit.min(MAX_DEPARTURES));
        let until = from + i64::from(DAY_S);
        let days: Vec<_> = self.feeds.iter().map(|feed| self.service_days(feed, from, until)).collect();

        let mut found = Vec::new();
        let berths = self.with_platforms(stop).flat_map(|stop| &self.stops[stop as usize].berths);
        for &(pattern, position) in berths.flat_map(|&berth| &self.berths[berth as usize].visits) {
            let (pattern, position) = (&self.patterns[pattern as usize], position as usize);
            if !pattern.calls[position].picks_up {
                continue;
            }
            for day in &days[self.routes[pattern.route as usize].feed as usize] {
                let times = pattern.times_at(position).iter().map(|time| day.start + i64::from(time.depart));
                let upcoming = times.enumerate().filter(|&(run, at)| {
                    (from..=until).contains(&at) && day.running[pattern.runs[run].calendar as usize]
                });
                found.extend(upcoming.take(limit).map(|(run, at)| {
                    (
                        at,
                        DatedRun { timetable: self, pattern, run, date: day.date, day_start: day.start },
                        position,
                    )
                }));
            }
        }
        found.sort_by_key(|(at, ..)| *at);
        let departures = found.into_iter().take(limit).map(|(at, run, position)| Departure {
            stop: run.call(position).place,
            depart_at: time_at(at),
            service: run.service(),
        });
        Ok(departures.collect())
    }

    /// Every trip of one service day, with each run of a trip that has frequencies.
    pub fn trips_on(&self, date: NaiveDate) -> impl Iterator<Item = ScheduledTrip<'_>> {
        self.patterns.iter().flat_map(move |pattern| {
            let feed = &self.feeds[self.routes[pattern.route as usize].feed as usize];
            let runs = 0..pattern.runs.len();
            let runs =
                runs.filter(move |&run| self.calendars[pattern.runs[run].calendar as usize].runs_on(date));
            runs.filter_map(move |run| {
                let run = DatedRun {
                    timetable: self,
                    pattern,
                    run,
                    date,
                    day_start: day_start(feed.time_zone, date)?,
                };
                let calls = (0..pattern.calls.len()).map(|position| run.scheduled(position)).collect();
                Some(ScheduledTrip { service: run.service(), calls })
            })
        })
    }
}
