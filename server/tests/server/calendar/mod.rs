//! Calendars, in the demo's town unless a test says otherwise.

mod editing;
mod guests;
mod outside;
mod shaping;
mod travel;

use waymeet_town::{Corner, HOME};

use crate::support::*;

/// The day after [`NOON`].
const DAY: &str = "2026-03-05";

fn at(clock: &str) -> Time {
    time(&format!("{DAY}T{clock}:00+01:00"))
}

fn meeting(title: &str, start: &str, end: &str) -> Value {
    json!({ "title": title, "start": at(start), "end": at(end) })
}

fn with(mut value: Value, more: Value) -> Value {
    value.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    value
}

fn visit(title: &str, start: &str, end: &str, place: Corner) -> Value {
    with(meeting(title, start, end), json!({ "location": place.point() }))
}

fn path_of(appointment: &Value) -> String {
    format!("/appointments/{}", appointment["id"].as_str().unwrap())
}

async fn resident(node: &Node, name: &str) -> Person {
    let person = node.person(name).await;
    person.ok(Method::PATCH, "/me", json!({ "time_zone": "Europe/Rome", "home": HOME.point() })).await;
    person
}

impl Person {
    async fn agenda(&self, from: &str, to: &str) -> Value {
        self.get(&format!("/agenda?from={from}&to={to}")).await
    }

    async fn day(&self) -> Value {
        self.agenda(DAY, DAY).await
    }

    async fn import_calendar(&self, file: impl Into<Vec<u8>>) -> Reply {
        Reply::to(self.api.request(Method::POST, "/calendar/import").body(file.into())).await.unwrap()
    }
}
