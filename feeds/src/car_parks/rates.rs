//! Rates in words: rules such as `Mon-Fri 08:00-18:00 1.20/30min max 12`, with semicolons between them.
//!
//! Days and hours may each be left out. The charge is `free`, `PRICE flat` for any part of the hours, or
//! `PRICE/UNIT` for each started unit. Where rules overlap, the first applies.

use std::iter::Peekable;

use waymeet_domain::parking::{DayType, MINUTES_IN_DAY, RateBand, VehicleType};

use super::cells::{self, Problem};

const MAX_RULES: usize = 12;
const MAX_PRICE: f64 = 1e9;
const CHARGE: Problem = "must give a charge as in free, 5 flat, 1.20/30min or 2/hour max 12, after days such as Mon-Fri, Sat or Sun";
const HOURS: Problem = "must give hours on the 24-hour clock, as in 08:00-18:00";

/// `text` is in lower case.
pub fn parse(text: &str, vehicle: VehicleType) -> Result<Vec<RateBand>, Problem> {
    let text =
        text.replace(['\u{2013}', '\u{2014}'], "-").replace(['$', '€', '£', '¥'], "").replace('/', " per ");
    let rules: Vec<_> = text.split([';', '|', '\n']).filter(|rule| !rule.trim().is_empty()).collect();
    if rules.len() > MAX_RULES {
        return Err("must have at most 12 rules");
    }
    let mut bands = Vec::new();
    for rule in rules {
        let rule = rule.split('-').map(str::trim).collect::<Vec<_>>().join("-");
        let mut words = rule.split_whitespace().peekable();
        let mut days = Vec::new();
        while let Some(more) = words
            .peek()
            .and_then(|word| word.split_terminator(',').map(day_types).collect::<Option<Vec<_>>>())
        {
            days.extend(more.concat());
            words.next();
        }
        let (from_min, to_min) =
            words.next_if(|word| word.contains('-')).map_or(Some((0, 0)), hours).ok_or(HOURS)?;
        let (price, unit_min) = charge(&mut words)?;
        let cap = words.next_if_eq(&"max").map(|_| amount(words.next())).transpose()?;
        if words.next().is_some() {
            return Err(CHARGE);
        }
        let chosen = DayType::ALL.into_iter().filter(|day| days.is_empty() || days.contains(day));
        bands.extend(chosen.map(|day| RateBand { vehicle, day, from_min, to_min, price, unit_min, cap }));
    }
    Ok(bands)
}

fn day_types(word: &str) -> Option<&'static [DayType]> {
    use DayType::*;
    Some(match word {
        "mon-fri" | "weekday" | "weekdays" => &[Weekday],
        "sat" | "saturday" | "saturdays" => &[Saturday],
        "sun" | "sunday" | "sundays" => &[SundayOrHoliday],
        "mon-sat" => &[Weekday, Saturday],
        "sat-sun" | "weekend" | "weekends" => &[Saturday, SundayOrHoliday],
        "mon-sun" | "daily" | "otherwise" => &DayType::ALL,
        _ => return None,
    })
}

fn hours(word: &str) -> Option<(u16, u16)> {
    let minute_of_day = |time: &str| {
        let (hour, minute) = time.split_once([':', '.']).unwrap_or((time, "00"));
        let minute = minute.parse::<u8>().ok().filter(|parsed| *parsed < 60 && minute.len() == 2)?;
        let minutes = u16::from(hour.parse::<u8>().ok()?) * 60 + u16::from(minute);
        (minutes <= MINUTES_IN_DAY).then_some(minutes % MINUTES_IN_DAY)
    };
    let (from, to) = word.split_once('-')?;
    Some((minute_of_day(from)?, minute_of_day(to)?))
}

/// The price, and the length of the unit that it buys.
fn charge<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Result<(f64, Option<u16>), Problem> {
    if words.next_if_eq(&"free").is_some() {
        return Ok((0.0, None));
    }
    let price = amount(words.next())?;
    match words.next() {
        Some("flat") => Ok((price, None)),
        Some("per") => {
            let unit: String = std::iter::from_fn(|| words.next_if(|word| *word != "max")).collect();
            Ok((price, Some(unit_minutes(&unit).ok_or(CHARGE)?)))
        }
        None if price == 0.0 => Ok((0.0, None)),
        _ => Err(CHARGE),
    }
}

fn unit_minutes(unit: &str) -> Option<u16> {
    let name = unit.trim_start_matches(|c: char| c.is_ascii_digit());
    let count = match unit.strip_suffix(name)? {
        "" => 1,
        digits => digits.parse::<u16>().ok()?,
    };
    let minutes = match name.trim_end_matches('s') {
        "m" | "min" | "minute" => 1,
        "h" | "hr" | "hour" => 60,
        "d" | "day" => MINUTES_IN_DAY,
        _ => return None,
    };
    count.checked_mul(minutes).filter(|minutes| *minutes > 0)
}

fn amount(word: Option<&str>) -> Result<f64, Problem> {
    let word = word.ok_or(CHARGE)?;
    let price = cells::decimal(word).filter(|price| (0.0..MAX_PRICE).contains(price)).ok_or(CHARGE)?;
    if word.split_once([',', '.']).is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3) {
        return Err("has a price that could be thousands or decimals; write it as 1200 or as 1.20");
    }
    Ok(price)
}
