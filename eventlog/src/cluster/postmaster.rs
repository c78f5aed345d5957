//! What a cluster's `postmaster.pid` says about the server running in it.

use std::{
    fs,
    os::unix::net::UnixStream,
    path::{Path, PathBuf},
};

use rustix::process::{Pid, test_kill_process};

use super::PORT;

pub struct Postmaster {
    pub pid: Pid,
    pub socket_dir: PathBuf,
    pub ready: bool,
}

impl Postmaster {
    /// Reads the file, which a crash may have left behind.
    pub fn recorded(cluster_dir: &Path) -> Option<Self> {
        let text = fs::read_to_string(cluster_dir.join("postmaster.pid")).ok()?;
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        Some(Self {
            pid: Pid::from_raw(lines.first()?.parse().ok().filter(|pid| *pid > 0)?)?,
            socket_dir: lines.get(4).filter(|dir| !dir.is_empty())?.into(),
            ready: lines.get(7) == Some(&"ready"),
        })
    }

    /// The server, if it answers. That also shows that the process id has not been given to another.
    pub fn find(cluster_dir: &Path) -> Option<Self> {
        Self::recorded(cluster_dir)
            .filter(|server| UnixStream::connect(server.socket_dir.join(format!(".s.PGSQL.{PORT}"))).is_ok())
    }
}

/// In a container with no init process, an orphan that died stays a zombie for good.
pub fn is_alive(pid: Pid) -> bool {
    let stat = fs::read_to_string(format!("/proc/{}/stat", pid.as_raw_nonzero())).unwrap_or_default();
    test_kill_process(pid).is_ok() && !stat.contains(") Z ")
}

/// Whether the process is known to be something other than a running Postgres.
pub fn is_stale(pid: Pid) -> bool {
    let name = fs::read_to_string(format!("/proc/{}/comm", pid.as_raw_nonzero()));
    !is_alive(pid) || name.is_ok_and(|name| !name.starts_with("postgres"))
}
