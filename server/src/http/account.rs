use actix_web::{HttpRequest, delete, get, patch, post, web};
use serde::de::DeserializeOwned;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::account::ProfileChange;

use super::{
    extract::{Call, SMALL_BODY, read_body, retry},
    reply::Answer,
};
use crate::{
    app::App,
    commands::{self, Done},
    failure::Failure,
    wire::{
        account::{Account, AccountPatch, PasswordProof, SignIn, SignUp, SignedIn},
        optional_point, parse_json,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(sign_up).service(sign_in).service(sign_out);
    routes.service(get_account).service(change_account).service(delete_account);
}

/// The body of a request from someone who is not signed in, within their address's limit.
async fn from_stranger<T: DeserializeOwned>(
    app: &App,
    request: &HttpRequest,
    body: web::Payload,
) -> Result<T, Failure> {
    request.peer_addr().map_or(Ok(()), |peer| app.limits.sign_in(peer.ip()))?;
    parse_json(&read_body(request, &mut body.into_inner(), SMALL_BODY).await?)
}

fn signed_in(done: Done<commands::account::SignedIn>) -> Done<SignedIn> {
    done.map(|signed_in| SignedIn { user_id: signed_in.user.0, token: signed_in.token })
}

/// Create an account and sign in
#[utoipa::path(tag = "account", security(()), request_body = SignUp, responses((status = 201, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/accounts")]
async fn sign_up(app: web::Data<App>, request: HttpRequest, body: web::Payload) -> Answer<SignedIn> {
    let SignUp { username, email, password } = from_stranger(&app, &request, body).await?;
    let retry = retry(&request, email.as_bytes())?;
    signed_in(commands::account::sign_up(&app, retry, &username, &email, &password).await?).created()
}

/// Sign in
///
/// The token is good for 180 days, or until it is revoked.
#[utoipa::path(tag = "account", security(()), request_body = SignIn, responses((status = 200, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/login")]
async fn sign_in(app: web::Data<App>, request: HttpRequest, body: web::Payload) -> Answer<SignedIn> {
    let SignIn { login, password } = from_stranger(&app, &request, body).await?;
    signed_in(commands::account::sign_in(&app, retry(&request, b"")?, &login, &password).await?).ok()
}

/// Revoke this token and close its sockets
#[utoipa::path(tag = "account", responses((status = 204, description = "Signed out")))]
#[post("/api/v1/logout")]
async fn sign_out(mut call: Call) -> Answer<()> {
    let session = call.caller.session().ok_or(Failure::Unauthorized)?;
    call.command().await?.change_account(|account| Ok(account.sign_out(session))).await?.no_content()
}

/// My account
#[utoipa::path(tag = "account", responses((status = 200, description = "The account", body = Account)))]
#[get("/api/v1/me")]
async fn get_account(call: Call) -> Result<web::Json<Account>, Failure> {
    call.view(|_, person| Ok(web::Json((&person.account).into())))
}

/// Change my time zone or home
#[utoipa::path(tag = "account", request_body = AccountPatch, responses((status = 200, description = "The account", body = Account)))]
#[patch("/api/v1/me")]
async fn change_account(mut call: Call) -> Answer<Account> {
    let (command, AccountPatch { time_zone, home }) = call.with_json().await?;
    let change =
        ProfileChange { time_zone, home: home.map(|home| optional_point(home, "home")).transpose()? };
    let done = command.change_account(|account| account.change_profile(&change)).await?;
    call.view_after(done, |person, ()| Ok((&person.account).into()))?.ok()
}

/// Erase my account and everything about me
#[utoipa::path(tag = "account", request_body = PasswordProof, responses((status = 204, description = "Erased")))]
#[delete("/api/v1/me")]
async fn delete_account(mut call: Call) -> Answer<()> {
    call.request.peer_addr().map_or(Ok(()), |peer| call.app.limits.sign_in(peer.ip()))?;
    let (command, PasswordProof { password }) = call.with_json().await?;
    command.erase_account(&password).await?.no_content()
}
