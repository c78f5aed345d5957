//! The coarse grid on which forecasts are asked for and kept.

use std::cmp::Reverse;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::Forecast;
use crate::{
    Point, Time,
    city::{Item, ItemKey, ItemKind, Source, SourceEvent},
};

/// From pole to pole, each 10 km high.
const ROWS: f64 = 2000.0;
const MAX_CELLS: usize = 1000;
const REFRESH_AFTER: TimeDelta = TimeDelta::hours(1);
const DROP_AFTER: TimeDelta = TimeDelta::hours(24);

/// About 10 km square at any latitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Cell {
    row: u16,
    column: u16,
}

impl Cell {
    pub fn of(point: Point) -> Self {
        let slot = |fraction: f64, slots: f64| (fraction * slots).clamp(0.0, slots - 1.0) as u16;
        let row = slot((point.lat + 90.0) / 180.0, ROWS);
        Self { row, column: slot((point.lon + 180.0) / 360.0, columns(row)) }
    }

    /// The only position that a weather service is told.
    pub fn centre(self) -> Point {
        let lon = (f64::from(self.column) + 0.5) / columns(self.row) * 360.0 - 180.0;
        let rounded = |degrees: f64| (degrees * 1000.0).round() / 1000.0;
        Point { lat: rounded(latitude(self.row)), lon: rounded(lon) }
    }

    pub(crate) fn key(self) -> ItemKey {
        ItemKey { kind: ItemKind::CellForecast, id: format!("{}/{}", self.row, self.column) }
    }
}

fn latitude(row: u16) -> f64 {
    (f64::from(row) + 0.5) / ROWS * 180.0 - 90.0
}

fn columns(row: u16) -> f64 {
    (2.0 * ROWS * latitude(row).to_radians().cos()).round().max(1.0)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellForecast {
    pub cell: Cell,
    pub fetched_at: Time,
    pub forecast: Forecast,
}

impl CellForecast {
    /// Whether it is too recent to ask again.
    pub fn is_fresh(&self, now: Time) -> bool {
        now.signed_duration_since(self.fetched_at) < REFRESH_AFTER
    }
}

impl Source {
    pub fn forecast(&self, cell: Cell) -> Option<&CellForecast> {
        if let Item::CellForecast(forecast) = &self.get(&cell.key())?.item { Some(forecast) } else { None }
    }

    /// Adds or replaces one cell's forecast, and drops those a day older or past the limit.
    pub fn keep_forecast(&self, name: &str, fresh: CellForecast) -> Vec<SourceEvent> {
        if self.forecast(fresh.cell).is_some_and(|held| held.fetched_at >= fresh.fetched_at) {
            return Vec::new();
        }
        let mut others: Vec<_> = self.cell_forecasts().filter(|held| held.cell != fresh.cell).collect();
        others.sort_by_key(|held| Reverse(held.fetched_at));
        let recent = others
            .partition_point(|held| fresh.fetched_at.signed_duration_since(held.fetched_at) < DROP_AFTER);
        let gone: Vec<_> =
            others.iter().skip(recent.min(MAX_CELLS - 1)).map(|held| held.cell.key()).collect();
        self.change(name, [Item::CellForecast(fresh)], &gone)
    }
}
