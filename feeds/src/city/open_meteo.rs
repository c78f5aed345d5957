//! Hourly forecasts from Open-Meteo.

use chrono::{NaiveDateTime, TimeDelta};
use serde_json::Value;
use waymeet_domain::Time;
use waymeet_domain::city::{Cell, CellForecast, Forecast, Hour, Sky, Weather};

use super::FeedSettings;
use super::allowance::{DAY, HOUR, MINUTE};
use super::json::{self, Lenient};
use super::web::Web;
use crate::{FeedError, SetupError};

const VARIABLES: &str = "temperature_2m,precipitation,precipitation_probability,weather_code";
const MAX_HOURS: usize = 16 * 24;

#[derive(Clone)]
pub struct Forecaster {
    web: Web,
    key: Option<String>,
}

impl Forecaster {
    pub(super) fn new(web: Web, settings: &FeedSettings) -> Result<Self, SetupError> {
        let key = settings.key.as_ref().map(|_| settings.secret().map(str::to_owned)).transpose()?;
        if key.is_some() && settings.url.is_none() {
            return Err(
                settings.problem("key needs url, since Open-Meteo serves its customers at another address")
            );
        }
        Ok(Self { web: web.on_demand(&[(600, MINUTE), (5000, HOUR), (10_000, DAY)]), key })
    }

    /// Seven days. It takes a cell, so that no exact position can be sent.
    pub async fn forecast(&self, cell: Cell, now: Time) -> Result<CellForecast, FeedError> {
        let (lat, lon) = (cell.centre().lat.to_string(), cell.centre().lon.to_string());
        let mut query = vec![
            ("latitude", lat.as_str()),
            ("longitude", &lon),
            ("hourly", VARIABLES),
            ("timeformat", "unixtime"),
        ];
        query.extend(self.key.as_deref().map(|key| ("apikey", key)));
        let answer = self.web.get_json(self.web.url("/v1/forecast", &query)).await?;
        let count = answer["hourly"].list("time")?.len().min(MAX_HOURS);
        let mut hours: Vec<_> = (0..count).filter_map(|index| hour(&answer, index)).collect();
        hours.sort_by_key(|hour| hour.from);
        if hours.is_empty() {
            return Err(FeedError::malformed("it has no hours"));
        }
        Ok(CellForecast { cell, fetched_at: now, forecast: Forecast { hours } })
    }
}

/// Open-Meteo reports rain for the hour before each time, so a row describes the hour that ends at it.
fn hour(answer: &Value, index: usize) -> Option<Hour> {
    let value = |variable: &str| &answer["hourly"][variable][index];
    let ends = value("time").as_i64().or_else(|| {
        let local = NaiveDateTime::parse_from_str(value("time").as_str()?, "%Y-%m-%dT%H:%M").ok()?;
        local.and_utc().timestamp().checked_sub(answer["utc_offset_seconds"].as_i64().unwrap_or(0))
    })?;
    let weather = Weather {
        sky: value("weather_code").count().map_or(Sky::Unknown, Sky::from_wmo),
        temperature_c: value("temperature_2m").number(),
        rain_mm: value("precipitation").number(),
        rain_percent: value("precipitation_probability").count().map(|percent| percent.min(100) as u8),
    };
    let from = json::unix_time(ends)? - TimeDelta::hours(1);
    (weather != Weather::default()).then_some(Hour { from, weather })
}
