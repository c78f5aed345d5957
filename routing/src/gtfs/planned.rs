//! Puts published service plans in the place of their routes' timetabled trips.

use std::collections::{BTreeSet, HashMap};

use chrono::NaiveDate;
use waymeet_domain::{Invalid, bus::schedules::Schedules};

use super::patterns;
use super::stop_times::{ListedCall, Schedule};
use super::trips::Frequencies;
use super::write::departures::{self, Service};
use super::write::{Line, WriteError};
use crate::calendar::Calendar;
use crate::timetable::{CallTime, Timetable, Trip};

impl Timetable {
    /// On a day that has a plan, the plan's routes run its trips and none of their own. `lines` are as for
    /// [`super::write::feed`], with this timetable's ids.
    pub fn with_plans(&self, lines: &[Line], schedules: &Schedules) -> Result<Self, WriteError> {
        let mut timetable = self.clone();
        timetable.withdraw_planned_routes(schedules);
        for service in departures::services(lines, schedules)? {
            timetable.add_service(&service)?;
        }
        Ok(timetable)
    }

    fn route_index(&self, route_id: &str) -> Option<u32> {
        self.routes.iter().position(|route| route.line.id == route_id).map(|index| index as u32)
    }

    /// Routes share calendars, so each planned one gets copies of its own.
    fn withdraw_planned_routes(&mut self, schedules: &Schedules) {
        let mut planned_days = HashMap::<u32, BTreeSet<NaiveDate>>::new();
        for (kind, published) in &schedules.published {
            let days = schedules.days_of(*kind);
            for route in published.plan.routes.iter().filter_map(|it| self.route_index(&it.route.route_id)) {
                planned_days.entry(route).or_default().extend(&days);
            }
        }
        let mut copies = HashMap::new();
        for pattern in &mut self.patterns {
            let Some(days) = planned_days.get(&pattern.route) else { continue };
            for run in &mut pattern.runs {
                run.calendar = *copies.entry((pattern.route, run.calendar)).or_insert_with(|| {
                    let mut calendar = self.calendars[run.calendar as usize].clone();
                    calendar.exceptions.extend(days.iter().map(|day| (*day, false)));
                    self.calendars.push(calendar);
                    self.calendars.len() as u32 - 1
                });
                self.trips[run.trip as usize].calendar = run.calendar;
            }
        }
    }

    fn add_service(&mut self, service: &Service) -> Result<(), Invalid> {
        let missing = |id: &str| Invalid::new("lines", format!("name {id}, which the timetable lacks"));
        let calendar = self.calendars.len() as u32;
        let exceptions = service.days.iter().map(|day| (*day, true)).collect();
        self.calendars.push(Calendar { exceptions, ..Calendar::default() });
        let (mut shapes, mut schedules) = (HashMap::new(), Vec::new());
        for trip @ departures::Trip { line, direction, .. } in &service.trips {
            let route = self.route_index(&line.route_id).ok_or_else(|| missing(&line.route_id))?;
            let shape = *shapes.entry((route, trip.direction_id)).or_insert_with(|| {
                self.shapes.push(direction.shape.clone()?);
                Some(self.shapes.len() as u32 - 1)
            });
            let mut schedule =
                Schedule { trip: self.trips.len() as u32, calls: Vec::new(), times: Vec::new() };
            for stop in &direction.stops {
                let at_s = (trip.start_s + stop.running_s) as i32;
                schedule
                    .calls
                    .push(ListedCall::at(*self.stop_by_id.get(&stop.id).ok_or_else(|| missing(&stop.id))?));
                schedule.times.push(CallTime { arrive: at_s, depart: at_s });
            }
            let feed = self.routes[route as usize].feed as usize;
            let prefix = self.id_prefix(feed);
            let own_route_id = line.route_id.strip_prefix(&prefix).unwrap_or(&line.route_id);
            self.trips.push(Trip {
                id: format!("{prefix}{}", trip.id(service.id, own_route_id)),
                route,
                calendar,
                headsign: Some(direction.headsign.clone()),
                shape,
                wheelchair: None,
                sequences: (1..=direction.stops.len() as u32).collect(),
            });
            let feed = &mut self.feeds[feed];
            feed.first_day = service.days.first().map_or(feed.first_day, |day| feed.first_day.min(*day));
            feed.last_day = service.days.last().map_or(feed.last_day, |day| feed.last_day.max(*day));
            feed.latest_s =
                schedule.times.last().map_or(feed.latest_s, |last| feed.latest_s.max(last.depart));
            schedules.push(schedule);
        }
        patterns::build(schedules, &Frequencies::new(), self)
            .map(drop)
            .map_err(|why| Invalid::new("plans", why))
    }
}
