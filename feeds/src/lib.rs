//! Clients for outside services: live city data, mail, SMS, Web Push and OpenID Connect.
//!
//! They know nothing of the log or of accounts. Their errors are safe to log: none holds an address,
//! a phone number, a URL, a secret or any text that the other side wrote.

pub mod car_parks;
pub mod city;
mod dns;
pub mod download;
mod error;
pub mod guard;
pub mod mail;
pub mod oidc;
pub mod push;
pub mod sms;
mod transport;

pub use city::{Feed, FeedSettings, Poll};
pub use error::{FeedError, FetchError, SendError, SetupError};
