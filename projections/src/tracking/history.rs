//! Answers about one person's past.

use std::{collections::HashMap, ops::Range, sync::Arc};

use chrono::{NaiveDate, NaiveTime, TimeDelta};
use tokio::sync::Semaphore;
use waymeet_domain::{
    Time, TrackId,
    tracking::{
        DeviceNumber, Fix, Reading, Sample,
        stats::{CONTEXT, SUMMARY_VERSION, Summary, summarise},
    },
};
use waymeet_eventlog::{Key, Log, Position, SampleCursor, SampleQuery, in_time};

use super::{days, kept};
use crate::{
    Error, pack,
    stored::{FIX_KIND, decode_sample},
};

/// Summarising holds a day's samples in memory and a core busy.
const DAYS_AT_ONCE: usize = 2;
const MAX_WAITING: usize = 1_000;
const SAMPLES_PER_QUERY: usize = 10_000;
/// Ten devices, each sending once a second. Later samples of such a day are kept but not summarised.
const MAX_SAMPLES_PER_DAY: usize = 1_000_000;

#[derive(Clone)]
pub struct History {
    pub(super) log: Log,
    turns: Arc<Semaphore>,
    waiting: Arc<Semaphore>,
}

pub(super) fn span_of(day: NaiveDate) -> Range<Time> {
    let start = day.and_time(NaiveTime::MIN).and_utc();
    start..start + TimeDelta::days(1)
}

fn summary_context(day: NaiveDate) -> Vec<u8> {
    format!("summary {day}").into_bytes()
}

impl History {
    pub fn new(log: Log) -> Self {
        Self {
            log,
            turns: Arc::new(Semaphore::new(DAYS_AT_ONCE)),
            waiting: Arc::new(Semaphore::new(MAX_WAITING)),
        }
    }

    /// A page of raw fixes in time order, and the cursor for the next page if there is one.
    pub async fn fixes(
        &self,
        track: TrackId,
        during: Range<Time>,
        after: Option<SampleCursor>,
        limit: usize,
    ) -> Result<(Vec<(Fix, DeviceNumber)>, Option<SampleCursor>), Error> {
        let (samples, next) =
            self.page(SampleQuery { stream: track.0, during, kind: Some(FIX_KIND), after, limit }).await?;
        let as_fix = |sample: Sample| {
            if let Reading::Fix(fix) = sample.reading { Some((fix, sample.device)) } else { None }
        };
        Ok((samples.into_iter().filter_map(as_fix).collect(), next))
    }

    /// The same for fixes and pings together.
    pub async fn samples(
        &self,
        track: TrackId,
        during: Range<Time>,
        after: Option<SampleCursor>,
        limit: usize,
    ) -> Result<(Vec<Sample>, Option<SampleCursor>), Error> {
        self.page(SampleQuery { stream: track.0, during, kind: None, after, limit }).await
    }

    async fn page(&self, query: SampleQuery) -> Result<(Vec<Sample>, Option<SampleCursor>), Error> {
        let limit = query.limit;
        let mut stored = self.log.samples(&SampleQuery { limit: limit + 1, ..query }).await?;
        let more = stored.len() > limit;
        stored.truncate(limit);
        let next = stored.last().filter(|_| more).map(|last| (last.at, last.source));
        Ok((stored.iter().map(decode_sample).collect::<Result<_, _>>()?, next))
    }

    /// A summary of each UTC day with samples, cut to `during`. Whole days are stored for next time.
    pub async fn summaries(&self, track: TrackId, during: Range<Time>) -> Result<Vec<Summary>, Error> {
        let Some(key) = self.log.key(track.0).await? else { return Ok(Vec::new()) };
        let mut days = days::changed(&self.log, track, &during).await?;
        let mut kept =
            kept::read(&self.log, track, during.start.date_naive()..=during.end.date_naive()).await?;
        days.extend(kept.keys().map(|day| (*day, 0)));
        let mut stored = self.stored_summaries(&key, &during).await?;
        let mut summaries = Vec::with_capacity(days.len());
        for (day, changed_at) in days {
            let whole = span_of(day);
            let window = whole.start.max(during.start)..whole.end.min(during.end);
            if let Some(kept) = kept.remove(&day).filter(|_| !window.is_empty()) {
                summaries.push(if window == whole { kept } else { kept.within(window) });
            } else if window == whole {
                summaries.push(match stored.remove(&day).filter(|(position, _)| *position >= changed_at) {
                    Some((_, summary)) => summary,
                    None => self.summarise_and_store(&key, day, changed_at).await?,
                });
            } else if !window.is_empty() {
                summaries.push(self.summarise(&key, day, window).await?);
            }
        }
        Ok(summaries)
    }

    /// One that cannot be read is left out, and so made again.
    async fn stored_summaries(
        &self,
        key: &Key,
        during: &Range<Time>,
    ) -> Result<HashMap<NaiveDate, (Position, Summary)>, Error> {
        let query = sqlx::query_as(
            "SELECT day, position, summary FROM day_summaries WHERE track = $1 AND day BETWEEN $2 AND $3 AND method = $4",
        );
        let query = query.bind(key.id()).bind(during.start.date_naive()).bind(during.end.date_naive());
        let rows: Vec<(NaiveDate, Position, Vec<u8>)> =
            in_time(query.bind(SUMMARY_VERSION.cast_signed()).fetch_all(self.log.pool())).await?;
        let open = |(day, position, sealed): (NaiveDate, Position, Vec<u8>)| {
            Some((day, (position, postcard::from_bytes(&key.open(&summary_context(day), &sealed)?).ok()?)))
        };
        Ok(rows.into_iter().filter_map(open).collect())
    }

    async fn summarise_and_store(
        &self,
        key: &Key,
        day: NaiveDate,
        changed_at: Position,
    ) -> Result<Summary, Error> {
        let summary = self.summarise(key, day, span_of(day)).await?;
        let upsert = sqlx::query(
            "INSERT INTO day_summaries VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (track, day) DO UPDATE SET position = $3, method = $4, summary = $5",
        );
        let upsert = upsert.bind(key.id()).bind(day).bind(changed_at).bind(SUMMARY_VERSION.cast_signed());
        in_time(upsert.bind(key.seal(&summary_context(day), &pack(&summary))).execute(self.log.pool()))
            .await?;
        Ok(summary)
    }

    /// Always from the whole day and its surroundings, so that the parts of a day add up to the day.
    pub(super) async fn summarise(
        &self,
        key: &Key,
        day: NaiveDate,
        window: Range<Time>,
    ) -> Result<Summary, Error> {
        let _place = self.waiting.try_acquire().map_err(|_| Error::Busy)?;
        let _turn = self.turns.acquire().await;
        let during = span_of(day).start - CONTEXT..span_of(day).end + CONTEXT;
        let (mut samples, mut after) = (Vec::new(), None);
        loop {
            let (page, next) =
                self.samples(TrackId(key.id()), during.clone(), after, SAMPLES_PER_QUERY).await?;
            samples.extend(page);
            after = next;
            if after.is_none() || samples.len() >= MAX_SAMPLES_PER_DAY {
                return Ok(tokio::task::spawn_blocking(move || summarise(&samples, window)).await?);
            }
        }
    }
}
