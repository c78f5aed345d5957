use actix_web::{delete, get, patch, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Invalid,
    account::{AccountEvent, PushTarget},
    notice::Issued,
};
use waymeet_feeds::push::Subscription;
use waymeet_projections::account::Trail;

use super::{
    extract::{Call, query},
    needs::{Reads, Writes},
    paging::Paging,
    reply::Answer,
};
use crate::{
    failure::Failure,
    wire::{
        List, name_of,
        notice::{Notice, NoticeSetting, NoticeSettingPatch, NoticesRead, PushSubscription},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes
        .service(list_notices)
        .service(mark_notices_read)
        .service(get_notice_settings)
        .service(change_notice_settings);
    routes.service(subscribe_to_push).service(unsubscribe_from_push);
}

/// My inbox
#[utoipa::path(tag = "notices", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "Newest first", body = List<Notice>)))]
#[get("/api/v1/me/notices")]
async fn list_notices(call: Call<Reads>) -> Result<web::Json<List<Notice>>, Failure> {
    let page = call.page_of(Trail::Inbox(call.caller.user), |world, person, recorded| {
        let AccountEvent::NoticeIssued { notice } = recorded.event else { return None };
        Some(Notice::new(world, &person.account, &Issued { id: recorded.serial, notice, at: recorded.at }))
    });
    page.await
}

/// Mark notices as read
#[utoipa::path(tag = "notices", security(("token" = []), ("device" = ["write"])), request_body = NoticesRead, responses((status = 204, description = "Marked")))]
#[post("/api/v1/me/notices/read")]
async fn mark_notices_read(mut call: Call<Writes>) -> Answer<()> {
    let (command, NoticesRead { ids }) = call.with_json().await?;
    command.change_account(|account, _| Ok(account.mailbox.mark_read(ids.as_deref()))).await?.no_content()
}

/// Which kinds of notice go to which channels
#[utoipa::path(tag = "notices", params(Paging), responses((status = 200, description = "Every kind", body = List<NoticeSetting>)))]
#[get("/api/v1/me/notice-settings")]
async fn get_notice_settings(call: Call) -> Result<web::Json<List<NoticeSetting>>, Failure> {
    let settings = call.view(|_, person| Ok(NoticeSetting::all(&person.account.mailbox)))?;
    Ok(web::Json(query::<Paging>(&call.request)?.page(settings, |setting| name_of(setting.kind))?))
}

/// Switch kinds of notice on or off, for each channel
#[utoipa::path(tag = "notices", request_body = Vec<NoticeSettingPatch>, responses((status = 200, description = "Every kind", body = List<NoticeSetting>)))]
#[patch("/api/v1/me/notice-settings")]
async fn change_notice_settings(mut call: Call) -> Answer<List<NoticeSetting>> {
    let (command, patches) = call.with_json::<Vec<NoticeSettingPatch>>().await?;
    let switches = || patches.iter().flat_map(NoticeSettingPatch::switches);
    let done = command.change_account(|account, _| Ok(account.mailbox.switch(switches()))).await?;
    call.view_after(done, |person, ()| {
        Ok(List { items: NoticeSetting::all(&person.account.mailbox), next: None })
    })?
    .ok()
}

/// Get notices by Web Push, in the browser of this sign-in
///
/// The endpoint must be a public HTTPS address.
#[utoipa::path(tag = "notices", request_body = PushSubscription, responses((status = 204, description = "Subscribed")))]
#[put("/api/v1/me/push")]
async fn subscribe_to_push(mut call: Call) -> Answer<()> {
    let (command, PushSubscription { endpoint, keys }) = call.with_json().await?;
    let subscription = Subscription { endpoint, p256dh: keys.p256dh, auth: keys.auth };
    command.app.outside.push.check(&subscription).map_err(|(field, problem)| Invalid::new(field, problem))?;
    let Subscription { endpoint, p256dh, auth } = subscription;
    let (session, target) = (command.caller.session()?, PushTarget { endpoint, p256dh, auth });
    command.change_account(|account, _| account.set_push(session, Some(target.clone()))).await?.no_content()
}

/// Stop Web Push to the browser of this sign-in
#[utoipa::path(tag = "notices", responses((status = 204, description = "Stopped")))]
#[delete("/api/v1/me/push")]
async fn unsubscribe_from_push(mut call: Call) -> Answer<()> {
    let session = call.caller.session()?;
    call.command().await?.change_account(|account, _| account.set_push(session, None)).await?.no_content()
}
