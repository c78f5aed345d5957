//! The cluster under test. Every server is a child of this process, and listens on loopback only.

mod broker;
mod nginx;
mod postgres;
mod process;
mod relay;

use std::path::{Path, PathBuf};

use rustix::process::Signal;
use tokio::process::Command;
use waymeet_client::{Api, Method, Reply};

pub use self::process::{Folder, output_of, until};
use self::{
    broker::Broker,
    postgres::Postgres,
    process::{Process, free_port},
    relay::Relay,
};

pub const NODES: usize = 3;
const DRAIN_S: &str = "2";

pub struct Node {
    pub process: Process,
    pub relay: Relay,
    /// Past the load balancer.
    pub api: Api,
}

impl Node {
    /// Starts it as often as it takes, as Kubernetes would.
    pub async fn bring_up(&mut self) -> anyhow::Result<()> {
        until("a node is ready", async || {
            (!self.process.has_exited() || self.process.start().await.is_ok()) && self.is_ready().await
        })
        .await
    }

    pub async fn is_ready(&self) -> bool {
        Reply::to(self.api.raw(Method::GET, "/readyz")).await.is_ok_and(|reply| reply.status == 200)
    }
}

pub struct Rig {
    pub nodes: Vec<Node>,
    pub postgres: Postgres,
    pub broker: Broker,
    /// Through the load balancer.
    pub api: Api,
    _nginx: Process,
    binary: PathBuf,
    folder: PathBuf,
}

fn api_at(port: u16) -> anyhow::Result<Api> {
    Ok(Api::new(&format!("http://127.0.0.1:{port}"))?)
}

/// All share one data directory, and so one master key. The settings of whoever runs the suite stay out.
fn waymeet(binary: &Path, folder: &Path, database_url: &str) -> Command {
    let mut command = Command::new(binary);
    command.env_clear().current_dir(folder).env("WAYMEET_DATABASE_URL", database_url);
    command
}

impl Rig {
    pub async fn start(binary: &Path, folder: &Path, is_synchronous: bool) -> anyhow::Result<Self> {
        let binary = binary.canonicalize()?;
        let postgres = Postgres::start(folder, is_synchronous).await?;
        let broker = Broker::start(folder).await?;
        let mut nodes = Vec::new();
        for number in 0..NODES {
            let (relay, port) = (Relay::start(postgres.port()).await?, free_port()?);
            let mut serve = waymeet(&binary, folder, &postgres.url(relay.port));
            serve.args([
                "serve",
                "--no-rate-limits",
                "--drain-s",
                DRAIN_S,
                "--listen",
                &format!("127.0.0.1:{port}"),
            ]);
            serve.env("WAYMEET_MQTT_URL", broker.url()).env("WAYMEET_MQTT_ONE_READER", "true");
            let process = Process::new(serve, port, &folder.join(format!("node-{number}.log")))?;
            let mut node = Node { process, relay, api: api_at(port)? };
            node.bring_up().await?;
            nodes.push(node);
        }
        let ports = nodes.iter().map(|node| node.process.port);
        let nginx = nginx::start(folder, ports).await?;
        Ok(Self {
            nodes,
            postgres,
            broker,
            api: api_at(nginx.port)?,
            _nginx: nginx,
            binary,
            folder: folder.into(),
        })
    }

    /// For an operator's command.
    pub fn waymeet(&self) -> Command {
        waymeet(&self.binary, &self.folder, &self.postgres.url(self.postgres.port()))
    }

    pub async fn bring_up_nodes(&mut self) -> anyhow::Result<()> {
        for node in &mut self.nodes {
            node.bring_up().await?;
        }
        Ok(())
    }

    /// With no chance to save a snapshot.
    pub async fn kill_nodes(&mut self) -> anyhow::Result<()> {
        for node in &mut self.nodes {
            node.process.stop(Signal::KILL).await?;
        }
        Ok(())
    }
}
