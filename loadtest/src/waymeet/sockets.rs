//! Opening everyone's socket, and reading it from then on.

use std::{rc::Rc, time::Duration};

use anyhow::{Context, Result, ensure};
use futures_util::{Sink, Stream, StreamExt, TryStreamExt, stream};
use tokio::{task::spawn_local, time::timeout};
use waymeet_client::{
    Api, Socket,
    tungstenite::{Error, Message},
};

use super::{people::Person, progress::Progress, protocol::Protocol};

const CONNECTS_AT_ONCE: usize = 64;
const CONNECT_WAIT: Duration = Duration::from_secs(30);

/// Gives the sending halves, in the people's order.
pub async fn connect_all(
    api: &Api,
    protocol: &Rc<Protocol>,
) -> Result<Vec<impl Sink<Message> + Unpin + use<>>> {
    let mut progress = Progress::new("Connected", protocol.people.len());
    let party_size = protocol.recorder.schedule.load.party_size;
    let connect = async |(number, person)| {
        let socket = timeout(CONNECT_WAIT, subscribe(api, person, party_size)).await;
        let (writer, reader) = socket.context("the server did not answer a new socket")??.stream.split();
        // Read at once, so that the server's pings are answered while the others connect.
        spawn_local(read(protocol.clone(), number, reader));
        Ok(writer)
    };
    let writers = stream::iter(protocol.people.iter().enumerate()).map(connect).buffered(CONNECTS_AT_ONCE);
    writers.inspect_ok(|_| progress.advance()).try_collect().await
}

async fn subscribe(api: &Api, person: &Person, party_size: usize) -> Result<Socket> {
    let party = person.party_id.as_ref().context("there are no parties to keep: leave out --keep-parties")?;
    let mut socket = api.with_token(&person.token).socket().await.context("could not open a socket")?;
    let snapshot = socket.subscribe(&format!("party:{party}")).await.context("could not subscribe")?;
    let members = snapshot["data"]["members"].as_array().map_or(0, Vec::len);
    ensure!(members == party_size, "party {party} has {members} members, not {party_size}");
    Ok(socket)
}

async fn read(
    protocol: Rc<Protocol>,
    person: usize,
    mut messages: impl Stream<Item = Result<Message, Error>> + Unpin,
) {
    let reason = loop {
        match messages.next().await {
            Some(Ok(Message::Text(text))) => protocol.receive(person, &text),
            Some(Ok(Message::Close(Some(frame)))) => break frame.to_string(),
            Some(Ok(_)) => {}
            Some(Err(error)) => break error.to_string(),
            None => break "no reason given".to_owned(),
        }
    };
    protocol.recorder.ledger().closed(format!("a socket was closed: {reason}"));
}
