//! The calendars that a diary follows, and the secret of the one that it publishes.

use serde::{Deserialize, Serialize};
use url::Url;

use super::{Action, Diary, DiaryEvent, Origin};
use crate::{
    Decision, Invalid, Refusal, SubscriptionId, Time, account::SecretHash, refusal::ensure_room, text,
};

pub const MAX_SUBSCRIPTIONS: usize = 10;
const MAX_URL_BYTES: usize = 2000;
const MAX_PROBLEM_CHARS: usize = 300;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subscription {
    pub id: SubscriptionId,
    /// http or https. It is often a secret.
    pub url: String,
    pub name: String,
    /// When a fetch last brought a change, or ended a problem.
    pub last_success: Option<Time>,
    pub problem: Option<String>,
}

/// As it is fetched.
pub fn subscription_url(text: &str) -> Result<Url, Invalid> {
    if text.len() > MAX_URL_BYTES {
        return Err(Invalid::new("url", format!("must be at most {MAX_URL_BYTES} characters")));
    }
    let parse = || {
        let (scheme, rest) = text.trim().split_once("://")?;
        let scheme = match scheme.to_ascii_lowercase().as_str() {
            "http" => "http",
            "https" | "webcal" | "webcals" => "https",
            _ => return None,
        };
        let mut url = Url::parse(&format!("{scheme}://{rest}")).ok()?;
        url.set_fragment(None);
        Some(url)
    };
    parse().ok_or_else(|| {
        Invalid::new("url", "must be an address that starts with https://, http:// or webcal://")
    })
}

impl Diary {
    pub fn subscriptions(&self) -> impl Iterator<Item = &Subscription> {
        self.subscriptions.values()
    }

    pub fn subscription(&self, id: SubscriptionId) -> Result<&Subscription, Refusal> {
        self.subscriptions.get(&id).ok_or(Refusal::NotFound("subscription"))
    }

    /// Without a name it is named after its host. Whether the host may be reached is not checked here.
    pub fn subscribe(&self, id: SubscriptionId, url: &str, name: Option<&str>) -> Decision<DiaryEvent> {
        let url = subscription_url(url)?;
        let host = || text::clipped_label(url.host_str().unwrap_or_default());
        let name = text::optional_label("name", name)?.unwrap_or_else(host);
        if self.subscriptions.contains_key(&id) {
            return Ok(vec![]);
        }
        if self.subscriptions().any(|subscription| subscription.url == url.as_str()) {
            return Err(Invalid::new("url", "is a calendar that you already subscribe to").into());
        }
        ensure_room(self.subscriptions.len(), MAX_SUBSCRIPTIONS, "subscriptions")?;
        Ok(vec![DiaryEvent::Subscribed { id, url: url.into(), name }])
    }

    /// Its appointments go too. Undoing that brings them back, but not the subscription.
    pub fn unsubscribe(&self, id: SubscriptionId) -> Decision<DiaryEvent> {
        let origin = Origin::Subscription(self.subscription(id)?.id);
        let brought =
            self.appointments().filter(|one| one.source.as_ref().is_some_and(|from| from.origin == origin));
        let mut events = self.commit(Action::Unsubscribe, vec![], brought.map(|one| one.id).collect())?;
        events.push(DiaryEvent::Unsubscribed { id });
        Ok(events)
    }

    /// `outcome` is whether the import changed anything, or what went wrong. The same again records nothing.
    pub fn record_fetch(&self, id: SubscriptionId, outcome: Result<bool, &str>) -> Decision<DiaryEvent> {
        let known = self.subscription(id)?;
        let clip =
            |problem: &str| problem.chars().filter(|c| !c.is_control()).take(MAX_PROBLEM_CHARS).collect();
        let problem: Option<String> = outcome.err().map(clip);
        let is_news =
            problem != known.problem || outcome.is_ok_and(|changed| changed || known.last_success.is_none());
        Ok(is_news.then_some(DiaryEvent::Fetched { id, problem }).into_iter().collect())
    }

    pub fn feed_secret(&self) -> Option<SecretHash> {
        self.feed_secret
    }

    /// Replaces any earlier secret.
    pub fn publish_feed(&self, secret: SecretHash) -> Vec<DiaryEvent> {
        (self.feed_secret != Some(secret))
            .then_some(DiaryEvent::FeedPublished { secret })
            .into_iter()
            .collect()
    }

    pub fn revoke_feed(&self) -> Vec<DiaryEvent> {
        self.feed_secret.map(|_| DiaryEvent::FeedRevoked {}).into_iter().collect()
    }
}
