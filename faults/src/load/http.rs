//! Requests as a careful client makes them: again and again, until a node answers.

use std::time::{Duration, Instant};

use serde_json::Value;
use tokio::time::sleep;
use uuid::Uuid;
use waymeet_client::{Api, Method, Reply};

use super::{Client, Crowd, RETRY_WAIT, SILENCE_LIMIT};
use crate::{
    check::Rule,
    history::{Person, Position},
};

/// Each upload holds the fixes of a few moments.
const UPLOAD_INTERVAL: Duration = Duration::from_secs(1);
const FIXES_PER_UPLOAD: usize = 3;
/// One in this many acknowledgements is treated as lost on its way.
const LOST_REPLY_ODDS: u8 = 5;

pub struct Write {
    pub by: Person,
    pub method: Method,
    pub path: String,
    pub body: Value,
}

async fn answer(api: &Api, method: Method, path: &str, header: (&str, &str), body: &Value) -> Reply {
    loop {
        let request = api.request(method.clone(), path).header(header.0, header.1).timeout(SILENCE_LIMIT);
        match Reply::to(if body.is_null() { request } else { request.json(body) }).await {
            Ok(reply) if !matches!(reply.status, 502..=504) => return reply,
            _ => sleep(RETRY_WAIT).await,
        }
    }
}

fn position_of(reply: &Reply) -> Option<Position> {
    reply.header("Waymeet-Position").filter(|_| reply.status < 300)?.parse().ok()
}

impl Crowd {
    /// `None` if it was refused, which nothing that the clients ask should be.
    pub(super) async fn write(
        &self,
        client: Client,
        write: Write,
        random: &mut fastrand::Rng,
    ) -> Option<(Position, Value)> {
        let Write { by, method, path, body } = write;
        let (key, first_sent) = (Uuid::new_v4().to_string(), Instant::now());
        let send = || answer(&self.people[by].api, method.clone(), &path, ("Idempotency-Key", &key), &body);
        let reply = send().await;
        let Some(position) = position_of(&reply) else {
            self.record()
                .violate(Rule::Service, format!("{method} {path} got {}: {}", reply.status, reply.body));
            return None;
        };
        self.record().serve(client, first_sent);
        if random.u8(..LOST_REPLY_ODDS) == 0 {
            let again = send().await;
            if (again.status, position_of(&again)) != (reply.status, Some(position)) {
                let detail = format!(
                    "{method} {path} got position {position}, and its retry {:?}",
                    position_of(&again)
                );
                self.record().violate(Rule::Retries, detail);
            }
        }
        Some((position, reply.body))
    }

    pub(super) async fn read(&self, by: Person, path: &str, at_least: Position) -> Reply {
        answer(
            &self.people[by].api,
            Method::GET,
            path,
            ("Waymeet-Min-Position", &at_least.to_string()),
            &Value::Null,
        )
        .await
    }

    pub(super) async fn upload(&self, person: Person, mut random: fastrand::Rng) {
        while self.goes_on_after(UPLOAD_INTERVAL, &mut random).await {
            let fixes = [(); FIXES_PER_UPLOAD].map(|()| self.record().new_fix(person));
            let body = fixes.iter().map(|fix| fix.to_json()).collect();
            let write = Write { by: person, method: Method::POST, path: "/me/locations".into(), body };
            if let Some((position, _)) = self.write(Client::Uploader(person), write, &mut random).await {
                self.record().history.fixes.extend(fixes.map(|fix| (fix, Some(position))));
            }
        }
    }
}
