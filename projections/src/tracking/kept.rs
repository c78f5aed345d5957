//! Days that outlive their samples. Each one's summary is an event under the track's key, and is final.

use std::{collections::BTreeMap, ops::RangeInclusive};

use chrono::{Datelike, NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use waymeet_domain::{
    Time, TrackId,
    tracking::stats::{Summary, summarise},
};
use waymeet_eventlog::{Append, AppendError, Event, Log, NewEvent, Position, StreamWrite, in_time};

use super::{History, days, history::span_of};
use crate::{
    Error, Unreadable,
    stored::{encode_event, read_event},
};

pub const KIND: &str = "stats.day_kept";

/// Not a tagged enum like other events: serde cannot read a map with numbers for keys inside one.
#[derive(Serialize, Deserialize)]
struct KeptEvent {
    kind: String,
    data: KeptDay,
}

/// A stored format: a change to [`Summary`] needs an upcast, since the samples are gone.
#[derive(Serialize, Deserialize)]
struct KeptDay {
    day: NaiveDate,
    summary: Summary,
}

/// A track's days are neighbouring streams, in order, so the log's own index finds them and no view is needed.
fn stream(track: TrackId, day: NaiveDate) -> Uuid {
    let number = day.num_days_from_ce().max(0).cast_unsigned();
    Uuid::from_u128(track.0.as_u128() >> 32 << 32 | u128::from(number))
}

pub async fn read(
    log: &Log,
    track: TrackId,
    days: RangeInclusive<NaiveDate>,
) -> Result<BTreeMap<NaiveDate, Summary>, Error> {
    let stored =
        log.events_across(stream(track, *days.start())..=stream(track, *days.end()), track.0).await?;
    let open = |stored: &Event| match read_event(stored) {
        Some(KeptEvent { data: KeptDay { day, summary }, .. }) => Ok((day, summary)),
        None => Err(Unreadable::event(stored).into()),
    };
    stored.iter().filter(|stored| stored.payload.is_some()).map(open).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    NothingDue,
    /// Days were kept, or more samples came. Sweep again after a pause, in which requests for stats that did
    /// not see those events finish with the samples.
    Unfinished,
    DroppedBefore(Time),
}

impl History {
    /// A step towards dropping every whole partition of samples from before `horizon`. Any error leaves them all.
    pub async fn sweep(&self, horizon: Time, now: Time) -> Result<Sweep, Error> {
        let log = &self.log;
        // The day after a partition is kept with it, since its summary looks back across midnight.
        let Some(cutoff) = log.partition_end_by(horizon - TimeDelta::days(1)).await? else {
            return Ok(Sweep::NothingDue);
        };
        let seen = log.head().await?;
        days::catch_up(log, |_| {}).await?;
        let (mut after, mut kept_any) = ((Uuid::nil(), NaiveDate::default()), false);
        loop {
            let query = sqlx::query_as(
                "SELECT track, day FROM track_days WHERE day <= $1 AND (track, day) > ($2, $3) ORDER BY track, day LIMIT 1000",
            );
            let query = query.bind(cutoff.date_naive()).bind(after.0).bind(after.1);
            let page: Vec<(Uuid, NaiveDate)> = in_time(query.fetch_all(log.pool())).await?;
            let Some(last) = page.last() else { break };
            after = *last;
            for (track, day) in page {
                kept_any |= self.keep(TrackId(track), day, now).await?;
            }
        }
        if kept_any || !log.drop_samples_before(cutoff, seen).await? {
            return Ok(Sweep::Unfinished);
        }
        forget_days(log, cutoff.date_naive(), seen).await?;
        Ok(Sweep::DroppedBefore(cutoff))
    }

    /// False if there was no need: the day is kept already, empty or erased.
    async fn keep(&self, track: TrackId, day: NaiveDate, now: Time) -> Result<bool, Error> {
        let Some(key) = self.log.key(track.0).await? else { return Ok(false) };
        // This also reads back what the last sweep wrote, before any sample goes.
        if !read(&self.log, track, day..=day).await?.is_empty() {
            return Ok(false);
        }
        let summary = self.summarise(&key, day, span_of(day)).await?;
        if summary == summarise(&[], span_of(day)) {
            return Ok(false);
        }
        let event = KeptEvent { kind: KIND.into(), data: KeptDay { day, summary } };
        let event = NewEvent { key: Some(key), ..encode_event(&event) };
        let write = StreamWrite { stream: stream(track, day), expected_version: 0, events: vec![event] };
        match self.log.append(Append { streams: vec![write], ..Append::at(now) }).await {
            Ok(_) | Err(AppendError::Conflict) => Ok(true),
            Err(error) => Err(error.into()),
        }
    }
}

/// Rows that are left by a failure here are harmless, and go with the next sweep.
async fn forget_days(log: &Log, before: NaiveDate, seen: Position) -> Result<(), Error> {
    let delete = sqlx::query(
        "WITH summaries AS (DELETE FROM day_summaries WHERE day < $1)
         DELETE FROM track_days WHERE day < $1 AND changed_position <= $2",
    );
    Ok(in_time(delete.bind(before).bind(seen).execute(log.pool())).await.map(drop)?)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_day_kept_by_the_first_version_is_still_read() {
        let waypoint = json!({ "at": 60_000_000, "point": { "lat": 45.5, "lon": 7.5 } });
        let summary = json!({
            "window": { "start": 0, "end": 86_400_000_000_i64 },
            "ledger": {
                "quarters": { "0": { "fixes": 2, "pings": 1, "distance_m": 80.5, "moving_s": 60 } },
                "episodes": [{ "from": waypoint, "to": waypoint, "distance_m": 80.5, "moving_s": 60 }],
            },
            "ignored_fixes": 1,
            "beacons": [{ "number": 1, "pings": 1, "missed": 0, "near_s": 0, "last_seen": 1, "next_due": null }],
            "wakes": { "device": 0, "waypoint": waypoint, "accuracy_m": 10.5 },
            "sleeps": null,
            "lines": [[[45_500_000, 7_500_000]]],
        });
        let data = json!({ "day": "1970-01-01", "summary": summary });
        let stored = Event {
            position: 1,
            recorded_at: Time::UNIX_EPOCH,
            stream: Uuid::nil(),
            stream_version: 1,
            kind: "stats.day_kept".into(),
            kind_version: 1,
            payload: Some(data.to_string().into()),
        };
        assert_eq!(json!(read_event::<KeptEvent>(&stored).unwrap()), json!({ "kind": KIND, "data": data }));
    }
}
