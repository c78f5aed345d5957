//! The demo: a generated town, and simulated people and a beacon acting only through the public API.

mod beacon;
mod history;
mod party;
mod route;
mod services;

use std::net::SocketAddr;

use anyhow::{Context, ensure};
use serde_json::json;
use waymeet_client::{Api, Method};
use waymeet_domain::account::Role;
use waymeet_projections::world::World;
use waymeet_town as town;

use self::{beacon::Gateway, party::Outing};
use crate::{app::App, city::CityFiles, clock::Clock, commands, config::Config};

/// The accounts that are there to be tried. The first has a history and a beacon; the second is an admin.
pub const VISITORS: [&str; 2] = ["ada", "ben"];
const ADMIN: &str = VISITORS[1];
pub const PASSWORD: &str = "Waymeet-demo-1";
const WALKERS: [&str; 3] = ["chen", "dara", "eli"];

pub fn print_sign_ins() {
    println!("Sign in as {} (an admin and manager) with the password {PASSWORD}", VISITORS.join(" or "));
}

/// Writes the town's files, starts its services and has them all read, unless the settings name a city.
pub fn settle_in_town(config: &mut Config) -> anyhow::Result<()> {
    if config.city.gtfs.is_empty() && config.city.osm.is_none() {
        let today = Clock::starting_at(config.clock_start).now().with_timezone(&town::TIME_ZONE).date_naive();
        let files = town::write(&config.data_dir.join("town"), today)
            .context("the demo's town could not be written")?;
        config.city = CityFiles { gtfs: vec![files.gtfs], osm: Some(files.osm) };
        config.feeds.extend(services::start(Clock::starting_at(config.clock_start))?);
    }
    Ok(())
}

pub struct Demo {
    outing: Outing,
    gateway: Gateway,
}

impl Demo {
    /// Works just as well on what an earlier run left behind.
    pub async fn prepare(app: &App, origin: &str, broker: Option<SocketAddr>) -> anyhow::Result<Self> {
        let (server, clock) = (Api::new(origin)?, app.clock);
        ensure!(
            is_empty_or_demo(&app.live.world()),
            "this database has real accounts, and the demo's passwords are public; give it another --data-dir"
        );
        let mut people = Vec::new();
        for username in VISITORS.into_iter().chain(WALKERS) {
            people.push(enter(&server, username).await?);
        }
        let walkers = people.split_off(VISITORS.len());
        // The first admin can only be made from outside the API, as `waymeet grant` does.
        let admin = app.live.world().people.with_login(ADMIN).map(|person| person.account.id);
        for role in [Role::Admin, Role::Manager] {
            commands::account::grant(app, admin.context("the admin is missing")?, role).await?;
        }
        if walkers[0].get("/reports").await?["items"] == json!([]) {
            walkers[0].post("/reports", json!({ "text": "The bike racks pin is on the wrong side of the square.", "priority": "low" })).await?;
        }
        save_places(&people[0]).await?;
        let gateway = Gateway::prepare(&people[0], broker, clock).await?;
        history::upload(&people[0], clock.now()).await?;
        Ok(Self { outing: Outing::prepare(&people, walkers, clock).await?, gateway })
    }

    pub async fn simulate(self) {
        tokio::join!(self.outing.simulate(), self.gateway.simulate());
    }
}

fn is_empty_or_demo(world: &World) -> bool {
    world.people.iter().next().is_none()
        || VISITORS
            .into_iter()
            .chain(WALKERS)
            .any(|name| world.people.with_login(&address_of(name)).is_some())
}

fn address_of(username: &str) -> String {
    format!("{username}@demo.example")
}

async fn enter(server: &Api, username: &str) -> anyhow::Result<Api> {
    match server.sign_up(username, &address_of(username), PASSWORD).await {
        Ok((person, _)) => {
            let profile = json!({ "time_zone": town::TIME_ZONE.name(), "home": town::HOME.point() });
            person.call(Method::PATCH, "/me", profile).await?.success()?;
            Ok(person)
        }
        Err(error) if error.has_code("username_taken") => Ok(server.sign_in(username, PASSWORD).await?.0),
        Err(error) => Err(error.into()),
    }
}

async fn save_places(person: &Api) -> anyhow::Result<()> {
    if person.get("/me/travel").await?["places"] == json!([]) {
        for (label, wanted) in [("Work", town::OFFICE), ("Coffee", town::CAFE)] {
            for (name, _) in town::LANDMARKS.into_iter().filter(|(_, corner)| *corner == wanted) {
                let place = json!({ "name": name, "lat": wanted.point().lat, "lon": wanted.point().lon });
                person.post("/me/places", json!({ "label": label, "place": place })).await?;
            }
        }
    }
    Ok(())
}

/// A visitor may have removed what the simulation uses, and that must not end it.
fn shrug<T, E: std::fmt::Display>(result: Result<T, E>) {
    if let Err(error) = result {
        tracing::debug!(%error, "a demo step failed");
    }
}
