//! Discovery, keys, authorization, tokens and userinfo.

use std::collections::{HashMap, VecDeque};

use actix_web::HttpResponse;
use aws_lc_rs::digest::{SHA256, digest};
use percent_encoding::percent_decode_str;
use serde_json::{Value, json};
use url::Url;

use super::OpenIdProvider;
use super::key::Key;
use crate::jwt;
use crate::loopback::{Fields, Request, Service, field, fields, status};

const TOKEN_LIFE_SECONDS: u64 = 3600;

pub struct Endpoints {
    issuer: String,
    pub key: Key,
    pub forged_key: Option<Key>,
    pub signed_in: Option<Value>,
    pub failures: VecDeque<u16>,
    pub requests: Vec<String>,
    grants_by_code: HashMap<String, Grant>,
    userinfo_by_token: HashMap<String, Value>,
}

pub struct Approval {
    pub code: String,
    pub state: String,
}

struct Grant {
    asked: Fields,
    claims: Value,
}

impl Service for Endpoints {
    fn answer(&mut self, request: &Request) -> HttpResponse {
        self.requests.push(request.head.path().to_owned());
        if let Some(failure) = self.failures.pop_front() {
            return status(failure).json(json!({"error": "server_error"}));
        }
        let outcome = match request.route() {
            ("GET", "/authorize") => return self.authorize(request.head.query_string()),
            ("GET", "/.well-known/openid-configuration") => Ok(self.metadata()),
            ("GET", "/jwks") => Ok(json!({"keys": [self.key.jwk()]})),
            ("POST", "/token") => self.token(request),
            ("GET" | "POST", "/userinfo") => self.userinfo(request).ok_or((401, "invalid_token")),
            _ => Err((404, "not_found")),
        };
        match outcome {
            Ok(body) => status(200).json(body),
            Err((code, error)) => status(code).json(json!({"error": error})),
        }
    }
}

impl Endpoints {
    pub fn new(issuer: &str) -> Self {
        Self {
            issuer: issuer.to_owned(),
            key: Key::generate(),
            forged_key: None,
            signed_in: None,
            failures: VecDeque::new(),
            requests: Vec::new(),
            grants_by_code: HashMap::new(),
            userinfo_by_token: HashMap::new(),
        }
    }

    pub fn approve(&mut self, query: &str, claims: Value) -> Result<Approval, &'static str> {
        let asked = authorization_request(query)?;
        let approval =
            Approval { code: jwt::encode(jwt::random()), state: field(&asked, "state").to_owned() };
        self.grants_by_code.insert(approval.code.clone(), Grant { asked, claims });
        Ok(approval)
    }

    fn metadata(&self) -> Value {
        let issuer = &self.issuer;
        json!({
            "issuer": issuer,
            "authorization_endpoint": format!("{issuer}/authorize"),
            "token_endpoint": format!("{issuer}/token"),
            "userinfo_endpoint": format!("{issuer}/userinfo"),
            "jwks_uri": format!("{issuer}/jwks"),
            "response_types_supported": ["code"],
            "subject_types_supported": ["public"],
            "id_token_signing_alg_values_supported": ["RS256"],
            "token_endpoint_auth_methods_supported": ["client_secret_basic"],
            "code_challenge_methods_supported": ["S256"],
        })
    }

    fn authorize(&mut self, query: &str) -> HttpResponse {
        let mut back = || -> Result<Url, &'static str> {
            let asked = authorization_request(query)?;
            let mut url = Url::parse(field(&asked, "redirect_uri")).map_err(|_| "redirect_uri is no URL")?;
            let outcome = match self.signed_in.clone() {
                Some(claims) => ("code", self.approve(query, claims)?.code),
                None => ("error", "access_denied".to_owned()),
            };
            url.query_pairs_mut().extend_pairs([outcome]).append_pair("state", field(&asked, "state"));
            Ok(url)
        };
        match back() {
            Ok(url) => status(302).insert_header(("location", url.as_str())).finish(),
            Err(problem) => status(400).body(problem),
        }
    }

    fn token(&mut self, request: &Request) -> Result<Value, (u16, &'static str)> {
        // OAuth form-encodes the two parts before Basic authentication joins them.
        let decode =
            |part: String| percent_decode_str(&part.replace('+', " ")).decode_utf8_lossy().into_owned();
        let (id, secret) = request.basic_auth().unwrap_or_default();
        if decode(id) != OpenIdProvider::CLIENT_ID || decode(secret) != OpenIdProvider::CLIENT_SECRET {
            return Err((401, "invalid_client"));
        }
        let form = request.form();
        if field(&form, "grant_type") != "authorization_code" {
            return Err((400, "unsupported_grant_type"));
        }
        let Grant { asked, claims } =
            self.grants_by_code.remove(field(&form, "code")).ok_or((400, "invalid_grant"))?;
        let verifier = field(&form, "code_verifier");
        if field(&form, "redirect_uri") != field(&asked, "redirect_uri")
            || !(43..=128).contains(&verifier.len())
            || jwt::encode(digest(&SHA256, verifier.as_bytes())) != field(&asked, "code_challenge")
        {
            return Err((400, "invalid_grant"));
        }

        let mut id_token = json!({
            "iss": self.issuer,
            "sub": "someone",
            "aud": OpenIdProvider::CLIENT_ID,
            "iat": jwt::now(),
            "exp": jwt::now() + TOKEN_LIFE_SECONDS,
            "nonce": field(&asked, "nonce"),
        });
        overlay(&mut id_token, &claims);
        let mut userinfo = json!({"sub": id_token["sub"]});
        overlay(&mut userinfo, &claims);
        overlay(&mut userinfo, &claims["userinfo"]);

        let access_token = jwt::encode(jwt::random());
        self.userinfo_by_token.insert(access_token.clone(), userinfo);
        let id_token = self.forged_key.take().as_ref().unwrap_or(&self.key).sign(&id_token);
        Ok(json!({
            "access_token": access_token,
            "token_type": "Bearer",
            "expires_in": TOKEN_LIFE_SECONDS,
            "id_token": id_token,
        }))
    }

    fn userinfo(&self, request: &Request) -> Option<Value> {
        self.userinfo_by_token.get(request.header("authorization")?.strip_prefix("Bearer ")?).cloned()
    }
}

fn authorization_request(query: &str) -> Result<Fields, &'static str> {
    let asked = fields(query.as_bytes());
    let get = |name| field(&asked, name);
    if get("client_id") != OpenIdProvider::CLIENT_ID {
        Err("unknown client")
    } else if get("response_type") != "code" || !get("scope").split(' ').any(|scope| scope == "openid") {
        Err("not OpenID Connect's code flow")
    } else if get("code_challenge_method") != "S256" {
        Err("PKCE with S256 is required")
    } else if ["redirect_uri", "state", "nonce", "code_challenge"]
        .into_iter()
        .any(|name| get(name).is_empty())
    {
        Err("redirect_uri, state, nonce and code_challenge are required")
    } else {
        Ok(asked)
    }
}

fn overlay(base: &mut Value, claims: &Value) {
    if let (Some(base), Some(claims)) = (base.as_object_mut(), claims.as_object()) {
        base.extend(claims.clone());
        base.retain(|name, value| name != "userinfo" && !value.is_null());
    }
}
