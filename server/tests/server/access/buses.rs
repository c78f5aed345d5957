//! Who may use the routes of bus operations.

use super::{
    Stage,
    table::{CREATE, NO_DEVICE, READ, WRITE, Who, Who::*},
};
use crate::support::*;

pub fn routes() -> Vec<(&'static str, Who, Value)> {
    let (none, now, later) = (|| Value::Null, Utc::now(), Utc::now() + TimeDelta::hours(3));
    let (managers, missing) = (Managers(NO_DEVICE), Holders("manager", 404));
    let titled = || json!({ "title": "Works", "name": "Fair", "start": now, "end": later });
    let place = json!({ "name": "Depot", "lat": 1, "lon": 2 });
    let shift =
        || json!({ "start": now, "end": later, "route_id": "R", "vehicle_id": "UNIQUE", "place": place });
    vec![
        ("GET /gtfs-rt/vehicle-positions", Anyone(200), none()),
        ("GET /gtfs-rt/trip-updates", Anyone(200), none()),
        ("GET /gtfs-rt/alerts", Anyone(200), none()),
        ("GET /api/v1/bus/routes", Oneself(READ), none()),
        ("GET /api/v1/bus/routes/{id}", Oneself(READ), none()),
        ("GET /api/v1/bus/stops/{id}", Oneself(READ), none()),
        ("GET /api/v1/bus/stops/{id}/routes/{route_id}/destinations", Oneself(READ), none()),
        ("GET /api/v1/me/bus", Oneself(READ), none()),
        ("PUT /api/v1/me/bus/routes/{id}", Oneself(WRITE), none()),
        ("DELETE /api/v1/me/bus/routes/{id}", Oneself(WRITE), none()),
        (
            "POST /api/v1/bus/requests",
            Everyone(WRITE, 422),
            json!({ "route_id": "R", "stop_id": "A", "location": place }),
        ),
        ("POST /api/v1/bus/requests/{id}/boarding", Owner(WRITE), json!({ "on_board": true })),
        ("DELETE /api/v1/bus/requests/{id}", Owner(WRITE), none()),
        ("POST /api/v1/bus/feedback", Oneself(WRITE), json!({ "kind": "comment", "text": "Cold" })),
        ("POST /api/v1/bus/feedback/{id}/acknowledge", missing, none()),
        ("GET /api/v1/bus/dashboard", managers, none()),
        ("GET /api/v1/bus/demand", managers, none()),
        ("GET /api/v1/bus/demand/charts?from=2026-01-01T00:00:00Z&to=2026-01-02T00:00:00Z", managers, none()),
        ("GET /api/v1/bus/demand/export?from=2026-01-01T00:00:00Z&to=2026-01-02T00:00:00Z", managers, none()),
        (
            "GET /api/v1/bus/arrivals/export?from=2026-01-01T00:00:00Z&to=2026-01-02T00:00:00Z",
            managers,
            none(),
        ),
        ("GET /api/v1/bus/replay?from=2026-01-01T00:00:00Z&to=2026-01-02T00:00:00Z", managers, none()),
        ("GET /api/v1/bus/depot", managers, none()),
        ("PUT /api/v1/bus/depot", managers, json!({ "default_capacity": 30 })),
        ("PUT /api/v1/bus/vehicles/{id}", managers, titled()),
        ("DELETE /api/v1/bus/vehicles/{id}", managers, none()),
        ("POST /api/v1/bus/positions", Managers(CREATE), json!([])),
        (
            "POST /api/v1/bus/dispatches",
            Holders("manager", 422),
            json!({ "route_id": "R", "stop_id": "none" }),
        ),
        ("DELETE /api/v1/bus/dispatches/{id}", managers, none()),
        (
            "POST /api/v1/bus/announcements",
            managers,
            json!({ "title": "Works", "start": later, "end": later + TimeDelta::hours(1) }),
        ),
        ("PUT /api/v1/bus/announcements/{id}", missing, titled()),
        ("DELETE /api/v1/bus/announcements/{id}", missing, none()),
        ("GET /api/v1/bus/plans", managers, none()),
        (
            "POST /api/v1/bus/plans",
            Holders("manager", 422),
            json!({ "kind": "class", "route_ids": ["none"] }),
        ),
        ("GET /api/v1/bus/plans/{id}", missing, none()),
        ("PATCH /api/v1/bus/plans/{id}", missing, json!({ "route_id": "R", "start_s": 0, "buses": 1 })),
        ("POST /api/v1/bus/plans/{id}/copy", missing, none()),
        (
            "POST /api/v1/bus/plans/{id}/publish",
            missing,
            json!({ "first_day": later.date_naive(), "last_day": later.date_naive() }),
        ),
        ("DELETE /api/v1/bus/plans/{id}", managers, none()),
        ("PUT /api/v1/bus/special-days/{date}", managers, json!({ "kind": "holiday", "name": "Fair" })),
        ("DELETE /api/v1/bus/special-days/{date}", managers, none()),
        ("GET /api/v1/bus/gtfs", Holders("manager", 409), none()),
        ("GET /api/v1/bus/staff?from=2026-01-01T00:00:00Z&to=2026-01-02T00:00:00Z", managers, none()),
        ("POST /api/v1/bus/shifts", managers, shift()),
        ("PUT /api/v1/bus/shifts/{id}", missing, shift()),
        ("DELETE /api/v1/bus/shifts/{id}", managers, none()),
        ("PUT /api/v1/bus/shifts/{id}/driver", missing, json!({})),
        ("POST /api/v1/bus/shifts/{id}/handover", missing, json!({})),
        ("DELETE /api/v1/bus/shifts/{id}/problem", managers, none()),
        ("POST /api/v1/bus/messages", managers, json!({ "text": "Hello" })),
        ("POST /api/v1/bus/events", managers, titled()),
        ("PUT /api/v1/bus/events/{id}", missing, titled()),
        ("DELETE /api/v1/bus/events/{id}", managers, none()),
        ("GET /api/v1/bus/payroll?from=2026-01-01&to=2026-01-31", managers, none()),
        ("GET /api/v1/bus/payroll/export?from=2026-01-01&to=2026-01-31", managers, none()),
        ("GET /api/v1/me/driving", Holders("driver", 200), none()),
        ("POST /api/v1/me/shifts/{id}/start", Holders("driver", 404), none()),
        ("POST /api/v1/me/shifts/{id}/finish", Holders("driver", 404), none()),
        ("POST /api/v1/me/shifts/{id}/problem", Holders("driver", 404), json!({ "kind": "breakdown" })),
        ("POST /api/v1/me/driver-messages/{id}/acknowledge", Holders("driver", 404), none()),
        ("PUT /api/v1/bus/events/{id}/offer", Holders("driver", 404), titled()),
        ("DELETE /api/v1/bus/events/{id}/offer", Holders("driver", 200), none()),
    ]
}

impl Stage {
    /// Anything but a stop, a route or the owner's request is an id that nothing has.
    pub(super) async fn bus_path(&self, template: &str) -> String {
        let id = match template.split_once("/{id}").and_then(|(collection, _)| collection.rsplit('/').next())
        {
            Some("routes") => "R".into(),
            Some("stops") => "A".into(),
            Some("requests") => {
                let stop = self.owner.get("/bus/stops/A").await["stop"].take();
                self.owner
                    .call(
                        Method::POST,
                        "/bus/requests",
                        json!({ "route_id": "R", "stop_id": "A", "location": stop }),
                    )
                    .await;
                self.owner.get("/me/bus").await["request"]["id"].as_str().unwrap().to_owned()
            }
            _ => uuid::Uuid::nil().to_string(),
        };
        let tomorrow = (Utc::now() + TimeDelta::days(1)).date_naive().to_string();
        template.replace("{id}", &id).replace("{route_id}", "R").replace("{date}", &tomorrow)
    }
}
