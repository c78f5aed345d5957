//! URA, LTA DataMall and OneMap.

use actix_web::HttpResponse;
use chrono::{DateTime, TimeDelta, Utc};
use serde_json::{Value, json};

use super::{Failure, Replay, SeenRequest, state::State};
use crate::loopback::status;

const LTA_PAGE_ROWS: usize = 500;

impl State {
    pub(super) fn ura(&mut self, request: &SeenRequest) -> HttpResponse {
        let has_key = request.header("accesskey") == Replay::KEY;
        if has_key && request.name == Replay::URA_TOKEN {
            status(200).json(json!({"Status": "Success", "Message": "", "Result": self.token()}))
        } else if has_key && request.header("token") == self.token() {
            self.as_it_is(&request.name)
        } else {
            Failure::RefusedKey.response(&request.name)
        }
    }

    pub(super) fn lta(&mut self, request: &SeenRequest) -> HttpResponse {
        let name = request.name.as_str();
        if request.header("accountkey") != Replay::KEY {
            return Failure::RefusedKey.response(name);
        }
        if let Some(file) = name.strip_prefix("lta/GTFS") {
            let link = format!("{}/signed/GTFS{file}?signature={}", self.origin, self.token());
            return status(200).json(json!({"value": [{"Link": link}]}));
        }
        let stop = request.parameter("BusStopCode");
        if name == Replay::LTA_BUS_ARRIVALS {
            return self.adapted(name, |answer| {
                if answer["BusStopCode"] != stop {
                    *answer = json!({"BusStopCode": stop, "Services": []});
                }
            });
        }
        self.adapted(name, |answer| match (name, &mut answer["value"]) {
            (Replay::LTA_CROWDING, Value::Array(rows)) => {
                let line = request.parameter("TrainLine").get(..2).unwrap_or("no line");
                rows.retain(|row| {
                    row["Line"]
                        .as_str()
                        .or(row["Station"].as_str())
                        .is_some_and(|code| code.starts_with(line))
                });
            }
            (_, Value::Array(rows)) => {
                let skip = request.parameter("$skip").parse().unwrap_or(0);
                *rows = rows.drain(..).skip(skip).take(LTA_PAGE_ROWS).collect();
            }
            _ => {}
        })
    }

    pub(super) fn onemap(&mut self, request: &SeenRequest) -> HttpResponse {
        let name = request.name.as_str();
        let token = request.header("authorization").trim_start_matches("Bearer ");
        let is_signed_in = token == self.token() || token == Replay::KEY;
        let is_placed = ["start", "end"].iter().all(|end| request.parameter(end).contains(','));
        match name {
            Replay::ONEMAP_TOKEN
                if request.json == json!({"email": Replay::EMAIL, "password": Replay::PASSWORD}) =>
            {
                let expiry = (Utc::now() + TimeDelta::days(3)).timestamp().to_string();
                status(200).json(json!({"access_token": self.token(), "expiry_timestamp": expiry}))
            }
            Replay::ONEMAP_TOKEN => Failure::RefusedKey.response(name),
            _ if !is_signed_in => Failure::RefusedKey.response(name),
            Replay::ONEMAP_STREET | Replay::ONEMAP_TRANSIT if !is_placed => status(400).finish(),
            Replay::ONEMAP_TRANSIT => self.transit(request),
            _ => self.as_it_is(name),
        }
    }

    fn transit(&mut self, request: &SeenRequest) -> HttpResponse {
        let asked = format!("{} {} +0800", request.parameter("date"), request.parameter("time"));
        let leave = DateTime::parse_from_str(&asked, "%m-%d-%Y %H:%M:%S %z").ok();
        let Some(leave) = leave.filter(|_| ["TRANSIT", "BUS", "RAIL"].contains(&request.parameter("mode")))
        else {
            return status(400).finish();
        };
        if self.served.contains_key(&request.name) {
            return self.as_it_is(&request.name);
        }
        let recorded = |mode| self.json(&format!("data/singapore/onemap-route-pt-{mode}-leg.json"));
        let mut legs = Value::from_iter(["walk", "subway", "bus"].into_iter().filter_map(recorded));
        let by_ms = leave.timestamp_millis() - legs[0]["startTime"].as_i64().unwrap_or_default();
        postpone(&mut legs, by_ms);
        status(200).json(json!({"plan": {"itineraries": [{"legs": legs}]}}))
    }
}

fn postpone(value: &mut Value, by_ms: i64) {
    match value {
        Value::Object(fields) => {
            for (name, value) in fields {
                match (name.as_str(), value.as_i64()) {
                    ("startTime" | "endTime" | "arrival" | "departure", Some(time)) => {
                        *value = (time + by_ms).into()
                    }
                    _ => postpone(value, by_ms),
                }
            }
        }
        Value::Array(values) => values.iter_mut().for_each(|value| postpone(value, by_ms)),
        _ => {}
    }
}
