//! The accounts that a run uses, and the file that keeps them between runs.

use std::{
    fs::{self, File},
    io::{ErrorKind, Write},
    os::unix::fs::OpenOptionsExt,
    path::Path,
};

use anyhow::{Context, Result};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize};
use waymeet_client::Api;

use super::progress::Progress;

/// Each costs the server a password hash, so more would only queue.
const SIGN_UPS_AT_ONCE: usize = 16;
const CHECKS_AT_ONCE: usize = 32;

#[derive(Deserialize, Serialize)]
pub struct Person {
    pub user_id: String,
    pub token: String,
    pub party_id: Option<String>,
}

/// A file that is not there holds nobody.
pub fn load(file: &Path) -> Result<Vec<Person>> {
    match fs::read(file) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        read => serde_json::from_slice(&read.with_context(|| format!("could not read {}", file.display()))?)
            .with_context(|| format!("{} is not a tokens file", file.display())),
    }
}

pub fn save(file: &Path, people: &[Person]) -> Result<()> {
    let write = || -> Result<()> {
        file.parent().map(fs::create_dir_all).transpose()?;
        let draft = file.with_added_extension("new");
        let mut out = File::options().write(true).create(true).truncate(true).mode(0o600).open(&draft)?;
        out.write_all(&serde_json::to_vec(people)?)?;
        Ok(fs::rename(draft, file)?)
    };
    write().with_context(|| format!("could not write {}", file.display()))
}

pub async fn seed(api: &Api, file: &Path, wanted: usize) -> Result<()> {
    let mut people: Vec<_> = stream::iter(load(file)?)
        .map(|person| if_signed_in(api, person))
        .buffered(CHECKS_AT_ONCE)
        .try_filter_map(async |person| Ok(person))
        .try_collect()
        .await?;
    let missing = wanted.saturating_sub(people.len());
    eprintln!("{} saved people can be used; signing up {missing}", people.len());

    let mut progress = Progress::new("Signed up", missing);
    let mut sign_ups = stream::iter(0..missing).map(|_| sign_up(api)).buffer_unordered(SIGN_UPS_AT_ONCE);
    let signed_up = async {
        while let Some(person) = sign_ups.try_next().await? {
            people.push(person);
            progress.advance();
        }
        Ok(())
    }
    .await;
    // Saved after a failure too, so that the next try goes on from here.
    save(file, &people)?;
    signed_up
}

async fn if_signed_in(api: &Api, person: Person) -> Result<Option<Person>> {
    match api.with_token(&person.token).get("/me").await {
        Ok(_) => Ok(Some(person)),
        Err(error) if error.has_code("unauthorized") => Ok(None),
        Err(error) => Err(error).context("could not check a saved token"),
    }
}

async fn sign_up(api: &Api) -> Result<Person> {
    let username = format!("load-{:016x}", fastrand::u64(..));
    // The prefix has every kind of character that the server asks for.
    let password = format!("Aa1-{:032x}", fastrand::u128(..));
    let (api, user_id) = api
        .sign_up(&username, &format!("{username}@example.org"), &password)
        .await
        .context("could not sign up; is the server running, with --no-rate-limits?")?;
    Ok(Person { user_id, token: api.token().context("signing up gave no token")?.to_owned(), party_id: None })
}
