//! Group commit: one task per node gathers the appends that are waiting and commits them together.

mod batch;
mod metrics;
mod pace;
mod prepared;

use std::{
    collections::HashSet,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
};

use chrono::Datelike;
use prometheus::Registry;
use sqlx::PgConnection;
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot},
    time::Instant,
};

use self::{batch::Outcome, metrics::Metrics, pace::Pace, prepared::Prepared};
use crate::{
    Append, AppendError, Committed, Error, Log, Page, Position,
    connector::{STALE_AFTER, check},
    in_time,
};

/// Appends are refused once this many rows are waiting.
const MAX_WAITING_ROWS: usize = 200_000;
/// Keeps the head lock, which every node needs, short.
const FULL_BATCH_ROWS: usize = 5_000;

type Reply = Result<Committed, AppendError>;

pub(crate) struct Waiting {
    append: Prepared,
    reply: oneshot::Sender<Reply>,
    _room: OwnedSemaphorePermit,
}

pub(crate) struct Queue {
    /// Bounded by `room`.
    sender: mpsc::UnboundedSender<Waiting>,
    room: Arc<Semaphore>,
    acknowledged: AtomicI64,
}

impl Queue {
    pub fn new() -> (Self, mpsc::UnboundedReceiver<Waiting>) {
        let (sender, receiver) = mpsc::unbounded_channel();
        let room = Arc::new(Semaphore::new(MAX_WAITING_ROWS));
        (Self { sender, room, acknowledged: AtomicI64::new(0) }, receiver)
    }
}

impl Log {
    /// Takes its place in the queue at once, and resolves when it is durably committed or has failed.
    pub fn append(&self, append: Append) -> impl Future<Output = Reply> + use<> {
        let queued = self.enqueue(Prepared::new(append, &self.keys));
        async move { queued?.await.unwrap_or(Err(AppendError::Closed)) }
    }

    fn enqueue(&self, append: Prepared) -> Result<oneshot::Receiver<Reply>, AppendError> {
        let rows = u32::try_from(append.rows().max(1)).map_err(|_| AppendError::Overloaded)?;
        let room =
            self.queue.room.clone().try_acquire_many_owned(rows).map_err(|_| AppendError::Overloaded)?;
        let (reply, replied) = oneshot::channel();
        self.queue.sender.send(Waiting { append, reply, _room: room }).map_err(|_| AppendError::Closed)?;
        Ok(replied)
    }

    /// The highest position that this node has acknowledged. Reads wait for it, to show every write.
    pub fn acknowledged(&self) -> Position {
        self.queue.acknowledged.load(Ordering::Acquire)
    }
}

/// Retention has dropped one that this node knew of. Nothing was written, and the next try makes it again.
fn lacks_partition(error: &Error) -> bool {
    matches!(error, Error::Database(sqlx::Error::Database(error)) if error.is_check_violation())
}

pub(crate) struct Writer {
    log: Log,
    metrics: Metrics,
    connection: Option<(PgConnection, Instant)>,
    /// `(year, month)`, for which a partition is known to exist. Bounded by the years a sample may have.
    partitions: HashSet<(i32, u32)>,
    failing: bool,
    pace: Pace,
}

impl Writer {
    pub fn new(log: Log, registry: &Registry) -> Self {
        Self {
            log,
            metrics: Metrics::new(registry),
            connection: None,
            partitions: HashSet::new(),
            failing: false,
            pace: Pace::default(),
        }
    }

    pub async fn run(mut self, mut queue: mpsc::UnboundedReceiver<Waiting>) {
        loop {
            let first = tokio::select! {
                biased;
                () = self.log.closing.cancelled(), if !queue.is_closed() => {
                    queue.close();
                    continue;
                }
                first = queue.recv() => first,
            };
            let Some(first) = first else { break };
            let batch = self.gather(first, &mut queue).await;
            self.write(batch).await;
            self.metrics
                .waiting_rows
                .set((MAX_WAITING_ROWS - self.log.queue.room.available_permits()) as i64);
        }
    }

    async fn gather(&self, first: Waiting, queue: &mut mpsc::UnboundedReceiver<Waiting>) -> Vec<Waiting> {
        let (mut rows, mut batch, mut at_last_look) = (first.append.rows(), vec![first], 0);
        loop {
            while rows < FULL_BATCH_ROWS
                && let Ok(next) = queue.try_recv()
            {
                rows += next.append.rows().max(1);
                batch.push(next);
            }
            let has_grown = std::mem::replace(&mut at_last_look, batch.len()) < batch.len();
            match self.pace.next_look(rows, Instant::now()).filter(|_| has_grown) {
                Some(at) => tokio::time::sleep_until(at).await,
                None => return batch,
            }
        }
    }

    async fn write(&mut self, batch: Vec<Waiting>) {
        let began = Instant::now();
        let mut committed = self.commit(&batch).await;
        if committed.as_ref().is_err_and(lacks_partition) {
            committed = self.commit(&batch).await;
        }
        match committed {
            Ok(outcome) => {
                self.pace.committed(began, batch.len(), outcome.base, outcome.through);
                self.answer(batch, outcome);
            }
            // Postgres refused something in the batch and rolled it back. Only that command should fail.
            Err(error @ Error::Database(sqlx::Error::Database(_)))
                if !error.is_transient() && batch.len() > 1 =>
            {
                for waiting in batch {
                    Box::pin(self.write(vec![waiting])).await;
                }
            }
            Err(error) => {
                self.metrics.failures.inc();
                if !std::mem::replace(&mut self.failing, true) || !error.is_transient() {
                    tracing::error!(%error, "writes to the log are failing");
                }
                let error = Arc::new(error);
                for waiting in batch {
                    _ = waiting.reply.send(Err(AppendError::Failed(error.clone())));
                }
            }
        }
    }

    /// After any error the connection is gone and the partitions are looked up afresh.
    async fn commit(&mut self, batch: &[Waiting]) -> Result<Outcome, Error> {
        let mut partitions = std::mem::take(&mut self.partitions);
        let mut connection = self.take_connection().await?;
        let appends = || batch.iter().map(|waiting| &waiting.append);
        for sample in appends().flat_map(Prepared::partitioned_samples) {
            if partitions.insert((sample.at.year(), sample.at.month())) {
                let ensure = sqlx::query("SELECT ensure_sample_partition($1, $2)");
                in_time(ensure.bind(sample.at).bind(sample.recorded_at).execute(&mut connection)).await?;
            }
        }
        let timer = self.metrics.commit_seconds.start_timer();
        let outcome = batch::commit(&mut connection, self.log.node, appends()).await?;
        timer.observe_duration();
        (self.connection, self.partitions) = (Some((connection, Instant::now())), partitions);
        Ok(outcome)
    }

    async fn take_connection(&mut self) -> Result<PgConnection, Error> {
        if let Some((mut connection, last_used)) = self.connection.take()
            && (last_used.elapsed() < STALE_AFTER || check(&mut connection).await.is_ok())
        {
            return Ok(connection);
        }
        self.log.connector.connect().await
    }

    fn answer(&mut self, batch: Vec<Waiting>, mut outcome: Outcome) {
        if std::mem::take(&mut self.failing) {
            tracing::info!("writes to the log succeed again");
        }
        let mut page = Page { after: outcome.base, through: outcome.through, records: Vec::new() };
        let mut replies = Vec::with_capacity(batch.len());
        for Waiting { append, reply, .. } in batch {
            replies.push((reply, outcome.settle(append, &self.log.keys, &mut page.records)));
        }
        self.metrics.batch_rows.observe(page.records.len() as f64);
        self.log.queue.acknowledged.store(page.through, Ordering::Release);
        _ = self.log.own_pages.send(Arc::new(page));
        for (reply, result) in replies {
            _ = reply.send(result);
        }
    }
}
