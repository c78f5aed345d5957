//! One run of a trip on one day, as timetabled and as now expected.

use chrono::NaiveDate;
use waymeet_domain::journey::{Delay, Place, Service, StopCall};

use crate::board::ScheduledCall;
use crate::calendar::day_start;
use crate::live::LiveRun;
use crate::query::time_at;
use crate::timetable::{Call, CallTime, Pattern, Timetable, Trip};

#[derive(Clone, Copy)]
pub(crate) struct DatedRun<'a> {
    pub timetable: &'a Timetable,
    pub pattern_index: usize,
    pub pattern: &'a Pattern,
    pub run: usize,
    pub date: NaiveDate,
    pub day_start: i64,
    pub live: Option<&'a LiveRun>,
}

impl Timetable {
    /// As timetabled. `day` is the service date and its start.
    pub(crate) fn dated(&self, pattern_index: usize, run: usize, day: (NaiveDate, i64)) -> DatedRun<'_> {
        let pattern = &self.patterns[pattern_index];
        DatedRun { timetable: self, pattern_index, pattern, run, date: day.0, day_start: day.1, live: None }
    }

    /// `None` unless it runs on that date.
    pub(crate) fn run_on(&self, pattern_index: usize, run: usize, date: NaiveDate) -> Option<DatedRun<'_>> {
        let pattern = &self.patterns[pattern_index];
        let feed = &self.feeds[self.routes[pattern.route as usize].feed as usize];
        if !self.calendars[pattern.runs[run].calendar as usize].runs_on(date) {
            return None;
        }
        Some(self.dated(pattern_index, run, (date, day_start(feed.time_zone, date)?)))
    }

    pub(crate) fn updated<'a>(&'a self, pattern_index: usize, live: &'a LiveRun) -> DatedRun<'a> {
        DatedRun { live: Some(live), ..self.dated(pattern_index, live.run, (live.date, live.day_start)) }
    }
}

impl<'a> DatedRun<'a> {
    pub fn trip(self) -> &'a Trip {
        &self.timetable.trips[self.pattern.runs[self.run].trip as usize]
    }

    pub fn headway_s(self) -> Option<u32> {
        self.pattern.runs[self.run].headway_s
    }

    pub fn service(self) -> Service {
        let trip = self.trip();
        let last_stop = || self.scheduled(self.pattern.calls.len() - 1).stop.name.clone();
        Service {
            line: self.timetable.routes[self.pattern.route as usize].line.clone(),
            trip_id: trip.id.clone(),
            service_date: self.date,
            starts_at: self.scheduled(0).depart_at,
            headsign: trip.headsign.clone().unwrap_or_else(last_stop),
            headway_s: self.headway_s(),
            wheelchair: trip.wheelchair,
        }
    }

    /// From the first departure to the last arrival, in Unix seconds.
    pub fn timetabled_span(self) -> (i64, i64) {
        let [first, last] = [0, self.pattern.calls.len() - 1].map(|at| self.pattern.time(self.run, at));
        (self.day_start + i64::from(first.depart), self.day_start + i64::from(last.arrive))
    }

    pub fn scheduled(self, position: usize) -> ScheduledCall<'a> {
        let (call, time) = (self.pattern.calls[position], self.pattern.time(self.run, position));
        ScheduledCall {
            stop: self.timetable.stop_of(call.berth),
            stop_sequence: self.trip().sequences[position],
            arrive_at: time_at(self.day_start + i64::from(time.arrive)),
            depart_at: time_at(self.day_start + i64::from(time.depart)),
            picks_up: call.picks_up,
            drops_off: call.drops_off,
        }
    }

    pub fn expected_call(self, position: usize) -> Call {
        self.live.map_or(self.pattern, |live| &live.expected).calls[position]
    }

    fn expected_time(self, position: usize) -> CallTime {
        self.live.map_or_else(|| self.pattern.time(self.run, position), |it| it.expected.time(0, position))
    }

    pub fn arrives(self, position: usize) -> i64 {
        self.day_start + i64::from(self.expected_time(position).arrive)
    }

    pub fn departs(self, position: usize) -> i64 {
        self.day_start + i64::from(self.expected_time(position).depart)
    }

    /// `None` when neither call has a prediction.
    pub fn delay(self, board: usize, alight: usize) -> Option<Delay> {
        self.live.filter(|live| live.is_predicted[board] || live.is_predicted[alight]).map(|_| Delay {
            depart_s: self.expected_time(board).depart - self.pattern.time(self.run, board).depart,
            arrive_s: self.expected_time(alight).arrive - self.pattern.time(self.run, alight).arrive,
        })
    }

    /// At its expected times.
    pub fn call(self, position: usize) -> StopCall {
        let ScheduledCall { stop, stop_sequence, .. } = self.scheduled(position);
        StopCall {
            place: Place { stop_sequence: Some(stop_sequence), ..stop.into() },
            arrive_at: time_at(self.arrives(position)),
            depart_at: time_at(self.departs(position)),
        }
    }
}
