//! Forecasts. Names and fields here are a stored format.

mod cell;
mod sky;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

pub use self::{
    cell::{Cell, CellForecast},
    sky::Sky,
};
use crate::{Point, Time};

const LIKELY_PERCENT: u8 = 50;
/// In an hour. Less barely wets the pavement.
const WET_MM: f64 = 0.2;
/// In an hour: where light rain becomes moderate.
const SOAKING_MM: f64 = 2.5;
const DANGEROUS_HEAT_C: f64 = 38.0;
const DANGEROUS_COLD_C: f64 = -15.0;
/// How far from its label an area's forecast is used.
const AREA_REACH_M: f64 = 8000.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Weather {
    pub sky: Sky,
    pub temperature_c: Option<f64>,
    /// In the hour, with snow counted as its water.
    pub rain_mm: Option<f64>,
    pub rain_percent: Option<u8>,
}

impl Weather {
    /// Snow counts too. The provider's own probability decides, where it gives one.
    pub fn is_rain_likely(&self) -> bool {
        match self.rain_percent {
            Some(percent) => percent >= LIKELY_PERCENT,
            None => self.sky.is_wet() || self.rain_mm.is_some_and(|mm| mm >= WET_MM),
        }
    }

    /// Worth a warning: a storm, ice, snow, likely rain beyond a drizzle, or dangerous heat or cold.
    pub fn is_bad(&self) -> bool {
        let soaking = self.sky == Sky::Rain || self.rain_mm.is_some_and(|mm| mm >= SOAKING_MM);
        matches!(self.sky, Sky::HeavyRain | Sky::FreezingRain | Sky::Snow | Sky::Thunderstorm)
            || (soaking && self.is_rain_likely())
            || self.temperature_c.is_some_and(|c| c >= DANGEROUS_HEAT_C || c <= DANGEROUS_COLD_C)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Forecast {
    /// Earliest first.
    pub hours: Vec<Hour>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hour {
    pub from: Time,
    pub weather: Weather,
}

impl Forecast {
    pub fn at(&self, time: Time) -> Option<Weather> {
        let hour = self.hours.get(self.hours.partition_point(|hour| hour.from <= time).checked_sub(1)?)?;
        (time.signed_duration_since(hour.from) < TimeDelta::hours(1)).then_some(hour.weather)
    }
}

/// A short-range forecast for a named district.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AreaForecast {
    pub area: String,
    pub point: Point,
    pub from: Time,
    pub until: Time,
    pub sky: Sky,
}

impl AreaForecast {
    /// The nearest that is valid at `time`, if any is within 8 km.
    pub fn nearest<'a>(
        forecasts: impl IntoIterator<Item = &'a Self>,
        point: Point,
        time: Time,
    ) -> Option<&'a Self> {
        let valid = forecasts.into_iter().filter(|forecast| (forecast.from..forecast.until).contains(&time));
        let (distance_m, nearest) = valid
            .map(|forecast| (forecast.point.distance_m(point), forecast))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance_m <= AREA_REACH_M).then_some(nearest)
    }

    /// It overrules a coarser forecast on everything but the temperature, which it lacks.
    pub fn weather(&self, coarser: Option<Weather>) -> Weather {
        let temperature_c = coarser.and_then(|weather| weather.temperature_c);
        Weather { sky: self.sky, temperature_c, ..Weather::default() }
    }
}
