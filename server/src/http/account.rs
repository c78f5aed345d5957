use actix_web::{delete, get, patch, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{SessionId, account::ProfileChange};
use waymeet_projections::account::Trail;

use super::{
    extract::{Call, query},
    paging::Paging,
    reply::Answer,
};
use crate::{
    commands::account::request_verification,
    failure::Failure,
    wire::{
        List,
        account::{Account, AccountPatch},
        admin::AuditEntry,
        sign_in::{ContactPatch, PasswordChange, PasswordProof, Requested, Session, Verification},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_account).service(change_account).service(delete_account);
    routes.service(change_password).service(change_contact).service(resend_verification);
    routes.service(sign_out).service(list_sessions).service(revoke_session).service(revoke_other_sessions);
    routes.service(get_own_audit_trail);
}

/// My account
#[utoipa::path(tag = "account", responses((status = 200, description = "The account", body = Account)))]
#[get("/api/v1/me")]
async fn get_account(call: Call) -> Result<web::Json<Account>, Failure> {
    call.view(|_, person| Ok(web::Json((&person.account).into())))
}

/// Change my details or preferences
#[utoipa::path(tag = "account", request_body = AccountPatch, responses((status = 200, description = "The account", body = Account)))]
#[patch("/api/v1/me")]
async fn change_account(mut call: Call) -> Answer<Account> {
    let (command, patch) = call.with_json::<AccountPatch>().await?;
    let change = ProfileChange::try_from(patch)?;
    let done = command.change_account(|account, _| account.change_profile(&change)).await?;
    call.view_after(done, |person, ()| Ok((&person.account).into()))?.ok()
}

/// Erase my account and everything about me
#[utoipa::path(tag = "account", request_body = PasswordProof, responses((status = 204, description = "Erased")))]
#[delete("/api/v1/me")]
async fn delete_account(mut call: Call) -> Answer<()> {
    let (command, client, PasswordProof { password }) = call.with_password().await?;
    command.erase_account(password.as_deref(), &client).await?.no_content()
}

/// Change or set my password
///
/// Every other sign-in ends.
#[utoipa::path(tag = "account", request_body = PasswordChange, responses((status = 204, description = "Changed")))]
#[put("/api/v1/me/password")]
async fn change_password(mut call: Call) -> Answer<()> {
    let (command, client, PasswordChange { password, new_password }) = call.with_password().await?;
    command.change_password(password.as_deref(), &new_password, &client).await?.no_content()
}

/// Change my email address or phone number
///
/// The new one is sent a link, and the old ones are told.
#[utoipa::path(tag = "account", request_body = ContactPatch, responses((status = 200, description = "The account", body = Account)))]
#[patch("/api/v1/me/contact")]
async fn change_contact(mut call: Call) -> Answer<Account> {
    let (command, client, ContactPatch { password, email, phone }) = call.with_password().await?;
    let [email, phone] = [&email, &phone].map(|address| address.as_ref().map(Option::as_deref));
    let done = command.change_contacts(email, phone, password.as_deref(), &client).await?;
    call.view_after(done, |person, ()| Ok((&person.account).into()))?.ok()
}

/// Send the verification link again
#[utoipa::path(tag = "account", request_body = Verification, responses((status = 202, description = "Queued", body = Requested)))]
#[post("/api/v1/me/verification")]
async fn resend_verification(mut call: Call) -> Answer<Requested> {
    let (command, Verification { via }) = call.with_json().await?;
    command
        .change_account(|account, now| request_verification(account, via.into(), now))
        .await?
        .map(|()| Requested::NOW)
        .accepted()
}

/// Revoke this token and close its sockets
#[utoipa::path(tag = "account", responses((status = 204, description = "Signed out")))]
#[post("/api/v1/logout")]
async fn sign_out(mut call: Call) -> Answer<()> {
    let session = call.caller.session()?;
    call.command().await?.change_account(|account, _| account.sign_out(session)).await?.no_content()
}

/// My sign-ins
#[utoipa::path(tag = "account", params(Paging), responses((status = 200, description = "Newest first", body = List<Session>)))]
#[get("/api/v1/me/sessions")]
async fn list_sessions(call: Call) -> Result<web::Json<List<Session>>, Failure> {
    let (asking, now) = (call.caller.session()?, call.app.clock.now());
    let sessions = call.view(|_, person| {
        Ok(person.account.open_sessions(now).rev().map(|session| Session::new(session, asking)).collect())
    })?;
    Ok(web::Json(query::<Paging>(&call.request)?.page(sessions, |session| session.id.to_string())?))
}

/// End one of my sign-ins
#[utoipa::path(tag = "account", responses((status = 204, description = "Ended")))]
#[delete("/api/v1/me/sessions/{id}")]
async fn revoke_session(mut call: Call, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.change_account(|account, _| account.sign_out(SessionId(*id))).await?.no_content()
}

/// End all my other sign-ins
#[utoipa::path(tag = "account", responses((status = 204, description = "Ended")))]
#[delete("/api/v1/me/sessions")]
async fn revoke_other_sessions(mut call: Call) -> Answer<()> {
    let session = call.caller.session()?;
    call.command()
        .await?
        .change_account(|account, _| Ok(account.sign_out_all(Some(session))))
        .await?
        .no_content()
}

/// My sign-ins, failed ones, and changes of role and preference
#[utoipa::path(tag = "account", params(Paging), responses((status = 200, description = "Newest first", body = List<AuditEntry>)))]
#[get("/api/v1/me/audit")]
async fn get_own_audit_trail(call: Call) -> Result<web::Json<List<AuditEntry>>, Failure> {
    call.page_of(Trail::Audit(Some(call.caller.user)), |world, _, recorded| {
        Some(AuditEntry::new(world, recorded))
    })
    .await
}
