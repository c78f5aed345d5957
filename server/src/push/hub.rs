//! Who is connected to this node, and what each of them follows.
//!
//! Lock order: the world, then the hub. A snapshot is queued under the same world lock under which
//! changes are fanned out, so a subscription misses no change and repeats none.

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
    sync::Arc,
    task::Waker,
};

use parking_lot::Mutex;
use tokio::sync::Notify;
use waymeet_domain::{Refusal, UserId, account::Right, party::Party};
use waymeet_projections::world::World;

use super::{Closure, Frame, Outbox, Route, outbox::Pushed, topics::Topics};
use crate::{
    app::App,
    auth::Caller,
    clock::Clock,
    failure::Failure,
    metrics::Metrics,
    wire::{
        self,
        account::{Activity, Overview},
        socket::{Channel, Message, RequestId},
    },
};

const MAX_CONNECTIONS_EACH: usize = 200;
const MAX_SUBSCRIPTIONS: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Transport {
    WebSocket,
    /// The built-in broker, with the client's id.
    Mqtt(String),
    /// An outside broker, which does not say whether the device is there.
    Bridge,
}

/// What a device can follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feed {
    /// All of its owner's channels.
    Channels,
    /// Party members, as OwnTracks friends.
    Friends,
}

pub(super) struct Client {
    pub caller: Caller,
    pub transport: Transport,
    pub outbox: Arc<Outbox>,
    pub channels: Vec<Channel>,
    pub follows_all_channels: bool,
    /// The friends that an OwnTracks app has been told of. `None` for other clients.
    pub friends: Option<HashSet<UserId>>,
}

impl Client {
    pub fn follows(&self, channel: Channel) -> bool {
        self.follows_all_channels || self.channels.contains(&channel)
    }
}

#[derive(Default)]
pub(super) struct Connections {
    pub clients: HashMap<UserId, Vec<Client>>,
    pub on_other_nodes: HashSet<UserId>,
    /// Rises whenever the set of people connected here changes.
    pub revision: i64,
    /// People who follow `me` and whose stats have changed.
    pub stale_stats: HashSet<UserId>,
    /// While a page of the log is being applied, the readers that it has given frames. Woken together at its
    /// end, each writes once, and each worker thread is roused once.
    pub to_wake: RefCell<Option<Vec<Waker>>>,
}

impl Connections {
    pub fn wake_soon(&self, reader: Waker) {
        match &mut *self.to_wake.borrow_mut() {
            Some(readers) => readers.push(reader),
            None => reader.wake(),
        }
    }

    pub fn of(&self, user: UserId) -> &[Client] {
        self.clients.get(&user).map_or(&[], Vec::as_slice)
    }

    pub fn is_here(&self, user: UserId) -> bool {
        self.of(user).iter().any(|client| client.transport != Transport::Bridge)
    }

    pub fn is_connected(&self, user: UserId) -> bool {
        self.is_here(user) || self.on_other_nodes.contains(&user)
    }
}

pub struct Hub {
    pub(super) connections: Mutex<Connections>,
    pub(super) topics: Topics,
    pub(super) clock: Clock,
    metrics: Metrics,
    /// Tells the bridge to look for new devices.
    pub device_added: Notify,
}

impl Hub {
    pub fn new(clock: Clock, metrics: Metrics) -> Self {
        Self {
            connections: Mutex::default(),
            topics: Topics::default(),
            clock,
            metrics,
            device_added: Notify::new(),
        }
    }

    pub fn show_party(&self, world: &World, party: &Party, viewer: UserId) -> wire::party::Party {
        let connections = self.connections.lock();
        wire::party::Party::new(world, party, Some(viewer), self.clock.now(), |user| {
            connections.is_connected(user)
        })
    }

    pub(super) fn party_document(
        &self,
        connections: &Connections,
        world: &World,
        party: &Party,
    ) -> wire::party::Party {
        wire::party::Party::new(world, party, None, self.clock.now(), |user| connections.is_connected(user))
    }

    pub fn reply(&self, outbox: &Outbox, message: &Message<'_>) {
        self.send(outbox, Frame::new(Route::Reply, message.encode()));
    }

    pub fn send(&self, outbox: &Outbox, frame: Frame) {
        self.count(outbox.push(frame, Waker::wake));
    }

    pub(super) fn count(&self, pushed: Pushed) {
        match pushed {
            Pushed::Queued => {}
            Pushed::ReplacedOlder => self.metrics.updates_replaced.inc(),
            Pushed::ClosedAsTooSlow => self.metrics.slow_readers_closed.inc(),
        }
    }

    /// This is where a subscription is authorised.
    pub(super) fn snapshot(
        &self,
        connections: &Connections,
        world: &World,
        caller: Caller,
        channel: Channel,
        id: RequestId<'_>,
    ) -> Result<Frame, Refusal> {
        let (user, position) = (caller.user, world.position());
        let text = match channel {
            Channel::Me => {
                let person = world.people.get(user).ok_or(Refusal::NotFound("account"))?;
                match caller.device() {
                    None => Message::Snapshot { id, channel, position, data: Overview::new(world, person) }
                        .encode(),
                    Some(_) => {
                        Message::Snapshot { id, channel, position, data: Activity::new(world, person) }
                            .encode()
                    }
                }
            }
            Channel::Party(party) => {
                let party = &world.parties.get(party).ok_or(Refusal::NotFound("party"))?.party;
                party.member(user)?;
                Message::Snapshot {
                    id,
                    channel,
                    position,
                    data: self.party_document(connections, world, party),
                }
                .encode()
            }
        };
        Ok(Frame::new(Route::Channel(channel), text))
    }
}

/// One connection's place in the hub, which it leaves when dropped.
pub struct Attachment {
    app: Arc<App>,
    pub caller: Caller,
    pub outbox: Arc<Outbox>,
}

impl Attachment {
    pub fn new(
        app: &Arc<App>,
        caller: Caller,
        transport: Transport,
        outbox: Arc<Outbox>,
    ) -> Result<Self, Failure> {
        let world = app.live.world();
        // Checked under the lock: a revocation is either seen here or will find this client.
        caller.person(&world)?;
        let mut connections = app.hub.connections.lock();
        let existing = connections.of(caller.user);
        if existing.len() >= MAX_CONNECTIONS_EACH && app.config.rate_limits {
            return Err(Refusal::LimitReached {
                what: "connections for each person",
                limit: MAX_CONNECTIONS_EACH,
            }
            .into());
        }
        if matches!(&transport, Transport::Mqtt(client_id) if !client_id.is_empty()) {
            let same = existing.iter().filter(|old| old.caller == caller && old.transport == transport);
            same.for_each(|old| old.outbox.close(Closure::TakenOver));
        }
        let client = Client {
            caller,
            transport,
            outbox: outbox.clone(),
            channels: Vec::new(),
            follows_all_channels: false,
            friends: None,
        };
        app.hub.change_clients(&mut connections, &world, caller.user, |clients| {
            clients.reserve_exact(1);
            clients.push(client);
        });
        Ok(Self { app: app.clone(), caller, outbox })
    }

    pub fn reply(&self, message: &Message<'_>) {
        self.app.hub.reply(&self.outbox, message);
    }

    fn client<'c>(&self, connections: &'c mut Connections) -> Option<&'c mut Client> {
        connections
            .clients
            .get_mut(&self.caller.user)?
            .iter_mut()
            .find(|client| Arc::ptr_eq(&client.outbox, &self.outbox))
    }

    /// Subscribing again gives a new snapshot.
    pub fn subscribe(&self, world: &World, channel: Channel, id: RequestId<'_>) -> Result<(), Refusal> {
        let (hub, user) = (&self.app.hub, self.caller.user);
        let mut connections = hub.connections.lock();
        let snapshot = hub.snapshot(&connections, world, self.caller, channel, id)?;
        if let Some(client) = self.client(&mut connections).filter(|client| !client.follows(channel)) {
            if client.channels.len() >= MAX_SUBSCRIPTIONS {
                return Err(Refusal::LimitReached { what: "subscriptions", limit: MAX_SUBSCRIPTIONS });
            }
            client.channels.push(channel);
        }
        hub.send(&self.outbox, snapshot);
        connections.stale_stats.extend((channel == Channel::Me).then_some(user));
        Ok(())
    }

    pub fn unsubscribe(&self, channel: Channel) {
        if let Some(client) = self.client(&mut self.app.hub.connections.lock()) {
            client.channels.retain(|followed| *followed != channel);
        }
    }

    /// Starts the feed from its present state, afresh if it is followed already. A device without the right to
    /// read follows nothing.
    pub fn follow(&self, feed: Feed) {
        let (hub, user, world) = (&self.app.hub, self.caller.user, self.app.live.world());
        let mut connections = hub.connections.lock();
        let may_read = self.caller.person_with(Right::Read, &world).is_ok();
        let Some(client) = self.client(&mut connections).filter(|_| may_read) else { return };
        if feed == Feed::Friends {
            client.friends.get_or_insert_default();
            return hub.resend_friends(&world, client);
        }
        client.follows_all_channels = true;
        let active = world.parties.of(user).filter(|party| party.ended.is_none());
        for channel in [Channel::Me].into_iter().chain(active.map(|party| Channel::Party(party.id))) {
            if let Ok(snapshot) = hub.snapshot(&connections, &world, self.caller, channel, None) {
                hub.send(&self.outbox, snapshot);
            }
        }
        connections.stale_stats.insert(user);
    }

    pub fn may_read(&self) -> bool {
        self.caller.person_with(Right::Read, &self.app.live.world()).is_ok()
    }

    pub fn unfollow(&self, feed: Feed) {
        match (self.client(&mut self.app.hub.connections.lock()), feed) {
            (Some(client), Feed::Channels) => client.follows_all_channels = false,
            (Some(client), Feed::Friends) => client.friends = None,
            (None, _) => {}
        }
    }
}

impl Drop for Attachment {
    fn drop(&mut self) {
        let (hub, world) = (&self.app.hub, self.app.live.world());
        hub.change_clients(&mut hub.connections.lock(), &world, self.caller.user, |clients| {
            clients.retain(|client| !Arc::ptr_eq(&client.outbox, &self.outbox));
        });
    }
}
