//! Party members as OwnTracks friends.

use std::collections::HashSet;

use bytestring::ByteString;
use waymeet_domain::{DeviceId, UserId, party::Party, tracking::Location};
use waymeet_formats::owntracks::{self, Friend};
use waymeet_projections::world::World;

use super::{
    Frame, Hub, Route, Transport,
    fan_out::{FanOut, members},
    hub::Client,
};
use crate::mqtt::friend_topic;

/// Everyone else whose location one of `user`'s parties shows, each once, in order of joining.
pub fn friends_of(world: &World, user: UserId) -> Vec<(UserId, Location)> {
    let mut friends: Vec<(UserId, Location)> = Vec::new();
    for member in world.parties.of(user).flat_map(|party| &party.members).filter(|member| member.user != user)
    {
        // Parties that both show a person show the same newest fix.
        if let Some(location) = member.footprint.marker.location()
            && friends.iter().all(|(listed, _)| *listed != member.user)
        {
            friends.push((member.user, location));
        }
    }
    friends
}

/// The short labels that the app draws on its map.
pub fn friend_labels(world: &World, friends: &[(UserId, Location)]) -> Vec<String> {
    owntracks::tids(&friends.iter().map(|(user, _)| world.username(*user)).collect::<Vec<_>>())
}

impl Hub {
    fn show_friend(&self, world: &World, client: &mut Client, user: UserId, location: Location) {
        let Some(shown) = &mut client.friends else { return };
        let Some(Ok(device)) = client
            .caller
            .device()
            .zip(world.people.get(client.caller.user))
            .map(|(id, owner)| owner.account.device(id))
        else {
            return;
        };
        let (labels, topic) =
            (friend_labels(world, &[(user, location)]), friend_topic(&device.username, user));
        let friend = Friend {
            name: world.username(user),
            tid: labels.first().map_or("", String::as_str),
            topic: &topic,
            location,
        };
        if shown.insert(user) {
            self.send(&client.outbox, Frame::new(Route::FriendCard(user), friend.card().to_string().into()));
        }
        let frame = Frame::new(Route::FriendLocation(user), friend.location().to_string().into());
        self.send(&client.outbox, Frame { latest_of: Some(("location", user.0)), ..frame });
    }

    pub(super) fn resend_friends(&self, world: &World, client: &mut Client) {
        client.friends.iter_mut().for_each(HashSet::clear);
        for (user, location) in friends_of(world, client.caller.user) {
            self.show_friend(world, client, user, location);
        }
    }
}

impl FanOut<'_> {
    pub fn friend_moved(&mut self, party: &Party, user: UserId, location: Location) {
        for viewer in members(party).filter(|viewer| *viewer != user) {
            for client in self.connections.clients.get_mut(&viewer).into_iter().flatten() {
                self.hub.show_friend(self.world, client, user, location);
            }
        }
    }

    /// After a change of membership or sharing: shows who is new, and takes away who is no longer visible.
    pub fn revise_friends(&mut self, viewer: UserId) {
        for client in self.connections.clients.get_mut(&viewer).into_iter().flatten() {
            let Some(shown) = &mut client.friends else { continue };
            let mut visible = friends_of(self.world, viewer);
            for gone in shown.extract_if(|user| visible.iter().all(|(friend, _)| friend != user)) {
                // An empty payload is how OwnTracks is told to forget a friend.
                for route in [Route::FriendCard(gone), Route::FriendLocation(gone)] {
                    self.hub.send(&client.outbox, Frame::new(route, ByteString::new()));
                }
            }
            visible.retain(|(user, _)| !shown.contains(user));
            for (user, location) in visible {
                self.hub.show_friend(self.world, client, user, location);
            }
        }
    }

    /// An outside broker does not say when an app connects, so the app gets its friends whenever it posts.
    pub fn greet_bridged_app(&mut self, user: UserId, device: DeviceId) {
        for client in self.connections.clients.get_mut(&user).into_iter().flatten() {
            if client.transport == Transport::Bridge && client.caller.device() == Some(device) {
                self.hub.resend_friends(self.world, client);
            }
        }
    }
}
