//! Mosquitto, set up as docs/mqtt.md says.

use std::{
    fs,
    path::{Path, PathBuf},
};

use rustix::process::{Signal, geteuid};
use tokio::process::Command;
use uuid::Uuid;

use super::process::{Process, free_port, output_of, server_program};

pub struct Broker {
    pub process: Process,
    passwords: PathBuf,
    servers_password: String,
}

impl Broker {
    pub async fn start(folder: &Path) -> anyhow::Result<Self> {
        let (port, home) = (free_port()?, folder.display());
        let user = if geteuid().is_root() { "user root" } else { "" };
        let settings = format!(
            "{user}\nlistener {port} 127.0.0.1\npassword_file {home}/passwords\nacl_file {home}/waymeet.acl\n\
             persistence true\npersistence_location {home}/\nmax_inflight_messages 1000\nmax_queued_messages 100000\n"
        );
        fs::write(folder.join("mosquitto.conf"), settings)?;
        fs::write(folder.join("waymeet.acl"), include_str!("../../../docs/mosquitto.acl"))?;
        let mut mosquitto = Command::new(server_program("mosquitto"));
        mosquitto.arg("-c").arg(folder.join("mosquitto.conf"));
        let mut broker = Self {
            process: Process::new(mosquitto, port, &folder.join("mosquitto.log"))?,
            passwords: folder.join("passwords"),
            servers_password: Uuid::new_v4().simple().to_string(),
        };
        broker.admit([]).await?;
        broker.process.start().await?;
        Ok(broker)
    }

    pub fn url(&self) -> String {
        format!("mqtt://waymeet:{}@127.0.0.1:{}", self.servers_password, self.process.port)
    }

    /// The server, and these usernames with their passwords.
    pub async fn admit(&self, devices: impl IntoIterator<Item = &(String, String)>) -> anyhow::Result<()> {
        let lines: String =
            devices.into_iter().map(|(username, password)| format!("{username}:{password}\n")).collect();
        fs::write(&self.passwords, format!("{lines}waymeet:{}\n", self.servers_password))?;
        output_of(Command::new("mosquitto_passwd").arg("-U").arg(&self.passwords)).await?;
        self.process.signal(Signal::HUP);
        Ok(())
    }
}
