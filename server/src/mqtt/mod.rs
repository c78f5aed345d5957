//! MQTT, through the built-in broker or an outside one. Both share the topics and the ingest.

mod access;
mod bridge;
mod broker;
mod ingest;
mod topics;

pub use access::TopicAction;
pub use bridge::{BrokerUrl, bridge, wait_for_bridge};
pub use broker::serve;
pub use topics::{device_topic, friend_topic};
