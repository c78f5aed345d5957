//! Values as people and spreadsheets spell them.

use chrono_tz::Tz;
use waymeet_domain::parking::MAX_LOTS;

/// Completes a sentence that starts with the column's name.
pub type Problem = &'static str;

const GROUP_MARKS: [char; 7] = [',', '.', ' ', '\'', '\u{2019}', '\u{a0}', '\u{202f}'];

pub fn decimal(text: &str) -> Option<f64> {
    text.replace(',', ".").replace('\u{2212}', "-").parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn degrees(text: &str) -> Result<f64, Problem> {
    decimal(text.trim_end_matches('°')).ok_or("must be in decimal degrees, as in 45.4642")
}

/// Lots are whole, so a mark before three digits can only group thousands.
pub fn lots(text: &str) -> Result<u32, Problem> {
    let number = match text.split_once(GROUP_MARKS) {
        Some((thousands, rest)) if rest.len() == 3 && !thousands.starts_with('0') => {
            decimal(&format!("{thousands}{rest}"))
        }
        _ => decimal(text),
    };
    let whole = number.filter(|number| number.fract() == 0.0 && (0.0..=f64::from(MAX_LOTS)).contains(number));
    whole.map(|number| number as u32).ok_or("must be a whole number from 0 to 100000")
}

pub fn yes_or_no(text: &str) -> Result<bool, Problem> {
    match text {
        "yes" | "y" | "true" | "x" | "sì" | "si" | "vero" | "是" => Ok(true),
        "no" | "n" | "false" | "falso" | "否" => Ok(false),
        number => lots(number).map(|chargers| chargers > 0).map_err(|_| "must be yes or no"),
    }
}

pub fn currency(text: &str) -> Result<String, Problem> {
    let is_code = text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_code.then(|| text.to_ascii_uppercase()).ok_or("must be a code of three letters, as in EUR")
}

pub fn time_zone(text: &str) -> Result<Tz, Problem> {
    Tz::from_str_insensitive(text).map_err(|_| "must be a name such as Europe/Rome")
}
