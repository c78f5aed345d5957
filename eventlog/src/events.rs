//! Reading events by stream and kind, newest first.

use std::ops::{Range, RangeInclusive};

use sqlx::Row;
use uuid::Uuid;

use crate::{Error, Event, Log, Position, Time, in_time, read::open_event};

#[derive(Clone, Copy, Debug)]
pub struct EventQuery<'a> {
    /// `None` for every stream.
    pub stream: Option<Uuid>,
    /// `None` for every kind.
    pub kinds: Option<&'a [&'a str]>,
    pub before: Option<Position>,
    pub limit: usize,
}

macro_rules! readable_events_where {
    ($rest:literal) => {
        concat!(
            "SELECT * FROM events WHERE position < $1 AND ($2::text[] IS NULL OR kind = ANY($2))
               AND (key_id IS NULL OR EXISTS (SELECT FROM keys WHERE id = key_id)) ",
            $rest,
            " LIMIT $3"
        )
    };
}

impl Log {
    /// Erased events are left out.
    pub async fn events(&self, query: EventQuery<'_>) -> Result<Vec<Event>, Error> {
        // Within a stream, versions are in the order of positions and have the index.
        let select = sqlx::query(match query.stream {
            Some(_) => readable_events_where!("AND stream = $4 ORDER BY stream_version DESC"),
            None => readable_events_where!("AND $4::uuid IS NULL ORDER BY position DESC"),
        });
        let select = select.bind(query.before.unwrap_or(Position::MAX)).bind(query.kinds);
        let select = select.bind(i64::try_from(query.limit).unwrap_or(i64::MAX)).bind(query.stream);
        self.open_events(in_time(select.fetch_all(self.pool())).await?).await
    }

    /// The events under one key in a range of streams, in the order of their streams.
    pub async fn events_across(&self, streams: RangeInclusive<Uuid>, key: Uuid) -> Result<Vec<Event>, Error> {
        let select = sqlx::query(
            "SELECT * FROM events WHERE stream BETWEEN $1 AND $2 AND key_id = $3 ORDER BY stream, stream_version",
        );
        let select = select.bind(streams.start()).bind(streams.end()).bind(key);
        self.open_events(in_time(select.fetch_all(self.pool())).await?).await
    }

    async fn open_events(&self, rows: Vec<sqlx::postgres::PgRow>) -> Result<Vec<Event>, Error> {
        let key_ids =
            rows.iter().map(|row| row.try_get("key_id")).collect::<Result<Vec<Option<Uuid>>, _>>()?;
        let keys = self.find_keys(key_ids.iter().flatten().copied()).await?;
        let open = |(row, key_id): (&sqlx::postgres::PgRow, Option<Uuid>)| {
            open_event(row, row.try_get("kind")?, key_id.map(|id| keys.get(&id)))
        };
        rows.iter().zip(key_ids).map(open).collect()
    }
}

impl Log {
    /// One unencrypted stream's events that were recorded in a period, oldest first.
    pub async fn public_events(
        &self,
        stream: Uuid,
        during: Range<Time>,
        limit: usize,
    ) -> Result<Vec<Event>, Error> {
        let select = sqlx::query(
            "SELECT * FROM events WHERE stream = $1 AND recorded_at >= $2 AND recorded_at < $3 AND key_id IS NULL
             ORDER BY stream_version LIMIT $4",
        );
        let select = select.bind(stream).bind(during.start).bind(during.end);
        let rows =
            in_time(select.bind(i64::try_from(limit).unwrap_or(i64::MAX)).fetch_all(self.pool())).await?;
        rows.iter().map(|row| open_event(row, row.try_get("kind")?, None)).collect()
    }
}
