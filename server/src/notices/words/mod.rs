//! A notice's text in its reader's language and time zone. The catalogues are in `locales/`.

mod bus;
mod calendar;
mod travel;

use std::{collections::HashMap, sync::LazyLock};

use waymeet_domain::{
    Language, Time, UserId,
    account::{Account, Purpose},
    calendar::planning::Departure,
    notice::{Content, Notice, PartyMention},
};
use waymeet_projections::world::World;

use self::bus::bus_at;
pub use self::{calendar::trip_titles, travel::concern_words};
use crate::wire::name_of;

type Catalogue = HashMap<String, HashMap<String, String>>;

static CATALOGUES: LazyLock<[(Language, Catalogue); 3]> = LazyLock::new(|| {
    let parse = |text| toml::from_str(text).expect("the tests read every catalogue");
    [
        (Language::English, parse(include_str!("../locales/en.toml"))),
        (Language::SimplifiedChinese, parse(include_str!("../locales/zh-Hans.toml"))),
        (Language::Italian, parse(include_str!("../locales/it.toml"))),
    ]
});

pub struct Words {
    pub title: String,
    pub body: String,
    /// A path in the web app.
    pub link: Option<String>,
}

struct Reader<'a> {
    world: &'a World,
    account: &'a Account,
}

/// What goes in place of each `{name}`.
type Values = Vec<(&'static str, String)>;

fn text(language: Language, section: &str, key: &str) -> &'static str {
    let catalogue = CATALOGUES.iter().find(|(own, _)| *own == language);
    catalogue.and_then(|(_, catalogue)| catalogue.get(section)?.get(key)).map_or("", String::as_str)
}

/// In one pass, so that a party named `{user}` stays just that.
fn fill(template: &str, values: &[(&str, String)]) -> String {
    let mut parts = template.split('{');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (name, rest) in parts.filter_map(|part| part.split_once('}')) {
        text.extend(values.iter().filter(|(known, _)| *known == name).map(|(_, value)| value.as_str()));
        text.push_str(rest);
    }
    text
}

impl Reader<'_> {
    fn text(&self, section: &str, key: &str) -> &'static str {
        text(self.account.language, section, key)
    }

    fn clock(&self, at: Time) -> String {
        self.time(at, "clock")
    }

    fn words(&self, section: &str, values: &[(&str, String)], link: Option<String>) -> Words {
        Words {
            title: fill(self.text(section, "title"), values),
            body: fill(self.text(section, "body"), values).trim_end().to_owned(),
            link,
        }
    }

    fn time(&self, at: Time, format: &str) -> String {
        at.with_timezone(&self.account.time_zone).format(self.text("common", format)).to_string()
    }

    fn list(&self, items: impl IntoIterator<Item = String>) -> String {
        items.into_iter().collect::<Vec<_>>().join(self.text("common", "list_separator"))
    }

    fn person(&self, user: UserId) -> String {
        self.world
            .people
            .get(user)
            .map_or(self.text("common", "someone"), |person| &person.account.username)
            .to_owned()
    }

    fn notice(&self, notice: &Notice) -> Words {
        let about = |party: &PartyMention| {
            vec![("party", party.name.clone()), ("time", self.time(party.arrive_by, "time"))]
        };
        let page_of = |party: &PartyMention| format!("/parties/{}", party.id);
        let (values, link) = match notice {
            Notice::SignInLocked { until } => {
                (vec![("time", self.time(*until, "time"))], "/account/security".into())
            }
            Notice::PasswordChanged | Notice::ContactChanged => (vec![], "/account/security".into()),
            Notice::RolesChanged { roles } => {
                let names = ["rider".to_owned()].into_iter().chain(roles.iter().map(name_of));
                let names: Vec<_> = names.map(|role| self.text("roles", &role)).collect();
                (vec![("roles", names.join(self.text("common", "list_separator")))], "/account".into())
            }
            Notice::ReportUpdated { status } => {
                (vec![("status", self.text("statuses", &name_of(status)).into())], "/account/reports".into())
            }
            Notice::PartyInvitation(invitation) => {
                // It may go to someone whose time zone we do not know.
                let time = self.time(invitation.party.arrive_by, "time_with_zone");
                let (user, pin) = (self.person(invitation.from), invitation.pin.to_string());
                (
                    vec![
                        ("party", invitation.party.name.clone()),
                        ("time", time),
                        ("user", user),
                        ("pin", pin),
                    ],
                    format!("/join/{}", invitation.pin),
                )
            }
            Notice::PartyJoined { party, user } => {
                ([about(party), vec![("user", self.person(*user))]].concat(), page_of(party))
            }
            Notice::PartyChanged { party }
            | Notice::PartyHandedOver { party }
            | Notice::PartyReminder { party }
            | Notice::PartyCancelled { party } => (about(party), page_of(party)),
            Notice::PartyLeaveSoon { party, leave_by, ride } => {
                let own = vec![("leave_by", self.clock(*leave_by)), ("ride", self.first_ride(ride.as_ref()))];
                ([about(party), own].concat(), page_of(party))
            }
            Notice::PartyLate { party, user, eta, has_left } => {
                let is_own = *user == self.account.id;
                let state = self.text(
                    "party_late",
                    match (is_own, has_left) {
                        (true, _) => "you",
                        (false, true) => "under_way",
                        (false, false) => "not_left",
                    },
                );
                let state = fill(state, &[("user", self.person(*user))]);
                ([about(party), vec![("state", state), ("eta", self.clock(*eta))]].concat(), page_of(party))
            }
            Notice::JourneyGetOff(ride) | Notice::JourneyChange(ride) => (self.ride(ride), "/journey".into()),
            Notice::JourneyReplanned { after, eta, next_ride } => {
                (self.replanned(*after, *eta, next_ride.as_ref()), "/journey".into())
            }
            Notice::JourneyArrived { destination } => {
                (self.destination(destination.as_deref()), "/journey".into())
            }
            Notice::JourneyConcern { flag, alternatives } => {
                (self.concern(flag, alternatives), "/journey".into())
            }
            Notice::JourneyWeather { destination, at, weather } => {
                let values = [
                    self.destination(destination.as_deref()),
                    self.weather(*weather),
                    vec![("time", self.clock(*at))],
                ];
                (values.concat(), "/journey".into())
            }
            Notice::PartyWeather { party, weather } => {
                ([about(party), self.weather(*weather)].concat(), page_of(party))
            }
            Notice::CarParkFreed { car_park_id, name, free_lots } => {
                let (values, link) = self.car_park(car_park_id, name.as_deref());
                ([values, vec![("lots", free_lots.to_string())]].concat(), link)
            }
            Notice::CarParkFilled { car_park_id, name } => self.car_park(car_park_id, name.as_deref()),
            Notice::AppointmentInvitation { from, appointment }
            | Notice::AppointmentChanged { from, appointment }
            | Notice::AppointmentCancelled { from, appointment } => self.invitation(*from, appointment),
            Notice::AppointmentReply { user, appointment, accepted } => {
                let (values, link) = self.appointment(*user, appointment);
                let reply = self.text("appointment_reply", if *accepted { "accepted" } else { "declined" });
                ([values, vec![("reply", reply.into())]].concat(), link)
            }
            Notice::DayAhead(reminder)
            | Notice::TimeToLeave(reminder)
            | Notice::LeaveByMissed(reminder)
            | Notice::BreakStarting(reminder)
            | Notice::PlanBroken(reminder) => self.reminder(reminder),
            Notice::TicketExpiring { name, expires_at } => {
                (vec![("name", name.clone()), ("time", self.time(*expires_at, "time"))], "/tickets".into())
            }
            Notice::WeeklyReport { monday } => (vec![], format!("/habits?week={monday}")),
            Notice::BusArriving { at, eta } => {
                ([bus_at(at), vec![("eta", self.clock(*eta))]].concat(), "/bus".into())
            }
            Notice::BusBoarding { at } | Notice::BusRequestLapsed { at } | Notice::BusRush { at } => {
                (bus_at(at), "/bus".into())
            }
            Notice::BusAnnouncement { title, text } => {
                (vec![("title", title.clone()), ("text", text.clone().unwrap_or_default())], "/bus".into())
            }
            Notice::BusSurge { at, waiting, short } => (
                [bus_at(at), vec![("waiting", waiting.to_string()), ("short", short.to_string())]].concat(),
                "/dispatch".into(),
            ),
            Notice::BusEmergency => (vec![], "/dispatch".into()),
            Notice::BusDispatched { at, vehicle } => {
                ([bus_at(at), vec![("vehicle", vehicle.clone())]].concat(), "/drive".into())
            }
            Notice::BusRecalled { vehicle } => (vec![("vehicle", vehicle.clone())], "/drive".into()),
            Notice::ShiftStarting { line, shift } => (self.shift(shift, line), "/drive".into()),
            Notice::ShiftNews { line, news } => {
                (self.shift_news(news, line.as_deref().unwrap_or_default()), "/drive".into())
            }
            Notice::DriverMessage { text } => (vec![("text", text.clone())], "/drive".into()),
            Notice::StaffNews(news) => (self.staff_news(news), "/dispatch/drivers".into()),
            Notice::PartyRemoved { party } => (about(party), "/".into()),
            Notice::BeaconOutOfRange { name } => (vec![("beacon", name.clone())], "/beacons".into()),
        };
        self.words(&name_of(notice.kind()), &values, Some(link))
    }

    /// A link's secret is in its fragment, which no proxy or server log ever sees.
    fn challenge(&self, purpose: Purpose, secret: &str) -> Words {
        let link = match purpose {
            Purpose::VerifyEmail | Purpose::VerifyPhone => Some(format!("/verify#{secret}")),
            Purpose::ResetPassword => Some(format!("/reset-password#{secret}")),
            Purpose::SignIn => None,
        };
        let mut words = self.words(
            &name_of(purpose),
            &[("user", self.account.username.clone()), ("code", secret.to_owned())],
            link,
        );
        if matches!(purpose, Purpose::SignIn | Purpose::ResetPassword) && !self.account.is_verified() {
            words.body = format!("{} {}", words.body, self.text("common", "reclaim_warning"));
        }
        words
    }
}

impl Words {
    pub fn of_notice(world: &World, account: &Account, notice: &Notice) -> Self {
        Reader { world, account }.notice(notice)
    }

    pub fn of_trip(world: &World, account: &Account, departure: &Departure) -> Self {
        Reader { world, account }.trip(departure)
    }

    pub fn of_message(world: &World, account: &Account, content: &Content) -> Self {
        match content {
            Content::Notice(notice) => Self::of_notice(world, account, notice),
            Content::Challenge { purpose, secret } => Reader { world, account }.challenge(*purpose, secret),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use waymeet_domain::notice::NoticeKind;

    use super::*;

    /// Each key, with the placeholders in its text.
    fn shape(catalogue: &Catalogue) -> BTreeSet<(&String, &String, BTreeSet<&str>)> {
        let entries = catalogue
            .iter()
            .flat_map(|(section, texts)| texts.iter().map(move |(key, text)| (section, key, text)));
        entries
            .map(|(section, key, text)| {
                (section, key, text.split('{').skip(1).map(|part| part.split_once('}').unwrap().0).collect())
            })
            .collect()
    }

    #[test]
    fn every_language_has_every_text_with_the_same_placeholders_and_24_hour_times() {
        let english = &CATALOGUES[0].1;
        let purposes = [Purpose::VerifyEmail, Purpose::VerifyPhone, Purpose::SignIn, Purpose::ResetPassword]
            .map(name_of);
        for section in NoticeKind::ALL.iter().map(name_of).chain(purposes) {
            assert!(
                english[&section].contains_key("title") && english[&section].contains_key("body"),
                "{section}"
            );
        }
        for (language, catalogue) in CATALOGUES.iter() {
            assert_eq!(shape(catalogue), shape(english), "{language:?}");
            let reader = Reader { world: &World::default(), account: &Account::default() };
            let mut account = reader.account.clone();
            account.language = *language;
            for format in ["time", "time_with_zone"] {
                assert!(
                    Reader { account: &account, ..reader }
                        .time("2026-03-01T19:05:00Z".parse().unwrap(), format)
                        .contains("19:05")
                );
            }
        }
    }

    #[test]
    fn what_a_user_typed_is_never_a_placeholder() {
        let values = [("party", "{user}".to_owned()), ("user", "ada".to_owned())];
        assert_eq!(fill("{user} joined {party}.", &values), "ada joined {user}.");
    }
}
