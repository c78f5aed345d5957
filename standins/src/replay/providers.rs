//! Open-Meteo, Photon and Google Routes.

use actix_web::HttpResponse;
use chrono::{DateTime, NaiveDateTime, Utc};
use serde_json::json;

use super::{Failure, Replay, SeenRequest, state::State};
use crate::loopback::status;

impl State {
    pub(super) fn open_meteo(&mut self, request: &SeenRequest) -> HttpResponse {
        if ["latitude", "longitude"].iter().any(|name| request.parameter(name).parse::<f64>().is_err()) {
            return status(400).json(json!({"error": true, "reason": "No position"}));
        }
        self.adapted(&request.name, |answer| {
            let Some(hourly) = answer["hourly"].as_object_mut() else { return };
            hourly.retain(|name, _| {
                name == "time" || request.parameter("hourly").split(',').any(|asked| asked == name)
            });
            let times = hourly.get_mut("time").and_then(|times| times.as_array_mut()).into_iter().flatten();
            for time in times.filter(|_| request.parameter("timeformat") == "unixtime") {
                if let Ok(written) =
                    NaiveDateTime::parse_from_str(time.as_str().unwrap_or_default(), "%Y-%m-%dT%H:%M")
                {
                    *time = written.and_utc().timestamp().into();
                }
            }
        })
    }

    pub(super) fn photon(&mut self, request: &SeenRequest) -> HttpResponse {
        if request.parameter("q").is_empty()
            || !["", "default", "de", "en", "fr"].contains(&request.parameter("lang"))
        {
            return status(400).json(json!({"message": "No search term, or an unsupported language"}));
        }
        self.as_it_is(&request.name)
    }

    pub(super) fn google_routes(&mut self, request: &SeenRequest) -> HttpResponse {
        if request.header("x-goog-api-key") != Replay::KEY {
            return Failure::RefusedKey.response(&request.name);
        }
        let body = &request.json;
        let is_placed = |end: &str| body[end]["location"]["latLng"]["latitude"].is_number();
        let is_to_come = |time: &str| DateTime::parse_from_rfc3339(time).is_ok_and(|time| time > Utc::now());
        let is_valid = !request.header("x-goog-fieldmask").is_empty()
            && is_placed("origin")
            && is_placed("destination")
            && body["arrivalTime"].is_null()
            && body["departureTime"].as_str().is_none_or(is_to_come);
        if !is_valid {
            return status(400).json(json!({"error": {"status": "INVALID_ARGUMENT"}}));
        }
        self.as_it_is(&request.name)
    }
}
