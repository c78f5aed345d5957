//! A durable view of which days each track has, and when each last changed.
//!
//! It is what lets a stats request reuse stored summaries and cost the same however long the history.

use std::{collections::BTreeMap, ops::Range};

use chrono::NaiveDate;
use sqlx::AssertSqlSafe;
use uuid::Uuid;
use waymeet_domain::{Time, TrackId, tracking::stats::CONTEXT};
use waymeet_eventlog::{Log, Position, SampleSpan, in_time};

use crate::{Error, stored::VEHICLES};

pub const VIEW: &str = "track_days";
const NEXT: &str = "track_days_next";
const POSITIONS_PER_STEP: Position = 100_000;

/// A sample also bears on a neighbouring day when it is near midnight.
fn days_affected(span: &SampleSpan) -> impl Iterator<Item = NaiveDate> + use<> {
    let last = (span.last_at + CONTEXT).date_naive();
    (span.first_at - CONTEXT).date_naive().iter_days().take_while(move |day| *day <= last)
}

/// Brings the view up to where the head is now.
pub async fn catch_up(log: &Log, progress: impl FnMut(Position)) -> Result<(), Error> {
    fill(log, VIEW, progress).await
}

/// `view` names both a table and its checkpoint.
async fn fill(log: &Log, view: &'static str, mut progress: impl FnMut(Position)) -> Result<(), Error> {
    let head = log.head().await?;
    while log.checkpoint_position(view).await? < head {
        let mut checkpoint = log.lock_checkpoint(view).await?;
        let after = checkpoint.position();
        let through = head.clamp(after, after + POSITIONS_PER_STEP);
        let (mut tracks, mut days, mut positions) = (Vec::<Uuid>::new(), Vec::new(), Vec::new());
        for span in log.sample_spans(after, through).await?.into_iter().filter(|span| span.stream != VEHICLES)
        {
            for day in days_affected(&span) {
                tracks.push(span.stream);
                days.push(day);
                positions.push(span.last_position);
            }
        }
        let upsert = sqlx::query(AssertSqlSafe(format!(
            "INSERT INTO {view}
             SELECT track, day, max(position) FROM unnest($1::uuid[], $2::date[], $3::bigint[]) AS new (track, day, position)
             GROUP BY track, day
             ON CONFLICT (track, day) DO UPDATE SET changed_position = excluded.changed_position",
        )));
        in_time(upsert.bind(tracks).bind(days).bind(positions).execute(checkpoint.connection())).await?;
        checkpoint.commit(through).await?;
        progress(through);
    }
    Ok(())
}

pub(crate) async fn rebuild(log: &Log, progress: impl FnMut(Position)) -> Result<(), Error> {
    let mut next = log.lock_checkpoint(NEXT).await?;
    in_time(sqlx::query("TRUNCATE track_days_next").execute(next.connection())).await?;
    next.commit(0).await?;
    fill(log, NEXT, progress).await?;

    // Readers see the old rows with the old checkpoint until this commits. It takes as long as it takes.
    let (mut next, mut in_use) = (log.lock_checkpoint(NEXT).await?, log.lock_checkpoint(VIEW).await?);
    let swap = "DELETE FROM track_days; INSERT INTO track_days SELECT * FROM track_days_next; DELETE FROM day_summaries";
    in_time(sqlx::query("SET LOCAL idle_in_transaction_session_timeout = 0").execute(next.connection()))
        .await?;
    sqlx::raw_sql(swap).execute(in_use.connection()).await.map_err(waymeet_eventlog::Error::from)?;
    in_use.commit(next.position()).await?;
    in_time(sqlx::query("TRUNCATE track_days_next").execute(next.connection())).await?;
    Ok(next.commit(0).await?)
}

/// The track's days that overlap `during`, each with the position that last changed it.
///
/// What the view has not reached yet comes from the log, so the answer is never behind.
pub(super) async fn changed(
    log: &Log,
    track: TrackId,
    during: &Range<Time>,
) -> Result<BTreeMap<NaiveDate, Position>, Error> {
    let (first, last) = (during.start.date_naive(), during.end.date_naive());
    // One statement, so that the rows and the checkpoint agree even during a rebuild.
    let query = sqlx::query_as(
        "SELECT day, changed_position FROM track_days WHERE track = $1 AND day BETWEEN $2 AND $3
         UNION ALL SELECT NULL, position FROM checkpoints WHERE view = $4",
    );
    let rows: Vec<(Option<NaiveDate>, Position)> =
        in_time(query.bind(track.0).bind(first).bind(last).bind(VIEW).fetch_all(log.pool())).await?;
    let checkpoint = rows.iter().find(|(day, _)| day.is_none()).map_or(0, |(_, position)| *position);
    let mut days: BTreeMap<_, _> =
        rows.into_iter().filter_map(|(day, position)| Some((day?, position))).collect();

    let whole_days =
        super::history::span_of(first).start - CONTEXT..super::history::span_of(last).end + CONTEXT;
    for span in log.stream_spans(track.0, whole_days, checkpoint).await? {
        for day in days_affected(&span).filter(|day| (first..=last).contains(day)) {
            let position = days.entry(day).or_default();
            *position = span.last_position.max(*position);
        }
    }
    Ok(days)
}
