//! Numbers as programs and people spell them.

use std::str::FromStr;

use waymeet_domain::Invalid;

/// Accepts the decimal comma and the typographic minus that localised programs write.
pub fn parse<T: FromStr>(text: &str) -> Option<T> {
    let text = text.trim();
    text.parse().ok().or_else(|| text.replace(',', ".").replace('\u{2212}', "-").parse().ok())
}

pub fn degrees(field: &str, text: &str) -> Result<f64, Invalid> {
    parse(text).ok_or_else(|| Invalid::new(field, "must be in decimal degrees"))
}

/// An iBeacon's major or minor.
pub fn beacon_part(field: &str, text: &str) -> Result<u16, Invalid> {
    // Some JSON writers give every number a fraction.
    parse(text.trim_end_matches(".0"))
        .ok_or_else(|| Invalid::new(field, "must be a whole number from 0 to 65535"))
}

/// Whether the comma could separate either thousands or decimals, as in `1,234`.
pub fn has_ambiguous_comma(text: &str) -> bool {
    text.trim().trim_start_matches(['-', '+']).split_once(',').is_some_and(|(whole, fraction)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn localised_spellings_are_the_same_number() {
        for text in ["-45.5", " -45,5\n", "\u{2212}45.5", "-4.55E1"] {
            assert_eq!(parse(text), Some(-45.5), "{text}");
        }
        assert_eq!(parse::<f64>("1,234.5"), None);
    }

    #[test]
    fn only_a_group_of_three_digits_is_ambiguous() {
        assert!(has_ambiguous_comma("1,234"));
        assert!(!["0,234", "1,23", "1234,567", "1.234"].into_iter().any(has_ambiguous_comma));
    }
}
