//! Bytes to text. All that we read is ASCII, so an undecodable byte is replaced rather than refused.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::{Reader, events::Event};

/// Room for an XML declaration and the blank lines that people leave above it.
const DECLARATION_BYTES: usize = 1024;

/// UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    decode_as(bytes, UTF_8)
}

/// Like [`decode`], but honours a legacy encoding named in the XML declaration.
pub fn decode_xml(bytes: &[u8]) -> Cow<'_, str> {
    decode_as(bytes, declared_encoding(bytes).unwrap_or(UTF_8))
}

fn decode_as<'a>(bytes: &'a [u8], fallback: &'static Encoding) -> Cow<'a, str> {
    // The first character is ASCII, so its zero byte gives unmarked UTF-16 away.
    let encoding = match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ => fallback,
    };
    // A byte-order mark overrides the encoding given here.
    encoding.decode(bytes).0
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = decode(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let Ok(Event::Decl(declaration)) = Reader::from_str(start.trim_start()).read_event() else {
        return None;
    };
    let label = declaration.encoding()?.ok()?;
    // Editors leave "UTF-16" declared on a file that they save as UTF-8; `output_encoding` maps it so.
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_is_recognised_with_or_without_a_mark() {
        for text in ["<é>", "\u{feff}<é>"] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes), "<é>");
            }
        }
    }

    #[test]
    fn a_declared_encoding_is_used_unless_the_bytes_contradict_it() {
        assert!(decode_xml(b"\n<?xml version='1.0' encoding='ISO-8859-2'?>\xe8").ends_with('č'));
        assert!(decode_xml("<?xml version='1.0' encoding='UTF-16'?>č".as_bytes()).ends_with('č'));
        assert!(decode_xml("\u{feff}<?xml version='1.0' encoding='latin1'?>č".as_bytes()).ends_with('č'));
    }
}
