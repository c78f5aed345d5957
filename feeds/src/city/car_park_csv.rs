//! A CSV file of car parks that someone else keeps up to date.

use waymeet_domain::city::{ItemKind, Reading};
use waymeet_domain::parking::Site;
use waymeet_domain::{Invalid, Time};

use super::FeedSettings;
use super::web::{Web, off_thread};
use crate::car_parks::{self, Defaults};
use crate::{FeedError, SetupError};

pub struct CarParkCsv {
    web: Web,
    defaults: Defaults,
}

impl CarParkCsv {
    pub fn new(web: Web, settings: &FeedSettings) -> Result<Self, SetupError> {
        let defaults =
            Defaults::new(settings.name(), settings.currency.as_deref(), settings.time_zone.as_deref());
        Ok(Self {
            web: settings.maybe_keyed(web)?,
            defaults: defaults.map_err(|invalid| settings.problem(&invalid.to_string()))?,
        })
    }

    /// Bad rows are left out, and named in the reading's notes.
    pub async fn read(&self, now: Time) -> Result<Reading, FeedError> {
        let unusable = |invalid: &Invalid| FeedError::Malformed(invalid.to_string());
        let (body, defaults) = (self.web.get(self.web.base().clone()).await?, self.defaults.clone());
        let sheet =
            off_thread(move || car_parks::read(&body, &defaults).map_err(|invalid| unusable(&invalid)))
                .await?;
        if let ([], [first, ..]) = (&sheet.sites[..], &sheet.problems[..]) {
            return Err(unusable(first));
        }
        let notes = sheet.problems.iter().map(Invalid::to_string).chain(sheet.notes).collect();
        let items = sheet.sites.into_iter().flat_map(Site::into_items).collect();
        Ok(Reading { notes, ..Reading::new(now, &[ItemKind::CarPark, ItemKind::Availability], items) })
    }
}
