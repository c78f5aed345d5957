//! Who is connected to the other nodes. It is not in the log: it means nothing once they are gone.

use std::collections::{HashMap, HashSet};

use uuid::Uuid;
use waymeet_domain::UserId;
use waymeet_eventlog::{Log, in_time};

use crate::Error;

/// A node that has been silent this long is taken to have nobody connected.
const LIFETIME_S: f64 = 6.0;

pub struct PresenceExchange {
    log: Log,
    /// The revision of this node's people that the table is known to hold.
    published: Option<i64>,
    others: HashMap<Uuid, (i64, Vec<Uuid>)>,
}

impl PresenceExchange {
    pub fn new(log: Log) -> Self {
        Self { log, published: None, others: HashMap::new() }
    }

    /// Call about once a second. `people` is asked only when `revision` is new.
    pub async fn publish(
        &mut self,
        revision: i64,
        people: impl FnOnce() -> Vec<UserId>,
    ) -> Result<(), Error> {
        let (node, pool) = (self.log.node(), self.log.pool());
        if self.published.take() == Some(revision) {
            let extend = sqlx::query(
                "UPDATE presence SET expires_at = now() + make_interval(secs => $2) WHERE node = $1",
            );
            let extended = in_time(extend.bind(node).bind(LIFETIME_S).execute(pool)).await?;
            self.published = (extended.rows_affected() == 1).then_some(revision);
            return Ok(());
        }
        let replace = sqlx::query(
            "WITH swept AS (DELETE FROM presence WHERE node <> $1 AND expires_at < now() - interval '1 hour')
             INSERT INTO presence VALUES ($1, now() + make_interval(secs => $2), $3, $4)
             ON CONFLICT (node) DO UPDATE SET expires_at = excluded.expires_at, revision = $3, people = $4",
        );
        let people: Vec<Uuid> = people().into_iter().map(|user| user.0).collect();
        in_time(replace.bind(node).bind(LIFETIME_S).bind(revision).bind(people).execute(pool)).await?;
        self.published = Some(revision);
        Ok(())
    }

    /// Everyone connected to another node, if that has changed.
    pub async fn fetch(&mut self) -> Result<Option<HashSet<UserId>>, Error> {
        let (nodes, revisions): (Vec<Uuid>, Vec<i64>) =
            self.others.iter().map(|(node, known)| (*node, known.0)).unzip();
        let query = sqlx::query_as(
            "SELECT node, revision, CASE WHEN known.node IS NULL THEN people END
             FROM presence LEFT JOIN unnest($2::uuid[], $3::bigint[]) AS known (node, revision) USING (node, revision)
             WHERE node <> $1 AND expires_at > now()",
        );
        let query = query.bind(self.log.node()).bind(nodes).bind(revisions);
        let rows: Vec<(Uuid, i64, Option<Vec<Uuid>>)> = in_time(query.fetch_all(self.log.pool())).await?;
        if rows.len() == self.others.len() && rows.iter().all(|(_, _, people)| people.is_none()) {
            return Ok(None);
        }
        self.others.retain(|node, _| rows.iter().any(|(alive, ..)| alive == node));
        self.others.extend(
            rows.into_iter().filter_map(|(node, revision, people)| Some((node, (revision, people?)))),
        );
        Ok(Some(self.others.values().flat_map(|(_, people)| people).copied().map(UserId).collect()))
    }

    pub async fn any_node_runs(&self) -> Result<bool, Error> {
        let query = sqlx::query_scalar("SELECT EXISTS (SELECT FROM presence WHERE expires_at > now())");
        Ok(in_time(query.fetch_one(self.log.pool())).await?)
    }

    pub async fn withdraw(&self) -> Result<(), Error> {
        let delete = sqlx::query("DELETE FROM presence WHERE node = $1").bind(self.log.node());
        Ok(in_time(delete.execute(self.log.pool())).await.map(drop)?)
    }
}
