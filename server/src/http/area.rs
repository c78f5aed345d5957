use actix_web::HttpRequest;
use serde::Deserialize;
use utoipa::IntoParams;
use waymeet_domain::{Invalid, Point};

use super::extract::query;

const USUAL_RADIUS_M: f64 = 1_000.0;
const MAX_RADIUS_M: f64 = 100_000.0;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Area {
    lat: f64,
    lon: f64,
    #[param(minimum = 0, maximum = 100_000, default = 1000)]
    radius_m: Option<f64>,
}

impl Area {
    /// The centre and the radius.
    pub fn of(request: &HttpRequest) -> Result<(Point, f64), Invalid> {
        let Self { lat, lon, radius_m } = query(request)?;
        let radius_m = radius_m.unwrap_or(USUAL_RADIUS_M);
        if !(0.0..=MAX_RADIUS_M).contains(&radius_m) {
            return Err(Invalid::new("radius_m", format!("must be from 0 to {MAX_RADIUS_M}")));
        }
        Ok((Point::new(lat, lon)?, radius_m))
    }
}
