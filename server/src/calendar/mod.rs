//! Running calendars: planning their days in the city, finding their places, and what falls due in them.

mod habits;
mod owner;
mod places;
mod publish;
mod subscriptions;
mod upkeep;

use std::sync::Arc;

pub use self::{
    owner::Owner,
    places::geocode,
    publish::published,
    subscriptions::{fetch_calendar, refresh_subscription},
};
use crate::{app::App, lease};

pub async fn run(app: Arc<App>) {
    let work = || async { tokio::join!(upkeep::run(&app), subscriptions::keep_current(&app)) };
    lease::on_one_node(&app.log, "calendars", work).await;
}
