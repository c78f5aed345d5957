use csv::StringRecord;
use waymeet_domain::{Invalid, text};

const MAX_NAMED_IN_NOTE: usize = 20;
const REQUIRED: [&str; 3] = ["id", "lat", "lon"];

/// Each column with its other titles. Case, spaces and punctuation in a title do not count.
const COLUMNS: [(&str, &[&str]); 17] = [
    ("id", &["code", "carparkid", "siteid"]),
    ("name", &["carparkname", "sitename"]),
    ("lat", &["latitude"]),
    ("lon", &["lng", "long", "longitude"]),
    ("car_lots", &["lots", "capacity", "spaces", "totallots"]),
    ("motorcycle_lots", &[]),
    ("heavy_lots", &[]),
    ("car_free", &["available", "freelots"]),
    ("motorcycle_free", &[]),
    ("heavy_free", &[]),
    ("car_rates", &["rates", "rate"]),
    ("motorcycle_rates", &[]),
    ("heavy_rates", &[]),
    ("currency", &[]),
    ("time_zone", &[]),
    ("ev_charging", &["ev"]),
    ("accessible_lots", &[]),
];

pub struct Header {
    columns: Vec<Option<&'static str>>,
    ignored: Vec<usize>,
}

impl Header {
    pub fn is_likely(row: &StringRecord) -> bool {
        row.iter().filter_map(column).count() >= 2
    }

    pub fn new(titles: &StringRecord) -> Result<Self, Invalid> {
        let columns: Vec<_> = titles.iter().map(column).collect();
        for (name, _) in COLUMNS {
            match columns.iter().filter(|column| **column == Some(name)).count() {
                0 if REQUIRED.contains(&name) => {
                    return Err(Invalid::new("file", format!("needs a column named {name}")));
                }
                2.. => return Err(Invalid::new("file", format!("has more than one column for {name}"))),
                _ => {}
            }
        }
        let ignored = titles
            .iter()
            .zip(&columns)
            .enumerate()
            .filter(|(_, (title, column))| !title.is_empty() && column.is_none());
        Ok(Self { ignored: ignored.map(|(index, _)| index + 1).take(MAX_NAMED_IN_NOTE).collect(), columns })
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| *column == Some(name))
    }

    pub fn note(&self) -> Option<String> {
        let numbers: Vec<_> = self.ignored.iter().map(usize::to_string).collect();
        (!numbers.is_empty())
            .then(|| format!("columns with unknown titles were ignored: number {}", numbers.join(", ")))
    }
}

fn column(title: &str) -> Option<&'static str> {
    let title: String = text::fold(title).chars().filter(|c| c.is_alphanumeric()).collect();
    let matches = |(name, others): &(&str, &[&str])| {
        name.split('_').flat_map(str::chars).eq(title.chars()) || others.contains(&title.as_str())
    };
    COLUMNS.into_iter().find(matches).map(|(name, _)| name)
}
