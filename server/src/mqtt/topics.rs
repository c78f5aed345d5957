//! What each topic means, and which of them a device may use.

use waymeet_domain::UserId;

use crate::push::{Feed, Route};

/// Marks the topics on which we publish friends, so that they are not taken for the app's own.
const FRIEND_PREFIX: &str = "friend-";
/// Gateways publish their status and listen for commands under these. They are let be, and get nothing.
const GATEWAY_ROOTS: [&str; 3] = ["home", "homeassistant", "espresense"];

/// What a server subscribes to at an outside broker.
pub const INGEST_FILTERS: [&str; 8] = [
    "waymeet/+/location",
    "waymeet/+/ping",
    "owntracks/+/+",
    "owntracks/+/+/event",
    "owntracks/+/+/beacon",
    "home/+/BTtoMQTT/+",
    "home/+/BTtoMQTT/+/undecoded",
    "espresense/devices/+/+",
];
pub const SYNC_FILTER: &str = "waymeet/+/sync";

pub fn device_topic(username: &str) -> String {
    format!("waymeet/{username}")
}

/// Under the viewing device's own name, so that a broker's rules can keep it to that device.
pub fn friend_topic(username: &str, friend: UserId) -> String {
    format!("owntracks/{username}/{FRIEND_PREFIX}{}", friend.0.simple())
}

pub fn outgoing(username: &str, route: Route) -> String {
    match route {
        Route::Reply => format!("waymeet/{username}/out/errors"),
        Route::Channel(channel) => format!("waymeet/{username}/out/{channel}"),
        Route::FriendLocation(friend) => friend_topic(username, friend),
        Route::FriendCard(friend) => friend_topic(username, friend) + "/info",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Incoming<'t> {
    Locations,
    Pings,
    /// Asks for snapshots of every channel.
    Sync,
    OwnTracks,
    OpenMqttGateway {
        gateway: &'t str,
    },
    Espresense {
        id: &'t str,
        room: &'t str,
    },
    /// Allowed, and of no use to us.
    Chatter,
}

/// What a topic carries, and the name in it that an outside broker holds to the sender's username.
pub fn classify(topic: &str) -> Option<(Incoming<'_>, &str)> {
    Some(match topic.splitn(6, '/').collect::<Vec<_>>()[..] {
        ["waymeet", name, "location"] => (Incoming::Locations, name),
        ["waymeet", name, "ping"] => (Incoming::Pings, name),
        ["waymeet", name, "sync"] => (Incoming::Sync, name),
        ["owntracks", name, device, ..] if device.starts_with(FRIEND_PREFIX) => (Incoming::Chatter, name),
        ["owntracks", name, _] | ["owntracks", name, _, "event" | "beacon"] => (Incoming::OwnTracks, name),
        ["home", gateway, "BTtoMQTT", _] | ["home", gateway, "BTtoMQTT", _, "undecoded"] => {
            (Incoming::OpenMqttGateway { gateway }, gateway)
        }
        ["espresense", "devices", id, room] => (Incoming::Espresense { id, room }, room),
        [root, ..] if root == "owntracks" || GATEWAY_ROOTS.contains(&root) => (Incoming::Chatter, ""),
        _ => return None,
    })
}

/// For the built-in broker, where the sign-in says whose a message is. Apps may name themselves freely.
pub fn may_publish<'t>(username: &str, topic: &'t str) -> Option<Incoming<'t>> {
    let (incoming, name) = classify(topic)?;
    (name == username || !topic.starts_with("waymeet/")).then_some(incoming)
}

/// The feed that a filter asks for, if any. An error if it reaches for another device's topics.
pub fn may_subscribe(username: &str, filter: &str) -> Result<Option<Feed>, ()> {
    match filter.splitn(5, '/').collect::<Vec<_>>()[..] {
        _ if !rumqttc::valid_filter(filter) => Err(()),
        ["waymeet", name, "out", ..] | ["waymeet", name, "#"] if name == username => Ok(Some(Feed::Channels)),
        ["owntracks", _, _, "cmd"] => Ok(None),
        ["owntracks", name, ..] if [username, "+", "#"].contains(&name) => Ok(Some(Feed::Friends)),
        [root, ..] if GATEWAY_ROOTS.contains(&root) => Ok(None),
        _ => Err(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_device_publishes_only_to_its_own_topics() {
        assert_eq!(may_publish("d1", "waymeet/d1/location"), Some(Incoming::Locations));
        assert_eq!(may_publish("d1", "owntracks/ada/phone"), Some(Incoming::OwnTracks));
        for topic in
            ["waymeet/d2/location", "waymeet/d1/out/me", "waymeet/d1/location/x", "$SYS/x", "other", ""]
        {
            assert_eq!(may_publish("d1", topic), None, "{topic}");
        }
    }

    #[test]
    fn a_device_subscribes_only_to_its_own_topics() {
        assert_eq!(may_subscribe("d1", "waymeet/d1/out/#"), Ok(Some(Feed::Channels)));
        assert_eq!(may_subscribe("d1", "owntracks/+/+"), Ok(Some(Feed::Friends)));
        let refused = [
            "#",
            "+/+/out/#",
            "waymeet/#",
            "waymeet/+/out/#",
            "waymeet/d2/out/#",
            "owntracks/d2/#",
            "$share/g/waymeet/d1/out/#",
        ];
        for filter in refused {
            assert_eq!(may_subscribe("d1", filter), Err(()), "{filter}");
        }
    }

    #[test]
    fn friends_that_we_publish_do_not_come_back_as_fixes() {
        let topic = friend_topic("d1", UserId(uuid::Uuid::nil()));
        assert_eq!(classify(&topic), Some((Incoming::Chatter, "d1")));
    }

    #[test]
    fn every_ingest_filter_carries_something_and_names_its_sender() {
        for filter in INGEST_FILTERS {
            let topic = filter.replace('+', "d1");
            assert!(
                matches!(classify(&topic), Some((incoming, "d1")) if incoming != Incoming::Chatter),
                "{topic}"
            );
        }
    }
}
