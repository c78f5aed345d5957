//! Following the log as it grows.

use std::{sync::Arc, time::Duration};

use sqlx::postgres::PgListener;
use tokio::sync::{broadcast, watch};

use crate::{Error, Log, Page, Position, in_time};

/// Notifications are only a nudge: one may be lost, so a quiet tail looks for itself.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Gives every record after a position, once and in order, whichever node wrote it.
pub struct Tail {
    log: Log,
    position: Position,
    own_pages: broadcast::Receiver<Arc<Page>>,
    /// This node's next page, which may have to wait for other nodes' records before it.
    own_page: Option<Arc<Page>>,
    heard: watch::Receiver<Position>,
}

impl Log {
    pub fn tail(&self, after: Position) -> Tail {
        let (own_pages, heard) = (self.own_pages.subscribe(), self.heard.subscribe());
        Tail { log: self.clone(), position: after, own_pages, own_page: None, heard }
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
                Arc::new(self.log.read_up_to(position, gap_end).await?)
            } else {
                tokio::select! {
                    biased;
                    own = self.own_pages.recv() => {
                        self.own_page = own.ok();
                        continue;
                    }
                    _ = self.heard.wait_for(|heard| *heard > position) => {}
                    () = tokio::time::sleep(POLL_INTERVAL) => {}
                }
                Arc::new(self.log.read(position).await?)
            };
            if page.through > position {
                self.position = page.through;
                return Ok(page);
            }
            // The log holds less than it once did. Asking again at once would spin.
            let seen = self.log.known_head();
            if seen > position && self.log.head().await? < seen {
                return Err(Error::Rewound { head: position, seen });
            }
        }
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
    let mut listener = in_time(PgListener::connect_with(log.pool())).await?;
    listener.eager_reconnect(false);
    in_time(listener.listen("waymeet_log")).await?;
    let own_name = log.node.to_string();
    while let Some(notification) = listener.try_recv().await? {
        if let Some((writer, position)) = notification.payload().split_once(' ')
            && writer != own_name
            && let Ok(position) = position.parse()
        {
            log.hear_of(position);
        }
    }
    Ok(())
}
