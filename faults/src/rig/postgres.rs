//! A primary and its synchronous standby.

use std::{
    fs,
    os::unix::fs::chown,
    path::{Path, PathBuf},
};

use rustix::process::{Signal, geteuid};
use tokio::process::Command;
use uuid::Uuid;
use waymeet_eventlog::cluster::program;

use super::process::{Process, free_port, output_of, until};

const NOBODY: u32 = 65_534;
const USER: &str = "waymeet";
/// Connections that were left half open keep their places for a while.
const SETTINGS: [&str; 5] = [
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
    "max_connections=200",
    "shared_buffers=256MB",
    "max_wal_size=2GB",
];

/// Postgres's programs, as a user that it accepts.
struct Tools {
    programs: PathBuf,
    home: PathBuf,
    password: String,
}

impl Tools {
    fn command(&self, name: &str) -> Command {
        let mut command = Command::new(self.programs.join(name));
        command.current_dir(&self.home).env_clear().env("PATH", "/usr/bin:/bin").env("LC_ALL", "C");
        command.envs([
            ("PGHOST", "127.0.0.1"),
            ("PGUSER", USER),
            ("PGDATABASE", "postgres"),
            ("PGPASSWORD", &self.password),
        ]);
        if geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    async fn sql(&self, server: &Process, statement: &str) -> anyhow::Result<String> {
        output_of(self.command("psql").args(["-XAt", "-p", &server.port.to_string(), "-c", statement])).await
    }

    fn server(&self, name: &str) -> anyhow::Result<Process> {
        let (mut postgres, port) = (self.command("postgres"), free_port()?);
        postgres
            .args(["-D", name, "-p", &port.to_string()])
            .args(SETTINGS.iter().flat_map(|setting| ["-c", setting]));
        Process::new(postgres, port, &self.home.join(format!("{name}.log")))
    }
}

pub struct Postgres {
    tools: Tools,
    /// Each with the name of its folder.
    primary: (Process, &'static str),
    standby: (Process, &'static str),
    pub is_synchronous: bool,
}

impl Postgres {
    pub async fn start(folder: &Path, is_synchronous: bool) -> anyhow::Result<Self> {
        let tools = Tools {
            programs: program("", None),
            home: folder.join("postgres"),
            password: Uuid::new_v4().simple().to_string(),
        };
        fs::create_dir(&tools.home)?;
        if geteuid().is_root() {
            chown(&tools.home, Some(NOBODY), Some(NOBODY))?;
        }
        let password_file = tools.home.join("password");
        fs::write(&password_file, &tools.password)?;
        let settings =
            ["-D", "a", "-U", USER, "--auth=password", "--pwfile=password", "--encoding=UTF8", "--no-sync"];
        output_of(tools.command("initdb").args(settings)).await?;
        fs::remove_file(password_file)?;
        let mut postgres = Self {
            primary: (tools.server("a")?, "a"),
            standby: (tools.server("b")?, "b"),
            tools,
            is_synchronous,
        };
        postgres.start_primary().await?;
        postgres.replace_standby().await?;
        Ok(postgres)
    }

    pub fn port(&self) -> u16 {
        self.primary.0.port
    }

    /// For a client that comes through `port`. Without TLS, so that a relay can tell where a reply ends.
    pub fn url(&self, port: u16) -> String {
        format!("postgres://{USER}:{}@127.0.0.1:{port}/postgres?sslmode=disable", self.tools.password)
    }

    /// SIGINT is a clean stop. SIGQUIT ends every process at once, and the next start replays the write-ahead log.
    pub async fn stop_primary(&mut self, signal: Signal) -> anyhow::Result<()> {
        self.primary.0.stop(signal).await
    }

    pub async fn start_primary(&mut self) -> anyhow::Result<()> {
        self.primary.0.start().await?;
        until("Postgres answers", async || self.ask("SELECT 1").await.is_ok()).await
    }

    /// Leaves the standby behind, if commits do not wait for it.
    pub async fn stop_standby(&mut self) -> anyhow::Result<()> {
        self.standby.0.stop(Signal::QUIT).await
    }

    /// The primary must have stopped. Until there is a new standby, the promoted one commits alone.
    pub async fn promote(&mut self) -> anyhow::Result<()> {
        std::mem::swap(&mut self.primary, &mut self.standby);
        if self.primary.0.has_exited() {
            self.start_primary().await?;
        }
        self.wait_for_standbys("").await?;
        until("the standby is promoted", async || {
            _ = self.ask("SELECT pg_promote()").await;
            self.ask("SELECT pg_is_in_recovery()").await.is_ok_and(|answer| answer == "f")
        })
        .await
    }

    pub async fn replace_standby(&mut self) -> anyhow::Result<()> {
        let (name, port) = (self.standby.1, self.port().to_string());
        _ = fs::remove_dir_all(self.tools.home.join(name));
        let settings = [
            "-D",
            name,
            "-p",
            &port,
            "--write-recovery-conf",
            "--checkpoint=fast",
            "--no-sync",
            "--no-manifest",
        ];
        // Keeps the write-ahead log that the standby needs from the end of the copy until it connects.
        self.ask("ALTER SYSTEM SET wal_keep_size = '512MB'").await?;
        self.ask("SELECT pg_reload_conf()").await?;
        output_of(self.tools.command("pg_basebackup").args(settings)).await?;
        self.standby.0.start().await?;
        self.until_standby_is("async").await?;
        if self.is_synchronous {
            self.wait_for_standbys("*").await?;
        }
        self.until_replicating().await
    }

    pub async fn until_replicating(&self) -> anyhow::Result<()> {
        self.until_standby_is(if self.is_synchronous { "sync" } else { "async" }).await
    }

    async fn until_standby_is(&self, state: &str) -> anyhow::Result<()> {
        let query = "SELECT sync_state FROM pg_stat_replication WHERE state = 'streaming'";
        until("the standby is streaming", async || self.ask(query).await.is_ok_and(|answer| answer == state))
            .await
    }

    async fn wait_for_standbys(&self, names: &str) -> anyhow::Result<()> {
        self.ask(&format!("ALTER SYSTEM SET synchronous_standby_names = '{names}'")).await?;
        self.ask("SELECT pg_reload_conf()").await.map(drop)
    }

    async fn ask(&self, statement: &str) -> anyhow::Result<String> {
        self.tools.sql(&self.primary.0, statement).await
    }

    pub async fn stop(&mut self) -> anyhow::Result<()> {
        self.stop_primary(Signal::QUIT).await?;
        self.stop_standby().await
    }
}
