//! The demo: a generated town, and simulated people, buses and a beacon acting through the public API.

mod beacon;
mod calendar;
mod depot;
mod history;
mod party;
mod route;
mod services;
mod shuttle;

use std::net::SocketAddr;

use anyhow::{Context, ensure};
use futures_util::FutureExt;
use serde_json::{Value, json};
use waymeet_client::{Api, Method};
use waymeet_domain::{
    UserId,
    account::{Account, AccountEvent, Role, Via},
};
use waymeet_projections::world::World;
use waymeet_town as town;

use self::{beacon::Gateway, party::Outing, shuttle::Shuttle};
use crate::{app::App, city::CityFiles, clock::Clock, commands, config::Config};

/// The accounts that are there to be tried: a rider with a history and a calendar, a manager, and a driver.
pub const VISITORS: [&str; 3] = ["ada", "ben", "cam"];
const ROLES: [&[Role]; 3] = [&[], &[Role::Admin, Role::Manager], &[Role::Driver]];
pub const PASSWORD: &str = "Waymeet-demo-1";
const WALKERS: [&str; 3] = ["chen", "dara", "eli"];

pub fn print_sign_ins() {
    let [rider, manager, driver] = VISITORS;
    println!(
        "Sign in as {rider} (a rider), {manager} (a manager and admin) or {driver} (a driver) with the password {PASSWORD}"
    );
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
    manager: Api,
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
        // The first admin can only be made from outside the API, as `waymeet grant` does, and no mail reaches them.
        for (username, roles) in VISITORS.into_iter().zip(ROLES) {
            let user = user_named(app, username)?;
            for role in roles {
                commands::account::grant(app, user, *role).await?;
            }
            let verified = AccountEvent::ContactVerified { via: Via::Mail };
            let verify = |account: &Account, _| {
                Ok(Vec::from_iter((!account.has_verified(Via::Mail)).then(|| verified.clone())))
            };
            commands::change_account(app, user, verify).await?;
        }
        if walkers[0].get("/reports").await?["items"] == json!([]) {
            walkers[0].post("/reports", json!({ "text": "The bike racks pin is on the wrong side of the square.", "priority": "low" })).await?;
        }
        save_places(&people[0]).await?;
        let gateway = Gateway::prepare(&people[0], broker, clock).await?;
        history::upload(&people[0], clock.now()).await?;
        calendar::prepare(&people[0], VISITORS[0], &people[1], clock.now()).await?;
        // Another city has no campus loop.
        shrug(depot::prepare(&people[1], &people[2], clock.now()).await);
        let outing = Outing::prepare(&people[..2], walkers, clock).await?;
        Ok(Self { outing, gateway, manager: people[1].clone() })
    }

    pub async fn simulate(self, app: &App) {
        let habits = async { calendar::remember_habits(app, user_named(app, VISITORS[0])?).await };
        let shuttle = Shuttle::simulate(app, self.manager);
        tokio::join!(self.outing.simulate(), self.gateway.simulate(), habits.map(shrug), shuttle.map(shrug));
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
            send(&person, Method::PATCH, "/me", profile).await?;
            Ok(person)
        }
        Err(error) if error.has_code("username_taken") => Ok(server.sign_in(username, PASSWORD).await?.0),
        Err(error) => Err(error.into()),
    }
}

fn user_named(app: &App, username: &str) -> anyhow::Result<UserId> {
    app.live
        .world()
        .people
        .with_login(username)
        .map(|person| person.account.id)
        .context("a demo account is missing")
}

fn landmark(corner: town::Corner) -> Value {
    let name = town::LANDMARKS.into_iter().find(|(_, other)| *other == corner).map(|(name, _)| name);
    json!({ "name": name, "lat": corner.point().lat, "lon": corner.point().lon })
}

async fn send(person: &Api, method: Method, path: &str, body: Value) -> anyhow::Result<Value> {
    Ok(person.call(method, path, body).await?.success()?)
}

async fn save_places(person: &Api) -> anyhow::Result<()> {
    if person.get("/me/travel").await?["places"] == json!([]) {
        for (label, corner) in [("Work", town::OFFICE), ("Coffee", town::CAFE)] {
            person.post("/me/places", json!({ "label": label, "place": landmark(corner) })).await?;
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
