//! Sending what is in the outboxes, from one node.
//!
//! A message is sent and then recorded as sent, so a crash in between repeats it and never loses it.

use std::{collections::HashSet, sync::Arc, time::Duration};

use futures_util::{StreamExt, stream::FuturesUnordered};
use serde_json::json;
use tokio::time::{MissedTickBehavior, interval, sleep};
use waymeet_domain::{
    Time, UserId,
    account::PushTarget,
    notice::{Content, Delivery, Message, Recipient, Serial},
};
use waymeet_feeds::{SendError, push::Subscription};

use super::Words;
use crate::{app::App, commands, lease};

const LOOK_INTERVAL: Duration = Duration::from_millis(200);
/// For each channel, so that a mail server that hangs does not hold up sign-in codes by SMS.
const AT_ONCE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Job {
    user: UserId,
    message: Serial,
    channel: &'static str,
}

pub async fn run(app: Arc<App>) {
    lease::on_one_node(&app.log, "outbox", || send_for_ever(&app)).await;
}

async fn send_for_ever(app: &App) {
    // The node that had the lease before may have sent some of what this one still sees as queued.
    while app.live.sync().await.is_err() {
        sleep(lease::RENEWAL).await;
    }
    let (mut sending, mut in_hand) = (FuturesUnordered::new(), HashSet::new());
    let mut ticks = interval(LOOK_INTERVAL);
    ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
    loop {
        tokio::select! {
            _ = ticks.tick() => {}
            Some(job) = sending.next() => {
                in_hand.remove(&job);
                // With a backlog there is no reason to wait for the tick.
                if !in_hand.is_empty() {
                    continue;
                }
            }
        }
        if !app.stopping.is_cancelled() {
            let due = take_due(app, &mut in_hand).into_iter();
            sending.extend(due.map(|job| app.sending.track_future(carry_out(app, job))));
        }
    }
}

fn channel_of(recipient: &Recipient) -> &'static str {
    match recipient {
        Recipient::Mail(_) => "mail",
        Recipient::Sms(_) => "sms",
        Recipient::Push(_) => "push",
    }
}

/// One at a time for each person and channel: in order, and nobody's slow endpoint takes every turn.
fn take_due(app: &App, in_hand: &mut HashSet<Job>) -> Vec<Job> {
    let (world, now, mut taken) = (app.live.world(), app.clock.now(), Vec::new());
    for account in world.people.with_queued_messages() {
        for queued in account.mailbox.outbox.iter().filter(|queued| queued.is_due(now)) {
            let job = Job { user: account.id, message: queued.id, channel: channel_of(&queued.message.to) };
            let busy = || in_hand.iter().filter(|other| other.channel == job.channel);
            if busy().count() < AT_ONCE && busy().all(|other| other.user != job.user) {
                in_hand.insert(job);
                taken.push(job);
            }
        }
    }
    taken
}

async fn carry_out(app: &App, job: Job) -> Job {
    let Some((message, words, browser)) = compose(app, job) else { return job };
    let now = app.clock.now();
    let delivery = match now < message.useful_until {
        true => transmit(app, job, &message, words, browser, now).await,
        false => Delivery::GivenUp,
    };
    app.metrics.count_message(job.channel, delivery);
    // The job stays in hand until this is recorded, or an outage would have it sent over and over.
    while let Err(failure) = commands::change_account(app, job.user, |account, _| {
        Ok(account.record_delivery(job.message, delivery))
    })
    .await
        && app.live.world().people.get(job.user).is_some()
    {
        sleep(failure.retry_after().unwrap_or(lease::RENEWAL)).await;
    }
    job
}

fn compose(app: &App, job: Job) -> Option<(Message, Words, Option<PushTarget>)> {
    let world = app.live.world();
    let account = &world.people.get(job.user)?.account;
    let message = &account.mailbox.outbox.iter().find(|queued| queued.id == job.message)?.message;
    let browser = match message.to {
        Recipient::Push(session) => account.session(session).ok().and_then(|session| session.push.clone()),
        _ => None,
    };
    Some((message.clone(), Words::of_message(&world, account, &message.content), browser))
}

async fn transmit(
    app: &App,
    job: Job,
    message: &Message,
    words: Words,
    browser: Option<PushTarget>,
    now: Time,
) -> Delivery {
    let (outside, id) = (&app.outside, format!("{}-{}", job.user, job.message));
    let Words { title, body, link } = words;
    let with_link =
        |gap| link.as_ref().map_or(body.clone(), |path| format!("{body}{gap}{}{path}", app.origin));
    let sent = match (&message.to, &outside.sms, browser) {
        (Recipient::Mail(to), ..) => outside.mail.send(&id, to, &title, &(with_link("\n\n") + "\n")).await,
        (Recipient::Sms(to), Some(sms), _) => sms.send(to, &format!("Waymeet: {}", with_link(" "))).await,
        (Recipient::Push(_), _, Some(PushTarget { endpoint, p256dh, auth })) => {
            let kind = match &message.content {
                Content::Notice(notice) => Some(notice.kind()),
                Content::Challenge { .. } => None,
            };
            let payload =
                json!({ "id": id, "kind": kind, "title": title, "body": body, "link": link }).to_string();
            let keep_for = (message.useful_until - now).to_std().unwrap_or_default();
            outside.push.send(&Subscription { endpoint, p256dh, auth }, payload.as_bytes(), keep_for).await
        }
        _ => return Delivery::GivenUp,
    };
    match sent.inspect_err(|error| tracing::warn!(channel = job.channel, %error, "a message was not sent")) {
        Ok(()) => Delivery::Sent,
        Err(SendError::Temporary(_)) => Delivery::TryLater,
        Err(SendError::Permanent(_)) => Delivery::GivenUp,
        Err(SendError::Gone) => Delivery::RecipientGone,
    }
}
