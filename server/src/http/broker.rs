//! What a clustered broker asks of us, in the form of EMQX 5's HTTP authentication and authorisation.

use actix_web::{HttpRequest, post, web};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use utoipa::ToSchema;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::Refusal;

use super::extract::{SMALL_BODY, bearer, read_body};
use crate::{
    app::App,
    auth::{Caller, hash_secret},
    failure::Failure,
    mqtt::TopicAction,
    wire::parse_json,
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(check_broker_sign_in).service(check_broker_topic);
}

#[derive(Deserialize, ToSchema)]
struct BrokerSignIn {
    username: String,
    password: String,
}

#[derive(Deserialize, ToSchema)]
struct BrokerTopic {
    username: String,
    action: TopicAction,
    topic: String,
}

#[derive(Serialize, ToSchema)]
struct BrokerVerdict {
    /// `allow` or `deny`.
    result: &'static str,
    /// Only for the server's own account.
    #[serde(skip_serializing_if = "Option::is_none")]
    is_superuser: Option<bool>,
}

impl BrokerVerdict {
    fn allowing(is_allowed: bool) -> Self {
        Self { result: if is_allowed { "allow" } else { "deny" }, is_superuser: None }
    }

    /// An outage is no verdict: the broker would remember it, and drop what the device sends meanwhile.
    fn on<T>(check: Result<T, Failure>) -> Result<web::Json<Self>, Failure> {
        match check {
            Ok(_) | Err(Failure::Unauthorized) => Ok(web::Json(Self::allowing(check.is_ok()))),
            Err(failure) => Err(failure),
        }
    }
}

/// Hashes are compared, so that the time taken tells nothing of the secret.
fn is_secret(given: &str, secret: &str) -> bool {
    !secret.is_empty() && hash_secret(given) == hash_secret(secret)
}

async fn question<T: DeserializeOwned>(
    app: &App,
    request: &HttpRequest,
    body: web::Payload,
) -> Result<T, Failure> {
    let secret = app.config.broker_secret.as_ref().ok_or(Refusal::NotFound("route"))?;
    bearer(request).filter(|given| is_secret(given, secret)).ok_or(Failure::Unauthorized)?;
    parse_json(&read_body(request, &mut body.into_inner(), SMALL_BODY).await?)
}

/// `None` unless this is the server's own username.
fn own_password<'a>(app: &'a App, username: &str) -> Option<&'a str> {
    let (own, password) = app.config.mqtt_url.as_ref()?.credentials.as_ref()?;
    (own == username).then_some(password)
}

/// Whether an MQTT client may sign in
///
/// Send `--broker-secret` as the bearer token. Without that setting, the route does not exist.
#[utoipa::path(tag = "operations", security(()), request_body = BrokerSignIn, responses((status = 200, description = "The verdict", body = BrokerVerdict)))]
#[post("/broker/sign-in")]
async fn check_broker_sign_in(
    app: web::Data<App>,
    request: HttpRequest,
    body: web::Payload,
) -> Result<web::Json<BrokerVerdict>, Failure> {
    let BrokerSignIn { username, password } = question(&app, &request, body).await?;
    if own_password(&app, &username).is_some_and(|own| is_secret(&password, own)) {
        return Ok(web::Json(BrokerVerdict { is_superuser: Some(true), ..BrokerVerdict::allowing(true) }));
    }
    BrokerVerdict::on(Caller::with_device_password(&app, Some(&username), &password).await)
}

/// Whether an MQTT client may use a topic
///
/// Send `--broker-secret` as the bearer token. Without that setting, the route does not exist.
#[utoipa::path(tag = "operations", security(()), request_body = BrokerTopic, responses((status = 200, description = "The verdict", body = BrokerVerdict)))]
#[post("/broker/topic")]
async fn check_broker_topic(
    app: web::Data<App>,
    request: HttpRequest,
    body: web::Payload,
) -> Result<web::Json<BrokerVerdict>, Failure> {
    let BrokerTopic { username, action, topic } = question(&app, &request, body).await?;
    if own_password(&app, &username).is_some() {
        return Ok(web::Json(BrokerVerdict::allowing(action.is_open_to_server(&topic))));
    }
    if !action.is_open_to_device(&username, &topic) {
        return Ok(web::Json(BrokerVerdict::allowing(false)));
    }
    let device = app
        .look_up(|world| world.people.with_device_username(&username).map(drop).ok_or(Failure::Unauthorized));
    BrokerVerdict::on(device.await)
}
