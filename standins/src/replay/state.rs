use std::collections::{HashMap, VecDeque};

use actix_web::HttpResponse;
use serde_json::Value;

use super::{Failure, Replay, SeenRequest, recordings};
use crate::loopback::{Request, Service, fields, status};

pub struct State {
    pub origin: String,
    pub served: HashMap<String, VecDeque<Vec<u8>>>,
    /// Newest first, each with its prefix and the number of requests that it still spares.
    pub failures: Vec<(String, usize, Failure)>,
    pub token_number: u32,
    pub seen: Vec<SeenRequest>,
}

impl State {
    pub fn new(origin: &str) -> Self {
        Self {
            origin: origin.to_owned(),
            served: HashMap::new(),
            failures: Vec::new(),
            token_number: 1,
            seen: Vec::new(),
        }
    }

    pub fn token(&self) -> String {
        format!("stand-in-token-{}", self.token_number)
    }

    pub fn body(&mut self, name: &str) -> Option<Vec<u8>> {
        match self.served.get_mut(name) {
            Some(turns) if turns.len() > 1 => turns.pop_front(),
            Some(turns) => turns.front().cloned(),
            None => std::fs::read(recordings().join(recording_for(name)?)).ok(),
        }
    }

    pub fn json(&mut self, name: &str) -> Option<Value> {
        serde_json::from_slice(&self.body(name)?).ok()
    }

    pub fn as_it_is(&mut self, name: &str) -> HttpResponse {
        self.adapted(name, |_| {})
    }

    /// An answer that is not a JSON object goes out untouched.
    pub fn adapted(&mut self, name: &str, adapt: impl FnOnce(&mut Value)) -> HttpResponse {
        let Some(body) = self.body(name) else { return status(404).finish() };
        let Ok(mut answer @ Value::Object(_)) = serde_json::from_slice(&body) else {
            return status(200).body(body);
        };
        adapt(&mut answer);
        status(200).json(answer)
    }

    fn failure(&mut self, name: &str) -> Option<Failure> {
        let (_, spared, failure) = self.failures.iter_mut().find(|(prefix, ..)| name.starts_with(prefix))?;
        let is_due = *spared == 0;
        *spared = spared.saturating_sub(1);
        is_due.then(|| failure.clone())
    }
}

impl Service for State {
    fn answer(&mut self, request: &Request) -> HttpResponse {
        let seen = describe(request);
        self.seen.push(seen.clone());
        if let Some(failure) = self.failure(&seen.name) {
            return failure.response(&seen.name);
        }
        let is_post = [Replay::ONEMAP_TOKEN, Replay::GOOGLE_ROUTES].contains(&seen.name.as_str());
        if request.route().0 != if is_post { "POST" } else { "GET" } {
            return status(405).finish();
        }
        match seen.name.split('/').next().unwrap_or_default() {
            "ura" => self.ura(&seen),
            "lta" => self.lta(&seen),
            "onemap" => self.onemap(&seen),
            "open-meteo" => self.open_meteo(&seen),
            "photon" => self.photon(&seen),
            "google-routes" => self.google_routes(&seen),
            _ => self.file(&seen),
        }
    }
}

fn describe(request: &Request) -> SeenRequest {
    let headers = request.head.headers().iter();
    let mut seen = SeenRequest {
        name: request.head.path().trim_start_matches('/').to_owned(),
        query: fields(request.head.query_string().as_bytes()),
        headers: headers
            .map(|(name, value)| (name.to_string(), value.to_str().unwrap_or_default().to_owned()))
            .collect(),
        json: serde_json::from_slice(&request.body).unwrap_or_default(),
    };
    seen.name = match (seen.name.as_str(), seen.parameter("routeType")) {
        ("ura/invokeUraDS/v1", _) => format!("ura/{}", seen.parameter("service")),
        ("onemap/api/public/routingsvc/route", "pt") => Replay::ONEMAP_TRANSIT.to_owned(),
        ("onemap/api/public/routingsvc/route", "walk" | "cycle" | "drive") => {
            Replay::ONEMAP_STREET.to_owned()
        }
        (name, _) => name.to_owned(),
    };
    seen
}

fn recording_for(name: &str) -> Option<&str> {
    Some(match name {
        Replay::URA_DETAILS => "singapore/ura-car-park-details.json",
        Replay::URA_AVAILABILITY => "singapore/ura-car-park-availability.json",
        Replay::LTA_CAR_PARKS => "singapore/lta-carpark-availability-v2.json",
        Replay::LTA_TRAIN_ALERTS => "singapore/lta-train-service-alerts-normal.json",
        Replay::LTA_CROWDING => "singapore/lta-pcd-realtime.json",
        Replay::LTA_BUS_ARRIVALS => "singapore/lta-bus-arrival-v2.json",
        Replay::NEA => "singapore/datagovsg-2-hour-forecast-v1.json",
        Replay::OPEN_METEO => "weather/open-meteo-melbourne.json",
        Replay::ONEMAP_SEARCH => "singapore/onemap-search.json",
        Replay::ONEMAP_STREET => "singapore/onemap-route-drive-zero-length.json",
        _ => name.strip_prefix("data/").filter(|path| !path.contains("..") && !path.starts_with('/'))?,
    })
}
