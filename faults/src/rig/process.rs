//! The rig's folder, ports and child processes.

use std::{
    fs::{self, File, Permissions},
    net::{Ipv4Addr, TcpListener},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::Stdio,
    sync::atomic::{AtomicU16, Ordering::Relaxed},
    time::Duration,
};

use anyhow::{Context, ensure};
use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;
use tokio::{
    net::TcpStream,
    process::{Child, Command},
    time::{sleep, timeout},
};

/// Long enough for the slowest machine. It bounds the run, and measures nothing.
pub const PATIENCE: Duration = Duration::from_secs(120);
const CHECK_INTERVAL: Duration = Duration::from_millis(100);

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> anyhow::Result<Self> {
        let folder = TempDir::with_prefix_in("waymeet-faults-", "/tmp")?;
        // Under root, Postgres runs as someone else.
        fs::set_permissions(folder.path(), Permissions::from_mode(0o711))?;
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn keep(self) -> PathBuf {
        self.0.keep()
    }
}

/// Below the ports that outgoing connections get, so that none takes it while its server is down.
pub fn free_port() -> anyhow::Result<u16> {
    static TAKEN: AtomicU16 = AtomicU16::new(0);
    let first = 20_000 + (std::process::id() % 100) as u16 * 100;
    let candidates = (0..100).map(|_| first + TAKEN.fetch_add(1, Relaxed));
    candidates
        .into_iter()
        .find(|port| TcpListener::bind((Ipv4Addr::LOCALHOST, *port)).is_ok())
        .context("no free port")
}

/// Packages put servers in an sbin that only root has on its PATH.
pub fn server_program(name: &str) -> PathBuf {
    let installed =
        ["/usr/sbin", "/opt/homebrew/sbin", "/usr/local/sbin"].map(|sbin| Path::new(sbin).join(name));
    installed.into_iter().find(|path| path.exists()).unwrap_or(name.into())
}

pub async fn until(what: &str, mut holds: impl AsyncFnMut() -> bool) -> anyhow::Result<()> {
    let waiting = async {
        while !holds().await {
            sleep(CHECK_INTERVAL).await;
        }
    };
    timeout(PATIENCE, waiting).await.with_context(|| format!("gave up waiting until {what}"))
}

pub async fn output_of(command: &mut Command) -> anyhow::Result<String> {
    let program = command.as_std().get_program().display().to_string();
    let output =
        command.kill_on_drop(true).output().await.with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// A server that can be stopped and started again. It is killed when dropped.
pub struct Process {
    pub port: u16,
    command: Command,
    child: Option<Child>,
}

impl Process {
    pub fn new(mut command: Command, port: u16, log: &Path) -> anyhow::Result<Self> {
        let log = File::options().create(true).append(true).open(log)?;
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log).kill_on_drop(true);
        Ok(Self { port, command, child: None })
    }

    pub async fn start(&mut self) -> anyhow::Result<()> {
        let program = self.command.as_std().get_program().display().to_string();
        self.child = Some(self.command.spawn().with_context(|| format!("cannot run {program}"))?);
        let address = (Ipv4Addr::LOCALHOST, self.port);
        let has_settled = async || self.has_exited() || TcpStream::connect(address).await.is_ok();
        until(&format!("{program} listens"), has_settled).await?;
        ensure!(!self.has_exited(), "{program} did not start");
        Ok(())
    }

    pub fn has_exited(&mut self) -> bool {
        self.child.as_mut().is_none_or(|child| !matches!(child.try_wait(), Ok(None)))
    }

    pub fn signal(&self, signal: Signal) {
        let id = self.child.as_ref().and_then(Child::id);
        if let Some(pid) = id.and_then(|id| Pid::from_raw(id.cast_signed())) {
            _ = kill_process(pid, signal);
        }
    }

    pub async fn stop(&mut self, signal: Signal) -> anyhow::Result<()> {
        self.signal(signal);
        until("a server has stopped", async || self.has_exited()).await
    }
}
