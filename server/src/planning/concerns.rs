//! Concerns on active journeys, and the ways round them.

use futures_util::{StreamExt, TryStreamExt, stream};
use waymeet_domain::{
    Refusal, Time, UserId,
    city::{Concern, Hit, Trigger},
    journey::{Flag, Itinerary, Journey, Means, Mode, Traveller},
};
use waymeet_projections::world::World;
use waymeet_routing::{Answer, Avoid, Query};

use super::{Extras, search};
use crate::{app::App, city::City, commands, failure::Failure, notices, share::Share};

const JOURNEYS_AT_ONCE: usize = 4;

/// The concerns on an itinerary that the person has not switched off.
pub fn minded<'c>(
    city: &'c City,
    traveller: &Traveller,
    itinerary: &Itinerary,
    from_leg: usize,
    now: Time,
) -> Vec<(&'c Concern, Hit)> {
    city.hits(itinerary, from_leg, now).filter(|(concern, _)| traveller.minds(&concern.id)).collect()
}

pub fn flags(
    city: &City,
    world: &World,
    user: UserId,
    itinerary: &Itinerary,
    from_leg: usize,
    now: Time,
) -> Vec<Flag> {
    let language = world.people.get(user).map(|person| person.account.language).unwrap_or_default();
    let flag = |(concern, hit): (&Concern, Hit)| {
        let (title, message) = notices::concern_words(concern, language);
        let mut places: Vec<_> = hit.stops.into_iter().filter_map(|stop| stop.name).collect();
        places.dedup();
        Flag { concern_id: concern.id.clone(), title, message, places }
    };
    minded(city, world.ledger(user), itinerary, from_leg, now).into_iter().map(flag).collect()
}

/// Ways on from where the person is that are clear of the concerns on their journey, and the means they were sought by.
pub async fn alternatives(app: &App, user: UserId) -> Result<(Answer, Means), Failure> {
    let (city, now) = (app.city.latest().await, app.clock.now());
    let traveller = app.live.world().shelves.travellers.entry(user).clone();
    let journey @ Journey { course, .. } = traveller.state.active_journey()?;
    let hits = minded(&city, &traveller.state, &course.itinerary, course.leg, now);
    let (course, mut avoid) = (course.cut_short(), Avoid::default());
    let mut ask = course.onward_ask(&journey.means_at_hand(), now).ok_or(Refusal::NotFound("journey"))?;
    for (concern, hit) in &hits {
        avoid.line_ids.extend(hit.line_ids.iter().cloned());
        avoid.trip_ids.extend(hit.trip_ids.iter().cloned());
        avoid
            .stop_ids
            .extend(hit.stops.iter().filter_map(|stop| stop.station_id.clone().or(stop.stop_id.clone())));
        // Their own means may have no way round the weather or a strike.
        if concern.is_strike() || matches!(concern.trigger, Trigger::Rain { .. }) {
            ask.means.modes.extend([Mode::Walk, Mode::Transit, Mode::Taxi]);
        }
    }
    ask.means = ask.means.checked()?;
    let mut answer =
        search(app, Query { avoid, max_options: 6, ..(&ask).into() }, Extras::of(&ask.means)).await?;
    answer.itineraries.retain(|option| {
        city.hits(option, 0, now).all(|(other, _)| hits.iter().all(|(own, _)| own.id != other.id))
    });
    answer.itineraries = answer.itineraries.into_iter().map(|onward| course.continued(onward)).collect();
    Ok((answer, ask.means))
}

async fn raise(
    app: &App,
    user: UserId,
    planned_at: Time,
    flags: Vec<Flag>,
    is_news: bool,
) -> Result<(), Failure> {
    let others = match is_news {
        true => alternatives(app, user).await.map(|(answer, _)| answer.itineraries).unwrap_or_default(),
        false => Vec::new(),
    };
    let raised = commands::act(app, |draft| {
        let journey = draft.world.ledger::<Traveller>(user).active_journey().ok();
        if let Some(journey) = journey.filter(|journey| journey.course.planned_at == planned_at) {
            let (events, notices) = journey.flag(&flags, &others);
            draft.write::<Traveller>(user, events);
            notices.iter().for_each(|notice| draft.notify(user, notice));
        }
        Ok(())
    });
    raised.await.map(drop)
}

pub async fn flag_journeys(app: &App, share: &Share) -> Result<(), Failure> {
    let (city, now) = (app.city.current(), app.clock.now());
    let travelling: Vec<_> = {
        let world = app.live.world();
        world
            .shelves
            .travellers
            .iter()
            .filter(|(user, traveller)| traveller.active_journey().is_ok() && share.has(*user))
            .map(|(user, _)| UserId(user))
            .collect()
    };
    let changed = |user| {
        let world = app.live.world();
        let journey = world.ledger::<Traveller>(user).active_journey().ok()?;
        let flags = flags(&city, &world, user, &journey.course.itinerary, journey.course.leg, now);
        (!journey.is_flagged_so(&flags))
            .then(|| (user, journey.course.planned_at, journey.has_news(&flags), flags))
    };
    let changed: Vec<_> = travelling.into_iter().filter_map(changed).collect();
    let raised = stream::iter(changed).map(Ok);
    raised
        .try_for_each_concurrent(JOURNEYS_AT_ONCE, |(user, planned_at, is_news, flags)| {
            raise(app, user, planned_at, flags, is_news)
        })
        .await
}
