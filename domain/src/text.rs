//! Rules for text that people type.

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;

use crate::Invalid;

pub const MAX_LABEL_CHARS: usize = 100;

/// A trimmed name of one line.
pub fn label(field: &str, text: &str) -> Result<String, Invalid> {
    let text = text.trim();
    if text.is_empty() {
        return Err(Invalid::new(field, "must not be empty"));
    }
    if text.chars().count() > MAX_LABEL_CHARS {
        return Err(Invalid::new(field, format!("must be at most {MAX_LABEL_CHARS} characters")));
    }
    if text.chars().any(char::is_control) {
        return Err(Invalid::new(field, "must not contain control characters"));
    }
    Ok(text.to_owned())
}

/// The start of a longer name, where only a label fits.
pub fn clipped_label(text: &str) -> String {
    text.chars().take(MAX_LABEL_CHARS).collect()
}

/// Like [`label`], with blank meaning none.
pub fn optional_label(field: &str, text: Option<&str>) -> Result<Option<String>, Invalid> {
    text.filter(|text| !text.trim().is_empty()).map(|text| label(field, text)).transpose()
}

/// Trimmed text of several lines, with blank meaning none.
pub fn optional_lines(field: &str, text: Option<&str>, max_chars: usize) -> Result<Option<String>, Invalid> {
    let text = text.unwrap_or_default().trim().replace("\r\n", "\n");
    if text.chars().count() > max_chars {
        return Err(Invalid::new(field, format!("must be at most {max_chars} characters")));
    }
    if text.chars().any(|c| c.is_control() && !"\n\t".contains(c)) {
        return Err(Invalid::new(field, "must not contain control characters"));
    }
    Ok(Some(text).filter(|text| !text.is_empty()))
}

/// The form in which two spellings of a name are equal, whatever their case and Unicode form.
pub fn fold(text: &str) -> String {
    text.trim().nfkc().default_case_fold().nfkc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_ignores_case_and_unicode_form() {
        assert_eq!(fold(" ZOE\u{308} "), fold("zoë"));
        assert_eq!(fold("Ｓｔｒａßｅ"), "strasse");
    }

    #[test]
    fn labels_are_one_bounded_line() {
        assert_eq!(label("name", "  <b>Pub</b> ").unwrap(), "<b>Pub</b>");
        for bad in [" ", "a\nb", "a\0b", &"é".repeat(101)] {
            assert_eq!(label("name", bad).unwrap_err().field, "name");
        }
        assert_eq!(optional_label("name", Some(" ")), Ok(None));
    }
}
