//! The one way in to the journey planner.

use waymeet_domain::journey::{Ask, Itinerary};
use waymeet_routing::{Answer, Query};

use crate::{app::App, failure::Failure};

pub async fn search(app: &App, query: Query) -> Result<Answer, Failure> {
    Ok(app.city.ask(move |city| city.network.search(&query)).await??)
}

pub(super) async fn quickest(app: &App, ask: &Ask) -> Result<Option<Itinerary>, Failure> {
    Ok(search(app, Query { max_options: 1, ..ask.into() }).await?.itineraries.into_iter().next())
}
