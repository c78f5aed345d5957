//! Turns an accepted offer into calendar entries.

use super::{
    Estimate, TripOffer,
    suggestion::{MAX_NIGHTS, nights},
};
use crate::{
    Invalid, Point, Time,
    calendar::{Details, EntryKind, LongHaul, Venue, tickets::local},
    text,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub outward: WayChoice,
    pub back: WayChoice,
    /// Without it, any nights are spent at the first appointment's place.
    pub lodging: Option<Venue>,
    pub titles: Titles,
}

/// What is left out is as suggested. With one time given, the other follows from the estimate.
#[derive(Clone, Debug, PartialEq)]
pub struct WayChoice {
    pub by: LongHaul,
    pub depart_at: Option<Time>,
    pub arrive_at: Option<Time>,
    pub from: Option<Venue>,
    pub to: Option<Venue>,
}

/// In the user's language.
#[derive(Clone, Debug, PartialEq)]
pub struct Titles {
    pub outward: String,
    pub back: String,
    pub lodging: String,
    /// The name of the place.
    pub home: String,
}

type Entry = (Time, Time, Details);

impl From<LongHaul> for WayChoice {
    fn from(by: LongHaul) -> Self {
        Self { by, depart_at: None, arrive_at: None, from: None, to: None }
    }
}

impl TripOffer {
    /// The way out, the lodging if there is a night between, and the way back.
    pub fn entries(&self, choice: &Choice) -> Result<Vec<Entry>, Invalid> {
        let Choice { outward, back, lodging, titles } = choice;
        let name = self.origin_name.as_ref().unwrap_or(&titles.home).clone();
        let (origin, there) = (&Venue { name, point: Some(self.origin) }, &self.destination);
        let outward = self
            .travel(outward, self.estimates(outward.by).0, [origin, there], &titles.outward)
            .map_err(|invalid| invalid.within("outward"))?;
        let back = self
            .travel(back, self.estimates(back.by).1, [there, origin], &titles.back)
            .map_err(|invalid| invalid.within("back"))?;
        let (arrival, departure) = (outward.1, back.0);
        if departure <= arrival {
            return Err(Invalid::new("back.depart_at", "must be after the outward arrival"));
        }
        if (departure - arrival).num_days() >= MAX_NIGHTS as i64 {
            return Err(Invalid::new("back.depart_at", "must be within a year of the outward arrival"));
        }
        if lodging.is_none() && nights(arrival, departure, self.zone).is_empty() {
            return Ok(vec![outward, back]);
        }
        let place = chosen_or("lodging", lodging.as_ref(), there)?;
        let stay =
            self.details(&titles.lodging, place, EntryKind::Lodging).map_err(|it| it.within("lodging"))?;
        Ok(vec![outward, (arrival, departure, stay), back])
    }

    fn travel(
        &self,
        way: &WayChoice,
        estimate: Estimate,
        [from, to]: [&Venue; 2],
        title: &str,
    ) -> Result<Entry, Invalid> {
        let depart_at = way.depart_at.map(|at| local::checked_time("depart_at", at)).transpose()?;
        let arrive_at = way.arrive_at.map(|at| local::checked_time("arrive_at", at)).transpose()?;
        let duration = estimate.arrive_at - estimate.depart_at;
        let start = depart_at.or(arrive_at.map(|at| at - duration)).unwrap_or(estimate.depart_at);
        let end = arrive_at.unwrap_or(start + duration);
        if end <= start {
            return Err(Invalid::new("arrive_at", "must be after depart_at"));
        }
        let kind = EntryKind::Travel { by: way.by, to: chosen_or("to", way.to.as_ref(), to)? };
        Ok((start, end, self.details(title, chosen_or("from", way.from.as_ref(), from)?, kind)?))
    }

    fn details(&self, title: &str, venue: Venue, kind: EntryKind) -> Result<Details, Invalid> {
        let title = text::label("title", title)?;
        Ok(Details { title, venue: Some(venue), purpose: self.purpose, kind, ..Details::default() })
    }
}

/// A place that is named but not on the map is taken to be where the suggested one is.
fn chosen_or(field: &str, chosen: Option<&Venue>, suggested: &Venue) -> Result<Venue, Invalid> {
    let Some(chosen) = chosen else { return Ok(suggested.clone()) };
    let checked = || {
        let point = chosen.point.map(|point| Point::new(point.lat, point.lon)).transpose()?;
        Ok(Venue { name: text::label("name", &chosen.name)?, point: point.or(suggested.point) })
    };
    checked().map_err(|invalid: Invalid| invalid.within(field))
}
