//! Every route and channel, tried as a stranger, as other people in each role, and as devices with each right.

mod buses;
mod calendar;
mod table;

use std::{cell::Cell, collections::BTreeSet};

use self::table::{Who, routes};
use crate::support::*;

const RIGHTS: [&str; 4] = ["create", "read", "write", "delete"];

enum Actor {
    Stranger,
    /// A rider who owns nothing in the path, or a driver, manager or admin.
    Other(&'static str, Person),
    Member(Person),
    Owner(Person),
    /// The owner's, with these rights.
    Device(Vec<&'static str>, Device),
}

impl Actor {
    fn name(&self) -> String {
        match self {
            Self::Stranger => "a stranger".into(),
            Self::Other(role, _) => format!("another {role}"),
            Self::Member(_) => "a member".into(),
            Self::Owner(_) => "the owner".into(),
            Self::Device(rights, _) => format!("a device with {rights:?}"),
        }
    }

    /// `None` for success.
    fn expects(&self, who: Who) -> Option<u16> {
        let unless = |allowed: bool, status| (!allowed).then_some(status);
        match (who, self) {
            (Who::Anyone(status), _) => Some(status),
            (_, Self::Stranger) => Some(401),
            (Who::Managers(_), _) => unless(matches!(self, Self::Other("manager", _)), 403),
            (Who::Holders(role, status), _) => {
                Some(if matches!(self, Self::Other(own, _) if *own == role) { status } else { 403 })
            }
            (Who::Everyone(right, status), _) => self.expects(Who::Oneself(right)).or(Some(status)),
            (_, Self::Device(rights, _)) => {
                let has = |right| rights.contains(&right) && (right != "write" || rights.contains(&"read"));
                unless(device_right(who).is_some_and(has), 403)
            }
            (Who::Admins, _) => unless(matches!(self, Self::Other("admin", _)), 403),
            (Who::Oneself(_), _) | (_, Self::Owner(_)) | (Who::Members(_), Self::Member(_)) => None,
            (Who::Leader, Self::Member(_)) => Some(403),
            _ => Some(404),
        }
    }
}

fn device_right(who: Who) -> Option<&'static str> {
    match who {
        Who::Oneself(right)
        | Who::Owner(right)
        | Who::Members(right)
        | Who::Managers(right)
        | Who::Everyone(right, _) => right,
        Who::Leader => Some("write"),
        Who::Anyone(_) | Who::Admins | Who::Holders(..) => None,
    }
}

struct Stage {
    node: Node,
    push: waymeet_standins::PushService,
    owner: Person,
    member: Person,
    actors: Vec<Actor>,
    counter: Cell<u32>,
    _feed: tempfile::TempDir,
    operator: Replay,
}

impl Stage {
    async fn new(database: &Database) -> Self {
        let push = waymeet_standins::PushService::start().await;
        let feed = tempfile::TempDir::new().unwrap();
        crate::journeys::write_feed(feed.path(), "08:30:00");
        let operator = Replay::start().await;
        let buses = json!({ "kind": "lta", "url": operator.url("lta"), "key": Replay::KEY, "parts": ["bus-arrivals"] });
        let (gtfs, config) = (feed.path().to_str().unwrap(), configure_feeds(feed.path(), &[buses]));
        let node = database.node_with(&[
            "--push-origin",
            &push.origin(),
            "--gtfs",
            gtfs,
            "--config",
            &config,
            "--calendar-origin",
            &operator.url(""),
        ]);
        let verified = async |name: &str| {
            let person = node.person(name).await;
            node.verify(&node.filed_mail(&format!("{name}@example.org")).await.text).await;
            person
        };
        let (owner, member) = (verified("owner").await, verified("member").await);
        let mut actors = vec![Actor::Stranger];
        let all_but = RIGHTS.map(|without| RIGHTS.into_iter().filter(|right| *right != without).collect());
        for rights in
            all_but.into_iter().chain(RIGHTS.map(|right| vec![right])).chain([vec![], RIGHTS.into()])
        {
            let device = owner.device_like(json!({ "name": "Actor", "rights": rights })).await;
            actors.push(Actor::Device(rights, device));
        }
        for role in ["rider", "driver", "manager", "admin"] {
            actors.push(Actor::Other(role, verified(role).await));
            if role != "rider" {
                database.run(&["grant", role, role]);
            }
        }
        actors.extend([Actor::Member(member.clone()), Actor::Owner(owner.clone())]);
        Self { node, push, owner, member, actors, counter: Cell::new(100_000), _feed: feed, operator }
    }

    fn unique(&self) -> String {
        self.counter.replace(self.counter.get() + 1).to_string()
    }

    fn manager(&self) -> &Person {
        let mut others = self.actors.iter();
        others
            .find_map(|actor| if let Actor::Other("manager", person) = actor { Some(person) } else { None })
            .unwrap()
    }

    async fn party(&self) -> Party {
        for person in [&self.owner, &self.member] {
            for old in person.get("/parties").await["items"].as_array().unwrap() {
                person.post(&format!("/parties/{}/leave", old["id"].as_str().unwrap()), Value::Null).await;
            }
        }
        let party = self.owner.create_party(Utc::now()).await;
        self.member.join(&party).await;
        party
    }

    /// Makes whatever the route is about, and gives its real path and body.
    async fn prepare(&self, template: &str, body: &Value) -> (String, String) {
        let (owner, id_of) = (&self.owner, |thing: &Value| thing["id"].as_str().unwrap().to_owned());
        let mut path = template.replace("{user_id}", &self.member.id).replace("{code}", "12345");
        let mut body = body
            .as_str()
            .map_or(body.to_string(), str::to_owned)
            .replace("MEMBER", &self.member.id)
            .replace("PUSH", &self.push.origin());
        if let Some(prepared) = self.prepare_calendar(template, &body).await {
            return prepared;
        }
        if template.contains("/bus/")
            || template.contains("/shifts/")
            || template.contains("/ticket-")
            || template.contains("/driver-")
        {
            return (self.bus_path(template).await, body);
        }
        let id = match template
            .split_once("/{id}")
            .map(|(collection, _)| collection.rsplit('/').next().unwrap())
        {
            Some("devices") => id_of(&owner.post("/me/devices", json!({ "name": "Target" })).await),
            Some("beacons") => id_of(&owner.register_beacon(self.unique()[2..].parse().unwrap()).await),
            Some("reports") => id_of(&owner.post("/reports", json!({ "text": "Target" })).await),
            Some("places") => id_of(&owner.post("/me/places", table::saved_place()).await),
            Some("concerns") => id_of(&self.manager().post("/concerns", table::concern()).await),
            Some("car-parks" | "favourites") => {
                self.manager().import_sites("", table::SITES).await.success().unwrap();
                "site:yard".into()
            }
            Some("stops") => "A".into(),
            Some("users") => owner.id.clone(),
            Some("sessions") => {
                self.node.login("owner", PASSWORD).await;
                id_of(&owner.get("/me/sessions").await["items"][0])
            }
            _ if template.contains("/parties/") => {
                let party = self.party().await;
                let shown =
                    owner.post(&party.at("map-pins"), json!({ "lat": 1, "lon": 2, "label": "Target" })).await;
                (path, body) = (
                    path.replace("{pin_id}", &id_of(&shown["map_pins"][0])),
                    body.replace("PIN", party.pin.as_str().unwrap()),
                );
                id_of(&shown)
            }
            _ => String::new(),
        };
        (path.replace("{id}", &id), body)
    }

    /// A way from the person's home to where the party is going.
    async fn option_for(&self, actor: &Actor) -> String {
        let person = match actor {
            Actor::Other(_, person) | Actor::Member(person) => person,
            _ => &self.owner,
        };
        let (home, destination) =
            (json!({ "lat": 51.6, "lon": -2.95 }), json!({ "lat": 51.612345, "lon": -2.954321 }));
        person.ok(Method::PATCH, "/me", json!({ "home": home })).await;
        person.ok(Method::DELETE, "/me/locations", Value::Null).await;
        let found = person
            .post("/journeys/search", json!({ "from": home, "to": destination, "modes": ["walk"] }))
            .await;
        found["itineraries"][0]["option"].as_str().unwrap().to_owned()
    }

    async fn send(&self, actor: &Actor, method: &str, (path, body): &(String, String)) -> Reply {
        let request = self.node.api.raw(method.parse().unwrap(), path);
        let body = &if body.contains("OPTION") {
            body.replace("OPTION", &self.option_for(actor).await)
        } else {
            body.clone()
        };
        let request =
            if body == "null" { request } else { request.body(body.replace("UNIQUE", &self.unique())) };
        let request = match actor {
            Actor::Stranger => request,
            Actor::Device(_, device) => request.basic_auth(&device.username, Some(&device.password)),
            Actor::Other(_, person) | Actor::Member(person) | Actor::Owner(person) => {
                request.bearer_auth(person.api.token().unwrap())
            }
        };
        Reply::to(request).await.unwrap()
    }

    async fn sign_everyone_in_again(&mut self) {
        for actor in &mut self.actors {
            let (name, person) = match actor {
                Actor::Other(name, person) => (*name, person),
                Actor::Member(person) => ("member", person),
                Actor::Owner(person) => ("owner", person),
                Actor::Stranger | Actor::Device(..) => continue,
            };
            *person = self.node.signed_in(&self.node.login(name, PASSWORD).await.body);
        }
    }
}

#[tokio::test]
async fn every_documented_route_lets_in_exactly_whom_the_table_says() {
    let database = Database::new();
    let mut stage = Stage::new(&database).await;
    let document = stage.node.fetch("/openapi.json").await.body;
    let paths = document["paths"].as_object().unwrap().iter();
    let documented: BTreeSet<_> = paths
        .flat_map(|(path, item)| {
            item.as_object().unwrap().keys().map(move |method| format!("{} {path}", method.to_uppercase()))
        })
        .collect();
    let without_query = |route: &str| route.split('?').next().unwrap().to_owned();
    assert_eq!(routes().iter().map(|(route, ..)| without_query(route)).collect::<BTreeSet<_>>(), documented);

    for (route, who, body) in routes() {
        let (method, template) = route.split_once(' ').unwrap();
        let security = document["paths"][without_query(template)][method.to_lowercase()]["security"]
            .as_array()
            .cloned()
            .unwrap_or_default();
        assert_eq!(
            security.iter().find_map(|scheme| scheme["device"][0].as_str()),
            device_right(who),
            "{route} documents another right"
        );

        let mut prepared = stage.prepare(template, &body).await;
        let mut answers = Vec::new();
        for actor in &stage.actors {
            let reply = stage.send(actor, method, &prepared).await;
            let as_expected = actor
                .expects(who)
                .map_or((200..300).contains(&reply.status), |status| reply.status == status);
            assert!(as_expected, "{route} as {}: {} {}", actor.name(), reply.status, reply.body);
            if actor.expects(who).is_none()
                && method != "GET"
                && (template.contains('{') || template.contains("/parties"))
            {
                prepared = stage.prepare(template, &body).await;
            }
            answers.push((actor, reply.body.to_string()));
        }
        // What another person reads about themselves never shows the owner.
        let about_others = answers
            .iter()
            .filter(|(actor, _)| matches!((actor, who, method), (Actor::Other(..), Who::Oneself(_), "GET")));
        about_others.for_each(|(actor, text)| {
            assert!(!text.contains(&stage.owner.id), "{route} as {}", actor.name())
        });
        if route.ends_with("/logout") {
            stage.sign_everyone_in_again().await;
        }
    }
}

#[tokio::test]
async fn every_channel_lets_in_exactly_its_owner_or_members() {
    let database = Database::new();
    let stage = Stage::new(&database).await;
    let party = stage.party().await;
    let manual = include_str!("../../../../docs/websocket.md");
    let documented: Vec<_> =
        manual.lines().filter_map(|line| line.strip_prefix("**`")?.split('`').next()).collect();
    let channels = [
        ("party:ID", party.channel.as_str(), Who::Members(Some("read"))),
        ("me", "me", Who::Oneself(Some("read"))),
        ("stop:ID", "stop:A", Who::Oneself(None)),
        ("car-parks:LAT,LON", "car-parks:45,7", Who::Oneself(None)),
        ("buses:ID", "buses:A", Who::Oneself(None)),
        ("route:ID", "route:R", Who::Oneself(None)),
        ("dispatch", "dispatch", Who::Managers(None)),
    ];
    assert_eq!(documented, channels.map(|(name, ..)| name));

    for ((_, channel, who), actor) in
        channels.into_iter().flat_map(|channel| stage.actors.iter().map(move |actor| (channel, actor)))
    {
        let snapshot = match actor {
            Actor::Stranger => {
                Socket::open(stage.node.api.origin()).await.unwrap().subscribe(channel).await.ok()
            }
            Actor::Other(_, person) | Actor::Member(person) | Actor::Owner(person) => {
                person.api.socket().await.unwrap().subscribe(channel).await.ok()
            }
            Actor::Device(_, device) => {
                assert!(stage.node.api.with_token(&device.password).socket().await.is_err());
                let mut mqtt = device.connect(stage.node.mqtt_port).await;
                match mqtt.subscribe(&format!("{}/out/{channel}", device.topic)).await {
                    // The filter is the device's own, but nothing comes of it: the first message is a later filter's.
                    true if device_right(who).is_none() => {
                        assert!(mqtt.subscribe(&format!("{}/out/me", device.topic)).await);
                        Some(mqtt.next_where(|_, _| true).await.1).filter(|first| first["channel"] != "me")
                    }
                    true => Some(mqtt.next_where(|_, _| true).await.1),
                    false => None,
                }
            }
        };
        assert_eq!(snapshot.is_some(), actor.expects(who).is_none(), "{channel} as {}", actor.name());
        let shows_owner = snapshot.is_some_and(|snapshot| snapshot.to_string().contains(&stage.owner.id));
        assert!(!(shows_owner && matches!(actor, Actor::Other(..))), "{channel} as {}", actor.name());
    }
}

#[tokio::test]
async fn taking_a_right_away_cuts_the_device_off_at_once() {
    let node = Node::start();
    let (ada, ben, _) = node.party_of_two().await;
    let phone = ada.device().await;
    let mut mqtt = phone.connect(node.mqtt_port).await;
    assert!(mqtt.subscribe(&format!("{}/out/#", phone.topic)).await);
    ada.ok(Method::PATCH, &phone.path, json!({ "rights": ["create"] })).await;
    mqtt.closed().await;

    ben.be_at(51.5).await;
    assert_eq!(phone.post(&node, "/owntracks", "").await.body, json!([]));
    let mut mqtt = phone.connect(node.mqtt_port).await;
    assert!(mqtt.subscribe("owntracks/+/+").await);
    ben.be_at(51.6).await;
    mqtt.publish(&format!("{}/location", phone.topic), fix(1.0, 2.0, Utc::now())).await;
    ada.ok(Method::PATCH, &phone.path, json!({ "rights": [] })).await;
    assert_eq!(soon(mqtt.messages.recv()).await, None);

    phone
        .connect(node.mqtt_port)
        .await
        .publish(&format!("{}/location", phone.topic), fix(1.0, 2.0, Utc::now()))
        .await;
    assert_eq!(ada.fixes().await.len(), 1);
}
