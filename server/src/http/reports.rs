use std::cmp::Reverse;

use actix_web::{get, patch, post, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    Refusal, ReportId,
    account::{Account, Priority, Triage},
};
use waymeet_projections::world::World;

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
        admin::{NewReport, Report, ReportPatch, ReportStatus},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(file_report).service(list_own_reports).service(list_all_reports).service(triage_report);
}

/// Report a problem
#[utoipa::path(tag = "reports", request_body = NewReport, responses((status = 201, description = "The report", body = Report)))]
#[post("/api/v1/reports")]
async fn file_report(mut call: Call) -> Answer<Report> {
    let (command, NewReport { text, priority }) = call.with_json().await?;
    let done = command.file_report(&text, priority.map_or(Priority::Normal, Into::into)).await?;
    call.view_after(done, |person, id| Ok(Report::new(&person.account, person.account.report(id)?)))?
        .created()
}

/// My reports
#[utoipa::path(tag = "reports", params(Paging), responses((status = 200, description = "Newest first", body = List<Report>)))]
#[get("/api/v1/reports")]
async fn list_own_reports(call: Call) -> Result<web::Json<List<Report>>, Failure> {
    let reports = call.view(|_, person| Ok(Report::all(&person.account)))?;
    Ok(web::Json(query::<Paging>(&call.request)?.page(reports, |report| report.id.to_string())?))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ReportFilter {
    status: Option<ReportStatus>,
}

/// Everyone's reports (admin)
#[utoipa::path(tag = "admin", params(ReportFilter, Paging), responses((status = 200, description = "Unfinished first, then by priority, then oldest first", body = List<Report>)))]
#[get("/api/v1/admin/reports")]
async fn list_all_reports(call: Call<Admin>) -> Result<web::Json<List<Report>>, Failure> {
    let (ReportFilter { status }, paging) = (query(&call.request)?, query::<Paging>(&call.request)?);
    call.view(|world, _| {
        let all = world
            .people
            .iter()
            .flat_map(|person| person.account.reports.iter().map(|report| (&person.account, report)));
        let mut listed: Vec<_> =
            all.filter(|(_, report)| status.is_none_or(|status| report.status == status.into())).collect();
        listed.sort_by_key(|(_, report)| {
            (report.is_finished(), Reverse(report.priority), report.filed_at, report.id)
        });
        let page = paging.page(listed, |(_, report)| report.id.to_string())?;
        Ok(web::Json(page.map(|(reporter, report)| Report::new(reporter, report))))
    })
}

fn reporter(world: &World, report: ReportId) -> Result<&Account, Refusal> {
    world
        .people
        .iter()
        .map(|person| &person.account)
        .find(|account| account.report(report).is_ok())
        .ok_or(Refusal::NotFound("report"))
}

/// Triage a report (admin)
#[utoipa::path(tag = "admin", request_body = ReportPatch, responses((status = 200, description = "The report", body = Report)))]
#[patch("/api/v1/admin/reports/{id}")]
async fn triage_report(mut call: Call<Admin>, id: web::Path<Uuid>) -> Answer<Report> {
    let (command, patch) = call.with_json::<ReportPatch>().await?;
    let (id, triage, by) = (ReportId(*id), Triage::from(patch), command.caller.user);
    let user = command.app.look_up(|world| reporter(world, id).map(|account| account.id)).await?;
    let done = command.administer(user, |account, now| account.triage_report(id, &triage, by, now)).await?;
    let shown = call.view(|world, _| {
        Ok(reporter(world, id).and_then(|account| Ok(Report::new(account, account.report(id)?)))?)
    })?;
    done.map(|()| shown).ok()
}
