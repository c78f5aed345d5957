//! Plain-text mail, sent by SMTP or written to a folder.

mod folder;
mod letter;
mod relay;
mod smtp;
mod socket;

use std::path::PathBuf;

use lettre::message::Mailbox;

use crate::{SendError, SetupError};
use letter::Letter;
use relay::Relay;
use smtp::Smtp;

pub struct Mailer {
    from: Mailbox,
    outlet: Outlet,
}

enum Outlet {
    Smtp(Box<Smtp>),
    Folder(PathBuf),
}

impl Mailer {
    /// `smtps://` is TLS from the start. `smtp://` requires STARTTLS, except to loopback or with
    /// `?tls=none`. `from` may have a display name.
    pub fn smtp(url: &str, from: &str) -> Result<Self, SetupError> {
        let from = letter::sender(from)?;
        let smtp = Smtp::new(Relay::parse(url)?, from.email.domain());
        Ok(Self { from, outlet: Outlet::Smtp(Box::new(smtp)) })
    }

    /// Writes each mail to `<id>.eml`, for a server that has no relay.
    pub fn to_folder(dir: PathBuf, from: &str) -> Result<Self, SetupError> {
        Ok(Self { from: letter::sender(from)?, outlet: Outlet::Folder(dir) })
    }

    /// `id` (letters, digits and dashes) makes the Message-ID, by which a repeat can be recognised.
    pub async fn send(&self, id: &str, to: &str, subject: &str, text: &str) -> Result<(), SendError> {
        let letter = Letter::new(id, &self.from, to, subject, text)?;
        match &self.outlet {
            Outlet::Smtp(smtp) => smtp.send(&letter).await,
            Outlet::Folder(dir) => folder::write(dir, id, letter.message(true)?.formatted()).await,
        }
    }
}
