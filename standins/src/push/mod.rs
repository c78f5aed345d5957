mod browser;
mod vapid;

use std::collections::{HashMap, VecDeque};

use actix_web::HttpResponse;
use serde_json::{Value, json};

use crate::jwt;
use crate::loopback::{Loopback, Request, Service, status};
use browser::Browser;

const MAX_BODY_BYTES: usize = 4096;

/// A push service together with the browsers behind it.
pub struct PushService(Loopback<Subscriptions>);

impl PushService {
    pub async fn start() -> Self {
        let subscriptions = |origin: &str| Subscriptions { origin: origin.to_owned(), ..Default::default() };
        Self(Loopback::start(subscriptions).await)
    }

    pub fn origin(&self) -> String {
        self.0.origin()
    }

    /// Returns what a browser's `PushSubscription.toJSON()` would, less the expiry.
    pub fn subscribe(&self, server_public_key: &str) -> Value {
        let (path, browser) = (format!("/push/{}", jwt::encode(jwt::random())), Browser::new());
        let subscription = json!({"endpoint": self.origin() + &path, "keys": browser.keys()});
        self.0.service().by_path.insert(path, (server_public_key.to_owned(), browser));
        subscription
    }

    /// The decrypted payloads, oldest first. One that is not JSON is given as a string.
    pub fn messages(&self) -> Vec<Value> {
        self.0.service().messages.clone()
    }

    /// The `TTL` and `Urgency` of each of the messages.
    pub fn terms(&self) -> Vec<(u64, String)> {
        self.0.service().terms.clone()
    }

    /// Counts refused requests too.
    pub fn requests(&self) -> usize {
        self.0.service().requests
    }

    /// Each call fails one more request. A 3xx redirects to the same address.
    pub fn fail_next(&self, status: u16) {
        self.0.service().failures.push_back(status);
    }
}

#[derive(Default)]
struct Subscriptions {
    origin: String,
    by_path: HashMap<String, (String, Browser)>,
    messages: Vec<Value>,
    terms: Vec<(u64, String)>,
    requests: usize,
    failures: VecDeque<u16>,
}

impl Service for Subscriptions {
    fn answer(&mut self, request: &Request) -> HttpResponse {
        self.requests += 1;
        if let Some(failure) = self.failures.pop_front() {
            let itself = format!("{}{}", self.origin, request.head.path());
            return status(failure).insert_header(("location", itself)).finish();
        }
        match self.deliver(request) {
            Ok(()) => {
                let message = format!("{}/messages/{}", self.origin, self.messages.len());
                status(201).insert_header(("location", message)).finish()
            }
            Err((code, problem)) => status(code).body(problem),
        }
    }
}

impl Subscriptions {
    fn deliver(&mut self, request: &Request) -> Result<(), (u16, &'static str)> {
        let ("POST", path) = request.route() else { return Err((405, "only POST")) };
        let (server_key, browser) = self.by_path.get(path).ok_or((404, "no such subscription"))?;
        let authorization = request.header("authorization").ok_or((401, "no VAPID token"))?;
        vapid::verify(authorization, server_key, &self.origin).map_err(|problem| (403, problem))?;
        let ttl = request.header("ttl").and_then(|ttl| ttl.parse().ok()).ok_or((400, "no TTL"))?;
        if request.header("content-encoding") != Some("aes128gcm") {
            return Err((415, "not aes128gcm"));
        }
        if request.body.len() > MAX_BODY_BYTES {
            return Err((413, "too large"));
        }
        let payload = browser.decrypt(&request.body).ok_or((400, "the browser cannot decrypt it"))?;
        let as_text = |_| String::from_utf8_lossy(&payload).into();
        self.messages.push(serde_json::from_slice(&payload).unwrap_or_else(as_text));
        self.terms.push((ttl, request.header("urgency").unwrap_or("normal").to_owned()));
        Ok(())
    }
}
