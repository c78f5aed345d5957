//! fare_attributes.txt and fare_rules.txt.

use super::Reader;
use super::ids::{Ids, loosen};
use super::values::Cell;
use crate::fares::{Tariff, TariffRule};
use crate::timetable::Timetable;

pub(super) fn read(
    reader: &mut Reader,
    agencies: &Ids,
    routes: &Ids,
    timetable: &mut Timetable,
) -> Result<(), String> {
    let mut ids = Ids::of("fare_attributes.txt");
    let (feed, tariffs) = (timetable.feeds.len() as u32, &mut timetable.tariffs);
    let columns = ["fare_id", "price", "currency_type", "transfers", "transfer_duration", "agency_id"];
    reader.rows("fare_attributes.txt", columns, 3, |row| {
        let [id, price, currency, transfers, duration, agency] = row.cells;
        let tariff = Tariff {
            feed,
            agency: if agencies.is_empty() { None } else { agency.optional(|id| agencies.find(id))? },
            price: price.price()?,
            currency: currency.required()?.to_uppercase(),
            transfers: transfers.optional(Cell::whole)?,
            valid_s: duration.optional(Cell::whole)?,
            rules: None,
        };
        ids.add(id, tariffs.len())?;
        tariffs.push(tariff);
        Ok(())
    })?;

    reader.rows(
        "fare_rules.txt",
        ["fare_id", "route_id", "origin_id", "destination_id", "contains_id"],
        1,
        |row| {
            let [id, route, origin, destination, contains] = row.cells;
            // A fare whose only rule is skipped must not become the fare for everything.
            let rules = tariffs[ids.find(id)? as usize].rules.get_or_insert_default();
            let [origin, destination, contains] =
                [origin, destination, contains].map(|it| it.owned().map(|zone| loosen(&zone)));
            rules.push(TariffRule {
                route: route.optional(|id| routes.find(id))?,
                origin,
                destination,
                contains,
            });
            Ok(())
        },
    )
}
