//! Reads single values, in the spellings of the reference and those that spreadsheets leave behind.

use chrono::{Datelike, NaiveDate};
use waymeet_domain::Point;

use super::report::Fault;

/// A week, which is longer than any real trip and keeps sums of times far from overflow.
const MAX_HOURS: i32 = 168;
const MAX_QUOTED_CHARS: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub column: &'static str,
    pub text: &'a str,
}

impl<'a> Cell<'a> {
    pub fn fault(self, complaint: &str) -> Fault {
        let text: String = self.text.chars().take(MAX_QUOTED_CHARS).collect();
        Fault::Unusable(format!("{} {text:?} {complaint}", self.column))
    }

    pub fn required(self) -> Result<&'a str, Fault> {
        if self.text.is_empty() {
            Err(Fault::Unusable(format!("{} is blank", self.column)))
        } else {
            Ok(self.text)
        }
    }

    pub fn owned(self) -> Option<String> {
        (!self.text.is_empty()).then(|| self.text.to_owned())
    }

    /// `None` when blank, and otherwise what `read` makes of it.
    pub fn optional<T>(self, read: impl FnOnce(Self) -> Result<T, Fault>) -> Result<Option<T>, Fault> {
        if self.text.is_empty() { Ok(None) } else { read(self).map(Some) }
    }

    pub fn decimal(self) -> Result<f64, Fault> {
        let number =
            self.text.parse().or_else(|_| self.text.replace(',', ".").replace('\u{2212}', "-").parse());
        number.ok().filter(|it: &f64| it.is_finite()).ok_or_else(|| self.fault("is not a number"))
    }

    pub fn whole(self) -> Result<u32, Fault> {
        if let Ok(number) = self.text.parse() {
            return Ok(number);
        }
        let is_mark = |it| matches!(it, '.' | ',' | ' ' | '\'' | '\u{a0}' | '\u{202f}');
        let number = match self.text.split_once(is_mark) {
            // In a whole number, three digits after a mark are thousands, unless all is zero before it.
            Some((head, tail)) if head != "0" && tail.split(is_mark).all(|group| group.len() == 3) => {
                self.text.replace(is_mark, "").parse().ok()
            }
            Some((head, tail)) if tail.bytes().all(|digit| digit == b'0') => head.parse().ok(),
            _ => None,
        };
        let in_exponent_form = || self.decimal().ok()?.to_string().parse().ok();
        number.or_else(in_exponent_form).ok_or_else(|| self.fault("is not a whole number"))
    }

    /// A code from a list, where blank means 0.
    pub fn code(self) -> Result<u32, Fault> {
        match self.text {
            "" => Ok(0),
            text if text.eq_ignore_ascii_case("false") => Ok(0),
            text if text.eq_ignore_ascii_case("true") => Ok(1),
            _ => self.whole(),
        }
    }

    /// 1 is yes, 2 is no and anything else is unknown.
    pub fn yes_or_no(self) -> Option<bool> {
        self.code().ok().filter(|code| matches!(code, 1 | 2)).map(|code| code == 1)
    }

    pub fn color(self) -> Option<String> {
        let digits = self.text.trim_start_matches('#');
        let lost_zeros = (1..6).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit());
        let is_color = lost_zeros || digits.len() == 6 && digits.bytes().all(|it| it.is_ascii_hexdigit());
        is_color.then(|| format!("#{:0>6}", digits.to_uppercase()))
    }

    /// Seconds into the service day.
    pub fn time(self) -> Result<i32, Fault> {
        let seconds = clock_time(self.text).or_else(|| twelve_hour_time(self.text));
        seconds.ok_or_else(|| self.fault("is not a time such as 07:30:00"))
    }

    pub fn date(self) -> Result<NaiveDate, Fault> {
        let text = self.text.trim_end_matches("00:00:00").trim_end_matches([' ', 'T']);
        let text = text.strip_suffix(".0").unwrap_or(text).replace(['/', '.', ' '], "-").replace(',', "");
        let read =
            |format: &str| NaiveDate::parse_from_str(&text, format).ok().filter(|date| date.year() >= 1900);
        let plain = ["%Y%m%d", "%Y-%m-%d", "%d-%B-%Y", "%B-%d-%Y"].into_iter().find_map(read);
        match (plain, read("%d-%m-%Y"), read("%m-%d-%Y")) {
            (None, Some(one), Some(other)) if one != other => Err(Fault::Ambiguous(format!(
                "{} {:?} could be {one} or {other}; write dates as YYYYMMDD",
                self.column, self.text
            ))),
            (plain, day_first, month_first) => plain
                .or(day_first)
                .or(month_first)
                .or_else(|| self.date_as_number())
                .ok_or_else(|| self.fault("is not a date such as 20240131")),
        }
    }

    /// Such as `20,240,131`. In exponent form all eight digits must be there, or it was rounded.
    fn date_as_number(self) -> Option<NaiveDate> {
        let digits = self.text.split(['E', 'e']).next()?.chars().filter(char::is_ascii_digit).count();
        let number =
            self.whole().ok().filter(|&number| digits >= 8 && (19_000_000..100_000_000).contains(&number))?;
        NaiveDate::from_ymd_opt((number / 10_000) as i32, number / 100 % 100, number % 100)
    }

    /// An amount, with or without the sign of its currency.
    pub fn price(self) -> Result<f64, Fault> {
        let text = self.text.trim_start_matches("R$").trim_start_matches("S$");
        let text = text.trim_matches(|it: char| it.is_whitespace() || "$€£¥￥₩₹".contains(it));
        if text.split_once(',').is_some_and(|(head, tail)| head != "0" && tail.len() == 3) {
            return Err(self.fault("could be in thousands or not; write it with no comma"));
        }
        let price = Cell { text, ..self }.decimal()?;
        if price < 0.0 { Err(self.fault("is negative")) } else { Ok(price) }
    }
}

pub(super) fn point(lat: Cell, lon: Cell) -> Result<Point, Fault> {
    Point::new(lat.decimal()?, lon.decimal()?)
        .map_err(|_| Fault::Unusable(format!("{} and {} are not a place on Earth", lat.column, lon.column)))
}

fn clock_time(text: &str) -> Option<i32> {
    let mut parts = text.strip_suffix(".000").unwrap_or(text).split([':', '.']);
    let hours: i32 = parts.next()?.parse().ok()?;
    let minutes: i32 = parts.next().filter(|it| it.len() == 2)?.parse().ok()?;
    let seconds: i32 = parts.next().map_or(Some(0), |it| it.parse().ok())?;
    let valid = (0..MAX_HOURS).contains(&hours) && (0..60).contains(&minutes) && (0..60).contains(&seconds);
    (valid && parts.next().is_none()).then(|| hours * 3600 + minutes * 60 + seconds)
}

fn twelve_hour_time(text: &str) -> Option<i32> {
    const HALF_DAY_S: i32 = 12 * 3600;
    let text = text.to_lowercase().replace(".m.", "m");
    let (clock, half) =
        text.strip_suffix("am").map(|it| (it, 0)).or(text.strip_suffix("pm").map(|it| (it, 1)))?;
    let seconds = clock_time(clock.trim()).filter(|&seconds| seconds < HALF_DAY_S + 3600)?;
    Some(seconds % HALF_DAY_S + half * HALF_DAY_S)
}
