//! Opening the log: in the operator's Postgres, or in a private one.

use std::{fs::DirBuilder, os::unix::fs::DirBuilderExt, path::Path};

use anyhow::anyhow;
use prometheus::Registry;
use waymeet_eventlog::{Error, Log, PgConnectOptions, cluster::Cluster};

use crate::config::{Config, master_key};

/// Whether a private Postgres that a server already runs may be used.
#[derive(Clone, Copy)]
pub enum Access {
    Own,
    Share,
}

pub struct Storage {
    pub log: Log,
    cluster: Option<Cluster>,
}

pub fn create_data_dir(path: &Path) -> anyhow::Result<()> {
    let created = DirBuilder::new().recursive(true).mode(0o700).create(path);
    created.map_err(|error| {
        anyhow!("cannot create {}: {error}; choose another folder with --data-dir", path.display())
    })
}

impl Storage {
    pub async fn open(config: &Config, access: Access, registry: &Registry) -> anyhow::Result<Self> {
        let data_dir = &config.data_dir;
        if config.database_url.is_none() || std::env::var_os("WAYMEET_MASTER_KEY").is_none() {
            create_data_dir(data_dir)?;
        }
        let found = master_key(data_dir)?;
        let (cluster, options) = match &config.database_url {
            Some(url) => {
                let advice = "--database-url must be like postgres://USER:PASSWORD@HOST:PORT/DATABASE";
                (None, url.parse::<PgConnectOptions>().map_err(|_| anyhow!(advice))?)
            }
            None => {
                let start = match access {
                    Access::Own => Cluster::start,
                    Access::Share => Cluster::join_or_start,
                };
                let cluster =
                    tokio::task::block_in_place(|| start(data_dir, config.postgres_bin.as_deref()))?;
                let options = cluster.options();
                (Some(cluster), options)
            }
        };
        let place = format!("{}:{}", options.get_host(), options.get_port());
        match Log::open(options, found.key.clone(), registry).await {
            Ok(log) => Ok(Self { log, cluster }),
            Err(Error::WrongMasterKey) => Err(found.refused()),
            Err(error) if cluster.is_none() => Err(anyhow!(
                "cannot use the database at {place} ({error}); check that it runs, and --database-url"
            )),
            Err(error) => Err(error.into()),
        }
    }

    /// For other programs. `None` unless the Postgres is the private one.
    pub fn private_url(&self) -> Option<String> {
        self.cluster.as_ref().map(Cluster::url)
    }

    pub async fn close(self) {
        self.log.close().await;
        tokio::task::block_in_place(|| drop(self.cluster));
    }
}
