//! Following the log as it grows.

use std::{ops::Range, sync::Arc, time::Duration};

use sqlx::{Acquire, postgres::PgListener};
use tokio::{
    sync::{broadcast, watch},
    time::{Instant, sleep_until, timeout},
};
use uuid::Uuid;

use crate::{Error, Log, Page, Position, Record, Time, connector::check, in_time};

/// Notifications are only a nudge: one may be lost, so a quiet tail looks for itself.
const POLL_INTERVAL: Duration = Duration::from_millis(500);
/// A connection that only listens cannot tell a quiet log from a dead link, so after this long it asks.
const LISTENER_QUIET: Duration = Duration::from_secs(3);

/// While other nodes write steadily, their records are read a batch at a time, and not at every commit.
const READ_SPACING: Duration = Duration::from_millis(30);
/// Fewer positions in a read mean a quiet log, and more mean a backlog. Neither waits.
const STEADY_POSITIONS: Range<Position> = 8..1_000;

/// Gives every record after a position, once and in order, whichever node wrote it.
pub struct Tail {
    log: Log,
    position: Position,
    own_pages: broadcast::Receiver<Arc<Page>>,
    /// This node's next page, which may have to wait for other nodes' records before it.
    own_page: Option<Arc<Page>>,
    heard: watch::Receiver<Position>,
    last: Option<Landmark>,
    /// How many connections had been made when `last` was last found in the log.
    connections_checked: u64,
    next_read: Option<Instant>,
}

/// Tells a record from another that has taken its position.
#[derive(Clone, Copy)]
struct Landmark {
    position: Position,
    stream: Uuid,
    recorded_at: Time,
}

impl Landmark {
    fn of(record: &Record) -> Self {
        let (stream, recorded_at) = match record {
            Record::Event(event) => (event.stream, event.recorded_at),
            Record::Sample(sample) => (sample.stream, sample.recorded_at),
        };
        Self { position: record.position(), stream, recorded_at }
    }

    async fn ensure_in(self, log: &Log) -> Result<(), Error> {
        let query = sqlx::query_scalar(
            "SELECT EXISTS (
                 SELECT FROM (SELECT position, stream, recorded_at FROM events
                              UNION ALL SELECT position, stream, recorded_at FROM all_samples) AS records
                 WHERE position = $1 AND stream = $2 AND abs(extract(epoch FROM recorded_at - $3)) < 0.001)",
        );
        let query = query.bind(self.position).bind(self.stream).bind(self.recorded_at);
        let is_there: bool = in_time(query.fetch_one(log.pool())).await?;
        if is_there { Ok(()) } else { Err(Error::Rewritten(self.position)) }
    }
}

impl Log {
    pub fn tail(&self, after: Position) -> Tail {
        let (own_pages, heard) = (self.own_pages.subscribe(), self.heard.subscribe());
        Tail {
            log: self.clone(),
            position: after,
            own_pages,
            own_page: None,
            heard,
            last: None,
            connections_checked: 0,
            next_read: None,
        }
    }

    /// The highest position that this node knows of, without asking Postgres.
    pub fn known_head(&self) -> Position {
        self.acknowledged().max(*self.heard.borrow())
    }

    pub(crate) fn hear_of(&self, position: Position) {
        self.heard.send_if_modified(|heard| std::mem::replace(heard, position.max(*heard)) < position);
    }
}

impl Tail {
    /// Waits for the next page. After an error, or if cancelled, call it again: nothing is skipped.
    pub async fn next(&mut self) -> Result<Arc<Page>, Error> {
        loop {
            let position = self.position;
            self.own_page.take_if(|page| page.through <= position);
            let page = if let Some(page) = self.own_page.take_if(|page| page.after == position) {
                page
            } else if let Some(own) = &self.own_page {
                let gap_end = if own.after > position { own.after } else { own.through };
                self.read(gap_end).await?
            } else {
                let news = async {
                    _ = self.heard.wait_for(|heard| *heard > position).await;
                    if let Some(at) = self.next_read.filter(|at| *at > Instant::now()) {
                        sleep_until(at).await;
                    }
                };
                tokio::select! {
                    biased;
                    own = self.own_pages.recv() => {
                        self.own_page = own.ok();
                        continue;
                    }
                    () = news => {}
                    () = tokio::time::sleep(POLL_INTERVAL) => {}
                }
                self.read(Position::MAX).await?
            };
            if page.through > position {
                self.ensure_same_log().await?;
                (self.position, self.last) =
                    (page.through, page.records.last().map(Landmark::of).or(self.last));
                return Ok(page);
            }
            // The log holds less than it once did. Asking again at once would spin.
            let seen = self.log.known_head();
            if seen > position && self.log.head().await? < seen {
                return Err(Error::Rewound { head: position, seen });
            }
        }
    }

    async fn read(&mut self, limit: Position) -> Result<Arc<Page>, Error> {
        let (began, page) = (Instant::now(), self.log.read_up_to(self.position, limit).await?);
        self.next_read =
            STEADY_POSITIONS.contains(&(page.through - page.after)).then(|| began + READ_SPACING);
        Ok(Arc::new(page))
    }

    /// A log that lost its end, as to a standby that was behind, may have grown past this tail before it looked.
    async fn ensure_same_log(&mut self) -> Result<(), Error> {
        let connections = self.log.connector.connections_made();
        if let Some(last) = self.last.filter(|_| connections != self.connections_checked) {
            last.ensure_in(&self.log).await?;
        }
        self.connections_checked = connections;
        Ok(())
    }
}

/// Passes other nodes' notifications on to this node's tails.
pub(crate) async fn listen(log: Log) {
    let relay = async {
        loop {
            if let Err(error) = relay_until_disconnected(&log).await {
                tracing::debug!(%error, "not listening for other nodes' commits; polling meanwhile");
            }
            tokio::time::sleep(POLL_INTERVAL).await;
        }
    };
    log.closing.run_until_cancelled(relay).await;
}

async fn relay_until_disconnected(log: &Log) -> Result<(), Error> {
    // In a pool of its own, because a listener that is dropped waits for its connection with no time limit.
    let mut listener = in_time(PgListener::connect_with(&log.connector.pool(1))).await?;
    listener.eager_reconnect(false);
    in_time(listener.listen("waymeet_log")).await?;
    let own_name = log.node.to_string();
    loop {
        let Ok(received) = timeout(LISTENER_QUIET, listener.try_recv()).await else {
            check(listener.acquire().await?).await?;
            continue;
        };
        let Some(notification) = received? else { return Ok(()) };
        if let Some((writer, position)) = notification.payload().split_once(' ')
            && writer != own_name
            && let Ok(position) = position.parse()
        {
            log.hear_of(position);
        }
    }
}
