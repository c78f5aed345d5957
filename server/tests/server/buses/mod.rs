//! Bus operations, on the campus loop of the demo's town unless a test says otherwise.

mod drivers;
mod riders;
mod schedules;
mod small_line;
mod vehicles;

use waymeet_domain::Point;

use crate::support::*;

struct Campus {
    node: Node,
    manager: Person,
    /// In order, with the first again at the end.
    stops: Vec<Value>,
}

fn point_of(stop: &Value) -> Point {
    serde_json::from_value(stop.clone()).unwrap()
}

fn id_of(thing: &Value) -> &str {
    thing["id"].as_str().unwrap()
}

impl Campus {
    async fn new() -> Self {
        let node = Node::in_town(&[]);
        let manager = node.person("manager").await;
        node.grant("manager", "manager");
        let stops = manager.get("/bus/routes/C").await["directions"][0]["stops"].as_array().unwrap().clone();
        Self { node, manager, stops }
    }

    async fn driver(&self, name: &str) -> Person {
        let driver = self.node.person(name).await;
        self.node.grant(name, "driver");
        driver
    }

    fn request_at(&self, stop: usize) -> Value {
        json!({ "route_id": "C", "stop_id": self.stops[stop]["id"], "location": point_of(&self.stops[stop]) })
    }

    /// Reports the vehicle at each of these stops, a minute apart, and at the last one `ago_s` seconds ago.
    async fn drive(&self, vehicle_id: &str, stops: std::ops::RangeInclusive<usize>, ago_s: i64) {
        let (last, now) = (*stops.end(), self.node.now().await);
        let report = |stop: usize| {
            let (Point { lat, lon }, at) =
                (point_of(&self.stops[stop]), now - TimeDelta::seconds(ago_s + 60 * (last - stop) as i64));
            json!({ "vehicle_id": vehicle_id, "route_id": "C", "lat": lat, "lon": lon, "at": at })
        };
        self.manager.post("/bus/positions", stops.map(report).collect()).await;
    }

    fn shift(&self, driver: &Person, vehicle_id: &str, start: Time, hours: i64) -> Value {
        let (end, place) = (start + TimeDelta::hours(hours), &self.stops[0]);
        json!({ "start": start, "end": end, "route_id": "C", "vehicle_id": vehicle_id, "place": place, "driver_id": driver.id })
    }
}

const TODAY: &str = "from=2026-03-04T10:00:00Z&to=2026-03-04T12:00:00Z";
