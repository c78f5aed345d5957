//! Writes a person's fixes as a file, a page at a time, so that no history is ever held whole.

mod csv;
mod geojson;
mod gpx;

pub use self::csv::sheet_row;
use chrono::SecondsFormat;
use waymeet_domain::{Time, tracking::Fix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gpx,
    GeoJson,
    Csv,
}

impl Format {
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Gpx => "application/gpx+xml",
            Self::GeoJson => "application/geo+json",
            Self::Csv => "text/csv; charset=utf-8",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Gpx => "gpx",
            Self::GeoJson => "geojson",
            Self::Csv => "csv",
        }
    }
}

/// A file is the header, then each page in time order, then the footer.
pub struct Exporter {
    format: Format,
    previous: Option<Time>,
}

impl Exporter {
    pub fn new(format: Format) -> Self {
        Self { format, previous: None }
    }

    pub fn header(&self) -> String {
        match self.format {
            Format::Gpx => gpx::HEADER,
            Format::GeoJson => geojson::HEADER,
            Format::Csv => csv::HEADER,
        }
        .to_owned()
    }

    /// Each fix comes with the name of its device.
    pub fn page(&mut self, fixes: &[(Fix, &str)]) -> String {
        let mut page = String::new();
        for (fix, device) in fixes {
            let previous = self.previous.replace(fix.at);
            page += &match self.format {
                Format::Gpx => gpx::point(fix, device, previous),
                Format::GeoJson => geojson::feature(fix, device, previous.is_none()),
                Format::Csv => csv::row(fix, device),
            };
        }
        page
    }

    pub fn footer(&self) -> String {
        match self.format {
            Format::Gpx => gpx::FOOTER,
            Format::GeoJson => geojson::FOOTER,
            Format::Csv => "",
        }
        .to_owned()
    }
}

fn rfc3339(at: Time) -> String {
    at.to_rfc3339_opts(SecondsFormat::AutoSi, true)
}
