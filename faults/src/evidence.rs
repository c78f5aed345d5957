//! What the server has to say: its log, as an operator reads it, and its views, as their owners do.

use std::{
    collections::{BTreeMap, HashMap},
    process::Stdio,
};

use anyhow::{Context, ensure};
use chrono::{SecondsFormat, TimeDelta};
use serde::Deserialize;
use serde_json::Value;
use tokio::io::{AsyncBufReadExt, BufReader};
use waymeet_client::{Api, Method};

use crate::{
    history::{Fix, Located, PartyEvent, PartyState, Person, Position, party_of},
    load::Crowd,
    rig::Rig,
};

#[derive(Clone, Default)]
pub struct Log {
    pub fixes: BTreeMap<Position, Located>,
    pub parties: BTreeMap<usize, Vec<(Position, PartyEvent)>>,
    read_through: Position,
}

#[derive(Deserialize)]
struct Record {
    position: Position,
    stream: String,
    kind: String,
    data: Value,
}

impl Log {
    pub async fn read_on(&mut self, rig: &Rig, crowd: &Crowd) -> anyhow::Result<()> {
        let people: HashMap<&str, Person> =
            crowd.people.iter().map(|person| person.id.as_str()).zip(0..).collect();
        let mut command = rig.waymeet();
        command.args(["log", "--personal", "--from", &(self.read_through + 1).to_string()]);
        let mut reader = command.stdout(Stdio::piped()).kill_on_drop(true).spawn()?;
        let mut lines = BufReader::new(reader.stdout.take().context("no output")?).lines();
        while let Some(line) = lines.next_line().await? {
            let Record { position, stream, kind, data } = serde_json::from_str(&line)?;
            self.read_through = position;
            if kind == "sample.fix" {
                let lat = data["point"]["lat"].as_f64().context("a fix without a point")?;
                self.fixes.insert(position, Located { at: Fix::deserialize(&data["at"])?, lat });
            } else if let Some(event) =
                party_event(&kind, data["user"].as_str().and_then(|id| people.get(id).copied()))
            {
                let party =
                    crowd.parties.iter().position(|party| party.id == stream).context("an unknown party")?;
                self.parties.entry(party).or_default().push((position, event));
            }
        }
        ensure!(reader.wait().await?.success(), "`waymeet log` failed");
        Ok(())
    }
}

fn party_event(kind: &str, person: Option<Person>) -> Option<PartyEvent> {
    Some(match kind.strip_prefix("party.")? {
        "created" => PartyEvent::Created,
        "pin_issued" => PartyEvent::PinIssued,
        "joined" => PartyEvent::Joined(person?),
        "left" => PartyEvent::Left(person?),
        "member_removed" => PartyEvent::Removed(person?),
        "sharing_paused" => PartyEvent::Paused(person?),
        "sharing_resumed" => PartyEvent::Resumed(person?),
        "plan_changed" => PartyEvent::Retimed,
        "reminded" => PartyEvent::Reminded,
        "leave_reminded" => PartyEvent::ToldToLeave(person?),
        "late_reported" => PartyEvent::ReportedLate(person?),
        _ => return None,
    })
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Notice {
    pub id: i64,
    pub kind: String,
}

/// Everything that one person can read of what the load did.
#[derive(Clone, Default, PartialEq)]
pub struct Views {
    pub fixes: Vec<Located>,
    /// Oldest first.
    pub inbox: Vec<Notice>,
    pub appointments: Vec<String>,
    /// Whole answers by path, less who is connected, which is not in the log.
    pub answers: BTreeMap<String, Value>,
}

async fn all(api: &Api, path: &str) -> anyhow::Result<Value> {
    let (mut items, mut after) = (Vec::new(), None);
    loop {
        let request =
            api.request(Method::GET, path).query(&[("limit", Some("1000")), ("after", after.as_deref())]);
        let mut page = waymeet_client::Reply::to(request).await?.success()?;
        items.append(page["items"].as_array_mut().context("a list without items")?);
        after = page["next"].as_str().map(str::to_owned);
        if after.is_none() {
            return Ok(items.into());
        }
    }
}

fn api_of(crowd: &Crowd, person: Person, node: &Api) -> Api {
    node.with_token(crowd.people[person].api.token().unwrap_or_default())
}

/// Null for someone who is not in it.
async fn party_as_seen(crowd: &Crowd, person: Person, node: &Api) -> anyhow::Result<Value> {
    match api_of(crowd, person, node).get(&format!("/parties/{}", crowd.parties[party_of(person)].id)).await {
        Err(error) if error.has_code("not_found") => Ok(Value::Null),
        answer => Ok(answer?),
    }
}

pub async fn party_state(crowd: &Crowd, person: Person, node: &Api) -> anyhow::Result<Option<PartyState>> {
    Ok(serde_json::from_value(party_as_seen(crowd, person, node).await?)?)
}

impl Views {
    pub async fn of(crowd: &Crowd, person: Person, node: &Api) -> anyhow::Result<Self> {
        let api = api_of(crowd, person, node);
        let [from, to] = [-1, 1]
            .map(|days| (crowd.started + TimeDelta::days(days)).to_rfc3339_opts(SecondsFormat::Secs, true));
        let mut party = party_as_seen(crowd, person, node).await?;
        let members = party.get_mut("members").and_then(Value::as_array_mut);
        members.into_iter().flatten().for_each(|member| member["connected"] = Value::Null);
        let mut answers = BTreeMap::from([("party".to_owned(), party)]);
        for path in ["/me", "/me/devices", "/parties", &format!("/me/stats?from={from}&to={to}")] {
            answers.insert(path.to_owned(), api.get(path).await?);
        }
        let (notices, appointments) =
            (all(&api, "/me/notices").await?, all(&api, "/appointments?q=Meeting").await?);
        let mut inbox = Vec::<Notice>::deserialize(&notices)?;
        inbox.reverse();
        let titles = appointments
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|appointment| appointment["title"].as_str());
        let titles = titles.map(str::to_owned).collect();
        answers.extend([("/me/notices".to_owned(), notices), ("/appointments".to_owned(), appointments)]);
        Ok(Self {
            fixes: serde_json::from_value(all(&api, "/me/locations").await?)?,
            inbox,
            appointments: titles,
            answers,
        })
    }
}
