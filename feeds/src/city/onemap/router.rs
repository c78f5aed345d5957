use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::TimeDelta;
use chrono_tz::Asia::Singapore;
use serde_json::Value;
use waymeet_domain::journey::{Ask, Itinerary, LegMode, Mode, When};
use waymeet_domain::{Point, Time};

use super::{OneMap, itineraries};
use crate::FeedError;
use crate::city::json::Lenient;
use crate::city::street_route::StreetRoute;

const MAX_ITINERARIES: usize = 3;
const MAX_ARRIVE_BY_CALLS: usize = 3;
const FIRST_LEAD: TimeDelta = TimeDelta::hours(1);
/// Room for waiting, when working back from an arrival.
const MARGIN: TimeDelta = TimeDelta::minutes(10);

#[derive(Clone)]
pub struct Router(Arc<OneMap>);

impl Router {
    pub(crate) fn new(onemap: Arc<OneMap>) -> Self {
        Self(onemap)
    }

    /// Whether both ends are in or around Singapore.
    pub fn covers(&self, ask: &Ask) -> bool {
        let inside = |point: Point| (1.15..1.48).contains(&point.lat) && (103.59..104.1).contains(&point.lon);
        inside(ask.from) && inside(ask.to)
    }

    /// Options for each mode asked for, soonest arrival or latest start first. It fails only if it finds none.
    ///
    /// OneMap knows neither shared vehicles nor steps, so a wheelchair user is offered only drives.
    pub async fn route(&self, ask: &Ask) -> Result<Vec<Itinerary>, FeedError> {
        let mut modes: BTreeSet<_> = ask.means.modes.iter().copied().collect();
        if modes.is_empty() {
            modes.extend([Mode::Walk, Mode::Transit]);
        }
        modes.retain(|mode| {
            self.covers(ask) && (!ask.means.wheelchair || matches!(mode, Mode::Car | Mode::Taxi))
        });
        let (mut found, mut failure) = (Vec::new(), None);
        for mode in modes {
            let outcome = match mode {
                Mode::Walk => self.street(ask, "walk", LegMode::Walk).await,
                Mode::Bike => self.street(ask, "cycle", LegMode::Bike).await,
                Mode::Car => self.street(ask, "drive", LegMode::Car).await,
                Mode::Motorbike => self.street(ask, "drive", LegMode::Motorbike).await,
                Mode::Taxi => self.street(ask, "drive", LegMode::Taxi).await,
                Mode::Transit => self.transit(ask, "TRANSIT").await,
                Mode::Bus => self.transit(ask, "BUS").await,
                Mode::Train => self.transit(ask, "RAIL").await,
                Mode::SharedBike | Mode::SharedScooter | Mode::SharedCar => continue,
            };
            let options = outcome.map_err(|error| failure = Some(error)).unwrap_or_default();
            for option in options {
                if ask.means.max_walk_m.is_none_or(|most| option.walk_m <= most) && !found.contains(&option) {
                    found.push(option);
                }
            }
            // The other modes would keep the traveller waiting just as long.
            if failure == Some(FeedError::TimedOut) {
                break;
            }
        }
        match ask.when {
            When::DepartAt(_) => found.sort_by_key(|option| option.arrive_at),
            When::ArriveBy(_) => found.sort_by_key(|option| Reverse(option.depart_at)),
        }
        failure.filter(|_| found.is_empty()).map_or(Ok(found), Err)
    }

    async fn street(&self, ask: &Ask, route_type: &str, mode: LegMode) -> Result<Vec<Itinerary>, FeedError> {
        let answer = self.call(ask, &[("routeType", route_type)]).await?;
        let summary = &answer["route_summary"];
        let route = StreetRoute::new(
            summary["total_time"].number(),
            summary["total_distance"].number(),
            &answer["route_geometry"],
        );
        Ok(Vec::from_iter(route.and_then(|route| route.itinerary(ask, mode, ask.when))))
    }

    async fn transit(&self, ask: &Ask, mode: &str) -> Result<Vec<Itinerary>, FeedError> {
        let deadline = match ask.when {
            When::DepartAt(time) => return self.transit_from(ask, mode, time).await,
            When::ArriveBy(deadline) => deadline,
        };
        // OneMap cannot search backwards, so each answer says when to try leaving next.
        let (mut in_time, mut lead) = (Vec::new(), FIRST_LEAD);
        for call in 0..MAX_ARRIVE_BY_CALLS {
            let Some(leave) = deadline.checked_sub_signed(lead) else { break };
            let options = self.transit_from(ask, mode, leave).await?;
            let Some(earliest) = options.iter().map(|option| option.arrive_at).min() else { break };
            in_time.extend(options.into_iter().filter(|option| option.arrive_at <= deadline));
            if !in_time.is_empty() && (call > 0 || deadline - earliest <= MARGIN) {
                break;
            }
            lead = earliest - leave + MARGIN;
        }
        in_time.sort_by_key(|option| Reverse(option.depart_at));
        in_time.dedup();
        in_time.truncate(MAX_ITINERARIES);
        Ok(in_time)
    }

    async fn transit_from(&self, ask: &Ask, mode: &str, leave: Time) -> Result<Vec<Itinerary>, FeedError> {
        let local = |format| leave.with_timezone(&Singapore).format(format).to_string();
        let (date, time, count) = (local("%m-%d-%Y"), local("%H:%M:%S"), MAX_ITINERARIES.to_string());
        let max_walk = ask.means.max_walk_m.map(|metres| format!("{metres:.0}"));
        let mut query = vec![
            ("routeType", "pt"),
            ("date", &date),
            ("time", &time),
            ("mode", mode),
            ("numItineraries", &count),
        ];
        query.extend(max_walk.as_deref().map(|metres| ("maxWalkDistance", metres)));
        let answer = self.call(ask, &query).await?;
        let options = answer["plan"]["itineraries"].rows().iter();
        Ok(options.filter_map(itineraries::transit).take(MAX_ITINERARIES).collect())
    }

    async fn call(&self, ask: &Ask, query: &[(&str, &str)]) -> Result<Value, FeedError> {
        let [start, end] = [ask.from, ask.to].map(|point| format!("{:.6},{:.6}", point.lat, point.lon));
        let query = [&[("start", start.as_str()), ("end", end.as_str())], query].concat();
        match self.0.get(self.0.web.url("/api/public/routingsvc/route", &query)).await {
            // This is how it says that there is no route.
            Err(FeedError::Status { status: 404, .. }) => Ok(Value::Null),
            outcome => outcome,
        }
    }
}
