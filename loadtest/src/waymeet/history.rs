//! Past days of fixes, in batches over HTTP.

use std::{process::ExitCode, time::Instant};

use anyhow::{Result, ensure};
use chrono::{DateTime, NaiveTime, TimeDelta, Utc};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde_json::json;
use waymeet_client::{Api, Method, Reply};

use super::people;
use crate::{cli::UploadArgs, measure::walk};

/// Close enough for the largest batch to fit in a day.
const INTERVAL: TimeDelta = TimeDelta::seconds(5);

fn batch(person: usize, first: DateTime<Utc>, size: u16) -> String {
    let fix = |index: u16| {
        format!(r#"{{{},"accuracy_m":5}}"#, walk::fields(person, first + INTERVAL * index.into()))
    };
    format!("[{}]", (0..size).map(fix).collect::<Vec<_>>().join(","))
}

pub async fn upload(args: &UploadArgs) -> Result<ExitCode> {
    let (api, people) =
        (Api::new(&args.server.url)?, people::load_some(&args.server.tokens, 0, args.people)?);
    let midnight = super::now(&api).await?.date_naive().and_time(NaiveTime::MIN).and_utc();
    let post = async |(days_ago, person): (u16, usize)| {
        let body = batch(person, midnight - TimeDelta::days(days_ago.into()), args.batch);
        let request = api.with_token(&people[person].token).request(Method::POST, "/me/locations");
        let answer =
            Reply::to(request.header("content-type", "application/json").body(body)).await?.success()?;
        ensure!(answer["accepted"] == args.batch, "not all of a batch was new: {answer}");
        Ok(u64::from(args.batch))
    };
    let days = (args.to_days_ago..=args.from_days_ago).rev();
    let batches = days.flat_map(|day| (0..people.len()).map(move |person| (day, person)));
    let started = Instant::now();
    let posted = stream::iter(batches).map(post).buffer_unordered(args.connections.get());
    let fixes = posted.try_fold(0, async |sum, count| Ok(sum + count)).await?;
    println!("{}", json!({ "fixes": fixes, "seconds": started.elapsed().as_secs_f64() }));
    Ok(ExitCode::SUCCESS)
}
