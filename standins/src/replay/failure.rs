use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use actix_web::HttpResponse;
use actix_web::body::{BodySize, MessageBody};
use actix_web::web::Bytes;
use serde_json::json;

use crate::loopback::status;

/// Each takes the form that the provider in question gives it.
#[derive(Clone, Debug)]
pub enum Failure {
    RefusedKey,
    /// HTTP 429 with a `Retry-After` of 600 seconds, or LTA's HTTP 500.
    Quota,
    /// A firewall's page, with HTTP 200.
    Html,
    /// A well-formed answer that lists nothing.
    Empty,
    /// HTTP 200 and no bytes.
    NoBody,
    Garbage,
    /// The body never comes.
    TimeOut,
    Status(u16),
    RedirectTo(String),
}

/// A GTFS-Realtime message of a header alone.
const NO_ENTITIES: &[u8] = b"\x0a\x05\x0a\x032.0";

impl Failure {
    pub(super) fn response(self, name: &str) -> HttpResponse {
        match (self, name.split('/').next().unwrap_or_default()) {
            (Self::RefusedKey, "ura") => status(200).json(json!({"Status": "Failed", "Message": "Invalid key or token", "Result": []})),
            (Self::RefusedKey, "google-routes") => {
                status(400).json(json!({"error": {"status": "INVALID_ARGUMENT", "details": [{"reason": "API_KEY_INVALID"}]}}))
            }
            (Self::RefusedKey, _) => status(401).json(json!({"message": "Unauthorized"})),
            (Self::Quota, "lta") => {
                let detail = json!({"errorcode": "policies.ratelimit.QuotaViolation"});
                status(500).json(json!({"fault": {"faultstring": "Rate limit quota violation", "detail": detail}}))
            }
            (Self::Quota, _) => status(429).insert_header(("retry-after", "600")).finish(),
            (Self::Html, _) => status(200).content_type("text/html").body("\n<!DOCTYPE html><title>One moment</title>"),
            (Self::Empty, _) if name.ends_with(".pb") || name.starts_with("signed/") => status(200).body(NO_ENTITIES),
            (Self::Empty, _) if name.ends_with(".csv") => status(200).body("id,lat,lon\n"),
            (Self::Empty, _) => status(200).json(json!({
                "Status": "Success", "Result": [], "value": [], "Services": [], "results": [], "features": [],
                "area_metadata": [], "items": [], "hourly": {"time": []},
                "data": if name == "nea" { json!({"area_metadata": [], "items": []}) } else { json!({"stations": [], "bikes": []}) },
            })),
            (Self::NoBody, _) => status(200).finish(),
            (Self::Garbage, _) => status(200).body("{\"cut\": [\"off"),
            (Self::TimeOut, _) => status(200).body(Silence),
            (Self::Status(code), _) => status(code).finish(),
            (Self::RedirectTo(url), _) => status(302).insert_header(("location", url)).finish(),
        }
    }
}

struct Silence;

impl MessageBody for Silence {
    type Error = Infallible;

    fn size(&self) -> BodySize {
        BodySize::Stream
    }

    fn poll_next(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Result<Bytes, Infallible>>> {
        Poll::Pending
    }
}
