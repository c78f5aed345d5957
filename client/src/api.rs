use std::time::Duration;

use reqwest::{Client, Method, RequestBuilder, header::HeaderMap};
use serde_json::{Value, json};

use crate::{Error, Socket};

const TIMEOUT: Duration = Duration::from_secs(60);

/// One server, as one person or as nobody. Cheap to clone.
#[derive(Clone)]
pub struct Api {
    http: Client,
    origin: String,
    token: Option<String>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    /// A body that is not JSON is given as a string.
    pub body: Value,
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Result<Self, Error> {
        let response = request.send().await?;
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let text = response.text().await?;
        Ok(Self { status, headers, body: serde_json::from_str(&text).unwrap_or(Value::String(text)) })
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn success(self) -> Result<Value, Error> {
        if self.status < 300 { Ok(self.body) } else { Err(Error::refused(&self.body, "detail")) }
    }
}

impl Api {
    /// `origin` is like `http://127.0.0.1:8080`.
    pub fn new(origin: &str) -> Result<Self, Error> {
        // Shorter than the server's keep-alive, so that a connection is never used as it closes.
        let http = Client::builder().no_proxy().timeout(TIMEOUT).pool_idle_timeout(Duration::from_secs(30));
        // Loading the machine's certificates is slow, and fails where it has none.
        let http = if origin.starts_with("https:") { http } else { http.tls_certs_only([]) }.build()?;
        Ok(Self { http, origin: origin.trim_end_matches('/').to_owned(), token: None })
    }

    pub fn with_token(&self, token: &str) -> Self {
        Self { token: Some(token.to_owned()), ..self.clone() }
    }

    pub fn token(&self) -> Option<&str> {
        self.token.as_deref()
    }

    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// A request to a path outside `/api/v1`, with no token.
    pub fn raw(&self, method: Method, path: &str) -> RequestBuilder {
        self.http.request(method, format!("{}{path}", self.origin))
    }

    /// A request to a path under `/api/v1`.
    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let request = self.raw(method, &format!("/api/v1{path}"));
        match &self.token {
            Some(token) => request.bearer_auth(token),
            None => request,
        }
    }

    /// A null body sends none.
    pub async fn call(&self, method: Method, path: &str, body: Value) -> Result<Reply, Error> {
        let request = self.request(method, path);
        Reply::to(if body.is_null() { request } else { request.json(&body) }).await
    }

    pub async fn get(&self, path: &str) -> Result<Value, Error> {
        self.call(Method::GET, path, Value::Null).await?.success()
    }

    pub async fn post(&self, path: &str, body: Value) -> Result<Value, Error> {
        self.call(Method::POST, path, body).await?.success()
    }

    /// Gives the new person's client and user id.
    pub async fn sign_up(
        &self,
        username: &str,
        email: &str,
        password: &str,
    ) -> Result<(Self, String), Error> {
        self.enter("/accounts", json!({ "username": username, "email": email, "password": password })).await
    }

    pub async fn sign_in(&self, login: &str, password: &str) -> Result<(Self, String), Error> {
        self.enter("/login", json!({ "login": login, "password": password })).await
    }

    async fn enter(&self, path: &str, body: Value) -> Result<(Self, String), Error> {
        let mut answer = self.post(path, body).await?;
        let token: String = serde_json::from_value(answer["token"].take())?;
        Ok((self.with_token(&token), serde_json::from_value(answer["user_id"].take())?))
    }

    /// A WebSocket that has said hello and been welcomed.
    pub async fn socket(&self) -> Result<Socket, Error> {
        let mut socket = Socket::open(&self.origin).await?;
        socket.ask(json!({ "type": "hello", "id": "hello", "token": self.token })).await?;
        Ok(socket)
    }
}
