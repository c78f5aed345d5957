//! Joins a system's files into its stations and vehicles.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use serde_json::Value;
use waymeet_domain::city::{Fleet, FormFactor, Item, RentalStation, RentalSystem, RentalVehicle};

use crate::FeedError;
use crate::city::json::{self, Lenient};

pub struct Files {
    pub system: Arc<Value>,
    pub types: Option<Arc<Value>>,
    pub stations: Option<Arc<Value>>,
    pub station_status: Option<Value>,
    pub vehicles: Option<Value>,
}

/// By the id of the vehicle type.
struct Types {
    known: HashMap<String, Option<FormFactor>>,
    /// For vehicles that name no type: the system's only kind, or else bikes, as in version 1.
    usual: FormFactor,
}

impl Files {
    pub fn items(&self) -> Result<Vec<Item>, FeedError> {
        if self.station_status.is_none() && self.vehicles.is_none() {
            return Err(FeedError::malformed("it has the status of neither stations nor vehicles"));
        }
        let type_rows = rows(self.types.as_deref(), "vehicle_types")?;
        let known =
            type_rows.iter().filter_map(|row| Some((row["vehicle_type_id"].text()?, form_factor(row))));
        let mut form_factors: BTreeSet<_> = type_rows.iter().filter_map(form_factor).collect();
        let usual = form_factors.first().copied().unwrap_or(FormFactor::Bike);
        form_factors.insert(usual);
        let types = Types { known: known.collect(), usual };

        let statuses = rows(self.station_status.as_ref(), "stations")?;
        let statuses: HashMap<_, _> =
            statuses.iter().filter_map(|row| Some((row["station_id"].text()?, row))).collect();
        let stations = rows(self.stations.as_deref(), "stations")?;
        let is_version_3 = self.vehicles.as_ref().is_some_and(|file| file["data"]["vehicles"].is_array());
        let vehicles = rows(self.vehicles.as_ref(), if is_version_3 { "vehicles" } else { "bikes" })?;

        let system = system(&self.system["data"], type_rows, form_factors, !stations.is_empty())?;
        let mut items = vec![Item::RentalSystem(system)];
        items.extend(
            stations.iter().filter_map(|row| station(row, &statuses, &types)).map(Item::RentalStation),
        );
        let is_docked = |row: &Value| row["station_id"].text().is_some_and(|id| statuses.contains_key(&id));
        let loose = vehicles.iter().filter(|row| !is_docked(row));
        items.extend(loose.filter_map(|row| vehicle(row, &types)).map(Item::RentalVehicle));
        Ok(items)
    }
}

impl Types {
    fn of(&self, row: &Value) -> Option<FormFactor> {
        row["vehicle_type_id"].text().and_then(|id| self.known.get(&id).copied()).unwrap_or(Some(self.usual))
    }
}

fn rows<'a>(file: Option<&'a Value>, field: &str) -> Result<&'a [Value], FeedError> {
    file.map_or(Ok(&[]), |file| file["data"].list(field))
}

fn system(
    data: &Value,
    types: &[Value],
    form_factors: BTreeSet<FormFactor>,
    has_stations: bool,
) -> Result<RentalSystem, FeedError> {
    let constraints: Vec<_> = types.iter().filter_map(|row| row["return_constraint"].as_str()).collect();
    let all_are =
        |wanted: &[&str]| !constraints.is_empty() && constraints.iter().all(|given| wanted.contains(given));
    let operator =
        name(&data["name"]).or_else(|| name(&data["operator"])).or_else(|| data["system_id"].text());
    Ok(RentalSystem {
        operator: operator.ok_or_else(|| FeedError::malformed("its system_information has no name"))?,
        url: link(&data["url"]).or_else(|| link(&data["purchase_url"])),
        android_url: link(&data["rental_apps"]["android"]["store_uri"]),
        ios_url: link(&data["rental_apps"]["ios"]["store_uri"]),
        form_factors: form_factors.into_iter().collect(),
        floats: !has_stations || all_are(&["free_floating", "hybrid"]),
        round_trip: all_are(&["roundtrip_station"]),
    })
}

/// `None` without a status, since nothing could then be promised of it.
fn station(row: &Value, statuses: &HashMap<String, &Value>, types: &Types) -> Option<RentalStation> {
    let id = row["station_id"].text()?;
    let status = *statuses.get(&id)?;
    let by_type = status["vehicle_types_available"].rows();
    let mut available = Fleet::default();
    for (form_factor, count) in by_type.iter().filter_map(|row| types.of(row).zip(row["count"].count())) {
        available.add(form_factor, count);
    }
    if by_type.is_empty() {
        let total = status["num_vehicles_available"].count().or(status["num_bikes_available"].count());
        available.add(types.usual, total.unwrap_or(0));
    }
    let is = |field: &str| status[field].flag().unwrap_or(true);
    Some(RentalStation {
        id,
        name: name(&row["name"]),
        point: row.point("lat", "lon")?,
        available,
        free_docks: status["num_docks_available"].count(),
        renting: is("is_installed") && is("is_renting"),
        returning: is("is_installed") && is("is_returning"),
        url: rental_link(row),
    })
}

fn vehicle(row: &Value, types: &Types) -> Option<RentalVehicle> {
    if row["is_reserved"].flag() == Some(true) || row["is_disabled"].flag() == Some(true) {
        return None;
    }
    Some(RentalVehicle {
        id: row["vehicle_id"].text().or_else(|| row["bike_id"].text())?,
        point: row.point("lat", "lon")?,
        form_factor: types.of(row)?,
        range_m: row["current_range_meters"].count(),
        url: rental_link(row),
    })
}

fn form_factor(vehicle_type: &Value) -> Option<FormFactor> {
    match vehicle_type["form_factor"].as_str()? {
        "bicycle" | "cargo_bicycle" => Some(FormFactor::Bike),
        "scooter" | "scooter_standing" | "scooter_seated" | "moped" => Some(FormFactor::Scooter),
        "car" => Some(FormFactor::Car),
        _ => None,
    }
}

/// From version 3 on, a name is a list of translations.
fn name(value: &Value) -> Option<String> {
    let english = value.rows().iter().find(|translation| translation["language"] == "en");
    value.text().or_else(|| english.or(value.rows().first())?["text"].text())
}

fn rental_link(row: &Value) -> Option<String> {
    ["web", "android", "ios"].into_iter().find_map(|platform| link(&row["rental_uris"][platform]))
}

fn link(value: &Value) -> Option<String> {
    json::web_link(value.as_str()?)
}
