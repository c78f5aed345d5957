use std::{ops::Deref, sync::Arc, time::Duration};

use prometheus::Registry;
use sqlx::{
    ConnectOptions, Connection, Executor, PgConnection, PgPool,
    postgres::{PgConnectOptions, PgPoolOptions},
};
use tokio::sync::{broadcast, watch};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use uuid::Uuid;

use crate::{Error, MasterKey, Page, Position, in_time, keys::KeyRing, tail, writer};

const POOL_SIZE: u32 = 10;
/// Short, so that requests are refused promptly while Postgres is down.
const POOL_WAIT: Duration = Duration::from_secs(3);
/// A tail that falls further behind than this reads the table instead.
const OWN_PAGES_KEPT: usize = 64;

/// Commits must be durable, checks need a fresh snapshot per statement, and a frozen node must not
/// keep its locks. A stronger `synchronous_commit` is left as it is.
const SESSION_SETTINGS: &str = "
    SET default_transaction_isolation = 'read committed';
    SET idle_in_transaction_session_timeout = '30s';
    SET jit = off;
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') <> 'remote_apply'";

/// One node's handle on the log. Cheap to clone.
#[derive(Clone)]
pub struct Log(Arc<Shared>);

pub struct Shared {
    pub(crate) node: Uuid,
    pub(crate) options: PgConnectOptions,
    pool: PgPool,
    pub(crate) keys: KeyRing,
    pub(crate) queue: writer::Queue,
    pub(crate) own_pages: broadcast::Sender<Arc<Page>>,
    /// The highest position known to exist that `own_pages` may not bring.
    pub(crate) heard: watch::Sender<Position>,
    pub(crate) closing: CancellationToken,
    tasks: TaskTracker,
}

impl Deref for Log {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl Log {
    /// Migrates the database and starts this node's writer. Nodes may do so at the same time.
    pub async fn open(
        options: PgConnectOptions,
        master: MasterKey,
        metrics: &Registry,
    ) -> Result<Self, Error> {
        let options = options.application_name("waymeet").disable_statement_logging();
        let mut connection = connect(&options).await?;
        sqlx::migrate!("../migrations").run(&mut connection).await?;
        if in_time(sqlx::query_scalar::<_, String>("SHOW fsync").fetch_one(&mut connection)).await? != "on" {
            tracing::warn!("Postgres runs with fsync off: a power cut can lose acknowledged writes");
        }
        connection.close().await?;

        let pool = PgPoolOptions::new()
            .max_connections(POOL_SIZE)
            .acquire_timeout(POOL_WAIT)
            .after_connect(|connection, _| {
                Box::pin(async { connection.execute(SESSION_SETTINGS).await.map(drop) })
            })
            .connect_lazy_with(options.clone());
        let (queue, waiting) = writer::Queue::new();
        let log = Self(Arc::new(Shared {
            node: Uuid::new_v4(),
            keys: KeyRing::open(&pool, master).await?,
            options,
            pool,
            queue,
            own_pages: broadcast::channel(OWN_PAGES_KEPT).0,
            heard: watch::channel(0).0,
            closing: CancellationToken::new(),
            tasks: TaskTracker::new(),
        }));
        log.tasks.spawn(writer::Writer::new(log.clone(), metrics).run(waiting));
        log.tasks.spawn(tail::listen(log.clone()));
        Ok(log)
    }

    pub fn node(&self) -> Uuid {
        self.node
    }

    /// For read models, which keep their tables in the same database.
    pub fn pool(&self) -> &PgPool {
        &self.0.pool
    }

    /// Commits what is waiting, then disconnects.
    pub async fn close(&self) {
        self.closing.cancel();
        self.tasks.close();
        self.tasks.wait().await;
        _ = tokio::time::timeout(POOL_WAIT, self.pool().close()).await;
    }
}

pub(crate) async fn connect(options: &PgConnectOptions) -> Result<PgConnection, Error> {
    let mut connection = in_time(options.connect()).await?;
    in_time(connection.execute(SESSION_SETTINGS)).await?;
    Ok(connection)
}
