use super::{MAX_BYTES, MAX_POINTS};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GpxError {
    #[error("the file is larger than {} MiB; split it into several", MAX_BYTES >> 20)]
    TooManyBytes,
    #[error("the file has more than {MAX_POINTS} points; split it into several")]
    TooManyPoints,
    #[error("the file is empty")]
    Empty,
    #[error("the file is not GPX: it does not start with a <gpx> element")]
    NotGpx,
    #[error("the file is {0}, not GPX; export or convert it to GPX")]
    OtherFormat(&'static str),
    #[error("the file is a {0} archive; unpack it and import the GPX file inside")]
    Archive(&'static str),
    #[error("the file is encoded as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("the file is cut short: it ends on line {line}, before </gpx>; export or copy it again")]
    Truncated { line: usize },
    #[error("the file is not well-formed XML: on line {line}, {problem}")]
    Malformed { line: usize, problem: &'static str },
    #[error("the file has no track points, route points or waypoints")]
    NoPoints,
    #[error("the file has no usable point. {reasons}")]
    NoUsablePoints { reasons: String },
}

impl GpxError {
    pub fn is_too_large(&self) -> bool {
        matches!(self, Self::TooManyBytes | Self::TooManyPoints)
    }

    pub(super) fn for_binary_format(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [b'P', b'K', 3, 4, ..] => Some(Self::Archive("zip")),
            [0x1f, 0x8b, ..] => Some(Self::Archive("gzip")),
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some(Self::Utf32),
            _ if bytes.get(8..12) == Some(b".FIT") => Some(Self::OtherFormat("FIT")),
            _ => None,
        }
    }

    pub(super) fn for_root(name: &str) -> Self {
        match name.to_ascii_lowercase().as_str() {
            "kml" => Self::OtherFormat("KML"),
            "trainingcenterdatabase" => Self::OtherFormat("TCX"),
            "html" => Self::OtherFormat("a web page"),
            _ => Self::NotGpx,
        }
    }

    pub(super) fn for_text_without_root(text: &str) -> Self {
        match text.trim_start().chars().next() {
            None => Self::Empty,
            Some('{' | '[') => Self::OtherFormat("JSON"),
            Some(_) => Self::NotGpx,
        }
    }
}
