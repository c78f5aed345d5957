//! Stands between one node and whichever Postgres is the primary, and breaks connections on request.

use std::{
    io,
    net::Ipv4Addr,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU16, Ordering::SeqCst},
    },
    time::Duration,
};

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    sync::Notify,
    time::sleep,
};
use tokio_util::task::AbortOnDropHandle;

use super::process::{PATIENCE, until};

/// Only a node's writer prepares this statement.
const WRITER_MARK: &[u8] = b"append_batch";
const BIND: u8 = b'B';
/// ReadyForQuery outside a transaction, which Postgres sends once it has committed.
const COMMITTED: &[u8] = b"Z\0\0\0\x05I";
/// Longer than the suite waits for anything, so that no node is rescued by the connection's end.
const SILENCE: Duration = PATIENCE.saturating_mul(2);

#[derive(Default)]
struct Orders {
    primary: AtomicU16,
    cut_next_commit: AtomicBool,
    fall_silent: Notify,
}

pub struct Relay {
    pub port: u16,
    orders: Arc<Orders>,
    _accepting: AbortOnDropHandle<()>,
}

impl Relay {
    pub async fn start(primary: u16) -> anyhow::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let orders = Arc::new(Orders { primary: primary.into(), ..Orders::default() });
        let (port, shared) = (listener.local_addr()?.port(), orders.clone());
        let accepting = tokio::spawn(async move {
            while let Ok((node, _)) = listener.accept().await {
                tokio::spawn(relay(node, shared.clone()));
            }
        });
        Ok(Self { port, orders, _accepting: AbortOnDropHandle::new(accepting) })
    }

    pub fn point_at(&self, primary: u16) {
        self.orders.primary.store(primary, SeqCst);
    }

    /// Returns once a batch has been committed and its node not told.
    pub async fn cut_after_commit(&self) -> anyhow::Result<()> {
        self.orders.cut_next_commit.store(true, SeqCst);
        until("the node commits", async || !self.orders.cut_next_commit.load(SeqCst)).await
    }

    /// Every connection that exists carries nothing more, and neither end is told. New ones work.
    pub fn leave_half_open(&self) {
        self.orders.fall_silent.notify_waiters();
    }
}

async fn relay(mut node: TcpStream, orders: Arc<Orders>) -> io::Result<()> {
    let mut postgres = TcpStream::connect((Ipv4Addr::LOCALHOST, orders.primary.load(SeqCst))).await?;
    node.set_nodelay(true)?;
    postgres.set_nodelay(true)?;
    tokio::select! {
        ended = carry(&mut node, &mut postgres, &orders) => return ended,
        () = orders.fall_silent.notified() => {}
    }
    sleep(SILENCE).await;
    Ok(())
}

async fn carry(node: &mut TcpStream, postgres: &mut TcpStream, orders: &Orders) -> io::Result<()> {
    let (mut request, mut reply) = (vec![0; 65_536], vec![0; 65_536]);
    let (mut is_writer, mut is_committing) = (false, false);
    loop {
        tokio::select! {
            length = node.read(&mut request) => {
                let bytes @ [first, ..] = &request[..length?] else { return Ok(()) };
                is_writer = is_writer || bytes.windows(WRITER_MARK.len()).any(|window| window == WRITER_MARK);
                is_committing |= is_writer && *first == BIND;
                postgres.write_all(bytes).await?;
            }
            length = postgres.read(&mut reply) => {
                let bytes @ [_, ..] = &reply[..length?] else { return Ok(()) };
                if bytes.ends_with(COMMITTED) && std::mem::take(&mut is_committing) && orders.cut_next_commit.swap(false, SeqCst) {
                    return Ok(());
                }
                node.write_all(bytes).await?;
            }
        }
    }
}
