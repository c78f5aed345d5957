//! Refusing the routes of a view that has stopped, which would otherwise answer as if it were empty.

use actix_web::{
    Error,
    body::{EitherBody, MessageBody},
    dev::{ServiceRequest, ServiceResponse},
    middleware::Next,
    web,
};

use crate::app::App;

/// Each view, and the paths under `/api/v1/` that show it. Writes need no entry: a command checks for itself.
const SHOWN_AT: &[(&str, &[&str])] = &[
    ("party", &["parties"]),
    (
        "journey",
        &[
            "me/travel",
            "me/places",
            "me/recent-journeys",
            "me/journey",
            "me/concerns",
            "shared-journey",
            "me/export",
        ],
    ),
    ("feed", &["car-parks", "shared-vehicles", "weather"]),
    ("parking", &["me/parking", "me/export"]),
    ("concern", &["concerns", "me/concerns"]),
    ("calendar", &["agenda", "appointments", "calendar", "me/ticket-advice", "me/export"]),
    ("plan", &["agenda", "me/breaks", "me/tags", "me/plan-preferences", "me/ticket-advice"]),
    ("ticket", &["me/tickets", "me/ticket-advice", "me/export"]),
    ("habit", &["me/habits"]),
    ("catalogue", &["ticket-catalogue", "me/ticket-advice"]),
    ("rider", &["me/bus", "bus/dashboard", "me/export"]),
    ("demand", &["bus/demand", "bus/dashboard", "bus/replay", "bus/plans"]),
    ("depot", &["bus/depot", "bus/dashboard"]),
    ("roster", &["bus/staff", "me/driving"]),
    ("driver", &["bus/staff", "bus/payroll", "me/driving", "me/export"]),
    ("schedule", &["bus/plans", "bus/gtfs"]),
];

fn views_shown_at(path: &str) -> impl Iterator<Item = &'static str> {
    let path = path.strip_prefix("/api/v1/").unwrap_or_default();
    let is_under = move |root: &&str| {
        path.strip_prefix(root).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    SHOWN_AT.iter().filter(move |(_, roots)| roots.iter().any(is_under)).map(|(view, _)| *view)
}

pub async fn refuse<B: MessageBody>(
    app: web::Data<App>,
    request: ServiceRequest,
    next: Next<B>,
) -> Result<ServiceResponse<EitherBody<B>>, Error> {
    // The path as the router reads it, with its escapes undone.
    let running = views_shown_at(request.match_info().as_str()).try_for_each(|view| app.ensure_running(view));
    match running {
        Ok(()) => Ok(next.call(request).await?.map_into_left_body()),
        Err(failure) => Ok(request.error_response(failure).map_into_right_body()),
    }
}
