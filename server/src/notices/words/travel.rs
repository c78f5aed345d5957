//! Words for journeys, and for the weather and the concerns that bear on them.

use waymeet_domain::{
    Language, Time,
    city::{Concern, Weather},
    journey::{Alternative, Flag, LegMode, RideMention, Setback},
};

use super::{Reader, Values, fill, text};
use crate::wire::{concern::ConcernKind, itinerary, name_of};

/// The title and the message.
pub fn concern_words(concern: &Concern, language: Language) -> (String, String) {
    let kind = name_of(ConcernKind::from(&concern.trigger));
    let title = concern.title.pick(language).unwrap_or(text(language, "concern_titles", &kind));
    let message = concern.message.pick(language).unwrap_or(text(language, "concern_messages", &kind));
    (title.into(), message.into())
}

impl Reader<'_> {
    pub(super) fn ride(&self, ride: &RideMention) -> Values {
        let RideMention { line, headsign, from, to, depart_at } = ride.clone();
        vec![
            ("line", line),
            ("headsign", headsign),
            ("from", from),
            ("to", to),
            ("time", self.clock(depart_at)),
        ]
    }

    /// A sentence to end with, or nothing.
    pub(super) fn first_ride(&self, ride: Option<&RideMention>) -> String {
        ride.map(|ride| fill(self.text("common", "ride"), &self.ride(ride))).unwrap_or_default()
    }

    pub(super) fn replanned(
        &self,
        after: Setback,
        eta: Option<Time>,
        next_ride: Option<&RideMention>,
    ) -> Values {
        let outcome = match eta {
            Some(eta) => fill(self.text("journey_replanned", "eta"), &[("eta", self.clock(eta))]),
            None => self.text("journey_replanned", "stranded").into(),
        };
        let cause = self.text("journey_replanned", &name_of(after)).into();
        vec![("cause", cause), ("outcome", outcome), ("ride", self.first_ride(next_ride))]
    }

    pub(super) fn destination(&self, name: Option<&str>) -> Values {
        vec![("place", name.unwrap_or(self.text("common", "destination")).into())]
    }

    pub(super) fn mode(&self, mode: LegMode) -> &'static str {
        self.text("modes", &name_of(itinerary::LegMode::from(mode)))
    }

    pub(super) fn concern(&self, flag: &Flag, alternatives: &[Alternative]) -> Values {
        let way = |Alternative { arrive_at, mode, ride }: &Alternative| {
            let by = ride.as_ref().map_or(self.mode(*mode).into(), |ride| {
                fill(self.text("common", "by_ride"), &self.ride(ride))
            });
            fill(self.text("journey_concern", "way"), &[("by", by), ("eta", self.clock(*arrive_at))])
        };
        let ways =
            alternatives.iter().map(way).collect::<Vec<_>>().join(self.text("common", "clause_separator"));
        let advice = fill(
            self.text("journey_concern", if ways.is_empty() { "no_way" } else { "ways" }),
            &[("ways", ways)],
        );
        let places = flag.places.join(self.text("common", "list_separator"));
        let title = if places.is_empty() { flag.title.clone() } else { format!("{} ({places})", flag.title) };
        vec![("concern", title), ("advice", advice)]
    }

    pub(super) fn weather(&self, weather: Weather) -> Values {
        let temperature = weather.temperature_c.map(|celsius| format!("{} °C", celsius.round() + 0.0));
        let sky =
            Some(self.text("skies", &name_of(weather.sky))).filter(|sky| !sky.is_empty()).map(String::from);
        vec![("weather", self.list(sky.into_iter().chain(temperature)))]
    }

    pub(super) fn car_park(&self, id: &str, name: Option<&str>) -> (Values, String) {
        let link = format!(
            "/parking/{}",
            percent_encoding::utf8_percent_encode(id, percent_encoding::NON_ALPHANUMERIC)
        );
        (vec![("car_park", name.unwrap_or(self.text("common", "car_park")).into())], link)
    }
}
