//! Who may use each route. Paths and bodies refer to the owner's things, which are made afresh for each try.

use self::Who::*;
use super::{buses, calendar};
use crate::support::*;

/// A device of the owner's is let in only with the right named, and never where there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Who {
    /// Everyone gets this status.
    Anyone(u16),
    /// Any signed-in person, acting on their own account.
    Oneself(Option<&'static str>),
    /// The owner of the thing in the path. To anyone else, whatever their role, it does not exist.
    Owner(Option<&'static str>),
    /// The party's members.
    Members(Option<&'static str>),
    /// Its leader; another member is refused.
    Leader,
    /// The owner is none, so their devices are refused even with the right.
    Managers(Option<&'static str>),
    Admins,
    /// Whoever has this role gets past the door to this status, on a stage that lacks what the route is about.
    Holders(&'static str, u16),
    /// The same for any signed-in person.
    Everyone(Option<&'static str>, u16),
}

pub const NO_DEVICE: Option<&str> = None;
pub const CREATE: Option<&str> = Some("create");
pub const READ: Option<&str> = Some("read");
pub const WRITE: Option<&str> = Some("write");
pub const DELETE: Option<&str> = Some("delete");

pub fn saved_place() -> Value {
    json!({ "label": "Gym", "place": { "name": "High Street", "lat": 1, "lon": 2 } })
}

pub const SITES: &str = "id,lat,lon,car_lots\nyard,45,7,10";

pub fn concern() -> Value {
    json!({ "title": "Works", "message": "Expect delays.", "trigger": { "kind": "alert", "route_ids": ["R"] } })
}

/// In a body, `UNIQUE` becomes a new number, `PIN` the party's PIN, `MEMBER` its other member, and `OPTION` the
/// sender's own way there.
pub fn routes() -> Vec<(&'static str, Who, Value)> {
    let (none, now) = (|| Value::Null, Utc::now());
    let login = || json!({ "login": "nobody", "password": "x", "code": "x" });
    let link = || json!({ "token": "x", "password": PASSWORD });
    let gpx =
        format!("<gpx><trk><trkseg><trkpt lat='1' lon='2'><time>{now:?}</time></trkpt></trkseg></trk></gpx>");
    // The curve's own generator point will do as a browser's key.
    let key = "BGsX0fLhLEJH-Lzm5WOkQPJ3A32BLeszoPShOUXYmMKWT-NC4v4af5uO5-tKfA-eFivOM1drMV7Oy7ZAaDe_UfU";
    let mut routes = [calendar::routes(), buses::routes()].concat();
    routes.extend([
        ("GET /healthz", Anyone(200), none()),
        ("GET /readyz", Anyone(200), none()),
        ("GET /metrics", Anyone(200), none()),
        ("POST /broker/sign-in", Anyone(404), none()),
        ("POST /broker/topic", Anyone(404), none()),
        ("GET /openapi.json", Anyone(200), none()),
        ("GET /api/v1/config", Anyone(200), none()),
        ("GET /api/v1/ws", Anyone(400), none()),
        (
            "POST /api/v1/accounts",
            Anyone(201),
            json!({ "username": "newUNIQUE", "email": "UNIQUE@example.org", "password": PASSWORD }),
        ),
        ("POST /api/v1/verify", Anyone(410), link()),
        ("POST /api/v1/login", Anyone(401), json!({ "login": "nobodyUNIQUE", "password": "x" })),
        ("POST /api/v1/login/code", Anyone(202), login()),
        ("POST /api/v1/login/code/finish", Anyone(401), login()),
        ("POST /api/v1/password-reset", Anyone(202), login()),
        ("POST /api/v1/password-reset/finish", Anyone(410), link()),
        ("POST /api/v1/login/openid", Anyone(404), json!({ "provider": "none" })),
        ("POST /api/v1/login/openid/finish", Anyone(401), json!({ "flow": "x", "code": "x", "state": "x" })),
        (
            "POST /api/v1/login/openid/sign-up",
            Anyone(401),
            json!({ "ticket": "x", "username": "x", "privacy_consent": true }),
        ),
        ("GET /api/v1/me", Oneself(NO_DEVICE), none()),
        ("PATCH /api/v1/me", Oneself(NO_DEVICE), json!({ "first_name": "UNIQUE" })),
        ("GET /api/v1/me/audit", Oneself(NO_DEVICE), none()),
        ("GET /api/v1/me/export", Oneself(NO_DEVICE), none()),
        ("GET /api/v1/me/sessions", Oneself(NO_DEVICE), none()),
        ("DELETE /api/v1/me/sessions/{id}", Owner(NO_DEVICE), none()),
        ("DELETE /api/v1/me/sessions", Oneself(NO_DEVICE), none()),
        (
            "PUT /api/v1/me/password",
            Oneself(NO_DEVICE),
            json!({ "password": PASSWORD, "new_password": PASSWORD }),
        ),
        ("PATCH /api/v1/me/contact", Oneself(NO_DEVICE), json!({ "password": PASSWORD })),
        ("POST /api/v1/me/verification", Oneself(NO_DEVICE), json!({ "via": "mail" })),
        ("GET /api/v1/me/devices", Oneself(NO_DEVICE), none()),
        ("POST /api/v1/me/devices", Oneself(NO_DEVICE), json!({ "name": "New" })),
        ("PATCH /api/v1/me/devices/{id}", Owner(NO_DEVICE), json!({ "rights": ["delete"] })),
        ("DELETE /api/v1/me/devices/{id}", Owner(NO_DEVICE), none()),
        ("GET /api/v1/me/beacons", Oneself(READ), none()),
        ("GET /api/v1/me/beacons/heard", Oneself(READ), none()),
        (
            "POST /api/v1/me/beacons",
            Oneself(WRITE),
            json!({ "namespace": "00000000000000UNIQUE", "instance": "000000000000" }),
        ),
        ("PATCH /api/v1/me/beacons/{id}", Owner(WRITE), json!({ "name": "Renamed" })),
        ("DELETE /api/v1/me/beacons/{id}", Owner(DELETE), none()),
        ("POST /api/v1/pings", Oneself(CREATE), json!([])),
        ("POST /api/v1/me/locations", Oneself(CREATE), json!([fix(1.0, 2.0, now)])),
        ("POST /api/v1/me/locations/import", Oneself(CREATE), json!(gpx)),
        (
            "POST /owntracks",
            Oneself(CREATE),
            json!({ "_type": "location", "lat": 1, "lon": 2, "tst": now.timestamp() }),
        ),
        ("GET /osmand?lat=1&lon=2", Oneself(CREATE), none()),
        ("POST /osmand?lat=1&lon=2", Oneself(CREATE), none()),
        ("GET /api/v1/me/locations", Oneself(READ), none()),
        ("GET /api/v1/me/locations/export?format=csv", Oneself(READ), none()),
        ("DELETE /api/v1/me/locations", Oneself(DELETE), none()),
        ("GET /api/v1/me/stats", Oneself(READ), none()),
        ("GET /api/v1/me/track", Oneself(READ), none()),
        ("GET /api/v1/me/notices", Oneself(READ), none()),
        ("POST /api/v1/me/notices/read", Oneself(WRITE), json!({})),
        ("GET /api/v1/me/notice-settings", Oneself(NO_DEVICE), none()),
        (
            "PATCH /api/v1/me/notice-settings",
            Oneself(NO_DEVICE),
            json!([{ "kind": "party_joined", "sms": true }]),
        ),
        (
            "PUT /api/v1/me/push",
            Oneself(NO_DEVICE),
            json!({ "endpoint": "PUSH/x", "keys": { "p256dh": key, "auth": "AAAAAAAAAAAAAAAAAAAAAA" } }),
        ),
        ("DELETE /api/v1/me/push", Oneself(NO_DEVICE), none()),
        ("GET /api/v1/parties", Oneself(READ), none()),
        (
            "POST /api/v1/parties",
            Oneself(WRITE),
            json!({ "name": "New", "destination": { "lat": 1, "lon": 2 }, "arrive_by": now }),
        ),
        ("POST /api/v1/parties/join", Oneself(WRITE), json!({ "pin": "PIN" })),
        ("GET /api/v1/parties/{id}", Members(READ), none()),
        ("POST /api/v1/parties/{id}/leave", Members(WRITE), none()),
        ("PUT /api/v1/parties/{id}/sharing", Members(WRITE), json!({ "paused": true })),
        ("POST /api/v1/parties/{id}/arrive", Members(WRITE), none()),
        (
            "POST /api/v1/parties/{id}/map-pins",
            Members(WRITE),
            json!({ "lat": 1, "lon": 2, "label": "Here" }),
        ),
        (
            "POST /api/v1/parties/{id}/invitations",
            Members(NO_DEVICE),
            json!({ "email": "guest@example.org" }),
        ),
        ("DELETE /api/v1/parties/{id}/map-pins/{pin_id}", Leader, none()),
        ("PATCH /api/v1/parties/{id}", Leader, json!({ "name": "Renamed" })),
        ("POST /api/v1/parties/{id}/pin", Leader, none()),
        ("POST /api/v1/parties/{id}/leader", Leader, json!({ "user_id": "MEMBER" })),
        ("DELETE /api/v1/parties/{id}/members/{user_id}", Leader, none()),
        ("POST /api/v1/parties/{id}/complete", Leader, none()),
        ("POST /api/v1/parties/{id}/cancel", Leader, none()),
        (
            "POST /api/v1/journeys/search",
            Oneself(READ),
            json!({ "from": { "stop_id": "A" }, "to": { "stop_id": "B" } }),
        ),
        ("GET /api/v1/stops/{id}/departures", Oneself(READ), none()),
        ("GET /api/v1/places?q=market", Oneself(READ), none()),
        ("GET /api/v1/stops?lat=45&lon=7", Oneself(READ), none()),
        ("GET /api/v1/routes", Oneself(READ), none()),
        ("GET /api/v1/weather?lat=45&lon=7", Oneself(READ), none()),
        ("GET /api/v1/shared-vehicles?lat=45&lon=7", Oneself(READ), none()),
        ("GET /api/v1/bus-arrivals/{code}", Oneself(READ), none()),
        ("GET /api/v1/concerns", Oneself(READ), none()),
        ("PUT /api/v1/me/concerns", Oneself(WRITE), json!({ "id": "rain", "on": false })),
        ("POST /api/v1/concerns", Managers(NO_DEVICE), concern()),
        ("PUT /api/v1/concerns/{id}", Managers(NO_DEVICE), concern()),
        ("DELETE /api/v1/concerns/{id}", Managers(NO_DEVICE), none()),
        ("GET /api/v1/car-parks?lat=45&lon=7", Oneself(READ), none()),
        ("GET /api/v1/car-parks/{id}", Oneself(READ), none()),
        ("GET /api/v1/car-park-sites", Managers(NO_DEVICE), none()),
        ("POST /api/v1/car-parks/import", Managers(NO_DEVICE), json!(SITES)),
        ("DELETE /api/v1/car-parks/{id}", Managers(NO_DEVICE), none()),
        ("POST /api/v1/car-parks/{id}/availability", Managers(CREATE), json!({ "available": 3 })),
        ("GET /api/v1/me/parking", Oneself(READ), none()),
        ("PUT /api/v1/me/parking", Oneself(WRITE), json!({ "vehicle": "car" })),
        ("PUT /api/v1/me/parking/favourites/{id}", Oneself(WRITE), none()),
        ("DELETE /api/v1/me/parking/favourites/{id}", Oneself(DELETE), none()),
        ("GET /api/v1/admin/feeds", Admins, none()),
        ("GET /api/v1/tiles/{z}/{x}/{y}", Anyone(404), none()),
        ("GET /api/v1/me/travel", Oneself(READ), none()),
        ("PUT /api/v1/me/travel/means", Oneself(WRITE), json!({ "modes": ["bike"] })),
        ("POST /api/v1/me/places", Oneself(WRITE), saved_place()),
        ("PUT /api/v1/me/places/{id}", Owner(WRITE), saved_place()),
        ("DELETE /api/v1/me/places/{id}", Owner(DELETE), none()),
        ("POST /api/v1/me/recent-journeys", Oneself(WRITE), json!({ "to": saved_place()["place"] })),
        ("DELETE /api/v1/me/recent-journeys", Oneself(DELETE), none()),
        ("POST /api/v1/me/journey", Oneself(WRITE), json!({ "option": "OPTION" })),
        ("GET /api/v1/me/journey", Oneself(READ), none()),
        ("GET /api/v1/me/journey/alternatives", Oneself(READ), none()),
        ("POST /api/v1/me/journey/link", Oneself(NO_DEVICE), json!({})),
        ("DELETE /api/v1/me/journey/link", Oneself(NO_DEVICE), none()),
        ("DELETE /api/v1/me/journey", Oneself(WRITE), none()),
        ("GET /api/v1/shared-journey", Anyone(410), none()),
        ("GET /api/v1/parties/{id}/trip", Members(READ), none()),
        ("GET /api/v1/parties/{id}/trip/options", Members(READ), none()),
        ("PUT /api/v1/parties/{id}/trip", Members(WRITE), json!({ "option": "OPTION" })),
        ("PUT /api/v1/parties/{id}/trip/means", Members(WRITE), json!({ "modes": [] })),
        ("GET /api/v1/parties/{id}/meeting-points", Members(READ), none()),
        ("GET /api/v1/reports", Oneself(NO_DEVICE), none()),
        ("POST /api/v1/reports", Oneself(NO_DEVICE), json!({ "text": "Broken" })),
        ("GET /api/v1/admin/reports", Admins, none()),
        ("PATCH /api/v1/admin/reports/{id}", Admins, json!({ "status": "resolved" })),
        ("GET /api/v1/admin/users", Admins, none()),
        ("PUT /api/v1/admin/users/{id}/roles", Admins, json!({ "roles": [] })),
        ("GET /api/v1/admin/audit", Admins, none()),
        // These two end the sign-ins that the others use.
        ("POST /api/v1/logout", Oneself(NO_DEVICE), none()),
        ("DELETE /api/v1/me", Oneself(NO_DEVICE), json!({ "password": PASSWORD })),
    ]);
    routes
}
