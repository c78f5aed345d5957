//! The routes for people who are not signed in.

use actix_web::{HttpMessage, HttpRequest, HttpResponse, http::header::AcceptLanguage, post, web};
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Language,
    account::{NewAccount, Purpose},
};

use super::{
    extract::{Stranger, retry},
    reply::Answer,
};
use crate::{
    commands::{account, openid, sign_in},
    failure::Failure,
    wire::sign_in::{
        CodeSignIn, Link, Login, OpenIdOutcome, OpenIdRedirect, OpenIdReturn, OpenIdSignUp, OpenIdStart,
        PasswordReset, Requested, SignIn, SignUp, SignedIn,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(sign_up).service(verify_address).service(sign_in_with_password);
    routes.service(request_code).service(sign_in_with_code).service(request_reset).service(reset_password);
    routes.service(start_openid).service(finish_openid).service(sign_up_with_openid);
}

fn browser_language(request: &HttpRequest) -> Language {
    let ranked = request.get_header::<AcceptLanguage>().map(|accepted| accepted.ranked()).unwrap_or_default();
    Language::best_of(ranked.iter().filter_map(|preference| Some(preference.item()?.as_str())))
}

/// Create an account and sign in
///
/// A link is sent to each address. The account works unverified, but cannot send invitations.
#[utoipa::path(tag = "sign-in", security(()), request_body = SignUp, responses((status = 201, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/accounts")]
async fn sign_up(Stranger { app, request, client, body }: Stranger<SignUp>) -> Answer<SignedIn> {
    let (new, password) = body.into_account_and_password(browser_language(&request));
    let retry = retry(&request, format!("{:?} {:?}", new.email, new.phone).as_bytes())?;
    account::sign_up(&app, retry, &new, &password, client).await?.map(SignedIn::from).created()
}

/// Verify an email address or phone number
///
/// The link is good for 24 hours.
#[utoipa::path(tag = "sign-in", security(()), request_body = Link, responses((status = 204, description = "Verified")))]
#[post("/api/v1/verify")]
async fn verify_address(Stranger { app, request, body, .. }: Stranger<Link>) -> Answer<()> {
    sign_in::verify_address(&app, retry(&request, b"")?, &body.token).await?.no_content()
}

/// Sign in by password
///
/// The token is good for 180 days, or until it is revoked. Five wrong passwords lock this route for ten minutes.
#[utoipa::path(tag = "sign-in", security(()), request_body = SignIn, responses((status = 200, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/login")]
async fn sign_in_with_password(
    Stranger { app, request, client, body }: Stranger<SignIn>,
) -> Answer<SignedIn> {
    sign_in::with_password(&app, retry(&request, b"")?, &body.login, &body.password, client)
        .await?
        .map(SignedIn::from)
        .ok()
}

/// Ask for a one-time code by mail or SMS
///
/// The answer is the same whether or not there is such an account.
#[utoipa::path(tag = "sign-in", security(()), request_body = Login, responses((status = 202, description = "Sent, if there is an account", body = Requested)))]
#[post("/api/v1/login/code")]
async fn request_code(Stranger { app, body, .. }: Stranger<Login>) -> Result<HttpResponse, Failure> {
    sign_in::send_secret(&app, &body.login, Purpose::SignIn).await?;
    Ok(HttpResponse::Accepted().json(Requested::NOW))
}

/// Sign in by code
///
/// A code works once, for ten minutes and three tries.
#[utoipa::path(tag = "sign-in", security(()), request_body = CodeSignIn, responses((status = 200, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/login/code/finish")]
async fn sign_in_with_code(
    Stranger { app, request, client, body }: Stranger<CodeSignIn>,
) -> Answer<SignedIn> {
    sign_in::with_code(&app, retry(&request, b"")?, &body.login, &body.code, client)
        .await?
        .map(SignedIn::from)
        .ok()
}

/// Ask for a link to reset the password
///
/// The answer is the same whether or not there is such an account.
#[utoipa::path(tag = "sign-in", security(()), request_body = Login, responses((status = 202, description = "Sent, if there is an account", body = Requested)))]
#[post("/api/v1/password-reset")]
async fn request_reset(Stranger { app, body, .. }: Stranger<Login>) -> Result<HttpResponse, Failure> {
    sign_in::send_secret(&app, &body.login, Purpose::ResetPassword).await?;
    Ok(HttpResponse::Accepted().json(Requested::NOW))
}

/// Choose a new password
///
/// The link works once, for an hour. Every other sign-in ends.
#[utoipa::path(tag = "sign-in", security(()), request_body = PasswordReset, responses((status = 200, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/password-reset/finish")]
async fn reset_password(
    Stranger { app, request, client, body }: Stranger<PasswordReset>,
) -> Answer<SignedIn> {
    sign_in::reset_password(&app, retry(&request, b"")?, &body.token, &body.password, client)
        .await?
        .map(SignedIn::from)
        .ok()
}

/// Begin to sign in through an OpenID provider
#[utoipa::path(tag = "sign-in", security(()), request_body = OpenIdStart, responses((status = 200, description = "Where to go", body = OpenIdRedirect)))]
#[post("/api/v1/login/openid")]
async fn start_openid(
    Stranger { app, body, .. }: Stranger<OpenIdStart>,
) -> Result<web::Json<OpenIdRedirect>, Failure> {
    let (authorization_url, flow) = openid::start(&app, &body.provider).await?;
    Ok(web::Json(OpenIdRedirect { authorization_url, flow }))
}

/// Finish with what the provider sent back
#[utoipa::path(tag = "sign-in", security(()), request_body = OpenIdReturn, responses((status = 200, description = "Signed in, or new here", body = OpenIdOutcome)))]
#[post("/api/v1/login/openid/finish")]
async fn finish_openid(Stranger { app, client, body, .. }: Stranger<OpenIdReturn>) -> Answer<OpenIdOutcome> {
    openid::finish(&app, &body.flow, &body.code, &body.state, client).await?.map(OpenIdOutcome::from).ok()
}

/// Create an account for someone whom a provider has vouched for
#[utoipa::path(tag = "sign-in", security(()), request_body = OpenIdSignUp, responses((status = 201, description = "Signed in", body = SignedIn)))]
#[post("/api/v1/login/openid/sign-up")]
async fn sign_up_with_openid(
    Stranger { app, request, client, body }: Stranger<OpenIdSignUp>,
) -> Answer<SignedIn> {
    let OpenIdSignUp { ticket, username, privacy_consent, language, email } = body;
    let language = language.map_or_else(|| browser_language(&request), Into::into);
    let new =
        NewAccount { username, email, language, consents: Some(privacy_consent), ..NewAccount::default() };
    openid::sign_up(&app, &ticket, new, client).await?.map(SignedIn::from).created()
}
