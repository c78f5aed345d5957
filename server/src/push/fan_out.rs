//! Turning each change into frames.
//!
//! A party's frames go to whoever is a member at that position. There is no list of subscribers to keep
//! in step, so nobody who has left can be sent one.

use std::task::Waker;

use serde::Serialize;
use uuid::Uuid;
use waymeet_domain::{
    PartyId, UserId,
    account::Role,
    party::Party,
    tracking::{BeaconNumber, DeviceNumber, Location},
};
use waymeet_projections::{
    Observer,
    world::{Change, LedgerEvent, PartyChange, World},
};

use super::{
    Closure, Frame, Hub, Route,
    hub::{Client, Connections},
};
use crate::wire::{
    account::{Activity, Overview},
    notice::{Notice, NoticesRead},
    socket::{Channel, DeviceSeen, Message, Moved},
    tracking::Beacon,
};

pub(super) struct FanOut<'a> {
    pub hub: &'a Hub,
    pub connections: &'a mut Connections,
    pub world: &'a World,
}

/// `latest_of` is the subject, for an update that a later one about the same subject may replace.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub channel: Channel,
    pub kind: &'static str,
    pub latest_of: Option<Uuid>,
}

pub(super) fn members(party: &Party) -> impl Iterator<Item = UserId> {
    party.members.iter().map(|member| member.user)
}

impl Observer for Hub {
    fn paused(&self) {
        let readers = self.connections.lock().to_wake.take();
        readers.into_iter().flatten().for_each(Waker::wake);
    }

    fn changed(&self, world: &World, change: &Change) {
        let mut out = FanOut { hub: self, connections: &mut self.connections.lock(), world };
        out.connections.to_wake.get_mut().get_or_insert_default();
        match *change {
            Change::Account { user } => out.overview(user),
            Change::SignedOut { user, session } => {
                out.revoke(user, |client| client.caller.session().is_ok_and(|own| own == session))
            }
            Change::DeviceAdded { .. } => self.device_added.notify_one(),
            Change::DeviceCutOff { user, device } => {
                out.revoke(user, |client| client.caller.device() == Some(device))
            }
            Change::AccountErased { user, .. } => out.revoke(user, |_| true),
            Change::HistoryErased { user, .. } => {
                out.journey(user);
                out.travel(user);
            }
            Change::VehicleReported(_) => {}
            Change::JourneyProgress { user } => out.journey_progress(user),
            Change::MemberTrip { party, user } => out.member_trip(party, user, true),
            Change::MemberEta { party, user } => out.member_trip(party, user, false),
            Change::Ledger { owner, ref event } => match event {
                LedgerEvent::Traveller(event) => {
                    event.iter().for_each(|event| out.traveller_changed(UserId(owner), event))
                }
                LedgerEvent::Diary(_) => out.outdate(UserId(owner), "agenda"),
                LedgerEvent::Planning(event) => {
                    event.iter().for_each(|event| out.planning_changed(UserId(owner), event))
                }
                LedgerEvent::Wallet(_) => out.outdate(UserId(owner), "tickets"),
                LedgerEvent::Rider(_) => out.outdate(UserId(owner), "bus"),
                LedgerEvent::Driver(_) => {
                    out.outdate(UserId(owner), "driving");
                    out.staff_changed();
                }
                LedgerEvent::Roster(_) => out.staff_changed(),
                LedgerEvent::Demand(_)
                | LedgerEvent::Depot(_)
                | LedgerEvent::Schedules(_)
                | LedgerEvent::Habits(_)
                | LedgerEvent::Catalogue(_)
                | LedgerEvent::Source(_)
                | LedgerEvent::Noticeboard(_)
                | LedgerEvent::Parker(_) => {}
            },
            Change::NoticeIssued { user } => {
                out.publish(Update { channel: Channel::Me, kind: "notice", latest_of: None }, [user], || {
                    let account = &world.people.get(user)?.account;
                    Some(Notice::new(world, account, account.mailbox.unread.last()?))
                })
            }
            Change::NoticesRead { user, ref notices } => {
                let update = Update { channel: Channel::Me, kind: "notices_read", latest_of: None };
                out.publish(update, [user], || Some(NoticesRead { ids: Some(notices.clone()) }));
            }
            Change::StatsChanged { user } => out.stats_changed(user),
            Change::DeviceSeen { user, device } => out.device_seen(user, device),
            Change::Moved { user, location } => out.moved(Channel::Me, [user], user, location),
            Change::Beacon { user, beacon, was_in_range } => out.beacon(user, beacon, was_in_range),
            Change::Party { party, change } => out.party_changed(party, change),
            Change::MemberMoved { party, user, location } => {
                if let Some(entry) = world.parties.get(party) {
                    out.moved(Channel::Party(party), members(&entry.party), user, location);
                    out.friend_moved(&entry.party, user, location);
                }
            }
            Change::PartyErased { party, ref members } => {
                members.iter().for_each(|user| out.cut_off(*user, party, "left"))
            }
        }
    }
}

impl FanOut<'_> {
    /// Encodes the update once, and only if someone here follows the channel.
    pub fn publish<T: Serialize>(
        &self,
        update: Update,
        to: impl IntoIterator<Item = UserId>,
        data: impl FnOnce() -> Option<T>,
    ) {
        self.publish_to(update, to.into_iter().flat_map(|user| self.connections.of(user)), data);
    }

    fn publish_to<'c, T: Serialize>(
        &self,
        update: Update,
        clients: impl Iterator<Item = &'c Client>,
        data: impl FnOnce() -> Option<T>,
    ) {
        let Update { channel, kind, latest_of } = update;
        let mut followers = clients.filter(|client| client.follows(channel)).peekable();
        let Some(data) = followers.peek().and_then(|_| data()) else { return };
        let text = Message::Update { channel, position: self.world.position(), kind, data }.encode();
        let frame = Frame {
            route: Route::Channel(channel),
            text,
            latest_of: latest_of.map(|subject| (kind, subject)),
        };
        let wake = |reader| self.connections.wake_soon(reader);
        followers.for_each(|client| self.hub.count(client.outbox.push(frame.clone(), wake)));
    }

    fn staff_changed(&self) {
        self.world.people.with_role(Role::Manager).for_each(|manager| self.outdate(manager, "staff"));
    }

    fn revoke(&self, user: UserId, is_revoked: impl Fn(&Client) -> bool) {
        let revoked = self.connections.of(user).iter().filter(|client| is_revoked(client));
        revoked.for_each(|client| client.outbox.close(Closure::Revoked));
    }

    fn overview(&self, user: UserId) {
        let update = Update { channel: Channel::Me, kind: "overview", latest_of: Some(user.0) };
        let clients = |of_devices| {
            self.connections
                .of(user)
                .iter()
                .filter(move |client| client.caller.device().is_some() == of_devices)
        };
        self.publish_to(update, clients(false), || {
            Some(Overview::new(self.world, self.world.people.get(user)?))
        });
        self.publish_to(update, clients(true), || {
            Some(Activity::new(self.world, self.world.people.get(user)?))
        });
    }

    fn stats_changed(&mut self, user: UserId) {
        if self.connections.of(user).iter().any(|client| client.follows(Channel::Me)) {
            self.connections.stale_stats.insert(user);
        }
    }

    fn moved(
        &self,
        channel: Channel,
        to: impl IntoIterator<Item = UserId>,
        user: UserId,
        location: Location,
    ) {
        let update = Update { channel, kind: "location", latest_of: Some(user.0) };
        self.publish(update, to, || Some(Moved { user_id: user.0, location: location.into() }));
    }

    fn device_seen(&mut self, user: UserId, number: DeviceNumber) {
        let Some(person) = self.world.people.get(user) else { return };
        let Some(device) = person.account.devices.iter().find(|device| device.number == number) else {
            return;
        };
        let update = Update { channel: Channel::Me, kind: "device_seen", latest_of: Some(device.id.0) };
        self.publish(update, [user], || {
            Some(DeviceSeen { id: device.id.0, last_seen: *person.whereabouts.devices_seen.get(&number)? })
        });
        self.greet_bridged_app(user, device.id);
    }

    fn beacon(&self, user: UserId, number: BeaconNumber, was_in_range: bool) {
        let Some(person) = self.world.people.get(user) else { return };
        let Some(beacon) = person.account.beacons.iter().find(|beacon| beacon.number == number) else {
            return;
        };
        let (kind, latest_of) =
            match (was_in_range, person.whereabouts.beacons.get(&number).is_some_and(|seen| seen.in_range)) {
                (false, true) => ("beacon_in_range", None),
                (true, false) => ("beacon_out_of_range", None),
                _ => ("beacon_seen", Some(beacon.id.0)),
            };
        self.publish(Update { channel: Channel::Me, kind, latest_of }, [user], || {
            Some(Beacon::new(person, beacon))
        });
    }

    fn party_changed(&mut self, id: PartyId, change: PartyChange) {
        let Some(party) = self.world.parties.get(id).map(|entry| &entry.party) else { return };
        let (kind, newcomer) = match change {
            PartyChange::Joined(user) => ("joined", Some(user)),
            PartyChange::Left(_) => ("left", None),
            PartyChange::Removed(_) => ("removed", None),
            PartyChange::Paused(_) => ("paused", None),
            PartyChange::Resumed(_) => ("resumed", None),
            PartyChange::Arrived => ("arrived", None),
            PartyChange::MapPins => ("map_pins", None),
            PartyChange::Changed => ("changed", None),
            PartyChange::Ended => ("ended", None),
        };
        if let PartyChange::Left(user) | PartyChange::Removed(user) = change {
            self.cut_off(user, id, kind);
        }
        let channel = Channel::Party(id);
        let others = members(party).filter(|user| Some(*user) != newcomer);
        let document = || Some(self.hub.party_document(self.connections, self.world, party));
        self.publish(Update { channel, kind, latest_of: None }, others, document);
        // The newcomer's devices follow every channel, so this is where their subscription starts.
        for client in newcomer
            .iter()
            .flat_map(|user| self.connections.of(*user))
            .filter(|client| client.follows(channel))
        {
            if let Ok(snapshot) =
                self.hub.snapshot(self.connections, self.world, client.caller, channel, None)
            {
                self.hub.send(&client.outbox, snapshot);
            }
        }
        if !matches!(change, PartyChange::Arrived | PartyChange::MapPins) {
            for user in members(party) {
                self.overview(user);
                self.revise_friends(user);
            }
        }
    }

    fn cut_off(&mut self, user: UserId, party: PartyId, reason: &str) {
        let channel = Channel::Party(party);
        for client in self
            .connections
            .clients
            .get_mut(&user)
            .into_iter()
            .flatten()
            .filter(|client| client.follows(channel))
        {
            client.channels.retain(|followed| *followed != channel);
            let message: Message<'_> = Message::Unsubscribed { id: None, channel, reason };
            self.hub.send(&client.outbox, Frame::new(Route::Channel(channel), message.encode()));
        }
        self.overview(user);
        self.revise_friends(user);
    }
}
