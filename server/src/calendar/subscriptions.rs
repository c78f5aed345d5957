//! Fetching the calendars that people subscribe to.

use std::{collections::HashMap, time::Duration};

use chrono_tz::Tz;
use futures_util::{StreamExt, stream};
use tokio::time::{Instant, sleep};
use waymeet_domain::{SubscriptionId, UserId, calendar::diary::Diary};
use waymeet_feeds::guard::HeaderMap;
use waymeet_formats::ical::{self, ReadCalendar};

use super::Owner;
use crate::{
    app::App,
    commands::{self, Done, calendar::import_subscribed},
    failure::Failure,
    share::Share,
    wire::calendar::CalendarImport,
};

const FETCH_TIMEOUT: Duration = Duration::from_secs(30);
const REFRESH_INTERVAL: Duration = Duration::from_secs(3_600);
const LOOK_INTERVAL: Duration = Duration::from_secs(60);
const FETCHES_AT_ONCE: usize = 2;

/// The inner error says what is wrong with the address or its answer, and never quotes the address.
pub async fn fetch_calendar(app: &App, url: &str, zone: Tz) -> Result<Result<ReadCalendar, String>, Failure> {
    let client = &app.outside.calendars;
    if let Err(problem) = client.guard().check(url) {
        return Ok(Err(format!("the address {problem}")));
    }
    match client.get(url, HeaderMap::new(), ical::MAX_BYTES, FETCH_TIMEOUT).await {
        Err(error) => Ok(Err(error.to_string())),
        Ok(page) if !page.status.is_success() => Ok(Err(format!("its server answered {}", page.status))),
        Ok(page) => {
            let read = tokio::task::spawn_blocking(move || ical::read(&page.body, zone));
            Ok(read.await.map_err(Failure::internal)?.map_err(|error| error.to_string()))
        }
    }
}

/// A problem is recorded with the subscription, whose appointments then stay as they are.
pub async fn refresh_subscription(
    app: &App,
    user: UserId,
    id: SubscriptionId,
) -> Result<Done<Option<CalendarImport>>, Failure> {
    let owner = Owner::of(app, user)?;
    let url = &owner.diary.state.subscription(id)?.url;
    let problem = match fetch_calendar(app, url, owner.zone).await? {
        Ok(read) => match import_subscribed(app, user, id, read).await {
            Err(Failure::Refused(refusal)) => refusal.to_string(),
            imported => return imported.map(|done| done.map(Some)),
        },
        Err(problem) => problem,
    };
    let noted = commands::act(app, |draft| {
        Ok(draft.change(user, |diary: &Diary, _| diary.record_fetch(id, Err(&problem)))?)
    });
    Ok(noted.await?.map(|()| None))
}

pub async fn keep_current(app: &App, share: &Share) {
    let mut fetched = HashMap::<SubscriptionId, Instant>::new();
    loop {
        sleep(LOOK_INTERVAL).await;
        fetched.retain(|_, at| at.elapsed() < REFRESH_INTERVAL);
        let due: Vec<_> = {
            let world = app.live.world();
            let all = world
                .shelves
                .diaries
                .iter()
                .flat_map(|(user, diary)| diary.subscriptions().map(move |one| (UserId(user), one.id)));
            all.filter(|(user, id)| share.has(*user) && !fetched.contains_key(id)).collect()
        };
        fetched.extend(due.iter().map(|(_, id)| (*id, Instant::now())));
        let refresh = |(user, id)| async move { _ = refresh_subscription(app, user, id).await };
        stream::iter(due).for_each_concurrent(FETCHES_AT_ONCE, refresh).await;
    }
}
