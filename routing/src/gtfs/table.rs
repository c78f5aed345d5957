//! Turns a table's bytes into rows, whatever its encoding, separator and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use csv::{ReaderBuilder, StringRecord};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::values::Cell;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const MAX_LINES_ABOVE_HEADER: usize = 20;
const MAX_LINES_IN_ROW: usize = 50;
const MAX_GUESS_BYTES: usize = 4 << 20;

pub(super) struct Row<'a, const N: usize> {
    pub line: u32,
    /// In the order asked for; blank where the table lacks the column.
    pub cells: [Cell<'a>; N],
}

/// The text, with `\n` for every line end, and the name of the encoding if it had to be guessed.
pub(super) fn decode(bytes: Vec<u8>) -> (String, Option<&'static str>) {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(match bytes[..] {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    });
    let (text, guessed) = match marked {
        Some(encoding) => (encoding.decode(&bytes).0.into_owned(), None),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) if is_mostly_utf8(error.as_bytes()) => {
                (String::from_utf8_lossy(error.as_bytes()).into_owned(), Some("UTF-8 with some bytes lost"))
            }
            Err(error) => {
                let bytes = error.as_bytes();
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(&bytes[..bytes.len().min(MAX_GUESS_BYTES)], false);
                let encoding = detector.guess(None, Utf8Detection::Deny);
                (encoding.decode(bytes).0.into_owned(), Some(encoding.name()))
            }
        },
    };
    if !text.contains('\r') {
        return (text, guessed);
    }
    (text.replace('\r', if text.contains('\n') { "" } else { "\n" }), guessed)
}

/// A few stray bytes must not garble every other name.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut letters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    letters > 2 * strays
}

/// Calls `visit` with each row that is not empty, and the fraction of the text read so far.
pub(super) fn each_row<const N: usize>(
    text: &str,
    columns: [&'static str; N],
    required: usize,
    mut visit: impl FnMut(Row<N>, f32) -> Result<(), String>,
) -> Result<(), String> {
    if text.trim().is_empty() {
        return Ok(());
    }
    let header = find_header(text, columns)?;
    if let Some(missing) = (0..required).find(|&column| header.positions[column].is_none()) {
        return Err(format!("has no {} column", columns[missing]));
    }
    let body = &text.as_bytes()[header.end..];
    let mut reader = csv_reader(body, header.separator);
    let mut record = StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| format!("is not CSV: {error}"))? {
        let (start, line) = record.position().map_or((0, 0), |at| (at.byte() as usize, at.line() as usize));
        // The reader places a row at the first of the blank lines above it.
        let blank_lines = body.iter().skip(start).take_while(|&&byte| byte == b'\n').count();
        let line = (header.line + line + blank_lines) as u32;
        if record.as_slice().matches('\n').count() > MAX_LINES_IN_ROW {
            return Err(format!("line {line}: a quotation mark is never closed"));
        }
        let cells = std::array::from_fn(|column| Cell {
            column: columns[column],
            text: header.positions[column].and_then(|position| record.get(position)).map_or("", clean),
        });
        if !record.as_slice().trim().is_empty() {
            visit(Row { line, cells }, start as f32 / body.len() as f32)?;
        }
    }
    Ok(())
}

struct Header<const N: usize> {
    line: usize,
    end: usize,
    separator: u8,
    positions: [Option<usize>; N],
}

/// The line near the top, and the separator, that name the most columns.
fn find_header<const N: usize>(text: &str, columns: [&str; N]) -> Result<Header<N>, String> {
    let (mut best, mut most, mut end) = (None, 0, 0);
    for (index, line) in text.split_inclusive('\n').take(MAX_LINES_ABOVE_HEADER).enumerate() {
        end += line.len();
        for separator in SEPARATORS {
            let Some(Ok(record)) = csv_reader(line.as_bytes(), separator).into_records().next() else {
                continue;
            };
            let names: Vec<_> =
                record.iter().map(|it| clean(it).to_lowercase().replace([' ', '-'], "_")).collect();
            let positions = columns.map(|column| names.iter().position(|name| name == column));
            let found = positions.iter().flatten().count();
            if found > most {
                (best, most) = (Some(Header { line: index + 1, end, separator, positions }), found);
            }
        }
    }
    best.ok_or_else(|| format!("has no header line naming columns such as {}", columns[0]))
}

fn csv_reader(bytes: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(bytes)
}

/// A space after the separator hides the quotes from the CSV reader.
fn clean(field: &str) -> &str {
    let padded = field.starts_with(' ');
    let field = field.trim_matches(|it: char| {
        it.is_whitespace() || matches!(it, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0')
    });
    field.strip_prefix('"').and_then(|it| it.strip_suffix('"')).filter(|_| padded).unwrap_or(field)
}
