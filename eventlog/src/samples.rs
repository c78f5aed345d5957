//! Reading samples by stream and time.

use std::ops::Range;

use sqlx::{Row, postgres::PgRow};
use uuid::Uuid;

use crate::{Error, Key, Log, Position, Sample, Time, in_time, record::sample_context};

/// The time and source of the last sample read.
pub type SampleCursor = (Time, i32);

#[derive(Clone, Debug)]
pub struct SampleQuery {
    pub stream: Uuid,
    pub during: Range<Time>,
    pub kind: Option<i16>,
    pub after: Option<SampleCursor>,
    pub limit: usize,
}

/// The samples of one stream and one UTC day, within some stretch of positions.
#[derive(Clone, Copy, Debug, PartialEq, sqlx::FromRow)]
pub struct SampleSpan {
    pub stream: Uuid,
    pub first_at: Time,
    pub last_at: Time,
    pub last_position: Position,
}

macro_rules! spans_where {
    ($condition:literal) => {
        concat!(
            "SELECT stream, min(at) AS first_at, max(at) AS last_at, max(position) AS last_position
             FROM all_samples WHERE ",
            $condition,
            " GROUP BY stream, (at AT TIME ZONE 'UTC')::date"
        )
    };
}

impl Log {
    /// In order of time, then source. An erased stream has none.
    pub async fn samples(&self, query: &SampleQuery) -> Result<Vec<Sample>, Error> {
        let Some(key) = self.key(query.stream).await? else { return Ok(Vec::new()) };
        let (after_at, after_source) =
            query.after.map_or((query.during.start, None), |(at, source)| (at, Some(source)));
        let select = sqlx::query(
            "SELECT * FROM all_samples
             WHERE stream = $1 AND at >= $2 AND at < $3
               AND (at > $4 OR $5 IS NULL OR source > $5) AND ($6 IS NULL OR kind = $6)
             ORDER BY at, source LIMIT $7",
        );
        let select = select
            .bind(query.stream)
            .bind(query.during.start.max(after_at))
            .bind(query.during.end)
            .bind(after_at)
            .bind(after_source)
            .bind(query.kind)
            .bind(i64::try_from(query.limit).unwrap_or(i64::MAX));
        in_time(select.fetch_all(self.pool())).await?.iter().map(|row| open_sample(row, &key)).collect()
    }

    /// Which streams and days the samples in `after + 1 ..= through` belong to. Nothing is decrypted.
    pub async fn sample_spans(&self, after: Position, through: Position) -> Result<Vec<SampleSpan>, Error> {
        let query = sqlx::query_as(spans_where!("position > $1 AND position <= $2"));
        in_time(query.bind(after).bind(through).fetch_all(self.pool())).await
    }

    /// The same for one stream's samples dated `during`, up to the head.
    pub async fn stream_spans(
        &self,
        stream: Uuid,
        during: Range<Time>,
        after: Position,
    ) -> Result<Vec<SampleSpan>, Error> {
        // Planned afresh each time: which index is the short way depends on how recent `after` is.
        let query = sqlx::query_as(spans_where!("position > $1 AND stream = $2 AND at >= $3 AND at < $4"))
            .persistent(false);
        in_time(query.bind(after).bind(stream).bind(during.start).bind(during.end).fetch_all(self.pool()))
            .await
    }
}

pub(crate) fn open_sample(row: &PgRow, key: &Key) -> Result<Sample, Error> {
    let (position, at, source) = (row.try_get("position")?, row.try_get("at")?, row.try_get("source")?);
    let payload = key.open(&sample_context(at, source), row.try_get("payload")?);
    Ok(Sample {
        position,
        recorded_at: row.try_get("recorded_at")?,
        stream: key.id(),
        at,
        source,
        kind: row.try_get("kind")?,
        kind_version: row.try_get("kind_version")?,
        payload: payload.ok_or_else(|| Error::Damaged(format!("the sample at position {position}")))?,
    })
}
