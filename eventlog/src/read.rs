//! Reading the log by position.

use sqlx::{Row, postgres::PgRow};
use uuid::Uuid;

use crate::{
    Error, Event, Key, Log, Page, Position, Record, in_time, record::event_context, samples::open_sample,
};

const PAGE_POSITIONS: Position = 10_000;

/// One statement, so that the head and the rows come from one snapshot. The head's row has no stream.
const READ: &str = "
    SELECT position, recorded_at, at, stream, source, kind, kind_version, payload,
           stream AS key_id, NULL::integer AS stream_version, NULL::text AS event_kind
    FROM all_samples WHERE position > $1 AND position <= $2
    UNION ALL
    SELECT position, recorded_at, NULL, stream, NULL, NULL, kind_version, payload, key_id, stream_version, kind
    FROM events WHERE position > $1 AND position <= $2
    UNION ALL
    SELECT position, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL FROM log_head";

impl Log {
    /// The position of the last commit on any node.
    pub async fn head(&self) -> Result<Position, Error> {
        let head =
            in_time(sqlx::query_scalar("SELECT position FROM log_head").fetch_one(self.pool())).await?;
        self.hear_of(head);
        Ok(head)
    }

    /// The next stretch of the log. At the head, `through` equals `after`.
    pub async fn read(&self, after: Position) -> Result<Page, Error> {
        self.read_up_to(after, Position::MAX).await
    }

    pub(crate) async fn read_up_to(&self, after: Position, limit: Position) -> Result<Page, Error> {
        let limit = limit.min(after.saturating_add(PAGE_POSITIONS));
        let rows = in_time(sqlx::query(READ).bind(after).bind(limit).fetch_all(self.pool())).await?;
        let key_ids =
            rows.iter().map(|row| row.try_get("key_id")).collect::<Result<Vec<Option<Uuid>>, _>>()?;
        let keys = self.find_keys(key_ids.iter().flatten().copied()).await?;
        let (mut head, mut records) = (0, Vec::with_capacity(rows.len()));
        for (row, key_id) in rows.iter().zip(key_ids) {
            let key = key_id.map(|id| keys.get(&id));
            if let Some(kind) = row.try_get("event_kind")? {
                records.push(Record::Event(open_event(row, kind, key)?));
            } else if let Some(key) = key {
                records.extend(key.map(|key| open_sample(row, key)).transpose()?.map(Record::Sample));
            } else {
                head = row.try_get("position")?;
            }
        }
        if head < after {
            return Err(Error::Rewound { head, seen: after });
        }
        self.hear_of(head);
        records.sort_unstable_by_key(Record::position);
        Ok(Page { after, through: head.min(limit), records })
    }
}

/// `key` is `None` for a payload in clear, and `Some(None)` for one whose key is gone.
pub(crate) fn open_event(row: &PgRow, kind: String, key: Option<Option<&Key>>) -> Result<Event, Error> {
    let (position, stream, stream_version) =
        (row.try_get("position")?, row.try_get("stream")?, row.try_get("stream_version")?);
    let stored: &[u8] = row.try_get("payload")?;
    let open = |key: &Key| {
        let opened = key.open(&event_context(stream, stream_version, &kind), stored);
        opened.ok_or_else(|| Error::Damaged(format!("the event at position {position}")))
    };
    let payload = match key {
        None => Some(stored.to_vec()),
        Some(key) => key.map(open).transpose()?,
    };
    let (recorded_at, kind_version) = (row.try_get("recorded_at")?, row.try_get("kind_version")?);
    Ok(Event { position, recorded_at, stream, stream_version, kind, kind_version, payload })
}
