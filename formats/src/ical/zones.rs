//! From a TZID to an IANA zone: by its name if that is known, or else by the offsets that the file defines.

use std::collections::{BTreeMap, HashMap};

use calcard::common::timezone::Tz as KnownZone;
use chrono::{NaiveDate, NaiveDateTime, Offset, TimeDelta, TimeZone};
use chrono_tz::{TZ_VARIANTS, Tz};
use waymeet_domain::calendar::diary::{Budget, Clock, Rule};

use super::{
    components::{Outline, ZoneDefinition},
    values::{self, Stamp},
};

/// Each compares a definition with every IANA zone.
const MAX_SEARCHES: usize = 100;
const MAX_STEPS: usize = 2_000_000;
const MAX_NAME_BYTES: usize = 200;
/// Among zones that fit an event's year, those that go on fitting win.
const YEARS_AHEAD: [i32; 3] = [0, 1, 10];

/// A zone, and whether it is only the nearest that could be found.
#[derive(Clone, Copy)]
pub struct Resolved {
    pub zone: Tz,
    pub is_guess: bool,
}

pub struct Zones<'a> {
    /// X-WR-TIMEZONE.
    pub calendar: Option<Tz>,
    pub importer: Tz,
    /// By TZID in lower case, each with the zone that its X-LIC-LOCATION names.
    definitions: HashMap<String, (&'a ZoneDefinition, Option<Tz>)>,
    searched: HashMap<(String, i32), Resolved>,
    budget: Budget,
}

fn by_name(name: &str) -> Option<Tz> {
    let name = Some(name.trim()).filter(|name| name.len() <= MAX_NAME_BYTES)?;
    let iana = |name: &str| Tz::from_str_insensitive(name).ok();
    // As in "/mozilla.org/20050126_1/Europe/Berlin".
    let after_prefix = || name.match_indices('/').find_map(|(at, _)| iana(name.get(at + 1..)?));
    let windows = || match name.parse() {
        Ok(KnownZone::Tz(zone)) => Some(zone),
        _ => None,
    };
    iana(name).or_else(windows).or_else(after_prefix).or_else(|| iana(&name.replacen('-', "/", 1)))
}

fn offset_s(zone: Tz, time: NaiveDateTime) -> i32 {
    zone.offset_from_utc_datetime(&time).fix().local_minus_utc()
}

impl<'a> Zones<'a> {
    pub fn new(outline: &'a Outline, importer: Tz) -> Self {
        let named = |one: &'a ZoneDefinition| {
            let location = one.zone.text("X-LIC-LOCATION").and_then(|name| by_name(&name));
            Some((one.zone.text("TZID")?.to_lowercase(), (one, location)))
        };
        Self {
            calendar: outline.calendar.text("X-WR-TIMEZONE").and_then(|name| by_name(&name)),
            importer,
            definitions: outline.zones.iter().filter_map(named).collect(),
            searched: HashMap::new(),
            budget: Budget::new(MAX_STEPS),
        }
    }

    pub fn fallback(&self) -> Tz {
        self.calendar.unwrap_or(self.importer)
    }

    pub fn resolve(&mut self, tzid: &str, year: i32) -> Resolved {
        let name = values::text(tzid);
        let key = (name.to_lowercase(), year);
        let (definition, location) = self.definitions.get(&key.0).copied().unzip();
        let named = by_name(&name).or(location.flatten());
        // A fixed offset taken from a name like "(UTC+01:00) Anywhere" knows nothing of summer time.
        let is_vague = |zone: &Tz| definition.is_some() && zone.name().starts_with("Etc/GMT");
        if let Some(zone) = named.filter(|zone| !is_vague(zone)) {
            return Resolved { zone, is_guess: false };
        }
        if let Some(known) = self.searched.get(&key) {
            return *known;
        }
        let guess = Resolved { zone: named.unwrap_or(self.fallback()), is_guess: named.is_none() };
        let Some(definition) = definition.filter(|_| self.searched.len() < MAX_SEARCHES) else {
            return guess;
        };
        let found = self.nearest(definition, year).unwrap_or(guess);
        self.searched.insert(key, found);
        found
    }

    fn nearest(&self, definition: &ZoneDefinition, year: i32) -> Option<Resolved> {
        let years =
            YEARS_AHEAD.map(|ahead| self.offsets_at_noon(definition, year + ahead).unwrap_or_default());
        let first_year = years.first().filter(|days| !days.is_empty())?;
        let misses = |zone: Tz, days: &[(NaiveDateTime, i32)], step: usize| {
            days.iter().step_by(step).filter(|(noon, offset)| offset_s(zone, *noon) != *offset).count()
        };
        // Four days spread over the year rule out most zones cheaply.
        let zones = [self.fallback(), self.importer].into_iter().chain(TZ_VARIANTS);
        let scored = zones
            .filter(|zone| misses(*zone, first_year, 92) <= 1)
            .map(|zone| (years.each_ref().map(|days| misses(zone, days, 1)), zone));
        let ([missed, ..], zone) = scored.min_by_key(|(misses, _)| *misses)?;
        Some(Resolved { zone, is_guess: missed > 0 })
    }

    /// For each day of the year. Noon in UTC is near enough to tell on which day the clocks change.
    fn offsets_at_noon(&self, definition: &ZoneDefinition, year: i32) -> Option<Vec<(NaiveDateTime, i32)>> {
        let first = NaiveDate::from_yo_opt(year, 1)?.and_hms_opt(12, 0, 0)?;
        let a_year = TimeDelta::days(366);
        let mut changes = BTreeMap::new();
        for observance in &definition.observances {
            self.budget.spend(observance.lines.len()).then_some(())?;
            let offset = values::offset_s(&observance.first("TZOFFSETTO")?.value)?;
            let dates = observance
                .all("DTSTART")
                .chain(observance.all("RDATE"))
                .flat_map(|line| line.value.split(','));
            let afforded = dates.take_while(|_| self.budget.spend(1));
            let mut onsets: Vec<_> = afforded.filter_map(values::stamp).map(Stamp::written).collect();
            let rule = observance
                .first("RRULE")
                .and_then(|line| Rule::parse(&line.value, Clock::Floating, Tz::UTC).ok());
            if let Some((rule, start)) = rule.zip(onsets.first().copied()) {
                onsets.extend(rule.between(start, first - a_year, first + a_year, &self.budget));
            }
            changes
                .extend(onsets.into_iter().map(|onset| (onset - TimeDelta::seconds(offset.into()), offset)));
        }
        (!self.budget.is_spent()).then_some(())?;
        let at = |noon| Some((noon, *changes.range(..=noon).next_back().or(changes.first_key_value())?.1));
        (0..365).map(|day| at(first + TimeDelta::days(day))).collect()
    }
}
