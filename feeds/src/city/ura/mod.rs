//! Singapore's Urban Redevelopment Authority: car parks, their rates and their free lots.

mod details;

use chrono::NaiveDate;
use chrono_tz::Asia::Singapore;
use http::{HeaderValue, Method};
use reqwest::Request;
use serde_json::Value;
use tokio::sync::Mutex;
use waymeet_domain::Time;
use waymeet_domain::city::{Item, ItemKind, Reading};
use waymeet_domain::parking::{Availability, VehicleType};

use super::json::Lenient;
use super::web::{Web, off_thread, secret_header};
use crate::FeedError;

pub struct Ura {
    web: Web,
    /// With the day that it is for. Held while renewing, so that both parts share one token.
    token: Mutex<Option<(NaiveDate, HeaderValue)>>,
}

impl Ura {
    pub fn new(web: Web) -> Self {
        Self { web, token: Mutex::new(None) }
    }

    pub async fn details(&self, now: Time) -> Result<Reading, FeedError> {
        let answer = self.invoke("Car_Park_Details", now).await?;
        let items = off_thread(move || details::car_parks(answer.list("Result")?)).await?;
        Ok(Reading::new(now, &[ItemKind::CarPark], items))
    }

    pub async fn availability(&self, now: Time) -> Result<Reading, FeedError> {
        let answer = self.invoke("Car_Park_Availability", now).await?;
        let count = |row: &Value| {
            Some(Item::Availability(Availability {
                car_park_id: format!("ura:{}", row["carparkNo"].text()?),
                vehicle: lot_type(&row["lotType"])?,
                free: row["lotsAvailable"].count()?,
            }))
        };
        Ok(Reading::new(
            now,
            &[ItemKind::Availability],
            answer.list("Result")?.iter().filter_map(count).collect(),
        ))
    }

    async fn invoke(&self, service: &str, now: Time) -> Result<Value, FeedError> {
        let today = now.with_timezone(&Singapore).date_naive();
        let token = self.token(today, None).await?;
        match self.call(service, &token).await {
            Err(FeedError::RefusedKey) => self.call(service, &self.token(today, Some(&token)).await?).await,
            outcome => outcome,
        }
    }

    async fn call(&self, service: &str, token: &HeaderValue) -> Result<Value, FeedError> {
        let mut request = Request::new(Method::GET, self.web.url("/invokeUraDS/v1", &[("service", service)]));
        request.headers_mut().insert("token", token.clone());
        successful(self.web.json(request).await?)
    }

    async fn token(&self, today: NaiveDate, refused: Option<&HeaderValue>) -> Result<HeaderValue, FeedError> {
        let mut held = self.token.lock().await;
        if let Some((_, token)) = held.as_ref().filter(|(day, token)| *day == today && Some(token) != refused)
        {
            return Ok(token.clone());
        }
        let answer = successful(self.web.get_json(self.web.url("/insertNewToken/v1", &[])).await?)?;
        let token = answer["Result"].as_str().and_then(secret_header);
        let token = token.ok_or_else(|| FeedError::malformed("it has no token"))?;
        *held = Some((today, token.clone()));
        Ok(token)
    }
}

/// URA reports failures with HTTP 200, and in words alone.
fn successful(answer: Value) -> Result<Value, FeedError> {
    let message = answer["Message"].as_str().unwrap_or_default().to_lowercase();
    match answer["Status"].as_str() {
        Some(status) if status.eq_ignore_ascii_case("success") => Ok(answer),
        Some(_) if ["quota", "limit"].iter().any(|word| message.contains(word)) => {
            Err(FeedError::Quota { retry_after: None })
        }
        Some(_) => Err(FeedError::RefusedKey),
        None => Err(FeedError::malformed("it has no Status")),
    }
}

/// URA writes M for motorcycles, and LTA writes Y.
pub fn lot_type(code: &Value) -> Option<VehicleType> {
    match code.as_str()?.trim() {
        "C" => Some(VehicleType::Car),
        "M" | "Y" => Some(VehicleType::Motorcycle),
        "H" => Some(VehicleType::Heavy),
        _ => None,
    }
}
