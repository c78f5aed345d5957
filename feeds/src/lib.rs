//! Clients for outside services: mail, SMS, Web Push and OpenID Connect.
//!
//! They know nothing of the log or of accounts. Their errors are safe to log: none holds an address,
//! a phone number, a URL, a secret or any text that the other side wrote.

mod dns;
mod error;
pub mod guard;
pub mod mail;
pub mod oidc;
pub mod push;
pub mod sms;
mod transport;

pub use error::{FetchError, SendError, SetupError};
