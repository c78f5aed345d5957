//! Dropping records that later events have made needless. The migration has the checks.

use uuid::Uuid;

use crate::{Error, Log, Position, Time, in_time};

impl Log {
    /// Where the last partition of samples ends, of those that end by `horizon`.
    pub async fn partition_end_by(&self, horizon: Time) -> Result<Option<Time>, Error> {
        let query = sqlx::query_scalar("SELECT max(ends_at) FROM sample_partitions WHERE ends_at <= $1");
        in_time(query.bind(horizon).fetch_one(self.pool())).await
    }

    /// False, with nothing dropped, if those partitions have a sample beyond the position `seen`.
    pub async fn drop_samples_before(&self, cutoff: Time, seen: Position) -> Result<bool, Error> {
        let query = sqlx::query_scalar("SELECT drop_samples_before($1, $2)").bind(cutoff).bind(seen);
        // Only the end of the answer says that it has committed.
        let dropped: Vec<bool> = in_time(query.fetch_all(self.pool())).await?;
        Ok(dropped == [true])
    }

    /// The version and time of the stream's last event whose kind ends in `.restated`.
    pub async fn last_restatement(&self, stream: Uuid) -> Result<Option<(i32, Time)>, Error> {
        let query = sqlx::query_as(
            "SELECT stream_version, recorded_at FROM events WHERE stream = $1 AND kind LIKE '%.restated'
             ORDER BY stream_version DESC LIMIT 1",
        );
        in_time(query.bind(stream).fetch_optional(self.pool())).await
    }

    /// Postgres refuses it unless the events are public, and the stream has been restated since.
    pub async fn drop_events_before(&self, stream: Uuid, version: i32) -> Result<(), Error> {
        loop {
            // A few at a time, because they can be large.
            let delete = sqlx::query(
                "DELETE FROM events WHERE position = ANY (ARRAY(
                     SELECT position FROM events WHERE stream = $1 AND stream_version < $2 ORDER BY stream_version LIMIT 100))",
            );
            if in_time(delete.bind(stream).bind(version).execute(self.pool())).await?.rows_affected() == 0 {
                return Ok(());
            }
        }
    }
}
