//! One `[[feeds]]` table of the configuration.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use http::HeaderName;
use serde::Deserialize;
use serde::de::IgnoredAny;
use url::Url;

use super::web::Web;
use crate::{SetupError, transport};

const MAX_NAME_BYTES: usize = 40;
const DEFAULT_TIMEOUT_S: u64 = 15;
const MAX_TIMEOUT_S: u64 = 120;
const MAX_EVERY_S: u64 = 7 * 24 * 3600;

#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct FeedSettings {
    pub kind: String,
    /// The kind, unless given.
    pub name: Option<String>,
    pub url: Option<String>,
    pub key: Option<String>,
    /// The HTTP header that carries `key`, where the kind does not fix it.
    pub key_header: Option<String>,
    /// Raised to what the provider allows.
    pub every_s: Option<u64>,
    pub timeout_s: Option<u64>,
    /// The name of the GTFS feed that the ids belong to.
    pub timetable: Option<String>,
    pub email: Option<String>,
    pub password: Option<String>,
    pub parts: Option<Vec<String>>,
    /// Like `time_zone`, for the rows of a CSV file that give none.
    pub currency: Option<String>,
    pub time_zone: Option<String>,
    /// Kept so that [`Feed::new`](super::Feed::new) can name them.
    #[serde(flatten)]
    pub unknown: BTreeMap<String, IgnoredAny>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeedKind {
    GtfsRt,
    Gbfs,
    Ura,
    Lta,
    Nea,
    CarParkCsv,
    OpenMeteo,
    Photon,
    OneMap,
    GoogleRoutes,
}

impl FeedKind {
    pub const ALL: [Self; 10] = [
        Self::GtfsRt,
        Self::Gbfs,
        Self::Ura,
        Self::Lta,
        Self::Nea,
        Self::CarParkCsv,
        Self::OpenMeteo,
        Self::Photon,
        Self::OneMap,
        Self::GoogleRoutes,
    ];

    /// As it is written in the configuration.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::GtfsRt => "gtfs-rt",
            Self::Gbfs => "gbfs",
            Self::Ura => "ura",
            Self::Lta => "lta",
            Self::Nea => "nea",
            Self::CarParkCsv => "car-park-csv",
            Self::OpenMeteo => "open-meteo",
            Self::Photon => "photon",
            Self::OneMap => "onemap",
            Self::GoogleRoutes => "google-routes",
        }
    }

    fn known_url(self) -> Option<&'static str> {
        match self {
            Self::GtfsRt | Self::Gbfs | Self::CarParkCsv => None,
            Self::Ura => Some("https://eservice.ura.gov.sg/uraDataService"),
            Self::Lta => Some("https://datamall2.mytransport.sg/ltaodataservice"),
            Self::Nea => Some("https://api.data.gov.sg/v1/environment/2-hour-weather-forecast"),
            Self::OpenMeteo => Some("https://api.open-meteo.com"),
            Self::Photon => Some("https://photon.komoot.io"),
            Self::OneMap => Some("https://www.onemap.gov.sg"),
            Self::GoogleRoutes => Some("https://routes.googleapis.com"),
        }
    }

    fn settings(self) -> Vec<&'static str> {
        let own: &[_] = match self {
            Self::GtfsRt => &["key_header", "every_s", "timetable"],
            Self::Gbfs => &["key_header", "every_s"],
            Self::Ura | Self::Nea => &["every_s"],
            Self::Lta => &["every_s", "parts", "timetable"],
            Self::CarParkCsv => &["key_header", "every_s", "currency", "time_zone"],
            Self::Photon => &["key_header"],
            Self::OneMap => &["email", "password"],
            Self::OpenMeteo | Self::GoogleRoutes => &[],
        };
        [&["name", "url", "key", "timeout_s"], own].concat()
    }
}

impl FeedSettings {
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.kind)
    }

    /// Checks what all kinds have in common.
    pub(super) fn check(&self) -> Result<FeedKind, SetupError> {
        let Some(kind) = FeedKind::ALL.into_iter().find(|kind| kind.as_str() == self.kind) else {
            return Err(self.problem(&format!(
                "kind must be one of {}",
                FeedKind::ALL.map(FeedKind::as_str).join(", ")
            )));
        };
        let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
        if !(1..=MAX_NAME_BYTES).contains(&self.name().len()) || !self.name().bytes().all(plain) {
            return Err(self.problem(&format!("name must be 1 to {MAX_NAME_BYTES} letters, digits, - or _")));
        }
        let known = kind.settings();
        if let Some(stray) = self.given().find(|setting| !known.contains(setting)) {
            return Err(self.problem(&format!(
                "{stray} is not a setting of {}, which takes {}",
                self.kind,
                known.join(", ")
            )));
        }
        for (setting, seconds, most) in
            [("every_s", self.every_s, MAX_EVERY_S), ("timeout_s", self.timeout_s, MAX_TIMEOUT_S)]
        {
            if seconds.is_some_and(|seconds| !(1..=most).contains(&seconds)) {
                return Err(self.problem(&format!("{setting} must be from 1 to {most}")));
            }
        }
        Ok(kind)
    }

    /// A client for the feed's address, as yet without its key.
    pub(super) fn web(&self, kind: FeedKind) -> Result<Web, SetupError> {
        let url = self.url.as_deref().or(kind.known_url()).ok_or_else(|| self.problem("url is missing"))?;
        let url = Url::parse(url).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url =
            url.ok_or_else(|| self.problem("url must be an address that starts with https:// or http://"))?;
        if !url.username().is_empty() || url.password().is_some() {
            return Err(self.problem("url must not hold a user name or password; use key"));
        }
        if (self.key.is_some() || self.password.is_some()) && !transport::is_confidential(&url) {
            return Err(self.problem("url must be https, or http on loopback, since a secret is sent to it"));
        }
        Ok(Web::new(url, Duration::from_secs(self.timeout_s.unwrap_or(DEFAULT_TIMEOUT_S))))
    }

    /// Adds the key that the provider insists on.
    pub(super) fn keyed(&self, web: Web, header: &str) -> Result<Web, SetupError> {
        let name = HeaderName::try_from(header)
            .map_err(|_| self.problem("key_header must be the name of an HTTP header"))?;
        web.with_key(name, self.secret()?).ok_or_else(|| self.problem("key must be one line of text"))
    }

    /// Adds the key, if there is one, in the header that the operator named.
    pub(super) fn maybe_keyed(&self, web: Web) -> Result<Web, SetupError> {
        match (&self.key_header, &self.key) {
            (None, None) => Ok(web),
            (Some(header), _) => self.keyed(web, header),
            (None, Some(_)) => {
                Err(self.problem("key needs key_header, the HTTP header that the provider wants it in"))
            }
        }
    }

    pub(super) fn secret(&self) -> Result<&str, SetupError> {
        self.key
            .as_deref()
            .map(str::trim)
            .filter(|key| !key.is_empty())
            .ok_or_else(|| self.problem("key is missing"))
    }

    pub(super) fn problem(&self, advice: &str) -> SetupError {
        SetupError::new(&format!("feed {:?}: {advice}", self.name()))
    }

    fn given(&self) -> impl Iterator<Item = &str> {
        let known = [
            ("url", self.url.is_some()),
            ("key", self.key.is_some()),
            ("key_header", self.key_header.is_some()),
            ("every_s", self.every_s.is_some()),
            ("timeout_s", self.timeout_s.is_some()),
            ("timetable", self.timetable.is_some()),
            ("email", self.email.is_some()),
            ("password", self.password.is_some()),
            ("parts", self.parts.is_some()),
            ("currency", self.currency.is_some()),
            ("time_zone", self.time_zone.is_some()),
        ];
        let known = known.into_iter().filter_map(|(setting, given)| given.then_some(setting));
        self.unknown.keys().map(String::as_str).chain(known)
    }
}

/// Shows no values, since a URL may hold a key too.
impl fmt::Debug for FeedSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given: Vec<_> = self.given().collect();
        f.debug_struct("FeedSettings")
            .field("kind", &self.kind)
            .field("name", &self.name())
            .field("given", &given)
            .finish()
    }
}
