//! Choosing one node for work that must not be done twice.

use std::time::Duration;

use crate::{Error, Log, in_time};

impl Log {
    /// Takes or extends the named lease. False while another node holds it. Only Postgres's clock counts.
    pub async fn hold_lease(&self, name: &str, duration: Duration) -> Result<bool, Error> {
        let query = sqlx::query(
            "INSERT INTO leases VALUES ($1, $2, now() + make_interval(secs => $3))
             ON CONFLICT (name) DO UPDATE SET holder = $2, expires_at = excluded.expires_at
             WHERE leases.holder = $2 OR leases.expires_at < now()",
        );
        let query = query.bind(name).bind(self.node).bind(duration.as_secs_f64());
        Ok(in_time(query.execute(self.pool())).await?.rows_affected() == 1)
    }

    /// Lets another node take over at once.
    pub async fn release_leases(&self) -> Result<(), Error> {
        in_time(
            sqlx::query("UPDATE leases SET expires_at = now() WHERE holder = $1")
                .bind(self.node)
                .execute(self.pool()),
        )
        .await
        .map(drop)
    }

    /// Leases of other nodes that died or left without finishing.
    pub async fn abandoned_leases(&self, prefix: &str) -> Result<Vec<String>, Error> {
        let query = sqlx::query_scalar(
            "SELECT name FROM leases WHERE starts_with(name, $1) AND expires_at < now() AND holder <> $2",
        );
        in_time(query.bind(prefix).bind(self.node).fetch_all(self.pool())).await
    }

    /// The work is done, so nobody needs to take over.
    pub async fn finish_lease(&self, name: &str) -> Result<(), Error> {
        let delete =
            sqlx::query("DELETE FROM leases WHERE name = $1 AND holder = $2").bind(name).bind(self.node);
        in_time(delete.execute(self.pool())).await.map(drop)
    }
}
