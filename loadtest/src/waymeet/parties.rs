use anyhow::{Context, Result};
use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde_json::{Value, json};
use waymeet_client::Api;

use super::people::Person;
use crate::{measure::walk::DESTINATION, progress::Progress};

const PARTIES_AT_ONCE: usize = 32;

/// Leaves each person in one party, a new one, with their neighbours in the list.
pub async fn regroup(api: &Api, people: &mut [Person], party_size: usize) -> Result<()> {
    let arrive_by = super::now(api).await? + TimeDelta::hours(2);
    let mut progress = Progress::new("Parties made", people.len() / party_size);
    let mut parties = stream::iter(people.chunks_mut(party_size))
        .map(|members| form(api, members, arrive_by))
        .buffer_unordered(PARTIES_AT_ONCE);
    while parties.try_next().await.context("could not make a party; are the people seeded here?")?.is_some() {
        progress.advance();
    }
    Ok(())
}

async fn form(api: &Api, members: &mut [Person], arrive_by: DateTime<Utc>) -> Result<()> {
    let mut pin = None;
    for member in members {
        let api = api.with_token(&member.token);
        leave_all(&api).await?;
        let party = match &pin {
            None => create(&api, arrive_by).await?,
            Some(pin) => api.post("/parties/join", json!({ "pin": pin })).await?,
        };
        pin.get_or_insert_with(|| party["pin"].clone());
        member.party_id = Some(id_of(&party)?.to_owned());
    }
    Ok(())
}

async fn create(api: &Api, arrive_by: DateTime<Utc>) -> Result<Value> {
    let plan = json!({
        "name": "Load test",
        "destination": { "lat": DESTINATION.lat, "lon": DESTINATION.lon },
        "arrive_by": arrive_by,
    });
    Ok(api.post("/parties", plan).await?)
}

async fn leave_all(api: &Api) -> Result<()> {
    let parties = api.get("/parties").await?;
    for party in parties["items"].as_array().context("the list of parties has no items")? {
        api.post(&format!("/parties/{}/leave", id_of(party)?), Value::Null).await?;
    }
    Ok(())
}

fn id_of(party: &Value) -> Result<&str> {
    party["id"].as_str().context("a party has no id")
}
