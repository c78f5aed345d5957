//! Runs that an operator adds on the day. They are on boards, and not in searches.

use std::collections::BTreeSet;

use waymeet_domain::Time;
use waymeet_domain::city::{AddedTrip, CallUpdate, Prediction};
use waymeet_domain::journey::Service;

use crate::board::Departure;
use crate::network::Network;
use crate::timetable::Pattern;

/// A stop, and when the run leaves it.
type AddedCall = (u32, Time);

impl Network {
    /// From a stop, or from any platform of a station. `feed` names the one whose ids the trip uses, or is `None`
    /// to try every feed.
    pub fn added_departures(&self, feed: Option<&str>, added: &AddedTrip, stop_id: &str) -> Vec<Departure> {
        let feeds = self.timetable.feeds.iter().enumerate();
        let mut feeds = feeds.filter(|(_, it)| feed.is_none_or(|name| name == it.name));
        feeds.find_map(|(index, _)| self.added_in_feed(index, added, stop_id)).unwrap_or_default()
    }

    fn added_in_feed(&self, feed: usize, added: &AddedTrip, stop_id: &str) -> Option<Vec<Departure>> {
        let (timetable, prefix) = (&*self.timetable, self.timetable.id_prefix(feed));
        let timed = |call: &CallUpdate| {
            let Prediction::At(at) = call.departure.or(call.arrival)? else { return None };
            Some((*timetable.stop_by_id.get(&format!("{prefix}{}", call.stop_id.as_ref()?))?, at))
        };
        let calls: Vec<AddedCall> = added.run.calls.iter().filter_map(timed).collect();
        let ((last, _), boardings) = calls.split_last()?;
        let platforms: Vec<u32> = timetable.with_platforms(*timetable.stop_by_id.get(stop_id)?).collect();
        let mut here = boardings.iter().filter(|(stop, _)| platforms.contains(stop)).peekable();
        here.peek()?;
        let (starts_at, trip_id) = (boardings.first()?.1, format!("{prefix}{}", added.run.trip_id));
        let route = match (&added.route_id, self.runs_of(&trip_id).first()) {
            (Some(id), _) => timetable.routes.iter().position(|it| it.line.id == format!("{prefix}{id}"))?,
            (None, Some(&(pattern, _))) => timetable.patterns[pattern as usize].route as usize,
            (None, None) => self.only_route_along(&calls)? as usize,
        };
        let service = Service {
            line: timetable.routes[route].line.clone(),
            service_date: added.run.service_date.or(timetable.feeds[feed].date_at(starts_at.timestamp()))?,
            headsign: timetable.stops[*last as usize].name.clone(),
            headway_s: None,
            wheelchair: None,
            trip_id,
            starts_at,
        };
        let departure = |&(stop, depart_at): &AddedCall| Departure {
            stop: (&timetable.stops[stop as usize]).into(),
            depart_at,
            service: service.clone(),
            delay_s: Some(0),
            cancelled: false,
        };
        Some(here.map(departure).collect())
    }

    /// `None` unless one route alone makes these calls in this order.
    fn only_route_along(&self, calls: &[AddedCall]) -> Option<u32> {
        let timetable = &*self.timetable;
        let makes_them = |pattern: &&Pattern| {
            let mut stops = pattern.calls.iter().map(|call| timetable.berths[call.berth as usize].stop);
            calls.iter().all(|(wanted, _)| stops.any(|stop| stop == *wanted))
        };
        let mut routes: BTreeSet<u32> =
            timetable.patterns.iter().filter(makes_them).map(|it| it.route).collect();
        routes.pop_first().filter(|_| routes.is_empty())
    }
}
