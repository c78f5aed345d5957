use std::collections::VecDeque;

use actix_web::HttpResponse;
use serde_json::json;

use crate::loopback::{Loopback, Request, Service, field, status};

/// Twilio's Messages API.
pub struct SmsApi(Loopback<Messages>);

impl SmsApi {
    pub const ACCOUNT: &str = "ACstandin";
    pub const TOKEN: &str = "stand-in-sms-token";
    pub const FROM: &str = "+15005550006";

    pub async fn start() -> Self {
        Self(Loopback::start(|_| Messages::default()).await)
    }

    pub fn url(&self) -> String {
        self.0.origin()
    }

    /// The recipient and text of each accepted message, oldest first.
    pub fn messages(&self) -> Vec<(String, String)> {
        self.0.service().accepted.clone()
    }

    /// Each call fails one more request.
    pub fn fail_next(&self, status: u16) {
        self.0.service().failures.push_back(status);
    }
}

#[derive(Default)]
struct Messages {
    accepted: Vec<(String, String)>,
    failures: VecDeque<u16>,
}

impl Service for Messages {
    fn answer(&mut self, request: &Request) -> HttpResponse {
        let form = request.form();
        let (to, from, text) = (field(&form, "To"), field(&form, "From"), field(&form, "Body"));
        // Like the real service, a refusal quotes the number.
        let refuse = |http: u16, code: u32, problem: &str| {
            status(http).json(json!({"status": http, "code": code, "message": format!("{problem}: {to}")}))
        };
        let path = format!("/2010-04-01/Accounts/{}/Messages.json", SmsApi::ACCOUNT);
        if let Some(failure) = self.failures.pop_front() {
            refuse(failure, 20_000 + u32::from(failure), "Told to fail")
        } else if request.route() != ("POST", &path) {
            refuse(404, 20404, "No such resource")
        } else if request.basic_auth() != Some((SmsApi::ACCOUNT.to_owned(), SmsApi::TOKEN.to_owned())) {
            refuse(401, 20003, "Wrong credentials")
        } else if !is_e164(to) {
            refuse(400, 21211, "Not a phone number")
        } else if from != SmsApi::FROM {
            refuse(400, 21606, "Not this account's sender")
        } else if text.is_empty() {
            refuse(400, 21602, "No body")
        } else if text.chars().count() > 1600 {
            refuse(400, 21617, "The body is too long")
        } else {
            self.accepted.push((to.to_owned(), text.to_owned()));
            status(201)
                .json(json!({"sid": format!("SM{:032}", self.accepted.len()), "status": "queued", "to": to}))
        }
    }
}

fn is_e164(number: &str) -> bool {
    number.strip_prefix('+').is_some_and(|digits| {
        (2..=15).contains(&digits.len())
            && !digits.starts_with('0')
            && digits.bytes().all(|b| b.is_ascii_digit())
    })
}
