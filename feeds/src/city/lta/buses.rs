use std::sync::Arc;

use chrono::TimeDelta;
use quick_cache::sync::Cache;
use serde_json::Value;
use waymeet_domain::Time;
use waymeet_domain::city::{ExpectedArrival, Load, StopArrivals};

use crate::FeedError;
use crate::city::allowance::MINUTE;
use crate::city::json::Lenient;
use crate::city::web::Web;

/// How often LTA refreshes its predictions.
const FRESH_FOR: TimeDelta = TimeDelta::seconds(20);
const MAX_KEPT_STOPS: usize = 1000;
const MAX_SERVICES: usize = 100;

#[derive(Clone)]
pub struct BusArrivals {
    web: Web,
    kept: Arc<Cache<String, (Time, Vec<StopArrivals>)>>,
}

impl BusArrivals {
    pub(crate) fn new(web: Web) -> Self {
        Self { web: web.on_demand(&[(1200, MINUTE)]), kept: Arc::new(Cache::new(MAX_KEPT_STOPS)) }
    }

    /// The next buses of each line. A code that is not five digits is not LTA's, and has none.
    pub async fn at(&self, stop_code: &str, now: Time) -> Result<Vec<StopArrivals>, FeedError> {
        if stop_code.len() != 5 || !stop_code.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Vec::new());
        }
        if let Some((_, lines)) =
            self.kept.get(stop_code).filter(|(asked_at, _)| (now - *asked_at).abs() < FRESH_FOR)
        {
            return Ok(lines);
        }
        let answer = self.web.get_json(self.web.url("/v3/BusArrival", &[("BusStopCode", stop_code)])).await?;
        let services = answer.list("Services")?.iter().take(MAX_SERVICES);
        let lines: Vec<_> = services.filter_map(|service| line(stop_code, service)).collect();
        self.kept.insert(stop_code.to_owned(), (now, lines.clone()));
        Ok(lines)
    }
}

fn line(stop_code: &str, service: &Value) -> Option<StopArrivals> {
    let mut arrivals: Vec<_> =
        ["NextBus", "NextBus2", "NextBus3"].iter().filter_map(|bus| arrival(&service[bus])).collect();
    arrivals.sort_by_key(|arrival| arrival.at);
    Some(StopArrivals {
        stop_code: stop_code.to_owned(),
        line_name: service["ServiceNo"].text()?,
        operator: service["Operator"].text().unwrap_or_default(),
        arrivals,
    })
}

fn arrival(bus: &Value) -> Option<ExpectedArrival> {
    let point = bus.point("Latitude", "Longitude");
    Some(ExpectedArrival {
        at: bus["EstimatedArrival"].time()?,
        is_live: bus["Monitored"].flag().unwrap_or(point.is_some()),
        point,
        load: match bus["Load"].as_str() {
            Some("SEA") => Some(Load::Light),
            Some("SDA") => Some(Load::Moderate),
            Some("LSD") => Some(Load::Crowded),
            _ => None,
        },
        wheelchair: bus["Feature"].as_str().map(|feature| feature == "WAB"),
    })
}
