use std::{
    fs,
    net::{TcpListener, TcpStream},
    path::PathBuf,
    process::{Child, Command, Stdio},
};

use rustix::process::{Pid, Signal, geteuid, kill_process};
use tempfile::TempDir;

use super::{Device, eventually};

/// A real Mosquitto under the access rules that the docs give.
pub struct Mosquitto {
    pub port: u16,
    dir: TempDir,
    process: Option<Child>,
}

/// Packages put the broker in an sbin that only root has on its PATH.
fn program() -> PathBuf {
    let installed = ["/usr/sbin", "/opt/homebrew/sbin", "/usr/local/sbin"]
        .map(|dir| PathBuf::from(dir).join("mosquitto"));
    installed.into_iter().find(|path| path.exists()).unwrap_or("mosquitto".into())
}

impl Mosquitto {
    pub async fn for_devices(devices: &[&Device]) -> Self {
        let dir = TempDir::new().unwrap();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let passwords = dir.path().join("passwords");
        let lines: String =
            devices.iter().map(|device| format!("{}:{}\n", device.username, device.password)).collect();
        fs::write(&passwords, lines + "waymeet:server-secret\n").unwrap();
        assert!(
            Command::new("mosquitto_passwd")
                .arg("-U")
                .arg(&passwords)
                .status()
                .expect("install Mosquitto")
                .success()
        );
        let settings = format!(
            "{user}listener {port} 127.0.0.1\npassword_file {dir}/passwords\nacl_file {root}/../docs/mosquitto.acl\n\
             persistence true\npersistence_location {dir}/\nmax_inflight_messages 1000\nmax_queued_messages 100000\n",
            user = if geteuid().is_root() { "user root\n" } else { "" },
            dir = dir.path().display(),
            root = env!("CARGO_MANIFEST_DIR"),
        );
        fs::write(dir.path().join("mosquitto.conf"), settings).unwrap();
        let mut broker = Self { port, dir, process: None };
        broker.start().await;
        broker
    }

    pub fn url(&self) -> String {
        format!("mqtt://waymeet:server-secret@127.0.0.1:{}", self.port)
    }

    pub async fn start(&mut self) {
        let mut command = Command::new(program());
        self.process = Some(
            command
                .arg("-c")
                .arg(self.dir.path().join("mosquitto.conf"))
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        eventually(async || TcpStream::connect(("127.0.0.1", self.port)).is_ok()).await;
    }

    pub fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            kill_process(Pid::from_child(&process), Signal::TERM).unwrap();
            process.wait().unwrap();
        }
    }
}

impl Drop for Mosquitto {
    fn drop(&mut self) {
        self.stop();
    }
}
