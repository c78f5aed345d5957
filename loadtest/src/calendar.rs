//! How long an edit to a full day takes to be planned, committed and pushed to the person's other device.

use std::{process::ExitCode, time::Instant};

use anyhow::{Context, Result, ensure};
use chrono::TimeDelta;
use fastrand::Rng;
use serde_json::{Value, json};
use waymeet_client::{Api, Method};

use crate::{cli::CalendarArgs, measure::Latencies, waymeet::people};

const TARGET_MS: f64 = 250.0;
const APPOINTMENTS: usize = 8;
const LENGTH: TimeDelta = TimeDelta::minutes(30);
const EVERY: TimeDelta = TimeDelta::minutes(90);
const GRID_DEGREES: f64 = 0.01;

/// One near each point of a grid about 8 km wide, so that no two are a short walk apart.
async fn scattered_stops(api: &Api, args: &CalendarArgs) -> Result<Vec<Value>> {
    let (mut stops, offsets) = (Vec::new(), (-4..=4).map(|step| f64::from(step) * GRID_DEGREES));
    for lat in offsets.clone().map(|offset| args.lat + offset) {
        for lon in offsets.clone().map(|offset| args.lon + offset) {
            let near = api.get(&format!("/stops?lat={lat}&lon={lon}&radius_m=200")).await?;
            stops.extend(near["items"].get(0).cloned());
        }
    }
    Ok(stops)
}

pub async fn measure(args: &CalendarArgs) -> Result<ExitCode> {
    let (server, mut rng) = (Api::new(&args.server.url)?, Rng::with_seed(1));
    people::seed(&server, &args.server.tokens, 1).await?;
    let api =
        server.with_token(&people::load(&args.server.tokens)?.first().context("nobody is signed up")?.token);
    let mut stops = scattered_stops(&api, args).await?;
    rng.shuffle(&mut stops);
    let home =
        stops.pop().filter(|_| stops.len() > APPOINTMENTS).context("the server has too few stops there")?;
    // Up to 200 m from a stop, and never the same twice, so that no search of it has been made before.
    let mut visited = 0;
    let mut somewhere = || {
        visited += 1;
        let stop = &stops[visited % stops.len()];
        let [lat, lon] =
            ["lat", "lon"].map(|axis| stop[axis].as_f64().unwrap_or_default() + (rng.f64() - 0.5) * 0.003);
        json!({ "lat": lat, "lon": lon })
    };
    let put = async |path: &str, body: Value| api.call(Method::PUT, path, body).await?.success();
    api.call(
        Method::PATCH,
        "/me",
        json!({ "home": { "lat": home["lat"], "lon": home["lon"] }, "time_zone": args.time_zone }),
    )
    .await?
    .success()?;
    put(
        "/me/breaks",
        json!([{ "name": "Lunch", "from": "12:00", "to": "14:00", "preferred_min": 60, "minimum_min": 30 }]),
    )
    .await?;
    let mut day = Vec::new();
    for start in (0..APPOINTMENTS).map(|index| args.first_start + EVERY * index as i32) {
        let mut new = json!({ "title": "Visit", "start": start, "end": start + LENGTH, "location": somewhere(), "confirm": true });
        let saved = api.post("/appointments", new.clone()).await?;
        (new["id"], new["version"]) = (saved["id"].clone(), saved["version"].clone());
        day.push(new);
    }
    let mut other_device = api.socket().await?;
    other_device.subscribe("me").await?;

    let mut meets_target = true;
    for (name, forgets) in
        [("moving one appointment", false), ("the same with no transit search cached", true)]
    {
        let mut latencies = Latencies::default();
        for edit in 0..args.edits.get() {
            if forgets {
                put("/me/plan-preferences", json!({ "limits": [{ "mode": "walk", "max_m": 3_001 + edit }] }))
                    .await?;
            }
            let appointment = &mut day[edit % APPOINTMENTS];
            appointment["location"] = somewhere();
            let (path, started) =
                (format!("/appointments/{}", appointment["id"].as_str().unwrap_or_default()), Instant::now());
            appointment["version"] = put(&path, appointment.clone()).await?["version"].take();
            let trips = loop {
                let trips = other_device.next().await?["data"]["plan"]["trips"].take();
                if trips.as_array().is_some_and(|all| {
                    all.iter().any(|trip| trip["to"]["lat"] == appointment["location"]["lat"])
                }) {
                    break trips;
                }
            };
            latencies.record(started.elapsed());
            ensure!(trips[APPOINTMENTS].is_object(), "the day has too few trips");
        }
        let percentiles = latencies.percentiles();
        meets_target &= percentiles.p99_ms < TARGET_MS;
        println!("{name}: {percentiles}");
    }
    println!("The target of {TARGET_MS} ms is {} at p99.", if meets_target { "met" } else { "missed" });
    Ok(if meets_target || !args.require_target { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
