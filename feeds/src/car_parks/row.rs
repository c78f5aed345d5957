use csv::StringRecord;
use waymeet_domain::parking::{CarPark, PerVehicle, Site, VehicleType};
use waymeet_domain::{Invalid, Point, text};

use super::cells::{self, Problem};
use super::columns::Header;
use super::{Defaults, rates};

/// What people and programs write in a cell that has no value.
const BLANKS: [&str; 8] = ["", "-", "?", "n/a", "#n/a", "na", "null", "unknown"];

pub struct Row<'a> {
    header: &'a Header,
    record: &'a StringRecord,
}

impl<'a> Row<'a> {
    pub fn new(header: &'a Header, record: &'a StringRecord) -> Result<Self, Invalid> {
        if record.iter().skip(header.width()).any(|cell| !cell.is_empty()) {
            return Err(Invalid::new(
                "row",
                "has more cells than the header; put quotes around text that holds the separator",
            ));
        }
        // An unclosed quote swallows the rows below it, wherever it stands.
        let is_row = |line: &str| line.matches([',', ';', '\t', '|']).count() + 1 >= header.width();
        if record.iter().next_back().is_some_and(|last| last.lines().skip(1).any(is_row)) {
            return Err(Invalid::new("row", "has a quote that is never closed"));
        }
        Ok(Self { header, record })
    }

    pub fn site(&self, defaults: &Defaults) -> Result<Site, Invalid> {
        let id = text::label("id", self.cell("id"))?;
        let degrees = |column| {
            self.value(column, cells::degrees)?.ok_or_else(|| Invalid::new(column, "must not be empty"))
        };
        let name = self.cell("name").split_whitespace().collect::<Vec<_>>().join(" ");
        let mut car_park = CarPark {
            name: text::optional_label("name", Some(&name))?,
            currency: self.value("currency", cells::currency)?.or_else(|| defaults.currency.clone()),
            time_zone: self.value("time_zone", cells::time_zone)?.or(defaults.time_zone),
            ev_charging: self.value("ev_charging", cells::yes_or_no)?,
            accessible_lots: self.value("accessible_lots", cells::lots)?,
            ..CarPark::at(
                format!("{}:{id}", defaults.id_prefix),
                Point::new(degrees("lat")?, degrees("lon")?)?,
            )
        };
        let mut free = PerVehicle::default();
        for vehicle in VehicleType::ALL {
            let column = |what: &str| format!("{}_{what}", vehicle.name());
            *car_park.capacity.slot(vehicle) = self.value(&column("lots"), cells::lots)?;
            *free.slot(vehicle) = self.value(&column("free"), cells::lots)?;
            car_park.rates.extend(
                self.value(&column("rates"), |text| rates::parse(text, vehicle))?.into_iter().flatten(),
            );
        }
        if car_park.currency.is_none() && car_park.rates.iter().any(|band| band.price > 0.0) {
            return Err(Invalid::new("currency", "is needed with rates, as in EUR"));
        }
        if car_park.time_zone.is_none() && !car_park.rates.is_empty() {
            return Err(Invalid::new("time_zone", "is needed with rates, as in Europe/Rome"));
        }
        Ok(Site { car_park, free })
    }

    fn cell(&self, column: &str) -> &str {
        let cell =
            self.header.position(column).and_then(|index| self.record.get(index)).unwrap_or_default().trim();
        // Excel's way to keep a code's leading zeros.
        cell.strip_prefix("=\"").and_then(|code| code.strip_suffix('"')).unwrap_or(cell)
    }

    fn value<T>(
        &self,
        column: &str,
        parse: impl Fn(&str) -> Result<T, Problem>,
    ) -> Result<Option<T>, Invalid> {
        let cell = Some(self.cell(column))
            .filter(|cell| !BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank)));
        // Folding also turns full-width digits into plain ones.
        cell.map(|cell| parse(&text::fold(cell))).transpose().map_err(|problem| Invalid::new(column, problem))
    }
}
