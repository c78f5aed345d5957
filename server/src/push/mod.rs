//! Pushing changes to connected clients, whatever they are connected by.

mod calendar;
mod fan_out;
mod friends;
mod hub;
mod outbox;
mod presence;
mod stats;
mod topics;
mod travel;

pub use friends::{friend_labels, friends_of};
pub use hub::{Attachment, Feed, Hub, Transport};
pub use outbox::{Closure, Frame, Outbox, Route};
pub use presence::share_presence;
pub use stats::refresh_stats;
pub use topics::{Following, refresh_topics};
