use std::{
    fs::{self, File},
    io::{BufRead, BufReader},
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::{Child, ChildStdout, Command, ExitStatus, Output, Stdio},
    sync::Arc,
};

use rustix::process::{Pid, Signal, kill_process};
use sqlx::PgPool;
use tempfile::{NamedTempFile, TempDir};
use waymeet_eventlog::{Log, cluster::Cluster};

use super::{Api, Method, Reply};

/// The binary, untouched by the settings of whoever runs the tests.
pub fn waymeet(dir: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_waymeet"));
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("WAYMEET_")) {
        command.env_remove(name);
    }
    command.current_dir(dir).env("WAYMEET_DATA_DIR", dir.join("data"));
    command.env("WAYMEET_LISTEN", "127.0.0.1:0").env("WAYMEET_MQTT_LISTEN", "127.0.0.1:0");
    command
}

/// The one line that a failed start prints.
#[track_caller]
pub fn complaint(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let text = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), text.lines().count()), (Some(1), 1), "{text}");
    text
}

/// A Postgres that the test controls, for nodes to share.
pub struct Database {
    cluster: Option<Cluster>,
    dir: Arc<TempDir>,
}

impl Database {
    pub fn new() -> Self {
        let mut database = Self { cluster: None, dir: Arc::new(TempDir::new().unwrap()) };
        database.start();
        database
    }

    /// The link keeps the address the same across restarts.
    fn socket_link(&self) -> PathBuf {
        self.dir.path().join("socket")
    }

    pub fn start(&mut self) {
        let cluster = Cluster::start(&self.dir.path().join("cluster"), None).unwrap();
        _ = fs::remove_file(self.socket_link());
        symlink(cluster.options().get_socket().unwrap(), self.socket_link()).unwrap();
        self.cluster = Some(cluster);
    }

    pub fn stop(&mut self) {
        self.cluster = None;
    }

    pub fn url(&self) -> String {
        format!("postgres:///postgres?host={}&port=5432&user=waymeet", self.socket_link().display())
    }

    pub async fn pool(&self) -> PgPool {
        PgPool::connect(&self.url()).await.unwrap()
    }

    /// The log itself, for writing what no node would. A node must have run, to make the master key.
    pub async fn log(&self) -> Log {
        let master = fs::read_to_string(self.master_key_file()).unwrap().parse().unwrap();
        Log::open(self.url().parse().unwrap(), master, &prometheus::Registry::new()).await.unwrap()
    }

    pub fn master_key_file(&self) -> PathBuf {
        self.dir.path().join("data/master.key")
    }

    /// For a query that gives one number.
    pub async fn count(&self, query: &'static str) -> i64 {
        sqlx::query_scalar(query).fetch_one(&self.pool().await).await.unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = waymeet(self.dir.path());
        command.args(arguments).env("WAYMEET_DATABASE_URL", self.url());
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> Output {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output
    }

    pub fn node(&self) -> Node {
        self.node_with(&[])
    }

    pub fn node_with(&self, flags: &[&str]) -> Node {
        Node::spawn(self.command(&["serve", "--no-rate-limits"]).args(flags), self.dir.clone())
    }
}

pub struct Node {
    pub api: Api,
    pub mqtt_port: u16,
    pub dir: Arc<TempDir>,
    pub stdout: BufReader<ChildStdout>,
    process: Child,
    log: NamedTempFile,
    arguments: Vec<String>,
}

impl Node {
    /// With a private Postgres and no rate limits.
    pub fn start() -> Self {
        Self::start_with(&["serve", "--no-rate-limits"])
    }

    pub fn start_with(arguments: &[&str]) -> Self {
        Self::start_in(Arc::new(TempDir::new().unwrap()), arguments)
    }

    pub fn start_in(dir: Arc<TempDir>, arguments: &[&str]) -> Self {
        Self::spawn(waymeet(dir.path()).args(arguments), dir)
    }

    pub fn spawn(command: &mut Command, dir: Arc<TempDir>) -> Self {
        let log = NamedTempFile::new().unwrap();
        command.env("WAYMEET_LOG", "trace").stdout(Stdio::piped()).stderr(File::create(log.path()).unwrap());
        let mut process = command.spawn().unwrap();
        let stdout = BufReader::new(process.stdout.take().unwrap());
        let arguments = command.get_args().map(|argument| argument.to_str().unwrap().to_owned()).collect();
        let mut node =
            Self { api: Api::new("").unwrap(), mqtt_port: 0, dir, stdout, process, log, arguments };
        loop {
            let mut line = String::new();
            assert_ne!(node.stdout.read_line(&mut line).unwrap(), 0, "it did not start: {}", node.log());
            if let Some(address) = line.trim().strip_prefix("MQTT broker at ") {
                node.mqtt_port = address.rsplit_once(':').unwrap().1.parse().unwrap();
            }
            if let Some(origin) = line.trim().strip_prefix("Waymeet is ready at ") {
                node.api = Api::new(origin).unwrap();
                return node;
            }
        }
    }

    /// For a node with a private Postgres.
    pub fn restarted(mut self) -> Self {
        self.stop();
        Self::spawn(waymeet(self.dir.path()).args(&self.arguments), self.dir.clone())
    }

    /// The same, with its clock put forward.
    pub fn restarted_at(mut self, clock: &str) -> Self {
        let flag = self.arguments.iter().position(|argument| argument == "--clock-start").unwrap();
        self.arguments[flag + 1] = clock.into();
        self.restarted()
    }

    /// For a node with a private Postgres.
    pub fn grant(&self, username: &str, role: &str) {
        let granted = waymeet(self.dir.path()).args(["grant", username, role]).output().unwrap();
        assert!(granted.status.success(), "{}", String::from_utf8_lossy(&granted.stderr));
    }

    /// By its own clock.
    pub async fn now(&self) -> super::Time {
        super::time_of(&self.fetch("/api/v1/config").await.body["now"])
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    pub async fn fetch(&self, path: &str) -> Reply {
        Reply::to(self.api.raw(Method::GET, path)).await.unwrap()
    }

    /// The sum of the series whose lines start like this.
    pub async fn metric(&self, start: &str) -> f64 {
        let metrics = self.fetch("/metrics").await.body;
        let series = metrics.as_str().unwrap().lines().filter(|line| line.starts_with(start));
        series.map(|line| line.rsplit_once(' ').unwrap().1.parse::<f64>().unwrap()).sum()
    }

    pub fn peak_memory_bytes(&self) -> Option<usize> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id())).ok()?;
        let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim_end_matches("kB");
        Some(kib.trim().parse::<usize>().unwrap() * 1_024)
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process), signal).unwrap();
    }

    pub fn stop(&mut self) -> ExitStatus {
        if self.process.try_wait().unwrap().is_none() {
            self.signal(Signal::TERM);
        }
        self.process.wait().unwrap()
    }

    pub fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.process.try_wait().is_ok_and(|status| status.is_none()) {
            self.signal(Signal::CONT);
        }
        self.stop();
        if std::thread::panicking() {
            let log = self.log();
            eprintln!(
                "{}",
                log.lines().filter(|line| !line.contains("\"DEBUG\"")).collect::<Vec<_>>().join("\n")
            );
        }
    }
}
