//! Commands that do one thing and exit.

use std::{
    fs::File,
    io::{ErrorKind, Write},
    os::unix::fs::OpenOptionsExt,
    path::PathBuf,
};

use anyhow::{anyhow, bail};
use indicatif::{ProgressBar, ProgressStyle};
use prometheus::Registry;
use waymeet_domain::account::Role;
use waymeet_eventlog::Log;
use waymeet_projections::PresenceExchange;

use crate::{
    app::App,
    city::CityFiles,
    commands,
    config::{Config, DEFAULT_FILE, KeyFile, TEMPLATE},
    storage::{Access, Storage},
};

pub fn init(path: Option<PathBuf>) -> anyhow::Result<()> {
    let path = path.unwrap_or_else(|| DEFAULT_FILE.into());
    // It will come to hold passwords.
    let created = File::options().write(true).create_new(true).mode(0o600).open(&path);
    match created.and_then(|mut file| file.write_all(TEMPLATE.as_bytes())) {
        Ok(()) => println!("Wrote {}", path.display()),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{} exists already; move it away, or name another file with --config", path.display());
        }
        Err(error) => bail!("cannot write {}: {error}", path.display()),
    }
    Ok(())
}

pub(super) async fn open_existing(config: &Config, registry: &Registry) -> anyhow::Result<Storage> {
    if config.database_url.is_none() && !config.data_dir.join("postgres").exists() {
        bail!(
            "{} holds no database; pass the server's --data-dir or --database-url",
            config.data_dir.display()
        );
    }
    Storage::open(config, Access::Share, registry).await
}

pub async fn grant(config: Config, username: &str, role: Role) -> anyhow::Result<()> {
    let registry = Registry::new();
    let storage = open_existing(&config, &registry).await?;
    let granted = async {
        // Loading a city would only make this slow.
        let config = Config { city: CityFiles::default(), ..config };
        let app = App::new(config, storage.log.clone(), registry, "http://127.0.0.1", None).await?;
        let user = app.live.world().people.with_login(username).map(|person| person.account.id);
        let user = user.ok_or_else(|| anyhow!("there is no account named {username}"))?;
        tokio::select! {
            granted = commands::account::grant(&app, user, role) => granted?,
            error = app.live.follow(&()) => bail!(error),
        };
        println!("{username} now has the role {role}");
        Ok(())
    };
    let granted = granted.await;
    storage.close().await;
    granted
}

pub async fn rebuild(config: Config) -> anyhow::Result<()> {
    let storage = open_existing(&config, &Registry::new()).await?;
    let rebuilt = rebuild_with_progress(&storage.log).await;
    storage.close().await;
    rebuilt
}

async fn rebuild_with_progress(log: &Log) -> anyhow::Result<()> {
    let head = log.head().await?;
    let style = ProgressStyle::with_template("{msg:22} {bar:30} {human_pos}/{human_len} {eta}")?;
    let bar = ProgressBar::new(head.unsigned_abs()).with_style(style);
    let mut reported = ("", 0);
    let progress = |view, position: i64| {
        bar.set_message(view);
        bar.set_position(position.unsigned_abs());
        // Without a terminal there is no bar, so every tenth gets a line.
        let tenths = (view, (10 * position / head.max(1)).min(10));
        if bar.is_hidden() && std::mem::replace(&mut reported, tenths) != tenths {
            eprintln!("{view}: {}%", 10 * tenths.1);
        }
    };
    waymeet_projections::rebuild(log, progress).await?;
    bar.finish_and_clear();
    println!("Rebuilt every read model from {head} positions in {:.1} s", bar.elapsed().as_secs_f64());
    Ok(())
}

pub async fn rotate_key(config: Config) -> anyhow::Result<()> {
    let storage = open_existing(&config, &Registry::new()).await?;
    let rotated = match KeyFile::in_use(&config.data_dir) {
        Some(file) => replace_key_file(&storage.log, &file).await,
        None => storage
            .log
            .rewrap_keys(None)
            .await
            .map(|count| format!("{count} keys are now under WAYMEET_MASTER_KEY"))
            .map_err(Into::into),
    };
    storage.close().await;
    println!("{}", rotated?);
    Ok(())
}

async fn replace_key_file(log: &Log, file: &KeyFile) -> anyhow::Result<String> {
    if PresenceExchange::new(log.clone()).any_node_runs().await? {
        bail!(
            "a server is running, and would be left with the old key: stop it first, or see docs/security.md for rotating without downtime"
        );
    }
    let count = log.rewrap_keys(Some(&file.prepare_next()?)).await?;
    file.switch_to_next()?;
    Ok(format!("{count} keys are now under the new key in {}; back it up", file.current.display()))
}
