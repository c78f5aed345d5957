//! Drive times in traffic, from Google's Routes API.

use chrono::{SecondsFormat, TimeDelta};
use http::HeaderValue;
use serde_json::json;
use waymeet_domain::journey::{Ask, Itinerary, LegMode, When};
use waymeet_domain::{Point, Time};

use super::allowance::{DAY, MINUTE};
use super::json::Lenient;
use super::street_route::StreetRoute;
use super::web::{Web, post_json};
use crate::FeedError;

const FIELDS: &str = "routes.duration,routes.distanceMeters,routes.polyline.encodedPolyline";
const MAX_ARRIVE_BY_CALLS: usize = 3;
/// Two drive times this close count as the same.
const SETTLED: TimeDelta = TimeDelta::minutes(1);
/// Google refuses a departure in its past, so one this soon is sent as "now".
const IMMINENT: TimeDelta = TimeDelta::minutes(1);

#[derive(Clone)]
pub struct Traffic(Web);

impl Traffic {
    pub(super) fn new(web: Web) -> Self {
        // Far below Google's own limit, because every call is billed.
        Self(web.on_demand(&[(240, MINUTE), (5000, DAY)]))
    }

    /// One leg by car, or `None` if there is no road.
    pub async fn drive(&self, ask: &Ask, now: Time) -> Result<Option<Itinerary>, FeedError> {
        let (When::DepartAt(time) | When::ArriveBy(time)) = ask.when;
        let Some(mut route) = self.leaving_at(ask, time, now).await? else { return Ok(None) };
        if let When::ArriveBy(deadline) = ask.when {
            // Google cannot drive backwards, so leave as long before as the last try took.
            for call in 2..=MAX_ARRIVE_BY_CALLS {
                let Some(leave) = deadline.checked_sub_signed(route.duration) else { break };
                let Some(next) = self.leaving_at(ask, leave, now).await? else { break };
                let settled = (next.duration - route.duration).abs() <= SETTLED;
                // When the tries never agree, the slower keeps the traveller in time.
                if settled || call < MAX_ARRIVE_BY_CALLS || next.duration > route.duration {
                    route = next;
                }
                if settled {
                    break;
                }
            }
        }
        Ok(route.itinerary(ask, LegMode::Car, ask.when))
    }

    async fn leaving_at(&self, ask: &Ask, leave: Time, now: Time) -> Result<Option<StreetRoute>, FeedError> {
        let waypoint =
            |point: Point| json!({"location": {"latLng": {"latitude": point.lat, "longitude": point.lon}}});
        let mut body = json!({
            "origin": waypoint(ask.from),
            "destination": waypoint(ask.to),
            "travelMode": "DRIVE",
            "routingPreference": "TRAFFIC_AWARE",
        });
        if leave - now > IMMINENT {
            body["departureTime"] = leave.to_rfc3339_opts(SecondsFormat::Secs, true).into();
        }
        let mut request = post_json(self.0.url("/directions/v2:computeRoutes", &[]), &body);
        request.headers_mut().insert("x-goog-fieldmask", HeaderValue::from_static(FIELDS));
        let answer = self.0.json(request).await?;
        let Some(route) = answer["routes"].rows().first() else { return Ok(None) };
        let duration_s =
            route["duration"].as_str().and_then(|duration| duration.strip_suffix('s')?.parse().ok());
        // A distance of zero is left out.
        let distance_m = route["distanceMeters"].number().or(Some(0.0));
        let route = StreetRoute::new(duration_s, distance_m, &route["polyline"]["encodedPolyline"]);
        route.map(Some).ok_or_else(|| FeedError::malformed("its route has no credible duration"))
    }
}
