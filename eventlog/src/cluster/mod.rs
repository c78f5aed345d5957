//! A private Postgres in a data directory, for those who bring no database of their own.
//!
//! It listens only on a Unix socket in a directory that nobody else can enter.

mod launcher;
mod postmaster;
mod programs;

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
    sync::mpsc::{self, RecvTimeoutError},
    thread::{self, JoinHandle},
    time::Duration,
};

use sqlx::postgres::{PgConnectOptions, PgSslMode};

use self::{launcher::Launcher, postmaster::Postmaster};

const CLUSTER_DIR: &str = "postgres";
const SUPERUSER: &str = "waymeet";
const PORT: u16 = 5432;
const WATCH_INTERVAL: Duration = Duration::from_millis(250);

#[derive(Debug, thiserror::Error)]
pub enum ClusterError {
    #[error(
        "no Postgres programs found{0}: install Postgres (`apt install postgresql` or `brew install postgresql@17`), \
         name their folder with --postgres-bin, or pass --database-url"
    )]
    NoPrograms(String),
    #[error("another Waymeet is using {}: stop it, or pass another --data-dir", .0.display())]
    InUse(PathBuf),
    #[error("the private Postgres did not start: {0}")]
    Failed(String),
    #[error("cannot set up the private Postgres in {}: {source}", .path.display())]
    Io { path: PathBuf, source: io::Error },
}

/// A program such as `pg_dump`: the newest installation's, or else whichever is on the PATH.
pub fn program(name: &str, folder: Option<&Path>) -> PathBuf {
    let installed = programs::find(folder, None).ok().or(folder.map(Into::into));
    installed.unwrap_or_default().join(name)
}

/// Restarts Postgres if it dies, and stops it when dropped. Its methods block.
pub struct Cluster {
    socket_dir: PathBuf,
    /// `None` when another process is in charge.
    supervisor: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Cluster {
    /// Creates the cluster if need be. One that a killed Waymeet left running is taken over.
    pub fn start(data_dir: &Path, programs: Option<&Path>) -> Result<Self, ClusterError> {
        let io_error = |source| ClusterError::Io { path: data_dir.to_owned(), source };
        fs::create_dir_all(data_dir).map_err(io_error)?;
        let lock = File::create(data_dir.join("postgres.lock")).map_err(io_error)?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => ClusterError::InUse(data_dir.to_owned()),
            TryLockError::Error(source) => io_error(source),
        })?;
        let mut launcher = Launcher::prepare(data_dir, programs)?;
        launcher.ensure_running()?;
        let socket_dir = launcher.socket_dir().to_owned();
        let (stop, stopped) = mpsc::channel();
        let supervisor = thread::spawn(move || {
            while stopped.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if !launcher.is_running() {
                    tracing::error!("the private Postgres has stopped; starting it again");
                    _ = launcher.ensure_running().inspect_err(|error| tracing::error!(%error));
                }
            }
            drop((launcher, lock));
        });
        Ok(Self { socket_dir, supervisor: Some((stop, supervisor)) })
    }

    /// For one-off commands: uses the cluster of a running server, or else starts it for a while.
    pub fn join_or_start(data_dir: &Path, programs: Option<&Path>) -> Result<Self, ClusterError> {
        match (Self::start(data_dir, programs), Postmaster::find(&data_dir.join(CLUSTER_DIR))) {
            (Err(ClusterError::InUse(_)), Some(running)) => {
                Ok(Self { socket_dir: running.socket_dir, supervisor: None })
            }
            (started, _) => started,
        }
    }

    pub fn options(&self) -> PgConnectOptions {
        let options = PgConnectOptions::new_without_pgpass().socket(&self.socket_dir).port(PORT);
        options.username(SUPERUSER).database("postgres").ssl_mode(PgSslMode::Disable)
    }

    /// The same as a URL, for other programs.
    pub fn url(&self) -> String {
        format!("postgres:///postgres?host={}&port={PORT}&user={SUPERUSER}", self.socket_dir.display())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if let Some((stop, supervisor)) = self.supervisor.take() {
            drop(stop);
            _ = supervisor.join();
        }
    }
}
