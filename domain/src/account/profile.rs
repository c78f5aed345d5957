//! Signing up, and what a person says about themselves.

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, Contact, Via, credentials};
use crate::{Decision, Invalid, Language, Point, Time, TrackId, UserId, text};

/// Raised when the privacy notice in the web app changes in substance.
const PRIVACY_NOTICE_VERSION: u16 = 1;
const MAX_ADDRESS_CHARS: usize = 300;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub address: Option<String>,
}

impl Details {
    fn checked(&self) -> Result<Self, Invalid> {
        Ok(Self {
            first_name: text::optional_label("first_name", self.first_name.as_deref())?,
            last_name: text::optional_label("last_name", self.last_name.as_deref())?,
            address: text::optional_lines("address", self.address.as_deref(), MAX_ADDRESS_CHARS)?,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Consent {
    pub privacy_notice: u16,
    pub given_at: Time,
}

#[derive(Clone, Debug, Default)]
pub struct NewAccount {
    pub username: String,
    pub email: Option<String>,
    pub phone: Option<String>,
    pub details: Details,
    pub language: Language,
    /// `None` from a program, which shows no privacy notice.
    pub consents: Option<bool>,
}

/// `None` leaves a field as it is.
#[derive(Clone, Debug, Default)]
pub struct ProfileChange {
    pub time_zone: Option<String>,
    pub home: Option<Option<Point>>,
    pub language: Option<Language>,
    pub first_name: Option<Option<String>>,
    pub last_name: Option<Option<String>>,
    pub address: Option<Option<String>>,
}

impl NewAccount {
    pub fn sign_up(
        &self,
        user: UserId,
        track: TrackId,
        password_hash: Option<String>,
    ) -> Decision<AccountEvent> {
        let username = credentials::username(&self.username)?;
        let (email, phone) =
            (Via::Mail.checked(self.email.as_deref())?, Via::Sms.checked(self.phone.as_deref())?);
        if email.is_none() && phone.is_none() {
            return Err(Invalid::new("email", "is required, or else phone").into());
        }
        if self.consents == Some(false) {
            return Err(Invalid::new("privacy_consent", "must be given to create an account").into());
        }
        let (details, language) = (self.details.checked()?, self.language);
        let signed_up =
            AccountEvent::SignedUp { user, track, username, email, phone, password_hash, details, language };
        let consent =
            self.consents.map(|_| AccountEvent::ConsentGiven { privacy_notice: PRIVACY_NOTICE_VERSION });
        Ok([signed_up].into_iter().chain(consent).collect())
    }
}

impl Account {
    pub fn change_profile(&self, change: &ProfileChange) -> Decision<AccountEvent> {
        let zone = change.time_zone.as_deref().map(|name| Tz::from_str_insensitive(name.trim())).transpose();
        let zone = zone.map_err(|_| Invalid::new("time_zone", "must be an IANA name such as Europe/Rome"))?;
        let pick = |new: &Option<Option<String>>, old: &Option<String>| new.as_ref().unwrap_or(old).clone();
        let details = Details {
            first_name: pick(&change.first_name, &self.details.first_name),
            last_name: pick(&change.last_name, &self.details.last_name),
            address: pick(&change.address, &self.details.address),
        };
        let events = [
            zone.filter(|zone| *zone != self.time_zone)
                .map(|time_zone| AccountEvent::TimeZoneSet { time_zone }),
            change.home.filter(|home| *home != self.home).map(|home| AccountEvent::HomeSet { home }),
            change
                .language
                .filter(|language| *language != self.language)
                .map(|language| AccountEvent::LanguageSet { language }),
            Some(details.checked()?)
                .filter(|details| *details != self.details)
                .map(|details| AccountEvent::DetailsSet { details }),
        ];
        Ok(events.into_iter().flatten().collect())
    }

    pub(super) fn apply_to_profile(&mut self, event: &AccountEvent, at: Time) {
        match event {
            AccountEvent::SignedUp {
                user,
                track,
                username,
                email,
                phone,
                password_hash,
                details,
                language,
            } => {
                (self.id, self.track, self.created_at, self.language) = (*user, *track, at, *language);
                (self.username, self.password_hash, self.details) =
                    (username.clone(), password_hash.clone(), details.clone());
                (self.email, self.phone) =
                    (email.clone().map(Contact::unverified), phone.clone().map(Contact::unverified));
            }
            &AccountEvent::ConsentGiven { privacy_notice } => {
                self.consent = Some(Consent { privacy_notice, given_at: at })
            }
            AccountEvent::DetailsSet { details } => self.details = details.clone(),
            AccountEvent::LanguageSet { language } => self.language = *language,
            AccountEvent::TimeZoneSet { time_zone } => self.time_zone = *time_zone,
            AccountEvent::HomeSet { home } => self.home = *home,
            _ => {}
        }
    }
}
