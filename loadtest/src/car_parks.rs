//! How long nearby car parks take to answer, one request after another, in a city as dense as Singapore's centre.

use std::{fmt::Write, process::ExitCode, time::Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;
use waymeet_client::{Api, Method, Reply};

use crate::{cli::CarParkArgs, measure::Latencies, waymeet::people};

const TARGET_P99_MS: f64 = 5.0;
const WARM_UP_REQUESTS: usize = 100;
/// The south-west corner, and the side of the square: about 22 km.
const CORNER: (f64, f64) = (1.25, 103.7);
const SIDE_DEG: f64 = 0.2;
const TARIFFS: u32 = 100;

/// A name, the query, and whether any car park can match it.
const SEARCHES: [(&str, &str, bool); 4] = [
    ("within 1 km", "radius_m=1000", true),
    ("within 2 km, overnight", "radius_m=2000&from=2030-01-04T10:00:00Z&to=2030-01-05T02:00:00Z", true),
    (
        "the nearest 50 that are cheap and have space",
        "radius_m=50000&max_price=2&min_available=5&limit=50",
        true,
    ),
    ("within 50 km, all too dear", "radius_m=50000&max_price=0.01", false),
];

fn somewhere(rng: &mut Rng) -> (f64, f64) {
    (CORNER.0 + SIDE_DEG * rng.f64(), CORNER.1 + SIDE_DEG * rng.f64())
}

fn sheet(count: usize, rng: &mut Rng) -> Result<String> {
    let mut sheet = "id,name,lat,lon,car_lots,car_free,car_rates\n".to_owned();
    for id in 0..count {
        let ((lat, lon), free, price) =
            (somewhere(rng), rng.u32(..200), f64::from(50 + rng.u32(..TARIFFS)) / 100.0);
        let rates =
            format!("Mon-Fri 07:00-17:00 {price}/30min; 07:00-22:00 0.6/30min; 22:00-07:00 0.6/30min max 5");
        writeln!(sheet, "{id},Car park {id},{lat},{lon},200,{free},{rates}")?;
    }
    Ok(sheet)
}

pub async fn measure(args: &CarParkArgs) -> Result<ExitCode> {
    let (server, mut rng) = (Api::new(&args.server.url)?, Rng::with_seed(1));
    people::seed(&server, &args.server.tokens, 1).await?;
    let api =
        server.with_token(&people::load(&args.server.tokens)?.first().context("nobody is signed up")?.token);
    if args.sign_up_only {
        println!("{}", api.get("/me").await?["username"].as_str().context("the account has no username")?);
        return Ok(ExitCode::SUCCESS);
    }
    let import =
        api.request(Method::POST, "/car-parks/import?replace=true&currency=SGD&time_zone=Asia/Singapore");
    let imported = Reply::to(import.body(sheet(args.car_parks, &mut rng)?)).await?.success();
    imported.context("the car parks were refused; make the person that --sign-up-only names a manager")?;

    let mut meets_target = true;
    for (name, query, can_match) in SEARCHES {
        let (mut latencies, mut listed) = (Latencies::default(), 0);
        for request in 0..WARM_UP_REQUESTS + args.requests.get() {
            let (lat, lon) = somewhere(&mut rng);
            let (path, started) = (format!("/car-parks?lat={lat}&lon={lon}&{query}"), Instant::now());
            let body = api.request(Method::GET, &path).send().await?.error_for_status()?.bytes().await?;
            if request >= WARM_UP_REQUESTS {
                latencies.record(started.elapsed());
                listed += serde_json::from_slice::<Value>(&body)?["items"].as_array().map_or(0, Vec::len);
            }
        }
        ensure!((listed > 0) == can_match, "{name}: {listed} car parks were listed");
        let percentiles = latencies.percentiles();
        meets_target &= percentiles.p99_ms < TARGET_P99_MS;
        println!("{name}: {percentiles}; {} of {} in an answer", listed / args.requests, args.car_parks);
    }
    println!("The target of {TARGET_P99_MS} ms at p99 is {}.", if meets_target { "met" } else { "missed" });
    Ok(if meets_target || !args.require_target { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
