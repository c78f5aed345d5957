use std::fs;

use waymeet_standins::{Mail, OpenIdProvider, PushService, SmsApi, Smtp, parse_mail};

use super::*;

/// A real SMTP server, and stand-ins for the other services that a node can be given.
pub struct Outside {
    pub smtp: Smtp,
    pub sms: SmsApi,
    pub push: PushService,
    pub provider: OpenIdProvider,
    settings: tempfile::NamedTempFile,
}

impl Outside {
    pub async fn start() -> Self {
        let (smtp, sms, push, provider) =
            tokio::join!(Smtp::start(), SmsApi::start(), PushService::start(), OpenIdProvider::start());
        let sms_url = sms.url().replace("://", &format!("://{}:{}@", SmsApi::ACCOUNT, SmsApi::TOKEN));
        let text = format!(
            "public_url = 'https://meet.example.org'\nsmtp_url = '{}'\nsms_url = '{sms_url}'\nsms_from = '{}'\npush_origin = ['{}']\n\
             [[openid]]\nname = 'campus'\nissuer = '{}'\nclient_id = '{}'\nclient_secret = '{}'\n",
            smtp.url(),
            SmsApi::FROM,
            push.origin(),
            provider.issuer(),
            OpenIdProvider::CLIENT_ID,
            OpenIdProvider::CLIENT_SECRET,
        );
        let settings = tempfile::NamedTempFile::new().unwrap();
        fs::write(&settings, text).unwrap();
        Self { smtp, sms, push, provider, settings }
    }

    pub fn node(&self, database: &Database) -> Node {
        self.node_at(database, Utc::now())
    }

    pub fn node_at(&self, database: &Database, clock_start: Time) -> Node {
        database.node_with(&[
            "--config",
            self.settings.path().to_str().unwrap(),
            "--clock-start",
            &clock_start.to_rfc3339(),
        ])
    }

    pub fn mails(&self, to: &str, subject: &str) -> Vec<Mail> {
        self.smtp
            .mails()
            .into_iter()
            .filter(|mail| mail.to == [to] && mail.subject.contains(subject))
            .collect()
    }

    /// Waits for the `count`th such mail.
    pub async fn mail(&self, to: &str, subject: &str, count: usize) -> Mail {
        eventually(async || self.mails(to, subject).len() >= count).await;
        self.mails(to, subject).swap_remove(count - 1)
    }

    pub async fn text_message(&self, to: &str, words: &str) -> String {
        let find =
            || self.sms.messages().into_iter().find(|(number, text)| number == to && text.contains(words));
        eventually(async || find().is_some()).await;
        find().unwrap().1
    }

    pub async fn verified_person(&self, node: &Node, name: &str) -> Person {
        let person = node.person(name).await;
        node.verify(&self.mail(&format!("{name}@example.org"), "Confirm", 1).await.text)
            .await
            .success()
            .unwrap();
        person
    }
}

/// The secret of the link in a message.
pub fn token_in(text: &str) -> &str {
    text.rsplit_once('#').unwrap().1.trim()
}

pub fn code_in(text: &str) -> &str {
    text.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 6).unwrap()
}

impl Node {
    pub async fn post(&self, path: &str, body: Value) -> Reply {
        self.api.call(Method::POST, path, body).await.unwrap()
    }

    pub async fn login(&self, login: &str, password: &str) -> Reply {
        self.post("/login", json!({ "login": login, "password": password })).await
    }

    pub async fn verify(&self, message: &str) -> Reply {
        self.post("/verify", json!({ "token": token_in(message) })).await
    }

    /// The person whom an answer has signed in.
    pub fn signed_in(&self, answer: &Value) -> Person {
        Person {
            api: self.api.with_token(answer["token"].as_str().unwrap()),
            id: answer["user_id"].as_str().unwrap().into(),
        }
    }

    /// Waits for a mail that was written to the data directory, for want of a mail server.
    pub async fn filed_mail(&self, to: &str) -> Mail {
        self.filed_mail_about(to, "").await
    }

    pub async fn filed_mail_about(&self, to: &str, subject: &str) -> Mail {
        let find = || {
            let files =
                fs::read_dir(self.dir.path().join("data/outbox")).ok()?.map(|entry| entry.unwrap().path());
            let whole = files.filter(|path| path.extension().is_some_and(|extension| extension == "eml"));
            whole
                .map(|path| parse_mail(&fs::read(path).unwrap()))
                .find(|mail| mail.raw.contains(&format!("To: {to}")) && mail.subject.contains(subject))
        };
        eventually(async || find().is_some()).await;
        find().unwrap()
    }
}

impl Person {
    /// The kinds of a list's items, such as the inbox or the audit trail.
    pub async fn kinds(&self, path: &str) -> Vec<String> {
        self.get(path).await["items"]
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["kind"].as_str().unwrap().into())
            .collect()
    }
}
