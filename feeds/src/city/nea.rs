//! The two-hour forecast of Singapore's National Environment Agency, from data.gov.sg.

use serde_json::Value;
use waymeet_domain::Time;
use waymeet_domain::city::{AreaForecast, Item, ItemKind, Reading, Sky};

use super::json::Lenient;
use super::web::Web;
use crate::FeedError;

const MAX_AREAS: usize = 500;

pub async fn read(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let answer = web.get_json(web.base().clone()).await?;
    // Version 2 of the API wraps what version 1 gives.
    let answer = answer.get("data").unwrap_or(&answer);
    let areas = answer.list("area_metadata")?;
    let latest = answer.list("items")?.iter().max_by_key(|issue| issue["valid_period"]["start"].time());
    let issue = latest.unwrap_or(&Value::Null);
    let forecast = |row: &Value| {
        let area = areas.iter().find(|area| area["name"] == row["area"])?;
        Some(Item::AreaForecast(AreaForecast {
            area: row["area"].text()?,
            point: area["label_location"].point("latitude", "longitude")?,
            from: issue["valid_period"]["start"].time()?,
            until: issue["valid_period"]["end"].time()?,
            sky: Some(Sky::from_words(row["forecast"].as_str()?)).filter(|sky| *sky != Sky::Unknown)?,
        }))
    };
    let items = issue["forecasts"].rows().iter().take(MAX_AREAS).filter_map(forecast).collect();
    Ok(Reading::new(now, &[ItemKind::AreaForecast], items))
}
