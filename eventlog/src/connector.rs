//! Connections to Postgres: their settings, and noticing when they have gone silent or been replaced.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::SeqCst},
    },
    time::Duration,
};

use sqlx::{
    ConnectOptions, Connection, Executor, PgConnection, PgPool,
    postgres::{PgConnectOptions, PgPoolOptions},
};
use tokio::time::timeout;

use crate::{Error, in_time};

/// Short, so that requests are refused promptly while Postgres is down.
pub const POOL_WAIT: Duration = Duration::from_secs(3);
/// A connection unused for this long is tried before work is risked on it.
pub const STALE_AFTER: Duration = Duration::from_millis(250);

/// Commits must be durable, checks need a fresh snapshot per statement, and a frozen or vanished node must not
/// keep its locks. A stronger `synchronous_commit` is left as it is.
const SESSION_SETTINGS: &str = "
    SET default_transaction_isolation = 'read committed';
    SET idle_in_transaction_session_timeout = '30s';
    SET tcp_keepalives_idle = 10;
    SET tcp_keepalives_interval = 5;
    SET tcp_user_timeout = 30000;
    SET jit = off;
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') <> 'remote_apply'";

#[derive(Clone)]
pub struct Connector {
    options: PgConnectOptions,
    made: Arc<AtomicU64>,
}

impl Connector {
    pub fn new(options: PgConnectOptions) -> Self {
        Self {
            options: options.application_name("waymeet").disable_statement_logging(),
            made: Arc::default(),
        }
    }

    /// Rises before a new connection is first used. Any of them may lead to another server than the last.
    pub fn connections_made(&self) -> u64 {
        self.made.load(SeqCst)
    }

    pub async fn connect(&self) -> Result<PgConnection, Error> {
        let mut connection = in_time(self.options.connect()).await?;
        self.made.fetch_add(1, SeqCst);
        in_time(connection.execute(SESSION_SETTINGS)).await?;
        Ok(connection)
    }

    pub fn pool(&self, size: u32) -> PgPool {
        let made = self.made.clone();
        PgPoolOptions::new()
            .max_connections(size)
            .acquire_timeout(POOL_WAIT)
            .after_connect(move |connection, _| {
                made.fetch_add(1, SeqCst);
                Box::pin(async { connection.execute(SESSION_SETTINGS).await.map(drop) })
            })
            .test_before_acquire(false)
            .before_acquire(|connection, about| {
                Box::pin(async move { Ok(about.idle_for < STALE_AFTER || check(connection).await.is_ok()) })
            })
            // The pool's own check has no time limit, so each half-open connection would keep its place for good.
            .after_release(|connection, _| Box::pin(async { check(connection).await.map(|()| true) }))
            .connect_lazy_with(self.options.clone())
    }
}

/// Fails soon on a connection that has fallen silent.
pub async fn check(connection: &mut PgConnection) -> sqlx::Result<()> {
    timeout(POOL_WAIT, connection.ping()).await.map_err(io::Error::from)?
}
