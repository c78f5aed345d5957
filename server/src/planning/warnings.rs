//! Telling people of bad weather where they are going, and of their favourite car parks.

use std::sync::Arc;

use waymeet_domain::{
    UserId,
    journey::Traveller,
    notice::Notice,
    parking::{Parker, ParkerEvent},
};

use super::journeys::record;
use crate::{
    app::App,
    commands,
    failure::Failure,
    feeds::{Patience, want_forecast},
    share::Share,
};

pub async fn warn_of_weather(app: &Arc<App>, share: &Share) -> Result<(), Failure> {
    if app.feeds.all.is_empty() {
        return Ok(());
    }
    let now = app.clock.now();
    let (parties, journeys): (Vec<_>, Vec<_>) = {
        let world = app.live.world();
        let parties = world
            .parties
            .iter()
            .map(|entry| &entry.party)
            .filter(|party| party.minds_weather(now) && share.has(party.id));
        let journeys = world.shelves.travellers.iter().filter_map(|(user, traveller)| {
            let journey =
                traveller.journey.as_ref().filter(|journey| journey.minds_weather(now) && share.has(user))?;
            Some((UserId(user), journey.course.destination()?, journey.course.eta))
        });
        (
            parties.map(|party| (party.id, party.plan.destination, party.plan.arrive_by)).collect(),
            journeys.collect(),
        )
    };
    let bad_weather = async |point, at| {
        want_forecast(app, point, Patience::Incidental).await;
        app.city.current().weather(point, at).filter(|weather| weather.is_bad())
    };
    for (party, point, at) in parties {
        let Some(weather) = bad_weather(point, at).await else { continue };
        let warned = commands::act(app, |draft| {
            let same = draft
                .party(party)
                .ok()
                .filter(|party| (party.plan.destination, party.plan.arrive_by) == (point, at));
            draft.write_party(party, same.and_then(|party| party.warn_of(weather, draft.now)));
            Ok(())
        });
        warned.await?;
    }
    for (user, point, at) in journeys {
        let Some(weather) = bad_weather(point, at).await else { continue };
        let warned = commands::act(app, |draft| {
            let journey = draft.world.ledger::<Traveller>(user).journey.as_ref();
            let same = journey.filter(|journey| journey.course.destination() == Some(point));
            same.and_then(|journey| journey.warn_of(weather, draft.now))
                .into_iter()
                .for_each(|warning| record(draft, user, warning));
            Ok(())
        });
        warned.await?;
    }
    Ok(())
}

pub async fn tell_of_favourites(app: &App, share: &Share) -> Result<(), Failure> {
    let car_parks = app.city.current().car_parks.clone();
    let due: Vec<_> = {
        let world = app.live.world();
        world
            .shelves
            .parkers
            .iter()
            .filter(|(user, parker)| share.has(*user) && !parker.due(&car_parks).is_empty())
            .map(|(user, _)| UserId(user))
            .collect()
    };
    for user in due {
        let told = commands::act(app, |draft| {
            let events = draft.world.ledger::<Parker>(user).due(&car_parks);
            for event in events.iter().cloned() {
                match event {
                    ParkerEvent::FavouriteFreed { car_park_id, name, free_lots } => {
                        draft.notify(user, &Notice::CarParkFreed { car_park_id, name, free_lots })
                    }
                    ParkerEvent::FavouriteFilled { car_park_id, name } => {
                        draft.notify(user, &Notice::CarParkFilled { car_park_id, name })
                    }
                    _ => {}
                }
            }
            draft.write::<Parker>(user, events);
            Ok(())
        });
        told.await?;
    }
    Ok(())
}
