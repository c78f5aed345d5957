//! Choosing one node for work that must not be done twice.

use std::time::Duration;

use crate::{Error, Log, in_time};

impl Log {
    /// Takes or extends the named lease. False while another node holds it. Only Postgres's clock counts.
    pub async fn hold_lease(&self, name: &str, duration: Duration) -> Result<bool, Error> {
        Ok(!self.hold_leases(&[name.into()], duration).await?.is_empty())
    }

    /// Lets another node take over at once.
    pub async fn release_leases(&self) -> Result<(), Error> {
        in_time(
            sqlx::query(
                "UPDATE leases SET expires_at = now()
                 WHERE name IN (SELECT name FROM leases WHERE holder = $1 ORDER BY name FOR UPDATE)",
            )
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
        self.finish_leases(&[name.into()]).await
    }

    /// Extends this node's place among the nodes that do some work. Gives its rank, and how many they are.
    pub async fn join_crew(&self, work: &str, duration: Duration) -> Result<(usize, usize), Error> {
        let query = sqlx::query_scalar(
            "WITH own AS (
                 INSERT INTO leases VALUES ($1 || $2, $2, now() + make_interval(secs => $3))
                 ON CONFLICT (name) DO UPDATE SET expires_at = excluded.expires_at
             ), swept AS (
                 DELETE FROM leases WHERE name IN (
                     SELECT name FROM leases WHERE starts_with(name, $1) AND holder <> $2 AND expires_at < now()
                     FOR UPDATE SKIP LOCKED)
             ) SELECT holder < $2 FROM leases WHERE starts_with(name, $1) AND holder <> $2 AND expires_at >= now()",
        );
        let query = query.bind(format!("{work}@")).bind(self.node).bind(duration.as_secs_f64());
        let others_ahead: Vec<bool> = in_time(query.fetch_all(self.pool())).await?;
        Ok((others_ahead.iter().filter(|is_ahead| **is_ahead).count(), others_ahead.len() + 1))
    }

    /// Takes or extends those of the leases that no other node holds, and gives their names.
    pub async fn hold_leases(&self, names: &[String], duration: Duration) -> Result<Vec<String>, Error> {
        // In the same order on every node, so that two cannot wait for each other.
        let query = sqlx::query_scalar(
            "INSERT INTO leases SELECT name, $2, now() + make_interval(secs => $3) FROM unnest($1::text[]) AS name ORDER BY name
             ON CONFLICT (name) DO UPDATE SET holder = $2, expires_at = excluded.expires_at
             WHERE leases.holder = $2 OR leases.expires_at < now() RETURNING name",
        );
        in_time(query.bind(names).bind(self.node).bind(duration.as_secs_f64()).fetch_all(self.pool())).await
    }

    /// Gives up those of the leases that this node holds.
    pub async fn finish_leases(&self, names: &[String]) -> Result<(), Error> {
        let delete = sqlx::query(
            "DELETE FROM leases WHERE name IN (
                 SELECT name FROM leases WHERE name = ANY($1) AND holder = $2 ORDER BY name FOR UPDATE)",
        );
        in_time(delete.bind(names).bind(self.node).execute(self.pool())).await.map(drop)
    }
}
