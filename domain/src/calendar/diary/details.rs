//! What an appointment's details may be, and which of them are each attendee's own.

use crate::{
    Invalid, Point,
    calendar::{Details, EntryKind, Venue},
    text,
};

pub const MAX_TITLE_CHARS: usize = 200;
pub const MAX_PLACE_CHARS: usize = 300;
pub const MAX_NOTES_CHARS: usize = 4000;
pub const MAX_PASSENGERS: u8 = 8;

pub(super) fn line(field: &str, text: &str, max_chars: usize) -> Result<String, Invalid> {
    match text::optional_lines(field, Some(text), max_chars)? {
        None => Err(Invalid::new(field, "must not be empty")),
        Some(text) if text.contains('\n') => Err(Invalid::new(field, "must be one line")),
        Some(text) => Ok(text),
    }
}

pub(super) fn checked_point(field: &str, point: Point) -> Result<Point, Invalid> {
    Point::new(point.lat, point.lon).map_err(|invalid| invalid.within(field))
}

fn checked_venue(field: &str, venue: Venue) -> Result<Venue, Invalid> {
    Ok(Venue {
        name: line("name", &venue.name, MAX_PLACE_CHARS).map_err(|invalid| invalid.within(field))?,
        point: venue.point.map(|point| checked_point(field, point)).transpose()?,
    })
}

pub(super) fn checked(details: Details) -> Result<Details, Invalid> {
    if details.passengers > MAX_PASSENGERS {
        return Err(Invalid::new("passengers", format!("must be at most {MAX_PASSENGERS}")));
    }
    if details.kind != EntryKind::Appointment && details.venue.is_none() {
        return Err(Invalid::new("location", "is needed for travel and lodging"));
    }
    Ok(Details {
        title: line("title", &details.title, MAX_TITLE_CHARS)?,
        notes: text::optional_lines("notes", details.notes.as_deref(), MAX_NOTES_CHARS)?,
        venue: details.venue.map(|venue| checked_venue("location", venue)).transpose()?,
        tag: text::optional_label("tag", details.tag.as_deref())?,
        kind: match details.kind {
            EntryKind::Travel { by, to } => EntryKind::Travel { by, to: checked_venue("to", to)? },
            kind => kind,
        },
        ..details
    })
}

pub(super) fn venues(details: &Details) -> impl Iterator<Item = &Venue> {
    let destination = if let EntryKind::Travel { to, .. } = &details.kind { Some(to) } else { None };
    details.venue.iter().chain(destination)
}

pub(super) fn venues_mut(details: &mut Details) -> impl Iterator<Item = &mut Venue> {
    let destination = if let EntryKind::Travel { to, .. } = &mut details.kind { Some(to) } else { None };
    details.venue.iter_mut().chain(destination)
}

/// `shared`, with the fields that each attendee sets for themselves taken from `own`.
pub(super) fn with_personal(shared: &Details, own: &Details) -> Details {
    let Details { purpose, passengers, baggage, ends_day, .. } = *own;
    Details { purpose, passengers, baggage, ends_day, tag: own.tag.clone(), ..shared.clone() }
}

/// Moves each field of `details` that still has its `old` value to its `new` one.
pub(super) fn follow(details: &mut Details, old: &Details, new: &Details) {
    macro_rules! follow {
        ($($field:ident),*) => {$(
            if details.$field == old.$field {
                details.$field.clone_from(&new.$field);
            }
        )*};
    }
    follow!(title, notes, venue, purpose, passengers, baggage, tag, ends_day, kind);
}

pub(super) fn texts(details: &Details) -> impl Iterator<Item = &String> {
    let places = venues(details).map(|venue| &venue.name);
    [&details.title].into_iter().chain(places).chain(&details.tag).chain(&details.notes)
}
