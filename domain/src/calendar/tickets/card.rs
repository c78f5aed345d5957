//! Keeps payment card numbers out of the log.

use crate::{Invalid, text};

const CARD_DIGITS: std::ops::RangeInclusive<usize> = 13..=19;

/// Tries every run of digit groups, so that an expiry date beside the number does not hide it.
pub fn refuse_card_number(field: &str, text: &str) -> Result<(), Invalid> {
    for stretch in text::fold(text).split(char::is_alphabetic) {
        let groups: Vec<_> = stretch.split(|c: char| !c.is_ascii_digit()).collect();
        for first in 0..groups.len() {
            let mut digits = String::new();
            for group in groups.iter().skip(first) {
                digits.push_str(group);
                if CARD_DIGITS.contains(&digits.len()) && passes_luhn(&digits) {
                    let problem = "looks like a payment card number, which we never keep; give its last four digits at most";
                    return Err(Invalid::new(field, problem));
                }
            }
        }
    }
    Ok(())
}

fn passes_luhn(digits: &str) -> bool {
    let from_right = digits.chars().rev().filter_map(|digit| digit.to_digit(10));
    let weighted = from_right.zip([1, 2].into_iter().cycle()).map(|(digit, weight)| digit * weight);
    weighted.map(|value| value / 10 + value % 10).sum::<u32>() % 10 == 0
}
