//! Creating, starting and stopping the Postgres process.

use std::{
    fs::{self, DirBuilder, File},
    io,
    os::{
        fd::AsRawFd,
        unix::{
            fs::{DirBuilderExt, MetadataExt, chown},
            process::CommandExt,
        },
    },
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

use rustix::{
    io::{FdFlags, fcntl_setfd},
    process::{Pid, Signal, geteuid, kill_process},
};
use uuid::Uuid;

use super::{
    CLUSTER_DIR, ClusterError, PORT, SUPERUSER,
    postmaster::{Postmaster, is_alive, is_stale},
    programs,
};

const SOCKET_PREFIX: &str = "/tmp/waymeet-pg-";
const LOG_FILE: &str = "postgres.log";
const CHECK_INTERVAL: Duration = Duration::from_millis(20);
/// After a crash, the old server's children take a moment to notice and let go of its memory.
const START_ATTEMPTS: u32 = 20;
const START_RETRY: Duration = Duration::from_millis(300);
const STOP_WAIT: Duration = Duration::from_secs(60);
const NOBODY: u32 = 65_534;

const SETTINGS: [&str; 6] = [
    "listen_addresses=",
    "unix_socket_permissions=0700",
    "fsync=on",
    "synchronous_commit=on",
    "shared_buffers=256MB",
    "max_wal_size=2GB",
];

/// Stops the server when dropped.
pub struct Launcher {
    data_dir: PathBuf,
    programs: PathBuf,
    /// The user and group to run as, since Postgres refuses to be root.
    owner: Option<(u32, u32)>,
    /// Not in the data directory: a socket's path may be only about 100 bytes long.
    socket_dir: PathBuf,
    pid: Option<Pid>,
    /// `None` for a server that was taken over.
    child: Option<Child>,
}

impl Launcher {
    pub fn prepare(data_dir: &Path, chosen_programs: Option<&Path>) -> Result<Self, ClusterError> {
        let io_error = |source| ClusterError::Io { path: data_dir.to_owned(), source };
        let data_dir = data_dir.canonicalize().map_err(io_error)?;
        let cluster_dir = data_dir.join(CLUSTER_DIR);
        let version =
            fs::read_to_string(cluster_dir.join("PG_VERSION")).ok().and_then(|text| text.trim().parse().ok());
        let mut launcher = Self {
            programs: programs::find(chosen_programs, version)?,
            owner: geteuid().is_root().then(|| unprivileged_owner(&cluster_dir)),
            socket_dir: format!("{SOCKET_PREFIX}{}", Uuid::new_v4().simple()).into(),
            data_dir,
            pid: None,
            child: None,
        };
        match (Postmaster::find(&cluster_dir), Postmaster::recorded(&cluster_dir)) {
            (Some(running), _) => launcher.socket_dir = running.socket_dir,
            (None, Some(crashed)) => remove_socket_dir(&crashed.socket_dir),
            (None, None) if version.is_none() => launcher.create().map_err(io_error)?,
            (None, None) => launcher.hand_to_owner(&cluster_dir).map_err(io_error)?,
        }
        Ok(launcher)
    }

    pub fn socket_dir(&self) -> &Path {
        &self.socket_dir
    }

    pub fn is_running(&mut self) -> bool {
        match &mut self.child {
            Some(child) => matches!(child.try_wait(), Ok(None)),
            None => self.pid.is_some_and(is_alive),
        }
    }

    /// Returns once the server accepts queries, however long crash recovery takes.
    pub fn ensure_running(&mut self) -> Result<(), ClusterError> {
        let mut attempts = 0;
        loop {
            match Postmaster::find(&self.data_dir.join(CLUSTER_DIR)) {
                Some(server) if server.ready => {
                    self.child.take_if(|child| Pid::from_child(child) != server.pid);
                    self.pid = Some(server.pid);
                    return Ok(());
                }
                None if !self.is_running() => {
                    if attempts == START_ATTEMPTS {
                        return Err(ClusterError::Failed(self.last_complaint()));
                    }
                    sleep(START_RETRY * attempts.min(1));
                    attempts += 1;
                    self.spawn()
                        .map_err(|source| ClusterError::Io { path: self.data_dir.clone(), source })?;
                }
                _ => sleep(CHECK_INTERVAL),
            }
        }
    }

    /// Under another name until complete, so that a crash leaves no half-made cluster.
    fn create(&self) -> io::Result<()> {
        let draft = self.data_dir.join("postgres.new");
        _ = fs::remove_dir_all(&draft);
        self.make_private_dir(&draft)?;
        let (mut initdb, _dir) = self.command("initdb", &draft)?;
        if !initdb
            .args(["-U", SUPERUSER, "--auth=trust", "--encoding=UTF8", "--locale=C"])
            .status()?
            .success()
        {
            return Err(io::Error::other(self.last_complaint()));
        }
        fs::rename(draft, self.data_dir.join(CLUSTER_DIR))?;
        File::open(&self.data_dir)?.sync_all()
    }

    fn spawn(&mut self) -> io::Result<()> {
        let cluster_dir = self.data_dir.join(CLUSTER_DIR);
        // Postgres would take a zombie, or a stranger with the old process id, for a running server.
        if Postmaster::recorded(&cluster_dir).is_some_and(|old| is_stale(old.pid)) {
            fs::remove_file(cluster_dir.join("postmaster.pid"))?;
        }
        remove_socket_dir(&self.socket_dir);
        self.make_private_dir(&self.socket_dir)?;
        let (mut postgres, _dir) = self.command("postgres", &cluster_dir)?;
        postgres.arg("-k").arg(&self.socket_dir).args(["-p", &PORT.to_string()]);
        let child = postgres.args(SETTINGS.iter().flat_map(|setting| ["-c", setting])).spawn()?;
        (self.pid, self.child) = (Some(Pid::from_child(&child)), Some(child));
        Ok(())
    }

    /// The file must stay open until the command has started.
    fn command(&self, program: &str, cluster_dir: &Path) -> io::Result<(Command, File)> {
        let log = File::options().create(true).append(true).open(self.data_dir.join(LOG_FILE))?;
        let mut command = Command::new(self.programs.join(program));
        // In a group of its own, Ctrl-C does not reach it before Waymeet has finished writing.
        command.process_group(0).current_dir("/").stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        command.env_clear().env("LC_ALL", "C").env("PATH", "/usr/bin:/bin");
        command.envs(std::env::var_os("LD_LIBRARY_PATH").map(|path| ("LD_LIBRARY_PATH", path)));
        let dir = File::open(cluster_dir)?;
        let mut path = cluster_dir.to_owned();
        if let Some((user, group)) = self.owner {
            command.uid(user).gid(group);
            // That user cannot enter root's folders, but can use one that it is handed already open.
            if cfg!(target_os = "linux") {
                fcntl_setfd(&dir, FdFlags::empty())?;
                path = format!("/proc/self/fd/{}", dir.as_raw_fd()).into();
            }
        }
        command.arg("-D").arg(path);
        Ok((command, dir))
    }

    fn make_private_dir(&self, path: &Path) -> io::Result<()> {
        DirBuilder::new().mode(0o700).create(path)?;
        self.hand_to_owner(path)
    }

    /// Also mends a cluster that root has copied or restored.
    fn hand_to_owner(&self, path: &Path) -> io::Result<()> {
        let (Some((user, group)), metadata) = (self.owner, fs::symlink_metadata(path)?) else {
            return Ok(());
        };
        if metadata.uid() == user || metadata.is_symlink() {
            return Ok(());
        }
        if metadata.is_dir() {
            fs::read_dir(path)?.try_for_each(|entry| self.hand_to_owner(&entry?.path()))?;
        }
        chown(path, Some(user), Some(group))
    }

    fn last_complaint(&self) -> String {
        let path = self.data_dir.join(LOG_FILE);
        let log = fs::read_to_string(&path).unwrap_or_default();
        let complaint =
            log.lines().rfind(|line| ["FATAL", "PANIC", "error"].iter().any(|word| line.contains(word)));
        format!("{} (see {})", complaint.unwrap_or("it gave no reason"), path.display())
    }
}

impl Drop for Launcher {
    fn drop(&mut self) {
        if self.is_running()
            && let Some(pid) = self.pid
        {
            // A "fast" shutdown: it disconnects clients and writes a checkpoint.
            _ = kill_process(pid, Signal::INT);
            let deadline = Instant::now() + STOP_WAIT;
            while self.is_running() && Instant::now() < deadline {
                sleep(CHECK_INTERVAL);
            }
        }
        remove_socket_dir(&self.socket_dir);
    }
}

fn remove_socket_dir(path: &Path) {
    let suffix = path.to_str().and_then(|path| path.strip_prefix(SOCKET_PREFIX));
    if suffix.is_some_and(|suffix| Uuid::parse_str(suffix).is_ok()) {
        _ = fs::remove_dir_all(path);
    }
}

/// Whoever owns the cluster already, or else the `postgres` account, or else `nobody`.
fn unprivileged_owner(cluster_dir: &Path) -> (u32, u32) {
    let id = |flag| {
        let output = Command::new("id").args([flag, "postgres"]).output().ok()?;
        String::from_utf8_lossy(&output.stdout).trim().parse().ok()
    };
    let existing =
        fs::metadata(cluster_dir).ok().map(|dir| (dir.uid(), dir.gid())).filter(|(user, _)| *user != 0);
    existing.or_else(|| id("-u").zip(id("-g"))).unwrap_or((NOBODY, NOBODY))
}
