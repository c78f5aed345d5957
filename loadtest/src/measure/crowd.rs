//! Everyone's connection to the system under load, whichever that is.

use std::{cell::Cell, rc::Rc, time::Duration};

use anyhow::{Context, Error, Result};
use chrono::TimeDelta;
use futures_util::{
    Sink, SinkExt, Stream, StreamExt, TryStreamExt,
    stream::{self, SplitSink, SplitStream},
};
use tokio::{
    sync::Mutex,
    task::spawn_local,
    time::{Instant, sleep, timeout},
};

use super::{Load, Recorder};
use crate::progress::Progress;

const CONNECTS_AT_ONCE: usize = 64;
const CONNECT_WAIT: Duration = Duration::from_secs(30);
const RETRY_WAIT: Duration = Duration::from_millis(500);

/// All that differs between the systems that are compared.
pub trait System: 'static {
    type Frame;
    type Error: Into<Error>;
    type Wire: Sink<Self::Frame> + Stream<Item = Result<Self::Frame, Self::Error>>;
    /// What the reader of one connection remembers.
    type Session;

    /// Returns once the person would get their party's updates. The first attempt is 0.
    async fn connect(
        &self,
        recorder: &Recorder,
        person: usize,
        attempt: usize,
    ) -> Result<(Self::Wire, Self::Session)>;

    fn encode(&self, recorder: &Recorder, update: usize) -> Self::Frame;

    /// Enters the frame in the ledger, and gives any answer that it needs. An error ends the connection.
    fn receive(
        &self,
        recorder: &Recorder,
        person: usize,
        session: &mut Self::Session,
        frame: Self::Frame,
    ) -> Result<Option<Self::Frame>>;
}

type Writer<S> = SplitSink<<S as System>::Wire, <S as System>::Frame>;
type Reader<S> = (SplitStream<<S as System>::Wire>, <S as System>::Session);

pub struct Crowd<S: System> {
    pub recorder: Recorder,
    system: S,
    /// Empty while a person has no connection.
    writers: Vec<Mutex<Option<Writer<S>>>>,
    next_update: Cell<usize>,
    reconnects: bool,
}

impl<S: System> Crowd<S> {
    pub async fn gather(system: S, load: Load, reconnects: bool) -> Result<Rc<Self>> {
        let writers = (0..load.sockets).map(|_| Mutex::default()).collect();
        let crowd = Rc::new(Self {
            recorder: Recorder::new(load),
            system,
            writers,
            next_update: Cell::new(0),
            reconnects,
        });
        let mut progress = Progress::new("Connected", load.sockets);
        let join = async |person| {
            let (writer, reader) = crowd.connect(person, 0).await?;
            *crowd.writers[person].lock().await = Some(writer);
            // Read at once, so that the server's pings are answered while the others connect.
            spawn_local(crowd.clone().attend(person, reader));
            anyhow::Ok(())
        };
        let joined = stream::iter(0..load.sockets).map(join).buffer_unordered(CONNECTS_AT_ONCE);
        joined.inspect_ok(|()| progress.advance()).try_collect::<()>().await?;
        Ok(crowd)
    }

    /// `clock_offset` is how far the server's clock is ahead of ours.
    pub async fn play(&self, clock_offset: TimeDelta) {
        let send = async |update| {
            let mut writer = self.writers[self.recorder.schedule.sender(update)].lock().await;
            // Under the lock, so that either this or `reconnect` sends the update, and never both.
            self.next_update.set(update + 1);
            let Some(writer) = writer.as_mut() else { return false };
            writer.send(self.system.encode(&self.recorder, update)).await.is_ok()
        };
        self.recorder.play(clock_offset, send).await;
    }

    async fn connect(&self, person: usize, attempt: usize) -> Result<(Writer<S>, Reader<S>)> {
        let connected = timeout(CONNECT_WAIT, self.system.connect(&self.recorder, person, attempt)).await;
        let (wire, session) = connected.context("the server did not answer a new connection")??;
        let (writer, frames) = wire.split();
        Ok((writer, (frames, session)))
    }

    async fn attend(self: Rc<Self>, person: usize, mut reader: Reader<S>) {
        loop {
            let Err(reason) = self.read(person, reader).await;
            *self.writers[person].lock().await = None;
            if !self.reconnects {
                return self.recorder.ledger().closed(format!("a connection was closed: {reason:#}"));
            }
            // Boxed, or every reader would carry the room for a handshake.
            reader = Box::pin(self.reconnect(person)).await;
        }
    }

    async fn read(
        &self,
        person: usize,
        (mut frames, mut session): Reader<S>,
    ) -> Result<std::convert::Infallible> {
        loop {
            let frame = frames.next().await.context("no reason given")?.map_err(Into::into)?;
            if let Some(answer) = self.system.receive(&self.recorder, person, &mut session, frame)?
                && let Some(writer) = self.writers[person].lock().await.as_mut()
            {
                _ = writer.send(answer).await;
            }
        }
    }

    /// At once, with no jitter, which is the worst that clients could do. It tries until the run ends.
    async fn reconnect(&self, person: usize) -> Reader<S> {
        let (lost_at, mut attempt) = (Instant::now(), 1);
        let (writer, reader) = loop {
            match self.connect(person, attempt).await {
                Ok(halves) => break halves,
                Err(_) => sleep(RETRY_WAIT).await,
            }
            attempt += 1;
        };
        let mut place = self.writers[person].lock().await;
        let writer = place.insert(writer);
        let unanswered =
            self.recorder.ledger().reconnected(person, lost_at.elapsed(), self.next_update.get());
        for update in unanswered {
            _ = writer.send(self.system.encode(&self.recorder, update)).await;
        }
        reader
    }
}
