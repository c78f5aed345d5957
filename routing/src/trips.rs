//! The timetable read by vehicle: the ways that each route is driven, and the runs along each.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use waymeet_domain::Point;

use crate::timetable::Timetable;

/// The runs of one route that make the same calls along the same shape.
pub struct Course {
    /// An index into [`Timetable::routes`].
    pub route: usize,
    /// At least two.
    pub calls: Vec<CourseCall>,
    /// At least one, earliest first.
    pub slots: Vec<Slot>,
    shape: Option<u32>,
    longest_s: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CourseCall {
    /// An index into [`Timetable::stops`].
    pub stop: usize,
    pub picks_up: bool,
    pub drops_off: bool,
}

/// A departure on no day in particular. It means something only to the timetable that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    /// From the start of the service day.
    pub starts_s: i32,
    pub ends_s: i32,
    /// Set when the feed promises only a headway, and not these exact times.
    pub headway_s: Option<u32>,
    pattern: usize,
    run: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ServiceDate {
    /// In Unix seconds.
    pub start: i64,
    pub date: NaiveDate,
}

pub struct TripFacts<'a> {
    pub id: &'a str,
    pub headsign: Option<&'a str>,
    pub stop_sequences: &'a [u32],
}

impl Timetable {
    /// In the same order for the same timetable.
    pub fn courses(&self) -> Vec<Course> {
        let mut groups: BTreeMap<_, BTreeMap<Option<u32>, Vec<Slot>>> = BTreeMap::new();
        for (index, pattern) in self.patterns.iter().enumerate() {
            let calls = pattern.calls.iter().map(|call| CourseCall {
                stop: self.berths[call.berth as usize].stop as usize,
                picks_up: call.picks_up,
                drops_off: call.drops_off,
            });
            let by_shape = groups.entry((pattern.route as usize, calls.collect::<Vec<_>>())).or_default();
            for (place, run) in pattern.runs.iter().enumerate() {
                by_shape.entry(self.trips[run.trip as usize].shape).or_default().push(Slot {
                    starts_s: pattern.time(place, 0).depart,
                    ends_s: pattern.time(place, pattern.calls.len() - 1).arrive,
                    headway_s: run.headway_s,
                    pattern: index,
                    run: place,
                });
            }
        }
        let mut courses = Vec::new();
        for ((route, calls), by_shape) in groups {
            for (shape, mut slots) in by_shape {
                slots.sort_unstable();
                let longest_s = slots.iter().map(|slot| slot.ends_s - slot.starts_s).max().unwrap_or(0);
                courses.push(Course { route, calls: calls.clone(), slots, shape, longest_s });
            }
        }
        courses
    }

    /// Empty when the feed has none.
    pub fn course_shape(&self, course: &Course) -> &[Point] {
        course.shape.map_or(&[], |shape| &self.shapes[shape as usize])
    }

    /// The runs that are under way at some moment between two Unix times.
    pub fn course_runs<'a>(
        &'a self,
        course: &'a Course,
        from: i64,
        to: i64,
    ) -> impl Iterator<Item = (ServiceDate, Slot)> + 'a {
        let feed = &self.feeds[self.routes[course.route].feed as usize];
        feed.days_between(from, to).flat_map(move |(date, start)| {
            let earliest = from - i64::from(course.longest_s);
            let first = course.slots.partition_point(|slot| start + i64::from(slot.starts_s) < earliest);
            (course.slots[first..].iter())
                .take_while(move |slot| start + i64::from(slot.starts_s) <= to)
                .filter(move |slot| start + i64::from(slot.ends_s) >= from && self.slot_runs_on(**slot, date))
                .map(move |slot| (ServiceDate { start, date }, *slot))
        })
    }

    pub fn slot_runs_on(&self, slot: Slot, date: NaiveDate) -> bool {
        self.calendars[self.patterns[slot.pattern].runs[slot.run].calendar as usize].runs_on(date)
    }

    pub fn slot_trip(&self, slot: Slot) -> TripFacts<'_> {
        let trip = &self.trips[self.patterns[slot.pattern].runs[slot.run].trip as usize];
        TripFacts { id: &trip.id, headsign: trip.headsign.as_deref(), stop_sequences: &trip.sequences }
    }

    /// The arrival and the departure at one call, from the start of the service day.
    pub fn slot_times(&self, slot: Slot, position: usize) -> (i32, i32) {
        let time = self.patterns[slot.pattern].time(slot.run, position);
        (time.arrive, time.depart)
    }

    /// The stop and, for a station, its platforms, as indexes into [`Timetable::stops`].
    pub fn platform_indexes(&self, stop_id: &str) -> Vec<usize> {
        let stop = self.stop_by_id.get(stop_id).into_iter();
        stop.flat_map(|&stop| self.with_platforms(stop)).map(|stop| stop as usize).collect()
    }
}
