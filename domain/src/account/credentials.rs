//! What a username, an email address, a phone number and a password may be.

use email_address::{EmailAddress, Options};
use serde::{Deserialize, Serialize};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::Invalid;

const MAX_USERNAME_CHARS: usize = 64;
const MAX_EMAIL_BYTES: usize = 254;
const MIN_PASSWORD_CHARS: usize = 8;
pub const MAX_PASSWORD_CHARS: usize = 512;

/// SHA-256 of a token or a device password. Those are long and random, so a fast hash is enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SecretHash(pub [u8; 32]);

pub fn username(text: &str) -> Result<String, Invalid> {
    let text = text.trim();
    if !(1..=MAX_USERNAME_CHARS).contains(&text.chars().count()) {
        return Err(Invalid::new("username", format!("must be 1 to {MAX_USERNAME_CHARS} characters")));
    }
    let allowed =
        |c: char| (c.is_alphanumeric() || is_combining_mark(c) || "._-".contains(c)) && !is_invisible(c);
    if !text.chars().all(allowed) {
        return Err(Invalid::new("username", "may hold only letters, digits, dots, dashes and underscores"));
    }
    Ok(text.nfc().collect())
}

/// The letters and marks among Unicode's default-ignorable code points. With one, a name passes for another.
fn is_invisible(c: char) -> bool {
    matches!(u32::from(c), 0x34F | 0x115F..=0x1160 | 0x17B4..=0x17B5 | 0x180B..=0x180F | 0x3164 | 0xFE00..=0xFE0F | 0xFFA0 | 0xE0100..=0xE01EF)
}

pub fn email(text: &str) -> Result<String, Invalid> {
    let text = text.trim();
    let options = Options::default().without_display_text().without_domain_literal();
    let well_formed = text.len() <= MAX_EMAIL_BYTES
        && !text.chars().any(|c| c.is_control() || c.is_whitespace())
        && EmailAddress::parse_with_options(text, options).is_ok();
    if well_formed {
        Ok(text.to_owned())
    } else {
        Err(Invalid::new("email", "must be an address like ada@example.org"))
    }
}

/// Gives E.164. A number without its country code could be anyone's, so it is refused.
pub fn phone(text: &str) -> Result<String, Invalid> {
    let compact: String = text
        .nfkc()
        .collect::<String>()
        .replace("(0)", "")
        .chars()
        .filter(|c| !c.is_whitespace() && !"-.()/".contains(*c))
        .collect();
    let digits = compact.strip_prefix('+').or_else(|| compact.strip_prefix("00"));
    let is_number = |digits: &&str| {
        (7..=15).contains(&digits.len())
            && !digits.starts_with('0')
            && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    let number = digits.filter(is_number).map(|digits| format!("+{digits}"));
    number
        .ok_or_else(|| Invalid::new("phone", "must be a number with its country code, like +44 7700 900123"))
}

pub fn check_new_password(password: &str) -> Result<(), Invalid> {
    if !(MIN_PASSWORD_CHARS..=MAX_PASSWORD_CHARS).contains(&password.chars().count()) {
        let problem = format!("must be {MIN_PASSWORD_CHARS} to {MAX_PASSWORD_CHARS} characters");
        return Err(Invalid::new("password", problem));
    }
    let missing: Vec<&str> = [
        (password.chars().any(char::is_uppercase), "an upper-case letter"),
        (password.chars().any(char::is_lowercase), "a lower-case letter"),
        (password.chars().any(char::is_numeric), "a digit"),
        (password.chars().any(|c| !c.is_alphanumeric()), "a symbol"),
    ]
    .into_iter()
    .filter_map(|(present, what)| (!present).then_some(what))
    .collect();
    if missing.is_empty() {
        Ok(())
    } else {
        Err(Invalid::new("password", format!("needs {}", missing.join(" and "))))
    }
}

/// Keyboards differ in how they compose accents; the hash must not.
pub fn normalise_password(password: &str) -> String {
    password.nfkc().collect()
}
