//! Text messages through Twilio's Messages API, or a compatible one.

use data_encoding::BASE64;
use http::header::AUTHORIZATION;
use http::{HeaderValue, StatusCode};
use serde::Deserialize;
use url::{Url, form_urlencoded};

use crate::transport::{self, Transport};
use crate::{SendError, SetupError};

const MAX_REPLY_BYTES: usize = 64 * 1024;

pub struct Sms {
    transport: Transport,
    messages_url: Url,
    authorization: HeaderValue,
    from: String,
}

/// The message beside the code quotes the phone number, so it is not read.
#[derive(Deserialize)]
struct Refusal {
    code: u16,
}

impl Sms {
    /// `base_url` is what comes before `/2010-04-01`, such as `https://api.twilio.com`.
    pub fn new(base_url: &Url, account: &str, token: &str, from: &str) -> Result<Self, SetupError> {
        if !transport::is_confidential(base_url) {
            return Err(SetupError::new("the SMS API's URL must be https, or http on loopback"));
        }
        if !base_url.username().is_empty() || base_url.password().is_some() {
            return Err(SetupError::new("give the SMS account and token on their own, not in the URL"));
        }
        if [account, token, from].iter().any(|setting| setting.trim().is_empty()) {
            return Err(SetupError::new("SMS needs an account, a token and a sender"));
        }
        let mut messages_url = base_url.clone();
        messages_url
            .path_segments_mut()
            .map_err(|()| SetupError::new("the SMS API's URL must name a host"))?
            .pop_if_empty()
            .extend(["2010-04-01", "Accounts", account, "Messages.json"]);
        let basic = format!("Basic {}", BASE64.encode(format!("{account}:{token}").as_bytes()));
        let mut authorization = HeaderValue::try_from(basic)
            .map_err(|_| SetupError::new("the SMS account and token must fit an HTTP header"))?;
        authorization.set_sensitive(true);
        Ok(Self { transport: Transport::configured(), messages_url, authorization, from: from.to_owned() })
    }

    /// `to` is in E.164 form. Success means that the provider queued the message.
    pub async fn send(&self, to: &str, text: &str) -> Result<(), SendError> {
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs([("To", to), ("From", &self.from), ("Body", text)])
            .finish();
        let mut request =
            transport::post(self.messages_url.clone(), "application/x-www-form-urlencoded", form.into());
        request.headers_mut().insert(AUTHORIZATION, self.authorization.clone());

        let reply = self.transport.send(request).await.map_err(|error| error.sending_to("SMS API"))?;
        let status = reply.status();
        if status.is_success() {
            return Ok(());
        }
        let body = reply.body(MAX_REPLY_BYTES).await.unwrap_or_default();
        let problem = match serde_json::from_slice(&body) {
            Ok(Refusal { code }) => format!("SMS API: answered {status}, error {code}"),
            Err(_) => format!("SMS API: answered {status}"),
        };
        // Refused credentials are no fault of the message, which can wait for the operator.
        if transport::is_worth_a_retry(status) || status == StatusCode::UNAUTHORIZED {
            Err(SendError::Temporary(problem))
        } else {
            Err(SendError::Permanent(problem))
        }
    }
}
