//! Finds the table in a file, whatever its encoding, separator and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use csv::{ReaderBuilder, StringRecord, Trim};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use waymeet_domain::Invalid;

use super::columns::Header;

const MAX_ROWS_ABOVE_HEADER: usize = 20;

/// The text, and the name of its encoding if that had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>), Invalid> {
    let certain = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err(Invalid::new("file", "is a workbook or an archive; save it as CSV"));
        }
        _ if let Some((marked, _)) = Encoding::for_bom(bytes) => Some(marked),
        [0, 1..=255, ..] => Some(UTF_16BE),
        [1..=255, 0, ..] => Some(UTF_16LE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    };
    let encoding = certain.unwrap_or_else(|| {
        if is_damaged_utf8(bytes) {
            return UTF_8;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Deny)
    });
    let text = encoding.decode(bytes).0;
    // Old programs end a file with Ctrl-Z, and a file converted twice has two marks.
    let text = text.trim_matches(['\u{feff}', '\u{1a}', '\0']).replace("\r\n", "\n").replace('\r', "\n");
    Ok((text, certain.is_none().then_some(encoding.name())))
}

/// A few stray bytes must not turn every accent in the file into nonsense.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let accents: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    accents >= 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// The header, and each row below it with its line number. Titles above the header are passed over.
pub fn open(text: &str) -> Result<(Header, impl Iterator<Item = (u64, StringRecord)>), Invalid> {
    for separator in *b",;\t|" {
        let mut rows = rows(text, separator);
        let found = rows.by_ref().take(MAX_ROWS_ABOVE_HEADER).find(|(_, row)| Header::is_likely(row));
        if let Some((_, titles)) = found {
            return Ok((Header::new(&titles)?, rows.filter(move |(_, row)| *row != titles)));
        }
    }
    Err(Invalid::new("file", "needs a header row with the columns id, lat and lon"))
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = (u64, StringRecord)> {
    let reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(text.as_bytes());
    // Flexible reading of valid text from memory has no way to fail.
    let rows = reader.into_records().flatten().filter(|row| row.iter().any(|cell| !cell.is_empty()));
    rows.filter_map(move |row| {
        // A row's position is that of the blank lines above it.
        let position = row.position()?;
        let from_here = text.as_bytes().iter().skip(usize::try_from(position.byte()).ok()?);
        Some((position.line() + from_here.take_while(|byte| **byte == b'\n').count() as u64, row))
    })
}
