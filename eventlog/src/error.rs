use std::time::Duration;

use crate::Position;

const QUERY_TIMEOUT: Duration = Duration::from_secs(15);

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("Postgres: {0}")]
    Database(#[from] sqlx::Error),
    #[error("Postgres did not answer in time")]
    Timeout,
    #[error("the database could not be migrated: {0}")]
    Migration(#[from] sqlx::migrate::MigrateError),
    #[error("the master key is not the one that this database's keys are under")]
    WrongMasterKey,
    #[error("{0} is damaged or was tampered with")]
    Damaged(String),
    #[error(
        "the log ends at {head}, but this node has read up to {seen}: the database was replaced or restored"
    )]
    Rewound { head: Position, seen: Position },
    #[error(
        "position {0} no longer holds what this node read: the database was restored, or a standby that was behind took over"
    )]
    Rewritten(Position),
}

impl Error {
    /// Whether the same call may well succeed later.
    pub fn is_transient(&self) -> bool {
        match self {
            Self::Timeout => true,
            Self::Database(sqlx::Error::Database(error)) => {
                // Connection, read-only standby or idle timeout, rollback, resources, lock, shutdown, IO.
                let passing = ["08", "25", "40", "53", "55", "57", "58"];
                error.code().is_some_and(|code| passing.iter().any(|class| code.starts_with(class)))
            }
            Self::Database(error) => {
                use sqlx::Error::{Io, PoolClosed, PoolTimedOut, Protocol, Tls, WorkerCrashed};
                matches!(error, Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed | WorkerCrashed)
            }
            _ => false,
        }
    }
}

/// Gives up on a query that a frozen server or a half-open connection would leave hanging.
pub async fn in_time<T>(query: impl Future<Output = sqlx::Result<T>>) -> Result<T, Error> {
    Ok(tokio::time::timeout(QUERY_TIMEOUT, query).await.map_err(|_| Error::Timeout)??)
}
