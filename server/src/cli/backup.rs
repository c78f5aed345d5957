//! Backups, through Postgres's own `pg_dump` and `pg_restore`.

use std::{
    fs::File,
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, anyhow, bail, ensure};
use percent_encoding::percent_decode_str;
use prometheus::Registry;
use tempfile::NamedTempFile;
use tokio::task::block_in_place;
use url::Url;
use waymeet_eventlog::cluster::{self, Cluster};

use super::maintenance::open_existing;
use crate::{config::Config, storage::create_data_dir};

fn postgres_program(name: &str, config: &Config, private_url: Option<String>) -> anyhow::Result<Command> {
    let url = private_url.or(config.database_url.clone()).and_then(|url| Url::parse(&url).ok());
    let mut url = url.context("--database-url must be like postgres://USER:PASSWORD@HOST:PORT/DATABASE")?;
    let mut command = Command::new(cluster::program(name, config.postgres_bin.as_deref()));
    // Anyone on the machine can read a program's arguments.
    if let Some(password) = url.password() {
        command.env("PGPASSWORD", &*percent_decode_str(password).decode_utf8_lossy());
        _ = url.set_password(None);
    }
    command.args(["--no-password", "--dbname", url.as_str()]);
    Ok(command)
}

/// Gives what it printed.
fn run(command: &mut Command) -> anyhow::Result<String> {
    let name = Path::new(command.get_program()).display().to_string();
    let output = block_in_place(|| command.stderr(Stdio::piped()).output()).map_err(|error| {
        anyhow!("cannot run {name} ({error}): install Postgres's programs, or name their folder with --postgres-bin")
    })?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{name} failed: {}",
        said.split_whitespace().collect::<Vec<_>>().join(" ")
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub async fn backup(config: Config, file: &Path) -> anyhow::Result<()> {
    ensure!(!file.exists(), "{} exists already; name a new file", file.display());
    // Opening the log shows that the master key at hand is the one that this backup will need.
    let storage = open_existing(&config, &Registry::new()).await?;
    let written =
        postgres_program("pg_dump", &config, storage.private_url()).and_then(|dump| write_dump(dump, file));
    storage.close().await;
    written?;
    println!("Wrote {}. It cannot be read without the master key, which is not in it", file.display());
    Ok(())
}

/// The file appears whole or not at all, and only its owner can read it.
fn write_dump(mut dump: Command, file: &Path) -> anyhow::Result<()> {
    let cannot_write = |error| anyhow!("cannot write {}: {error}", file.display());
    let file = std::path::absolute(file).map_err(cannot_write)?;
    let folder = file.parent().unwrap_or(&file);
    let draft = NamedTempFile::new_in(folder).map_err(cannot_write)?;
    dump.args(["--format=custom", "--exclude-table-data=leases", "--exclude-table-data=presence"]);
    run(dump.stdout(draft.reopen().map_err(cannot_write)?))?;
    draft.as_file().sync_all().map_err(cannot_write)?;
    draft.persist_noclobber(&file).map_err(|failed| cannot_write(failed.error))?;
    File::open(folder).and_then(|folder| folder.sync_all()).map_err(cannot_write)
}

pub async fn restore(config: Config, file: &Path) -> anyhow::Result<()> {
    let backup = File::open(file).map_err(|error| anyhow!("cannot read {}: {error}", file.display()))?;
    let start = || {
        create_data_dir(&config.data_dir)?;
        anyhow::Ok(Cluster::join_or_start(&config.data_dir, config.postgres_bin.as_deref())?)
    };
    let private = block_in_place(|| config.database_url.is_none().then(start).transpose())?;
    let program = |name| postgres_program(name, &config, private.as_ref().map(Cluster::url));
    let is_in_use = run(program("psql")?.args(["-XAtc", "SELECT to_regclass('log_head') IS NOT NULL"]))?;
    if is_in_use.trim() != "f" {
        bail!("this database holds a log already; restore into a new --data-dir, or an empty database");
    }
    run(program("pg_restore")?
        .args(["--single-transaction", "--no-owner", "--no-privileges"])
        .stdin(backup))?;

    let opened = open_existing(&config, &Registry::new()).await;
    let storage = opened.map_err(|error| anyhow!("the backup is restored, but {error}"))?;
    let head = storage.log.head().await;
    storage.close().await;
    println!(
        "Restored the log up to position {}. Erasures and revocations made since then are undone",
        head?
    );
    Ok(())
}
