use actix_web::{HttpRequest, get, web};
use chrono::TimeDelta;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Invalid, Point, Time,
    tracking::{period, stats::Summary},
};

use super::{
    extract::{Call, query},
    needs::Reads,
};
use crate::{
    failure::Failure,
    queries,
    wire::{
        Instant,
        stats::{Stats, Track},
    },
};

/// A quarter of a year, with room for a change of the clocks.
const MAX_TRACK: TimeDelta = TimeDelta::days(94);

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_stats).service(get_track);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Period {
    /// Included.
    #[param(inline)]
    from: Option<Instant>,
    /// Not included.
    #[param(inline)]
    to: Option<Instant>,
}

impl Period {
    pub fn of(request: &HttpRequest) -> Result<(Option<Time>, Option<Time>), Invalid> {
        let Self { from, to } = query(request)?;
        Ok((from.map(|at| at.0), to.map(|at| at.0)))
    }
}

/// My stats
///
/// With neither `from` nor `to`, for today in my time zone.
#[utoipa::path(tag = "stats", security(("token" = []), ("device" = ["read"])), params(Period), responses((status = 200, description = "The stats", body = Stats)))]
#[get("/api/v1/me/stats")]
async fn get_stats(call: Call<Reads>) -> Result<web::Json<Stats>, Failure> {
    let (from, to) = Period::of(&call.request)?;
    Ok(web::Json(queries::stats(&call.app, call.caller.user, from, to).await?))
}

/// My path, for a map
///
/// For up to 93 days; by default, today.
#[utoipa::path(tag = "stats", security(("token" = []), ("device" = ["read"])), params(Period), responses((status = 200, description = "The path", body = Track)))]
#[get("/api/v1/me/track")]
async fn get_track(call: Call<Reads>) -> Result<web::Json<Track>, Failure> {
    let ((from, to), (zone, track)) = (
        Period::of(&call.request)?,
        call.view(|_, person| Ok((person.account.time_zone, person.account.track)))?,
    );
    let during = period::or_today(from, to, zone, call.app.clock.now())?;
    if during.end - during.start >= MAX_TRACK {
        return Err(Invalid::new("to", "must be within 93 days of from").into());
    }
    let summaries = call.app.history.summaries(track, during).await?;
    let coordinates = |line: Vec<Point>| line.into_iter().map(|point| [point.lon, point.lat]).collect();
    Ok(web::Json(Track { lines: summaries.iter().flat_map(Summary::lines).map(coordinates).collect() }))
}
