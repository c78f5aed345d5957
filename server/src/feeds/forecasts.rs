//! Forecasts are fetched when someone needs them, for a coarse cell, and shared with other nodes through the log.

use std::{sync::Arc, time::Duration};

use futures_util::future::{BoxFuture, FutureExt, Shared};
use quick_cache::sync::Cache;
use tokio::time::{Instant, timeout};
use waymeet_domain::{
    Point,
    city::{Cell, Source},
};
use waymeet_feeds::Feed;

use super::source_id;
use crate::{app::App, commands};

const CELLS: usize = 2_000;
/// A cell is asked for no more often than this, however that went.
const RETRY_PAUSE: Duration = Duration::from_secs(60);

type Fetch = Shared<BoxFuture<'static, ()>>;

pub struct Forecasts(Cache<Cell, (Instant, Fetch)>);

impl Default for Forecasts {
    fn default() -> Self {
        Self(Cache::new(CELLS))
    }
}

/// How long to wait for a forecast where there is none at all. One that is merely old is renewed behind the scenes.
#[derive(Clone, Copy)]
pub enum Patience {
    /// The forecast is what was asked for.
    Asked,
    /// It would only add to the answer.
    Incidental,
}

async fn fetch(app: Arc<App>, cell: Cell) {
    let Some((feed, forecaster)) = app.feeds.able(Feed::forecaster).next() else { return };
    if let Some(forecast) = app.ask_feed(feed, "forecast", forecaster.forecast(cell, app.clock.now())).await {
        let keep = |source: &Source, _| Ok(source.keep_forecast(feed, forecast.clone()));
        _ = commands::act(&app, |draft| Ok(draft.change(source_id(feed), keep)?)).await;
    }
}

/// Afterwards the city has the forecast for `point`, if it could be had in time.
pub async fn want_forecast(app: &Arc<App>, point: Point, patience: Patience) {
    let Some((feed, _)) = app.feeds.able(Feed::forecaster).next() else { return };
    let (cell, now, fetches) = (Cell::of(point), app.clock.now(), &app.feeds.forecasts.0);
    let is_fresh =
        app.live.world().ledger::<Source>(source_id(feed)).forecast(cell).map(|held| held.is_fresh(now));
    if is_fresh == Some(true) {
        return;
    }
    fetches.remove_if(&cell, |(started, _)| started.elapsed() >= RETRY_PAUSE);
    let start =
        || Ok::<_, ()>((Instant::now(), tokio::spawn(fetch(app.clone(), cell)).map(drop).boxed().shared()));
    if let (Ok((_, fetch)), None) = (fetches.get_or_insert_with(&cell, start), is_fresh) {
        let wait = Duration::from_millis(if matches!(patience, Patience::Asked) { 5_000 } else { 500 });
        _ = timeout(wait, fetch).await;
    }
}
