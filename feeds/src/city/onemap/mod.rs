//! OneMap, the Singapore Land Authority's search and routing.

mod itineraries;
mod router;

use http::header::AUTHORIZATION;
use http::{HeaderValue, Method};
use reqwest::Request;
use serde_json::{Value, json};
use tokio::sync::Mutex;
use tokio::time::Instant;
use url::Url;

pub use self::router::Router;
use super::allowance::MINUTE;
use super::json::Lenient;
use super::web::{Web, post_json, secret_header};
use super::{FeedSettings, FoundPlace};
use crate::{FeedError, SetupError};

pub struct OneMap {
    web: Web,
    /// `None` when the operator gave a token, which is then never renewed.
    credentials: Option<Value>,
    session: Mutex<Session>,
}

#[derive(Default)]
struct Session {
    token: Option<HeaderValue>,
    /// The last failed sign-in, which is not repeated for every search that follows.
    failure: Option<(Instant, FeedError)>,
}

impl OneMap {
    pub fn new(web: Web, settings: &FeedSettings) -> Result<Self, SetupError> {
        let (web, credentials) = match (&settings.key, &settings.email, &settings.password) {
            (Some(_), None, None) => (settings.keyed(web, AUTHORIZATION.as_str())?, None),
            (None, Some(email), Some(password)) => (web, Some(json!({"email": email, "password": password}))),
            _ => return Err(settings.problem("give either email and password, or a token in key")),
        };
        Ok(Self { web: web.on_demand(&[(250, MINUTE)]), credentials, session: Mutex::default() })
    }

    pub async fn search(&self, text: &str) -> Result<Vec<FoundPlace>, FeedError> {
        let query = [("searchVal", text), ("returnGeom", "Y"), ("getAddrDetails", "Y"), ("pageNum", "1")];
        let answer = self.get(self.web.url("/api/common/elastic/search", &query)).await?;
        let place = |row: &Value| {
            let field = |name: &str| row[name].text().filter(|text| text != "NIL");
            Some(FoundPlace {
                name: field("SEARCHVAL")?,
                address: field("ADDRESS"),
                point: row.point("LATITUDE", "LONGITUDE")?,
            })
        };
        Ok(answer.list("results")?.iter().filter_map(place).collect())
    }

    /// A token lasts three days, and is renewed when it is refused.
    async fn get(&self, url: Url) -> Result<Value, FeedError> {
        let token = self.token(None).await?;
        match self.call(url.clone(), token.clone()).await {
            Err(FeedError::RefusedKey) if token.is_some() => self.call(url, self.token(token).await?).await,
            outcome => outcome,
        }
    }

    async fn call(&self, url: Url, token: Option<HeaderValue>) -> Result<Value, FeedError> {
        let mut request = Request::new(Method::GET, url);
        request.headers_mut().extend(token.map(|token| (AUTHORIZATION, token)));
        let answer = self.web.json(request).await?;
        // Search complains of a token with HTTP 200.
        let refused = answer["error"].as_str().is_some_and(|error| error.to_lowercase().contains("token"));
        if refused { Err(FeedError::RefusedKey) } else { Ok(answer) }
    }

    async fn token(&self, refused: Option<HeaderValue>) -> Result<Option<HeaderValue>, FeedError> {
        let Some(credentials) = &self.credentials else { return Ok(None) };
        let mut session = self.session.lock().await;
        session.token.take_if(|token| Some(&*token) == refused.as_ref());
        if session.token.is_none() {
            if let Some((_, error)) = session.failure.as_ref().filter(|(at, _)| at.elapsed() < MINUTE) {
                return Err(error.clone());
            }
            let signed_in = self.sign_in(credentials).await;
            session.failure = signed_in.clone().err().map(|error| (Instant::now(), error));
            session.token = Some(signed_in?);
        }
        Ok(session.token.clone())
    }

    async fn sign_in(&self, credentials: &Value) -> Result<HeaderValue, FeedError> {
        let answer =
            match self.web.json(post_json(self.web.url("/api/auth/post/getToken", &[]), credentials)).await {
                Err(FeedError::Status { status: 400 | 404, .. }) => return Err(FeedError::RefusedKey),
                outcome => outcome?,
            };
        answer["access_token"]
            .as_str()
            .and_then(secret_header)
            .ok_or_else(|| FeedError::malformed("it has no token"))
    }
}
