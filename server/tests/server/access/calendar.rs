//! Who may use the calendar's routes, and the things that their paths name.

use super::{
    Stage,
    table::{DELETE, NO_DEVICE, READ, WRITE, Who, Who::*},
};
use crate::support::*;

const EMPTY_CALENDAR: &str = "BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n";

fn appointment(title: &str, days_ahead: i64, lat: f64) -> Value {
    let start =
        (Utc::now() + TimeDelta::days(days_ahead)).date_naive().and_hms_opt(12, 0, 0).unwrap().and_utc();
    json!({ "title": title, "start": start, "end": start + TimeDelta::hours(1), "location": { "lat": lat, "lon": -2.95 }, "confirm": true, "version": 1 })
}

fn ticket() -> Value {
    json!({ "terms": { "name": "Ten", "price": { "amount": 9, "currency": "EUR" }, "validity": { "kind": "rides", "count": 10 } } })
}

pub fn routes() -> Vec<(&'static str, Who, Value)> {
    let (none, near) = (|| Value::Null, || appointment("Near", 1, 51.605));
    let operator = || json!({ "name": "Operator UNIQUE" });
    let (price, validity) = (json!({ "amount": 1, "currency": "EUR" }), json!({ "kind": "single" }));
    let ticket_type = || json!({ "operator_id": uuid::Uuid::nil(), "name": "Single", "price": price, "validity": validity });
    let trip = json!({ "outward": { "by": "car" }, "back": { "by": "car" }, "confirm": true });
    vec![
        ("PUT /api/v1/agenda/{date}/trips/{id}/choice", Owner(WRITE), json!({ "option": "CHOICE" })),
        ("DELETE /api/v1/agenda/{date}/trips/{id}/choice", Oneself(WRITE), none()),
        ("POST /api/v1/agenda/{date}/trips/{id}/start", Owner(WRITE), none()),
        ("POST /api/v1/calendar/trip-offers/{id}", Owner(WRITE), trip),
        ("GET /api/v1/calendar/trip-offers", Oneself(READ), none()),
        ("GET /api/v1/agenda?from=2026-01-01&to=2026-01-07", Oneself(READ), none()),
        ("POST /api/v1/appointments", Oneself(WRITE), near()),
        ("GET /api/v1/appointments?q=near", Oneself(READ), none()),
        ("GET /api/v1/appointments/{id}", Owner(READ), none()),
        ("PUT /api/v1/appointments/{id}", Owner(WRITE), near()),
        ("DELETE /api/v1/appointments/{id}", Owner(DELETE), none()),
        ("POST /api/v1/appointments/delete", Oneself(DELETE), json!([])),
        ("POST /api/v1/appointments/{id}/primary", Owner(WRITE), none()),
        (
            "POST /api/v1/appointments/{id}/guests",
            Owner(NO_DEVICE),
            json!({ "emails": ["invited@example.org"] }),
        ),
        ("DELETE /api/v1/appointments/{id}/guests/{guest_id}", Owner(NO_DEVICE), none()),
        ("PUT /api/v1/appointments/{id}/reply", Owner(WRITE), json!({ "accept": false })),
        ("POST /api/v1/appointments/{id}/party", Owner(WRITE), none()),
        ("GET /api/v1/calendar", Oneself(READ), none()),
        ("POST /api/v1/calendar/import", Oneself(WRITE), json!(EMPTY_CALENDAR)),
        ("POST /api/v1/calendar/subscriptions", Everyone(NO_DEVICE, 422), json!({ "url": "nonsense" })),
        ("POST /api/v1/calendar/subscriptions/{id}/refresh", Owner(NO_DEVICE), none()),
        ("DELETE /api/v1/calendar/subscriptions/{id}", Owner(NO_DEVICE), none()),
        ("POST /api/v1/calendar/feed", Oneself(NO_DEVICE), none()),
        ("DELETE /api/v1/calendar/feed", Oneself(NO_DEVICE), none()),
        ("GET /calendars/{token}.ics", Anyone(404), none()),
        ("PUT /api/v1/calendar/places", Oneself(WRITE), json!({ "name": "Online" })),
        ("GET /api/v1/calendar/edits", Oneself(READ), none()),
        ("POST /api/v1/calendar/edits/{id}/undo", Owner(WRITE), none()),
        ("GET /api/v1/me/breaks", Oneself(READ), none()),
        ("PUT /api/v1/me/breaks", Oneself(WRITE), json!([])),
        ("GET /api/v1/me/tags", Oneself(READ), none()),
        ("PUT /api/v1/me/tags", Oneself(WRITE), json!([])),
        ("GET /api/v1/me/plan-preferences", Oneself(READ), none()),
        ("PUT /api/v1/me/plan-preferences", Oneself(WRITE), json!({})),
        ("GET /api/v1/me/habits", Oneself(READ), none()),
        ("PUT /api/v1/me/habits", Oneself(NO_DEVICE), json!({ "on": true })),
        ("GET /api/v1/me/tickets", Oneself(READ), none()),
        ("POST /api/v1/me/tickets", Oneself(WRITE), ticket()),
        ("PUT /api/v1/me/tickets/{id}", Owner(WRITE), ticket()),
        ("POST /api/v1/me/tickets/{id}/rides", Owner(WRITE), none()),
        ("DELETE /api/v1/me/tickets/{id}", Owner(DELETE), none()),
        ("GET /api/v1/me/ticket-advice?from=2026-01-01&to=2026-01-07", Oneself(READ), none()),
        ("GET /api/v1/ticket-catalogue", Oneself(READ), none()),
        ("POST /api/v1/ticket-operators", Managers(NO_DEVICE), operator()),
        ("PUT /api/v1/ticket-operators/{id}", Holders("manager", 404), operator()),
        ("DELETE /api/v1/ticket-operators/{id}", Holders("manager", 404), none()),
        ("POST /api/v1/ticket-types", Holders("manager", 404), ticket_type()),
        ("PUT /api/v1/ticket-types/{id}", Holders("manager", 404), ticket_type()),
        ("DELETE /api/v1/ticket-types/{id}", Holders("manager", 404), none()),
    ]
}

impl Stage {
    /// `None` for a route that names nothing of a calendar's.
    pub(super) async fn prepare_calendar(&self, template: &str, body: &str) -> Option<(String, String)> {
        let (owner, (collection, action)) = (&self.owner, template.split_once("/{id}")?);
        let create = async |person: &Person, new| person.post("/appointments", new).await["id"].take();
        let settle =
            async || owner.ok(Method::PATCH, "/me", json!({ "home": { "lat": 51.6, "lon": -2.95 } })).await;
        let (mut path, mut body) = (template.replace("{guest_id}", "invited@example.org"), body.to_owned());
        let id = match (collection.rsplit('/').next()?, action) {
            ("appointments", "/reply") => {
                let id = create(&self.member, appointment("Invitation", 2, 51.605)).await;
                self.member
                    .post(
                        &format!("/appointments/{}/guests", id.as_str()?),
                        json!({ "emails": ["owner@example.org"] }),
                    )
                    .await;
                id
            }
            ("appointments", _) => create(owner, appointment("Near", 1, 51.605)).await,
            ("trips", _) => {
                settle().await;
                let mut only = appointment("Only", 3, 51.605);
                let date = only["start"].as_str()?[..10].to_owned();
                only["id"] = json!(uuid::Uuid::max());
                let id = create(owner, only).await;
                let option = owner.get(&format!("/agenda?from={date}&to={date}")).await["trips"][0]["chosen"]
                    ["id"]
                    .take();
                (path, body) = (path.replace("{date}", &date), body.replace("CHOICE", option.as_str()?));
                id
            }
            ("trip-offers", _) => {
                let earlier = owner.get("/appointments?q=far").await["items"].as_array()?.len() as i64;
                create(owner, appointment("Far", 10 + 5 * earlier, 53.0)).await
            }
            ("subscriptions", _) => {
                let url = self.operator.serve(&format!("{}.ics", self.unique()), EMPTY_CALENDAR);
                owner.post("/calendar/subscriptions", json!({ "url": url })).await["id"].take()
            }
            ("edits", _) => {
                create(owner, appointment("Near", 1, 51.605)).await;
                owner.get("/calendar/edits").await["items"][0]["id"].to_string().into()
            }
            ("tickets", _) => owner.post("/me/tickets", ticket()).await["id"].take(),
            _ => return None,
        };
        Some((path.replace("{id}", id.as_str()?), body))
    }
}
