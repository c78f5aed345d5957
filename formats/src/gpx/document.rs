//! Walks the XML and gathers the text of each point. Prefixes and letter case are ignored.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::point::{Field, RawPoint};
use super::{GpxError, MAX_POINTS};

/// Real files nest about eight deep.
const MAX_DEPTH: usize = 64;

pub fn for_each_point(text: &str, mut visit: impl FnMut(RawPoint)) -> Result<(), GpxError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // Many exporters leave the `&` in a name or link unescaped.
    reader.config_mut().allow_dangling_amp = true;
    let mut walk = Walk { text, ..Walk::default() };
    loop {
        let offset = reader.buffer_position() as usize;
        match reader.read_event().map_err(|error| walk.explain(&error, offset))? {
            Event::Start(element) => walk.enter(&element, offset)?,
            Event::End(_) => walk.leave().into_iter().for_each(&mut visit),
            Event::Text(content) => walk.append(&content),
            Event::CData(content) => walk.append(&content),
            Event::GeneralRef(reference) => walk.append(resolve(&reference).encode_utf8(&mut [0; 4])),
            Event::Eof => return walk.finish(),
            _ => {}
        }
    }
}

/// The line that holds this byte, from 1, whichever line endings the text has.
pub fn line_at(text: &str, offset: usize) -> usize {
    let count = |ending| text.bytes().take(offset).filter(|&byte| byte == ending).count();
    1 + count(b'\n').max(count(b'\r'))
}

/// Named entities are never expanded: no number or time needs one, and they can grow without bound.
fn resolve(reference: &BytesRef) -> char {
    reference.resolve_char_ref().ok().flatten().unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[derive(Default)]
struct Walk<'a> {
    text: &'a str,
    depth: usize,
    has_root: bool,
    points: usize,
    open: Option<OpenPoint>,
}

struct OpenPoint {
    point: RawPoint,
    depth: usize,
    field: Option<Field>,
}

impl Walk<'_> {
    fn enter(&mut self, element: &BytesStart, offset: usize) -> Result<(), GpxError> {
        let name = element.local_name().into_inner();
        let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.malformed(offset, "elements are nested too deeply"));
        }
        if !self.has_root && !is("gpx") {
            return Err(GpxError::for_root(name));
        }
        self.has_root = true;

        if let Some(open) = &mut self.open {
            let is_child = self.depth == open.depth + 1;
            open.field = Field::named(name, is_child).filter(|&field| open.point.text(field).is_empty());
        } else if is("trkpt") || is("rtept") || is("wpt") {
            self.points += 1;
            if self.points > MAX_POINTS {
                return Err(GpxError::TooManyPoints);
            }
            let mut point = RawPoint::new(offset, is("trkpt"));
            read_coordinates(element, &mut point);
            self.open = Some(OpenPoint { point, depth: self.depth, field: None });
        }
        Ok(())
    }

    fn append(&mut self, text: &str) {
        if let Some(OpenPoint { point, field: Some(field), .. }) = &mut self.open {
            point.append(*field, text);
        }
    }

    /// Gives the point that this end tag completes.
    fn leave(&mut self) -> Option<RawPoint> {
        let closed = self.depth;
        self.depth = closed.saturating_sub(1);
        self.open.as_mut()?.field = None;
        self.open.take_if(|open| open.depth == closed).map(|open| open.point)
    }

    fn finish(&self) -> Result<(), GpxError> {
        match (self.has_root, self.depth) {
            (false, _) => Err(GpxError::for_text_without_root(self.text)),
            (true, 0) => Ok(()),
            (true, _) => Err(self.truncated()),
        }
    }

    /// The parser's own messages quote the file, so they are not passed on.
    fn explain(&self, error: &quick_xml::Error, offset: usize) -> GpxError {
        use quick_xml::Error::{IllFormed, Syntax};
        use quick_xml::errors::IllFormedError::{MismatchedEndTag, UnmatchedEndTag};

        if !self.has_root && !self.text.trim_start().starts_with('<') {
            return GpxError::for_text_without_root(self.text);
        }
        let is_last_tag = || !self.text.bytes().skip(offset).any(|byte| byte == b'>');
        match error {
            Syntax(_) if is_last_tag() => self.truncated(),
            Syntax(_) => self.malformed(offset, "a tag, quotation or comment is not closed"),
            IllFormed(MismatchedEndTag { .. } | UnmatchedEndTag(_)) => {
                self.malformed(offset, "an end tag does not match its start tag")
            }
            _ => self.malformed(offset, "the markup cannot be read"),
        }
    }

    fn malformed(&self, offset: usize, problem: &'static str) -> GpxError {
        GpxError::Malformed { line: line_at(self.text, offset), problem }
    }

    fn truncated(&self) -> GpxError {
        GpxError::Truncated { line: line_at(self.text, self.text.trim_end().len()) }
    }
}

fn read_coordinates(element: &BytesStart, point: &mut RawPoint) {
    for attribute in element.attributes().with_checks(false).map_while(Result::ok) {
        let field = match attribute.key.local_name().into_inner() {
            name if name.eq_ignore_ascii_case("lat") => Field::Lat,
            name if name.eq_ignore_ascii_case("lon") => Field::Lon,
            _ => continue,
        };
        if point.text(field).is_empty()
            && let Ok(value) = attribute.normalized_value(XmlVersion::default())
        {
            point.append(field, &value);
        }
    }
}
