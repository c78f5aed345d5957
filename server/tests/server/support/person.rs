use super::*;

pub const PASSWORD: &str = "Correct-horse-1";

#[derive(Clone)]
pub struct Person {
    pub api: Api,
    pub id: String,
}

pub struct Party {
    pub path: String,
    pub channel: String,
    pub pin: Value,
}

impl From<Value> for Party {
    fn from(party: Value) -> Self {
        let id = party["id"].as_str().unwrap();
        Self { path: format!("/parties/{id}"), channel: format!("party:{id}"), pin: party["pin"].clone() }
    }
}

impl Party {
    pub fn at(&self, action: &str) -> String {
        format!("{}/{action}", self.path)
    }
}

impl Node {
    pub async fn person(&self, name: &str) -> Person {
        let (api, id) = self.api.sign_up(name, &format!("{name}@example.org"), PASSWORD).await.unwrap();
        Person { api, id }
    }

    /// Ada leads a party that Ben is in.
    pub async fn party_of_two(&self) -> (Person, Person, Party) {
        let (ada, ben) = tokio::join!(self.person("ada"), self.person("ben"));
        let party = ada.create_party(Utc::now() + TimeDelta::hours(1)).await;
        ben.join(&party).await;
        (ada, ben, party)
    }
}

impl Person {
    /// The same sign-in, at another node.
    pub fn on(&self, node: &Node) -> Self {
        Self { api: node.api.with_token(self.api.token().unwrap()), id: self.id.clone() }
    }

    pub async fn call(&self, method: Method, path: &str, body: Value) -> Reply {
        self.api.call(method, path, body).await.unwrap()
    }

    pub async fn ok(&self, method: Method, path: &str, body: Value) -> Value {
        self.call(method, path, body).await.success().unwrap()
    }

    pub async fn get(&self, path: &str) -> Value {
        self.api.get(path).await.unwrap()
    }

    pub async fn post(&self, path: &str, body: Value) -> Value {
        self.api.post(path, body).await.unwrap()
    }

    pub async fn post_once(&self, key: &str, path: &str, body: &Value) -> Reply {
        Reply::to(self.api.request(Method::POST, path).header("Idempotency-Key", key).json(body))
            .await
            .unwrap()
    }

    pub async fn import(&self, file: impl Into<Vec<u8>>) -> Reply {
        Reply::to(self.api.request(Method::POST, "/me/locations/import").body(file.into())).await.unwrap()
    }

    pub async fn create_party(&self, arrive_by: Time) -> Party {
        let new = json!({ "name": "Quiz night", "destination": { "lat": 51.612345, "lon": -2.954321 }, "arrive_by": arrive_by });
        self.post("/parties", new).await.into()
    }

    pub async fn join(&self, party: &Party) {
        self.post("/parties/join", json!({ "pin": party.pin })).await;
    }

    pub async fn pause(&self, party: &Party, paused: bool) {
        self.ok(Method::PUT, &party.at("sharing"), json!({ "paused": paused })).await;
    }

    /// How this person sees another member.
    pub async fn member(&self, party: &Party, other: &Self) -> Value {
        let shown = self.get(&party.path).await;
        shown["members"]
            .as_array()
            .unwrap()
            .iter()
            .find(|member| member["user_id"] == other.id)
            .cloned()
            .unwrap()
    }

    pub async fn be_at(&self, lat: f64) {
        self.post("/me/locations", json!([fix(lat, -3.0, Utc::now())])).await;
    }

    pub async fn register_beacon(&self, minor: u16) -> Value {
        self.post("/me/beacons", json!({ "uuid": BEACON_UUID, "major": 1, "minor": minor })).await
    }

    /// Gives the socket and the snapshot.
    pub async fn watch(&self, channel: &str) -> (Socket, Value) {
        let mut socket = self.api.socket().await.unwrap();
        let snapshot = socket.subscribe(channel).await.unwrap();
        (socket, snapshot)
    }

    /// Every fix, through all the pages.
    pub async fn fixes(&self) -> Vec<Value> {
        let (mut fixes, mut path) = (Vec::new(), "/me/locations".to_owned());
        loop {
            let page = self.get(&path).await;
            fixes.extend(page["items"].as_array().unwrap().iter().cloned());
            let Some(next) = page["next"].as_str() else { return fixes };
            path = format!("/me/locations?after={next}");
        }
    }

    pub async fn all_stats(&self) -> Value {
        self.get("/me/stats?from=1970-01-01T00:00:00Z").await
    }
}
