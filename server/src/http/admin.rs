use actix_web::{get, put, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{Refusal, UserId};
use waymeet_projections::account::Trail;

use super::{
    extract::{Call, query},
    needs::Admin,
    paging::Paging,
    reply::Answer,
};
use crate::{
    failure::Failure,
    wire::{
        List,
        account::Role,
        admin::{AdminUser, AuditEntry, NewRoles},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_users).service(set_roles).service(get_audit_trail);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct UserSearch {
    /// Part of a username, email address or phone number.
    q: Option<String>,
}

/// Accounts (admin)
#[utoipa::path(tag = "admin", params(UserSearch, Paging), responses((status = 200, description = "By username", body = List<AdminUser>)))]
#[get("/api/v1/admin/users")]
async fn list_users(call: Call<Admin>) -> Result<web::Json<List<AdminUser>>, Failure> {
    let (UserSearch { q }, paging) = (query(&call.request)?, query::<Paging>(&call.request)?);
    call.view(|world, _| {
        let page = paging
            .page(world.people.search(q.as_deref().unwrap_or_default()), |(name, _)| (*name).to_owned())?;
        Ok(web::Json(page.map(|(_, account)| AdminUser::new(account, call.app.clock.now()))))
    })
}

/// Set someone's roles (admin)
#[utoipa::path(tag = "admin", request_body = NewRoles, responses((status = 200, description = "The account", body = AdminUser)))]
#[put("/api/v1/admin/users/{id}/roles")]
async fn set_roles(mut call: Call<Admin>, id: web::Path<Uuid>) -> Answer<AdminUser> {
    let (command, NewRoles { roles }) = call.with_json().await?;
    let (user, roles, by) = (UserId(*id), Role::to_set(&roles), Some(command.caller.user));
    let done = command.administer(user, |account, now| account.set_roles(&roles, by, now)).await?;
    let now = call.app.clock.now();
    let shown = call.view(|world, _| {
        Ok(AdminUser::new(&world.people.get(user).ok_or(Refusal::NotFound("account"))?.account, now))
    })?;
    done.map(|()| shown).ok()
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct AuditFilter {
    user_id: Option<Uuid>,
}

/// Everyone's audit trail (admin)
#[utoipa::path(tag = "admin", params(AuditFilter, Paging), responses((status = 200, description = "Newest first", body = List<AuditEntry>)))]
#[get("/api/v1/admin/audit")]
async fn get_audit_trail(call: Call<Admin>) -> Result<web::Json<List<AuditEntry>>, Failure> {
    let AuditFilter { user_id } = query(&call.request)?;
    call.page_of(Trail::Audit(user_id.map(UserId)), |world, _, recorded| {
        Some(AuditEntry::new(world, recorded))
    })
    .await
}
