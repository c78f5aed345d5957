use std::{ops::Deref, sync::Arc};

use prometheus::Registry;
use sqlx::{Connection, PgPool, postgres::PgConnectOptions};
use tokio::{
    sync::{broadcast, watch},
    time::timeout,
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use uuid::Uuid;

use crate::{
    Error, MasterKey, Page, Position,
    connector::{Connector, POOL_WAIT},
    in_time,
    keys::KeyRing,
    tail, writer,
};

const POOL_SIZE: u32 = 10;
/// A tail that falls further behind than this reads the table instead.
const OWN_PAGES_KEPT: usize = 64;

/// One node's handle on the log. Cheap to clone.
#[derive(Clone)]
pub struct Log(Arc<Shared>);

pub struct Shared {
    pub(crate) node: Uuid,
    pub(crate) connector: Connector,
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
        let connector = Connector::new(options);
        let mut connection = connector.connect().await?;
        sqlx::migrate!("../migrations").run(&mut connection).await?;
        if in_time(sqlx::query_scalar::<_, String>("SHOW fsync").fetch_one(&mut connection)).await? != "on" {
            tracing::warn!("Postgres runs with fsync off: a power cut can lose acknowledged writes");
        }
        connection.close().await?;

        let pool = connector.pool(POOL_SIZE);
        let (queue, waiting) = writer::Queue::new();
        let log = Self(Arc::new(Shared {
            node: Uuid::new_v4(),
            keys: KeyRing::open(&pool, master).await?,
            connector,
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
        _ = timeout(POOL_WAIT, self.pool().close()).await;
    }
}
