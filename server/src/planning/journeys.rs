//! Seeing each active journey through: its notices, its times, and a new plan when it fails.

use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};
use waymeet_domain::{
    Time, UserId,
    journey::{Journey, JourneyEvent, Setback, Traveller},
    notice::Notice,
};

use super::{Verdict, may_be_upset, search::quickest, verdicts};
use crate::{
    app::App,
    commands::{self, Draft},
    failure::Failure,
    share::Share,
};

const JOURNEYS_AT_ONCE: usize = 8;

/// What `pick` makes of each journey that it takes an interest in.
fn journeys<T>(app: &App, share: &Share, pick: impl Fn(&Journey) -> Option<T>) -> Vec<(UserId, T)> {
    let world = app.live.world();
    let travellers = world.shelves.travellers.iter().filter(|(user, _)| share.has(*user));
    travellers
        .filter_map(|(user, traveller)| Some((UserId(user), pick(traveller.journey.as_ref()?)?)))
        .collect()
}

pub(super) fn record(draft: &mut Draft<'_>, user: UserId, (event, notice): (JourneyEvent, Option<Notice>)) {
    draft.write::<Traveller>(user, [event]);
    notice.into_iter().for_each(|notice| draft.notify(user, &notice));
}

/// A command on the journey, unless it has been planned again since `planned_at`.
async fn revise(
    app: &App,
    user: UserId,
    planned_at: Time,
    decide: impl Fn(&Journey) -> Option<(JourneyEvent, Option<Notice>)>,
) -> Result<(), Failure> {
    let revised = commands::act(app, |draft| {
        let journey = draft.world.ledger::<Traveller>(user).active_journey().ok();
        let decided = journey.filter(|journey| journey.course.planned_at == planned_at).and_then(&decide);
        decided.into_iter().for_each(|decided| record(draft, user, decided));
        Ok(())
    });
    revised.await.map(drop)
}

async fn replan(app: &App, user: UserId, after: Setback) -> Result<(), Failure> {
    let asked = app.live.world().ledger::<Traveller>(user).active_journey().ok().and_then(|journey| {
        Some((journey.course.onward_ask(&journey.means_at_hand(), app.clock.now())?, journey.course.clone()))
    });
    let Some((ask, course)) = asked else { return Ok(()) };
    let onward = quickest(app, &ask).await?;
    revise(app, user, course.planned_at, |journey| journey.replan(&course, after, onward.clone())).await
}

async fn announce(app: &App, user: UserId) -> Result<(), Failure> {
    let announced = commands::act(app, |draft| {
        while let Some(due) =
            draft.ledger::<Traveller>(user).journey.as_ref().and_then(|journey| journey.due(draft.now))
        {
            record(draft, user, due);
        }
        Ok(())
    });
    announced.await.map(drop)
}

pub async fn act_on_fixes(app: &App, share: &Share) -> Result<(), Failure> {
    let now = app.clock.now();
    let due = stream::iter(journeys(app, share, |journey| journey.due(now).map(drop))).map(Ok);
    due.try_for_each_concurrent(JOURNEYS_AT_ONCE, |(user, ())| announce(app, user)).await?;
    let set_back = stream::iter(journeys(app, share, |journey| journey.setback(now))).map(Ok);
    set_back.try_for_each_concurrent(JOURNEYS_AT_ONCE, |(user, after)| replan(app, user, after)).await
}

pub async fn retime(app: &App, share: &Share) -> Result<(), Failure> {
    let at_risk = |journey: &Journey| {
        (journey.ended.is_none() && may_be_upset(&journey.course)).then(|| journey.course.clone())
    };
    let verdicts = stream::iter(verdicts(app, journeys(app, share, at_risk)).await?).map(Ok);
    let revised = verdicts.try_for_each_concurrent(JOURNEYS_AT_ONCE, |(user, course, verdict)| async move {
        let Verdict::Retimed(itinerary) = verdict else { return replan(app, user, Setback::Disrupted).await };
        let itinerary = Arc::new(itinerary);
        revise(app, user, course.planned_at, |_| {
            Some((JourneyEvent::Retimed { itinerary: itinerary.clone() }, None))
        })
        .await
    });
    revised.await
}
