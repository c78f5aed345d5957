//! Loopback servers that stand in for outside services in tests, and check the real protocol.
//!
//! Each runs on its own thread or process, so a test may block, and stops when dropped. They share no
//! protocol code with the clients, and they panic when a test misuses them.

mod jwt;
mod loopback;
mod openid;
mod push;
mod replay;
mod sms;
mod smtp;

pub use openid::OpenIdProvider;
pub use push::PushService;
pub use replay::{Failure, Replay, SeenRequest};
pub use sms::SmsApi;
pub use smtp::{Mail, Smtp, parse_mail};
