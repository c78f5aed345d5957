//! Bytes to content lines: decoded, unfolded and split into name, parameters and value.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

use crate::encoding;

/// They are searched for each date in a list. Only Apple's locations need more.
const MAX_PARAMETER_BYTES: usize = 300;

pub struct Line {
    pub number: usize,
    /// In upper case.
    pub name: String,
    parameters: String,
    pub value: String,
    /// It was not UTF-8, and was read as Western European.
    pub is_legacy: bool,
}

/// UTF-16 becomes UTF-8, and a byte-order mark goes. The rest waits, since a fold may split a character.
pub fn without_utf16(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=127, ..] | [1..=127, 0, ..] => {
            Cow::Owned(encoding::decode(bytes).into_owned().into_bytes())
        }
        _ => Cow::Borrowed(without_mark(bytes)),
    }
}

fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}

/// The properties that RFC 5545 and RFC 7986 define.
const PROPERTIES: &str = "ACTION ATTACH ATTENDEE BEGIN CALSCALE CATEGORIES CLASS COLOR COMMENT COMPLETED \
    CONFERENCE CONTACT CREATED DESCRIPTION DTEND DTSTAMP DTSTART DUE DURATION END EXDATE EXRULE FREEBUSY GEO \
    IMAGE LAST-MODIFIED LOCATION METHOD NAME ORGANIZER PERCENT-COMPLETE PRIORITY PRODID RDATE RECURRENCE-ID \
    REFRESH-INTERVAL RELATED-TO REPEAT REQUEST-STATUS RESOURCES RRULE SEQUENCE SOURCE STATUS SUMMARY TRANSP \
    TRIGGER TZID TZNAME TZOFFSETFROM TZOFFSETTO TZURL UID URL VERSION";

/// Otherwise it is text that was wrapped without being folded, such as "Room: 4" or "https://…".
fn starts_property(line: &[u8]) -> bool {
    let length = line.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)).count();
    let Some((name, [b':' | b';', rest @ ..])) = line.split_at_checked(length) else { return false };
    let is = |known: &str| name.eq_ignore_ascii_case(known.as_bytes());
    if is("BEGIN") || is("END") {
        let component = rest.trim_ascii();
        return component.first().is_some_and(u8::is_ascii_alphabetic)
            && component.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'-');
    }
    (name.first().is_some_and(u8::is_ascii_uppercase) && !name.iter().any(u8::is_ascii_lowercase))
        || name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(b"X-"))
        || PROPERTIES.split(' ').any(is)
}

/// Only a component's edges are looked for after an indent: anything else there is a fold.
fn is_indented_edge(line: &[u8]) -> bool {
    ["BEGIN:VCALENDAR", "BEGIN:VEVENT"]
        .iter()
        .any(|edge| line.trim_ascii().eq_ignore_ascii_case(edge.as_bytes()))
}

pub fn read(bytes: &[u8]) -> impl Iterator<Item = Line> {
    let ending = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut physical = (1..)
        .zip(bytes.split(move |byte| *byte == ending))
        .map(|(number, line)| {
            let length = line.len() - line.iter().rev().take_while(|byte| **byte == b'\r').count();
            (number, without_mark(line.get(..length).unwrap_or(line)))
        })
        .filter(|(_, line)| !line.is_empty())
        .peekable();
    std::iter::from_fn(move || {
        let (number, first) = physical.next()?;
        let first = first.trim_ascii_start();
        let mut whole = first.to_vec();
        // Nothing continues an edge, or stray text after one would hide it.
        let is_edge = ["BEGIN:V", "END:V"].iter().any(|edge| {
            first.get(..edge.len()).is_some_and(|start| start.eq_ignore_ascii_case(edge.as_bytes()))
        });
        let continues = |line: &[u8]| match line {
            [b' ' | b'\t', ..] => starts_property(first) || !is_indented_edge(line),
            _ => !is_edge && !starts_property(line),
        };
        while let Some((_, line)) = physical.next_if(|(_, line)| continues(line)) {
            match line {
                [b' ' | b'\t', rest @ ..] => whole.extend(rest),
                _ => whole.extend(line),
            }
        }
        Some(Line::new(number, &whole))
    })
}

/// Splits at `separator`, except between double quotes.
fn unquoted(separator: char) -> impl FnMut(char) -> bool {
    let mut quoted = false;
    move |c| {
        quoted ^= c == '"';
        c == separator && !quoted
    }
}

impl Line {
    fn new(number: usize, bytes: &[u8]) -> Self {
        let (text, is_legacy) = match str::from_utf8(bytes) {
            Ok(text) => (Cow::Borrowed(text), false),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
        };
        let (head, value) =
            text.split_once(unquoted(':')).or_else(|| text.split_once(':')).unwrap_or((&text, ""));
        let (name, parameters) = head.split_once(';').unwrap_or((head, ""));
        let name = name.trim().to_ascii_uppercase();
        let kept = if name.starts_with("X-") { parameters.len() } else { MAX_PARAMETER_BYTES };
        let parameters = parameters.split_at(parameters.floor_char_boundary(kept)).0;
        Self { number, name, parameters: parameters.to_owned(), value: value.trim().to_owned(), is_legacy }
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        let mut pairs = self.parameters.split(unquoted(';')).filter_map(|pair| pair.split_once('='));
        let (_, value) = pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(name))?;
        Some(value.trim().trim_matches('"'))
    }

    pub fn has_parameter(&self, name: &str, value: &str) -> bool {
        self.parameter(name).is_some_and(|own| own.eq_ignore_ascii_case(value))
    }
}
