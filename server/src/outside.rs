//! The outside services that the operator has configured. Nothing is called until it is needed.

use anyhow::{anyhow, ensure};
use percent_encoding::percent_decode_str;
use url::Url;
use waymeet_eventlog::Log;
use waymeet_feeds::{
    guard::{Guard, GuardedClient},
    mail::Mailer,
    oidc::Provider,
    push::WebPush,
    sms::Sms,
};

use crate::config::{Config, OpenIdSettings};

pub struct Outside {
    pub mail: Mailer,
    pub sms: Option<Sms>,
    pub push: WebPush,
    /// For the calendars that people subscribe to.
    pub calendars: GuardedClient,
    pub providers: Vec<SignInProvider>,
}

pub struct SignInProvider {
    pub name: String,
    pub label: String,
    pub client: Provider,
}

impl Outside {
    /// `origin` is where people reach this server.
    pub fn new(config: &Config, origin: &str, log: &Log) -> anyhow::Result<Self> {
        let mail = match &config.smtp_url {
            Some(url) => Mailer::smtp(url, &config.mail_from),
            None => Mailer::to_folder(config.data_dir.join("outbox"), &config.mail_from),
        };
        // Push services want to know whom to complain to.
        let sender = config.mail_from.rsplit('<').next().unwrap_or_default().trim_end_matches('>');
        let contact =
            if origin.starts_with("https:") { origin.to_owned() } else { format!("mailto:{sender}") };
        Ok(Self {
            mail: mail.map_err(|error| anyhow!("--smtp-url or --mail-from: {error}"))?,
            sms: config.sms.as_ref().map(|(url, from)| sms(url, from)).transpose()?,
            push: WebPush::new(&log.derived_secret("web push"), &contact, Guard::new(&config.push_origins))?,
            calendars: GuardedClient::new(Guard::new(&config.calendar_origins)),
            providers: config
                .openid
                .iter()
                .map(|settings| provider(settings, origin))
                .collect::<Result<_, _>>()?,
        })
    }
}

fn sms(url: &Url, from: &str) -> anyhow::Result<Sms> {
    let [account, token] = [url.username(), url.password().unwrap_or_default()]
        .map(|part| percent_decode_str(part).decode_utf8_lossy());
    ensure!(
        !account.is_empty() && !token.is_empty(),
        "--sms-url must be like https://ACCOUNT:TOKEN@api.twilio.com"
    );
    let mut base = url.clone();
    _ = (base.set_username(""), base.set_password(None));
    Sms::new(&base, &account, &token, from).map_err(|error| anyhow!("--sms-url or --sms-from: {error}"))
}

fn provider(settings: &OpenIdSettings, origin: &str) -> anyhow::Result<SignInProvider> {
    let OpenIdSettings { name, label, issuer, client_id, client_secret } = settings;
    let client =
        Provider::new(issuer, client_id, client_secret.as_deref(), &format!("{origin}/openid/callback"));
    let client = client.map_err(|error| anyhow!("[[openid]] {name}: {error}"))?;
    Ok(SignInProvider { name: name.clone(), label: label.as_ref().unwrap_or(name).clone(), client })
}
