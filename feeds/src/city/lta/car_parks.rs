use std::sync::Arc;

use serde_json::Value;
use waymeet_domain::Time;
use waymeet_domain::city::{Item, ItemKind, Reading};
use waymeet_domain::parking::{Availability, CarPark};

use crate::FeedError;
use crate::city::json::{self, Lenient};
use crate::city::ura::lot_type;
use crate::city::web::Web;

const PAGE_ROWS: usize = 500;
const MAX_PAGES: usize = 40;

/// A page that fails fails them all, or its car parks would seem to be gone.
pub async fn car_parks(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let mut items = Vec::new();
    for page in 0..MAX_PAGES {
        let mut url = web.url("/CarParkAvailabilityv2", &[]);
        // Written by hand, since a form encoder would escape the dollar sign.
        url.set_query(Some(&format!("$skip={}", page * PAGE_ROWS)));
        let answer = web.get_json(url).await?;
        let rows = answer.list("value")?;
        items.extend(rows.iter().filter_map(row_items).flatten().flatten());
        if rows.len() < PAGE_ROWS {
            return Ok(Reading::new(now, &[ItemKind::CarPark, ItemKind::Availability], items));
        }
    }
    Err(FeedError::Malformed(format!("it goes on for more than {MAX_PAGES} pages")))
}

/// A count without a position is kept, because URA may know where the car park is.
fn row_items(row: &Value) -> Option<[Option<Item>; 2]> {
    let id = format!("{}:{}", row["Agency"].text()?.to_lowercase(), row["CarParkID"].text()?);
    let vehicle = lot_type(&row["LotType"])?;
    let point = row["Location"].as_str().and_then(|location| {
        // A car park along a street can have several positions.
        let mut degrees = location.split_whitespace().map(|number| number.parse().ok());
        json::point(degrees.next()??, degrees.next()??)
    });
    let car_park = point.map(|point| CarPark { name: row["Development"].text(), ..CarPark::at(&id, point) });
    let count = row["AvailableLots"].count().map(|free| Availability { car_park_id: id, vehicle, free });
    Some([car_park.map(Arc::new).map(Item::CarPark), count.map(Item::Availability)])
}
