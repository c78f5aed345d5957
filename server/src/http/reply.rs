//! The two shapes of answer that every route shares: a problem, and the result of a write.

use actix_web::{
    HttpRequest, HttpResponse, Responder, ResponseError,
    body::BoxBody,
    http::{StatusCode, header},
};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{commands::Done, failure::Failure, wire::agenda::Warning};

pub const POSITION_HEADER: &str = "Waymeet-Position";

/// RFC 9457.
#[derive(Serialize, ToSchema)]
pub struct Problem {
    status: u16,
    title: String,
    /// Stable, for programs.
    code: String,
    /// A sentence, for people.
    detail: String,
    /// The request's field at fault, such as `[3].lat`.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    /// With the code `unconfirmed`.
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<Warning>>,
}

impl ResponseError for Failure {
    fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.status_and_code().0).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    fn error_response(&self) -> HttpResponse {
        let status = self.status_code();
        let mut response = HttpResponse::build(status);
        if let Some(wait) = self.retry_after() {
            response.insert_header((header::RETRY_AFTER, wait.as_secs_f64().ceil().max(1.0) as u64));
        }
        if status == StatusCode::UNAUTHORIZED {
            response.insert_header((header::WWW_AUTHENTICATE, "Bearer"));
        }
        response.content_type("application/problem+json").json(Problem {
            status: status.as_u16(),
            title: status.canonical_reason().unwrap_or_default().to_owned(),
            code: self.code().to_owned(),
            detail: self.to_string(),
            field: self.field().map(str::to_owned),
            warnings: if let Self::Unconfirmed(warnings) = self { Some(warnings.clone()) } else { None },
        })
    }
}

/// A CSV download. The byte-order mark makes spreadsheets read it as UTF-8.
pub fn sheet(name: &str, heading: &str, rows: String) -> HttpResponse {
    HttpResponse::Ok()
        .insert_header(header::ContentDisposition::attachment(format!("waymeet-{name}.csv")))
        .content_type("text/csv; charset=utf-8")
        .body(format!("\u{feff}{heading}\r\n{rows}"))
}

pub struct Written<T>(StatusCode, Done<T>);

pub type Answer<T> = Result<Written<T>, Failure>;

impl<T> Done<T> {
    pub fn ok(self) -> Answer<T> {
        Ok(Written(StatusCode::OK, self))
    }

    pub fn created(self) -> Answer<T> {
        Ok(Written(StatusCode::CREATED, self))
    }

    pub fn accepted(self) -> Answer<T> {
        Ok(Written(StatusCode::ACCEPTED, self))
    }

    pub fn no_content(self) -> Answer<()> {
        Ok(Written(StatusCode::NO_CONTENT, self.map(drop)))
    }
}

impl<T: Serialize> Responder for Written<T> {
    type Body = BoxBody;

    fn respond_to(self, _: &HttpRequest) -> HttpResponse {
        let Self(status, done) = self;
        let mut response = HttpResponse::build(status);
        response.insert_header((POSITION_HEADER, done.position));
        if status == StatusCode::NO_CONTENT { response.finish() } else { response.json(done.outcome) }
    }
}
