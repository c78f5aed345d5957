//! The simulator's riders and buses on the campus loop, asking and reporting as real ones would.

use std::{collections::HashMap, time::Duration};

use anyhow::Context;
use chrono::TimeDelta;
use serde_json::{Value, json};
use tokio::time::sleep;
use waymeet_client::Api;
use waymeet_domain::{
    Time,
    account::{Client, NewAccount},
};
use waymeet_simulator::{Happening, Peak, Ridership, Route, Simulation, Stop};
use waymeet_town::live::CAMPUS_ROUTE;

use super::{
    PASSWORD, address_of,
    depot::{CAPACITY, SHUTTLES, remember_demand, shuttle_id},
    shrug,
};
use crate::{app::App, bus::operator_zone, commands};

const STEP: Duration = Duration::from_secs(3);
/// The simulation starts this long ago, so that buses are out and a rush has built up.
const HEAD_START: TimeDelta = TimeDelta::minutes(10);
const RIDERS_PER_MINUTE: f64 = 2.5;
/// Someone may ask only once in 20 minutes, so this many take turns.
const ACCOUNTS: usize = 150;
/// The timetable allows this for each stop, and the simulator adds its own.
const DWELL_S: u32 = 15;
const DEPARTURES_AHEAD: usize = 40;

pub struct Shuttle<'a> {
    app: &'a App,
    manager: Api,
    simulation: Simulation,
    /// The last timetabled departure that has a bus.
    planned_until: Time,
    vehicle_ids: HashMap<u64, String>,
    dispatched: Vec<Value>,
    accounts: Vec<Api>,
    riders_asked: usize,
    /// Each waiting rider's account, and the path of their request.
    requests: HashMap<u64, (Api, String)>,
}

fn ridership(start: Time) -> Ridership {
    let rush = |after_min| Peak {
        start: start + TimeDelta::minutes(after_min),
        length_s: 480,
        hourly: true,
        factor: 3.0,
    };
    Ridership { per_minute: RIDERS_PER_MINUTE, peaks: vec![rush(3), rush(33)] }
}

impl<'a> Shuttle<'a> {
    async fn new(app: &'a App, manager: Api) -> anyhow::Result<Self> {
        let line = app.track(|tracking, now| {
            let today = now.with_timezone(&operator_zone(&tracking.network)).date_naive();
            let stops = tracking.tracker.round_trip(CAMPUS_ROUTE, today)?.directions.pop()?;
            Some((stops, tracking.tracker.route_view(CAMPUS_ROUTE, now)?.directions.pop()?.shape))
        });
        let (running, shape) = line.await?.context("the timetable has no campus loop")?;
        let stop = |(index, stop): (usize, &waymeet_fleet::RunningStop)| {
            let run_s = stop.running_s - running[index.saturating_sub(1)].running_s;
            Stop { id: stop.id.clone(), point: stop.point, run_s: run_s.saturating_sub(DWELL_S).max(DWELL_S) }
        };
        let route = Route::new(running.iter().enumerate().map(stop).collect(), &shape)?;
        remember_demand(app, &Vec::from_iter(running.into_iter().map(|stop| stop.id))).await?;
        let start = app.clock.now() - HEAD_START;
        Ok(Self {
            simulation: Simulation::new(route, ridership(start), start, 1)?,
            planned_until: start,
            vehicle_ids: HashMap::new(),
            dispatched: Vec::new(),
            accounts: Vec::new(),
            riders_asked: 0,
            requests: HashMap::new(),
            app,
            manager,
        })
    }

    fn follow_timetable(&mut self, now: Time) -> anyhow::Result<()> {
        let (first_stop, from) =
            (&self.simulation.route().stops()[0].id, self.planned_until + TimeDelta::seconds(1));
        let departures = self.app.city.current().timetabled.departures(first_stop, from, DEPARTURES_AHEAD)?;
        for departure in
            departures.iter().filter(|it| it.service.line.id == CAMPUS_ROUTE && it.depart_at <= now)
        {
            let bus = self.simulation.add_bus(0, departure.depart_at, CAPACITY)?;
            let is_free = |id: &String| !self.vehicle_ids.values().any(|other| other == id);
            let vehicle_id = (0..SHUTTLES).map(shuttle_id).find(is_free);
            self.vehicle_ids.extend(vehicle_id.map(|id| (bus, id)));
            self.planned_until = departure.depart_at;
        }
        Ok(())
    }

    async fn follow_dispatches(&mut self) -> anyhow::Result<()> {
        let mut dashboard = self.manager.get("/bus/dashboard").await?;
        let out: Vec<Value> = serde_json::from_value(dashboard["dispatches"].take())?;
        for dispatch in
            out.iter().filter(|it| it["route_id"] == CAMPUS_ROUTE && !self.dispatched.contains(&it["id"]))
        {
            let stop = self.simulation.route().stops().iter().position(|stop| dispatch["stop_id"] == stop.id);
            let arrives_at = serde_json::from_value(dispatch["arrives_at"].clone())?;
            let bus = self.simulation.add_bus(stop.unwrap_or_default(), arrives_at, 2 * CAPACITY)?;
            self.vehicle_ids.insert(bus, dispatch["vehicle_id"].as_str().unwrap_or_default().into());
        }
        self.dispatched = out.into_iter().map(|mut dispatch| dispatch["id"].take()).collect();
        Ok(())
    }

    /// Not over HTTP, where so many sign-ins would use up the visitor's allowance for this address.
    async fn next_account(&mut self) -> anyhow::Result<Api> {
        let turn = self.riders_asked % ACCOUNTS;
        if turn == self.accounts.len() {
            let (app, username) = (self.app, format!("student{:03}", turn + 1));
            let signed_in = if app.live.world().people.with_login(&username).is_some() {
                commands::sign_in::with_password(app, None, &username, PASSWORD, Client::default()).await?
            } else {
                let new =
                    NewAccount { email: Some(address_of(&username)), username, ..NewAccount::default() };
                commands::account::sign_up(app, None, &new, PASSWORD, Client::default()).await?
            };
            self.accounts.push(self.manager.with_token(&signed_in.outcome.token));
        }
        self.riders_asked += 1;
        Ok(self.accounts[turn].clone())
    }

    async fn act_out(&mut self, happening: &Happening) -> anyhow::Result<()> {
        let (waiting, on_board) = match *happening {
            Happening::Appeared { rider, stop, .. } => {
                let (account, stop) = (self.next_account().await?, &self.simulation.route().stops()[stop]);
                let asked = account
                    .post(
                        "/bus/requests",
                        json!({ "route_id": CAMPUS_ROUTE, "stop_id": stop.id, "location": stop.point }),
                    )
                    .await?;
                self.requests.insert(
                    rider,
                    (account, format!("/bus/requests/{}/boarding", asked["id"].as_str().unwrap_or_default())),
                );
                return Ok(());
            }
            Happening::Boarded { rider, .. } => (self.requests.remove(&rider), true),
            Happening::LeftBehind { rider, .. } => (self.requests.get(&rider).cloned(), false),
            Happening::BusFinished { bus } => {
                self.vehicle_ids.remove(&bus);
                return Ok(());
            }
            Happening::Alighted { .. } | Happening::BusArrived { .. } => return Ok(()),
        };
        if let Some((account, path)) = waiting {
            account.post(&path, json!({ "on_board": on_board })).await?;
        }
        Ok(())
    }

    async fn step(&mut self) -> anyhow::Result<()> {
        let now = self.app.clock.now();
        self.follow_timetable(now)?;
        let happenings = self.simulation.step(now);
        let report = |bus: waymeet_simulator::BusState| {
            let (id, point) = (self.vehicle_ids.get(&bus.bus)?, bus.point);
            Some(
                json!({ "vehicle_id": id, "lat": point.lat, "lon": point.lon, "at": now, "load": bus.load() }),
            )
        };
        shrug(
            self.manager
                .post("/bus/positions", self.simulation.buses().into_iter().filter_map(report).collect())
                .await,
        );
        for (_, happening) in &happenings {
            shrug(self.act_out(happening).await);
        }
        self.follow_dispatches().await
    }

    /// Returns at once in a city that has no campus loop.
    pub async fn simulate(app: &'a App, manager: Api) -> anyhow::Result<()> {
        let mut shuttle = Self::new(app, manager).await?;
        loop {
            shrug(shuttle.step().await);
            sleep(STEP).await;
        }
    }
}
