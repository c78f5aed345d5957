//! Finding appointments by their words.

use std::cmp::Reverse;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::{Appointment, Diary, MAX_TITLE_CHARS, details};
use crate::{Invalid, calendar::Details, text};

pub const MAX_MATCHES: usize = 200;

/// Folded, and without accents.
pub(super) fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.trim().to_ascii_lowercase();
    }
    // Unicode does not take a stroke for an accent, but people do.
    let without_stroke = |c| match c {
        'ø' => 'o',
        'ł' => 'l',
        'đ' => 'd',
        'ı' => 'i',
        other => other,
    };
    text::fold(text).nfd().filter(|c| !is_combining_mark(*c)).map(without_stroke).collect()
}

impl Diary {
    /// Those with every word of `query` in their title, place, notes or tag, the latest to start first.
    pub fn search(&self, query: &str) -> Result<Vec<&Appointment>, Invalid> {
        let query = plain(&details::line("query", query, MAX_TITLE_CHARS)?);
        let has_words = |details: &Details| {
            let texts: Vec<_> = details::texts(details).map(|text| plain(text)).collect();
            query.split_whitespace().all(|word| texts.iter().any(|text| text.contains(word)))
        };
        let mut found: Vec<_> =
            self.appointments().filter(|one| one.series.all_details().any(has_words)).collect();
        found.sort_by_key(|appointment| Reverse(appointment.series.span.start()));
        found.truncate(MAX_MATCHES);
        Ok(found)
    }
}
