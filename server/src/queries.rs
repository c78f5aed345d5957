//! Reads that both HTTP and the channels need.

use waymeet_domain::{
    Time, UserId,
    tracking::{period, stats::combine},
};

use crate::{app::App, failure::Failure, wire::stats::Stats};

pub async fn stats(app: &App, user: UserId, from: Option<Time>, to: Option<Time>) -> Result<Stats, Failure> {
    let account = app.live.world().people.get(user).ok_or(Failure::Unauthorized)?.account.clone();
    let now = app.clock.now();
    let during = period::or_today(from, to, account.time_zone, now)?;
    let summaries = app.history.summaries(account.track, during.clone()).await?;
    let combined = move || Stats::new(&account, during, combine(&summaries, account.time_zone, now));
    tokio::task::spawn_blocking(combined).await.map_err(Failure::internal)
}
