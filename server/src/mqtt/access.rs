//! The rules of docs/mosquitto.acl, for a broker that asks us.
//!
//! Such a broker checks a filter once, when it is subscribed to, and not each message that it delivers. So
//! a filter must not be able to match anything of another device's.

use serde::Deserialize;
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum TopicAction {
    Publish,
    Subscribe,
}

impl TopicAction {
    fn levels(self, topic: &str) -> Vec<&str> {
        let is_valid = match self {
            Self::Publish => rumqttc::valid_topic(topic),
            Self::Subscribe => rumqttc::valid_filter(topic),
        };
        if is_valid { topic.split('/').collect() } else { Vec::new() }
    }

    pub fn is_open_to_device(self, username: &str, topic: &str) -> bool {
        match (self, &self.levels(topic)[..]) {
            (_, ["owntracks", name, ..])
            | (Self::Subscribe, ["waymeet", name, "out", ..])
            | (
                Self::Publish,
                ["waymeet", name, "location" | "ping" | "sync"]
                | ["home", name, ..]
                | ["espresense", "devices", _, name]
                | ["espresense", "rooms", name, ..],
            ) => *name == username,
            _ => false,
        }
    }

    pub fn is_open_to_server(self, topic: &str) -> bool {
        matches!(
            (self, &self.levels(topic.strip_prefix("$share/waymeet/").unwrap_or(topic))[..]),
            (_, ["waymeet" | "owntracks", ..]) | (Self::Subscribe, ["home" | "espresense", ..])
        )
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, sample::select};

    use super::*;
    use crate::mqtt::topics::INGEST_FILTERS;

    /// Whether a `pattern` line of the file gives the device `d1` this access to the topic.
    fn mosquitto_allows(access: &str, topic: &str) -> bool {
        let lines = include_str!("../../../docs/mosquitto.acl").lines();
        let mut rules = lines.filter_map(|line| line.strip_prefix("pattern ")?.split_once(' '));
        rules.any(|(given, filter)| {
            given.contains(access) && rumqttc::matches(topic, &filter.replace("%u", "d1"))
        })
    }

    fn topics(wildcards: &[&'static str]) -> impl Strategy<Value = String> + use<> {
        let roots = select(
            &["waymeet", "owntracks", "home", "espresense", "espresense/devices", "espresense/rooms"][..],
        );
        let levels = [&["d1", "d1", "d2", "out", "location", "ping", "sync", ""], wildcards].concat();
        (roots, vec(select(levels), 0..4)).prop_map(|(root, levels)| [vec![root], levels].concat().join("/"))
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5_000))]

        #[test]
        fn a_device_publishes_where_mosquitto_would_let_it(topic in topics(&[])) {
            prop_assert_eq!(TopicAction::Publish.is_open_to_device("d1", &topic), mosquitto_allows("write", &topic));
        }

        #[test]
        fn no_filter_brings_what_mosquitto_would_hold_back(filter in topics(&["+", "#"]), other in select(&["d2", "location"][..])) {
            let matched = filter.replace(['+', '#'], other);
            prop_assert!(!TopicAction::Subscribe.is_open_to_device("d1", &filter) || mosquitto_allows("read", &matched));
        }
    }

    #[test]
    fn the_server_may_subscribe_to_all_that_it_ingests() {
        for filter in INGEST_FILTERS {
            assert!(
                TopicAction::Subscribe.is_open_to_server(&format!("$share/waymeet/{filter}")),
                "{filter}"
            );
        }
    }
}
