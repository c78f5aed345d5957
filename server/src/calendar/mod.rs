//! Running calendars: planning their days in the city, finding their places, and what falls due in them.

mod habits;
mod owner;
mod pace;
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
use crate::{
    app::App,
    share::{self, Share},
};

pub async fn run(app: Arc<App>) {
    let work = async |share: Share| {
        tokio::join!(upkeep::run(&app, &share), subscriptions::keep_current(&app, &share))
    };
    share::among_nodes(&app.log, "calendars", work).await;
}
