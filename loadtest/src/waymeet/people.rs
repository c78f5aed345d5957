//! The accounts that a run uses, and the file that keeps them between runs.

use std::{
    fs::{self, File},
    io::{ErrorKind, Write},
    os::unix::fs::OpenOptionsExt,
    path::Path,
};

use anyhow::{Context, Result, ensure};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize};
use serde_json::json;
use waymeet_client::Api;
use waymeet_standins::OpenIdProvider;

use crate::progress::Progress;

/// Each costs the server a password hash, so more would only queue.
const SIGN_UPS_AT_ONCE: usize = 16;
const REQUESTS_AT_ONCE: usize = 32;
pub const PROVIDER: &str = "loadtest";

#[derive(Default, Deserialize, Serialize)]
pub struct Person {
    pub user_id: String,
    pub token: String,
    pub party_id: Option<String>,
    pub device: Option<Device>,
}

#[derive(Deserialize, Serialize)]
pub struct Device {
    pub username: String,
    pub password: String,
    pub topic: String,
}

/// A file that is not there holds nobody.
pub fn load(file: &Path) -> Result<Vec<Person>> {
    match fs::read(file) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        read => serde_json::from_slice(&read.with_context(|| format!("could not read {}", file.display()))?)
            .with_context(|| format!("{} is not a tokens file", file.display())),
    }
}

/// The `count` people after the first `skipped`.
pub fn load_some(file: &Path, skipped: usize, count: usize) -> Result<Vec<Person>> {
    let people: Vec<_> = load(file)?.into_iter().skip(skipped).take(count).collect();
    ensure!(
        people.len() == count,
        "{} holds too few people: run `waymeet-loadtest seed --people {}` first",
        file.display(),
        skipped.saturating_add(count)
    );
    Ok(people)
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
    fill(api, file, wanted, SIGN_UPS_AT_ONCE, async || sign_up(api).await).await
}

/// Far quicker than `seed`, as no password is hashed. The server must know the provider by `PROVIDER`.
pub async fn seed_through(provider: &OpenIdProvider, api: &Api, file: &Path, wanted: usize) -> Result<()> {
    fill(api, file, wanted, REQUESTS_AT_ONCE, async || sign_up_through(provider, api).await).await
}

/// Gives each a device, and a beacon whose UUID is their id.
pub async fn equip(api: &Api, people: &mut [Person]) -> Result<()> {
    let equip_one = async |person: &mut Person| {
        let api = api.with_token(&person.token);
        api.post("/me/beacons", json!({ "uuid": person.user_id, "major": 1, "minor": 1 })).await?;
        person.device = serde_json::from_value(api.post("/me/devices", json!({ "name": "Gateway" })).await?)?;
        Ok(())
    };
    stream::iter(people).map(equip_one).buffer_unordered(REQUESTS_AT_ONCE).try_collect().await
}

async fn fill(
    api: &Api,
    file: &Path,
    wanted: usize,
    at_once: usize,
    sign_up: impl AsyncFn() -> Result<Person>,
) -> Result<()> {
    let mut people: Vec<_> = stream::iter(load(file)?)
        .map(|person| if_signed_in(api, person))
        .buffered(REQUESTS_AT_ONCE)
        .try_filter_map(async |person| Ok(person))
        .try_collect()
        .await?;
    let missing = wanted.saturating_sub(people.len());
    eprintln!("{} saved people can be used; signing up {missing}", people.len());

    let mut progress = Progress::new("Signed up", missing);
    let mut sign_ups = stream::iter(0..missing).map(|_| sign_up()).buffer_unordered(at_once);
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

fn new_username() -> String {
    format!("load-{:016x}", fastrand::u64(..))
}

async fn sign_up_through(provider: &OpenIdProvider, api: &Api) -> Result<Person> {
    let username = new_username();
    let begun = api.post("/login/openid", json!({ "provider": PROVIDER })).await?;
    let url = begun["authorization_url"].as_str().context("the server gave no address to sign in at")?;
    let claims =
        json!({ "sub": username, "email": format!("{username}@example.org"), "email_verified": true });
    let (code, state) = provider.approve(url, claims);
    let back = json!({ "flow": begun["flow"], "code": code, "state": state });
    let newcomer = api.post("/login/openid/finish", back).await?;
    let form =
        json!({ "ticket": newcomer["sign_up"]["ticket"], "username": username, "privacy_consent": true });
    Ok(serde_json::from_value(api.post("/login/openid/sign-up", form).await?)?)
}

async fn sign_up(api: &Api) -> Result<Person> {
    let username = new_username();
    // The prefix has every kind of character that the server asks for.
    let password = format!("Aa1-{:032x}", fastrand::u128(..));
    let (api, user_id) = api
        .sign_up(&username, &format!("{username}@example.org"), &password)
        .await
        .context("could not sign up; is the server running, with --no-rate-limits?")?;
    Ok(Person {
        user_id,
        token: api.token().context("signing up gave no token")?.to_owned(),
        ..Person::default()
    })
}
