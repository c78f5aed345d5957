//! One person's calendar taken out of the world's lock, and the city as their plans meet it.

use std::sync::Arc;

use chrono_tz::Tz;
use waymeet_domain::{
    Language, Point, Refusal, Time, TrackId, UserId,
    calendar::{
        Calendar,
        diary::Diary,
        habits::Habits,
        planning::{MAX_WAIT, Planning, Surroundings},
        tickets::Wallet,
    },
    journey::{Ask, Itinerary, Mode, Money},
    text,
    tracking::Location,
};
use waymeet_projections::world::Entry;
use waymeet_routing::Query;

use crate::{app::App, city::City, failure::Failure, planning::search_locally, turns::Waiter};

/// The best run, and one to choose instead.
const RUNS_TO_OFFER: usize = 2;

#[derive(Clone)]
pub struct Owner {
    pub user: UserId,
    pub zone: Tz,
    pub language: Language,
    pub home: Option<Point>,
    pub now: Time,
    pub diary: Arc<Entry<Diary>>,
    pub planning: Arc<Entry<Planning>>,
    pub wallet: Arc<Entry<Wallet>>,
    pub habits: Arc<Entry<Habits>>,
    /// Another once the location history is erased, and then nothing planned from the old one may be kept.
    pub track: TrackId,
    location: Option<Location>,
}

impl Owner {
    pub fn of(app: &App, user: UserId) -> Result<Self, Refusal> {
        let world = app.live.world();
        let (person, shelves) = (world.people.get(user).ok_or(Refusal::NotFound("account"))?, &world.shelves);
        Ok(Self {
            user,
            zone: person.account.time_zone,
            language: person.account.language,
            home: person.account.home,
            now: app.clock.now(),
            diary: shelves.diaries.entry(user).clone(),
            planning: shelves.plannings.entry(user).clone(),
            wallet: shelves.wallets.entry(user).clone(),
            habits: shelves.habits.entry(user).clone(),
            track: person.account.track,
            location: person.whereabouts.marker.location(),
        })
    }

    pub fn calendar(&self) -> Calendar<'_> {
        let Self { zone, home, location, now, .. } = *self;
        Calendar { diary: &self.diary.state, planning: &self.planning.state, zone, home, location, now }
    }

    /// Off the request threads, in turn with other searches.
    pub async fn plan<T: Send + 'static>(
        &self,
        app: &App,
        work: impl FnOnce(Calendar<'_>, &Around<'_>) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        self.plan_for(Waiter::Person, app, work).await
    }

    pub(super) async fn plan_for<T: Send + 'static>(
        &self,
        waiter: Waiter,
        app: &App,
        work: impl FnOnce(Calendar<'_>, &Around<'_>) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let (owner, _turn) = (self.clone(), app.city.turns.take(self.user, waiter).await?);
        app.city.ask(move |city| work(owner.calendar(), &Around { city, owner: &owner })).await
    }
}

pub struct Around<'a> {
    city: &'a City,
    owner: &'a Owner,
}

impl Surroundings for Around<'_> {
    fn options(&self, ask: &Ask) -> Vec<Itinerary> {
        let search = || {
            let query = Query { max_options: RUNS_TO_OFFER, max_wait: Some(MAX_WAIT), ..ask.into() };
            search_locally(self.city, &query, false).map(|answer| answer.itineraries).unwrap_or_default()
        };
        let memberships = &self.owner.planning.state.preferences().memberships;
        let is_member =
            |operator: &str| memberships.iter().any(|own| text::fold(own) == text::fold(operator));
        let mut options = self.city.routes.get_or_search(ask, search);
        options.retain(|it| {
            it.legs.iter().flat_map(|leg| &leg.rental).all(|rental| is_member(&rental.operator))
        });
        options
    }

    fn is_rain_likely(&self, at: Point, when: Time) -> bool {
        self.city.weather(at, when).is_some_and(|weather| weather.is_rain_likely())
    }

    fn is_hit_by_strike(&self, itinerary: &Itinerary) -> bool {
        self.city.hits(itinerary, 0, self.owner.now).any(|(concern, _)| concern.is_strike())
    }

    fn cost(&self, itinerary: &Itinerary) -> Option<Money> {
        self.owner.wallet.state.cost(itinerary)
    }

    fn leaning(&self, mode: Mode) -> f64 {
        self.owner.habits.state.leaning(mode)
    }
}
