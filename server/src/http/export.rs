//! Downloads. They are written a page at a time, so a long history is never in memory.

use actix_web::{HttpResponse, get, http::header::ContentDisposition, web::Bytes};
use futures_util::stream;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::mpsc;
use utoipa::{IntoParams, ToSchema};
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    UserId,
    account::Account,
    bus::{operations::Rider, staff::Driver},
    calendar::{diary::Diary, tickets::Wallet},
    journey::Traveller,
    parking::Parker,
    tracking::{DeviceNumber, Reading, Sample, period},
};
use waymeet_eventlog::{Event, EventQuery};
use waymeet_formats::export::{Exporter, Format};
use waymeet_projections::{tracking::kept, world::Shelves};

use super::{
    extract::{Call, query},
    needs::Reads,
    stats::Period,
};
use crate::{
    app::App,
    failure::Failure,
    wire::{
        Point, account::Overview, admin::Report, notice::NoticeSetting, sign_in::Session, tracking::RawFix,
        traveller::Travel,
    },
};

const PAGE: usize = 2_000;
/// An event can hold a whole day's routes.
const EVENTS_PAGE: usize = 200;
/// Fields of events that would let whoever finds the file act as the person, or try to.
const SECRET_FIELDS: [&str; 6] = ["password_hash", "token_hash", "secret_hash", "secret", "target", "pin"];

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(export_locations).service(export_everything);
}

struct Download(mpsc::Sender<Result<Bytes, Failure>>);

impl Download {
    /// Runs `write` as fast as the client reads. A failure breaks the download off.
    fn start<F>(name: String, content_type: &str, write: impl FnOnce(Self) -> F) -> HttpResponse
    where
        F: Future<Output = Result<(), Failure>> + 'static,
    {
        let (sender, mut receiver) = mpsc::channel(2);
        let writing = write(Self(sender.clone()));
        actix_web::rt::spawn(async move {
            if let Err(failure) = writing.await {
                _ = sender.send(Err(failure)).await;
            }
        });
        let mut response = HttpResponse::Ok();
        response.insert_header(ContentDisposition::attachment(name)).content_type(content_type);
        response.streaming(stream::poll_fn(move |context| receiver.poll_recv(context)))
    }

    async fn write(&self, text: impl Into<Bytes>) -> Result<(), Failure> {
        // Nobody hears this failure: it means that the client has gone.
        self.0.send(Ok(text.into())).await.map_err(|_| Failure::Unavailable)
    }

    /// Part of a JSON array.
    async fn write_items(
        &self,
        items: impl Iterator<Item = Value>,
        is_first: &mut bool,
    ) -> Result<(), Failure> {
        let line = |item| format!("{}\n{item}", if std::mem::take(is_first) { "" } else { "," });
        self.write(items.map(line).collect::<String>()).await
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum ExportFormat {
    Gpx,
    GeoJson,
    Csv,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Export {
    #[param(inline)]
    format: ExportFormat,
}

/// Download my fixes
#[utoipa::path(
    tag = "locations", security(("token" = []), ("device" = ["read"])), params(Export, Period),
    responses((status = 200, description = "The file", content(("application/gpx+xml"), ("application/geo+json"), ("text/csv"))))
)]
#[get("/api/v1/me/locations/export")]
async fn export_locations(call: Call<Reads>) -> Result<HttpResponse, Failure> {
    let format = match query::<Export>(&call.request)?.format {
        ExportFormat::Gpx => Format::Gpx,
        ExportFormat::GeoJson => Format::GeoJson,
        ExportFormat::Csv => Format::Csv,
    };
    let during = Period::of(&call.request).and_then(|(from, to)| period::or_all(from, to))?;
    let (app, account) = (call.app.clone(), call.view(|_, person| Ok(person.account.clone()))?);
    Ok(Download::start(
        format!("waymeet-locations.{}", format.extension()),
        format.content_type(),
        async move |download| {
            let (mut exporter, mut after) = (Exporter::new(format), None);
            download.write(exporter.header()).await?;
            loop {
                let (fixes, next) = app.history.fixes(account.track, during.clone(), after, PAGE).await?;
                let named: Vec<_> = fixes
                    .into_iter()
                    .map(|(fix, device)| (fix, device_name(&account, device).unwrap_or_default()))
                    .collect();
                download.write(exporter.page(&named)).await?;
                after = next;
                if after.is_none() {
                    return download.write(exporter.footer()).await;
                }
            }
        },
    ))
}

fn device_name(account: &Account, number: DeviceNumber) -> Option<&str> {
    account.devices.iter().find(|device| device.number == number).map(|device| device.name.as_str())
}

/// Download everything about me
///
/// One JSON document: `now` is the present state, `events` is the whole history, stream by stream and newest first, and
/// `samples` is every fix and ping, and `kept_days` is what retention has left of older ones. Other people's locations, and
/// secrets, are left out.
#[utoipa::path(tag = "account", responses((status = 200, description = "The file", body = Object)))]
#[get("/api/v1/me/export")]
async fn export_everything(call: Call) -> Result<HttpResponse, Failure> {
    let (app, asking) = (call.app.clone(), call.caller.session()?);
    let (account, now) = call.view(|world, person| {
        let account = &person.account;
        let own_part = world.parties.of(account.id).filter_map(|party| {
            let own = &party.member(account.id).ok()?.footprint;
            Some(json!({ "party_id": party.id, "arrived_at": own.arrived_at, "map_pins": own.map_pins, "means": own.means, "trip": own.trip }))
        });
        let mut now = json!(Overview::new(world, person));
        now["in_parties"] = own_part.collect();
        now["sessions"] =
            account.sessions.iter().map(|session| json!(Session::new(session, asking))).collect();
        now["notice_settings"] = json!(NoticeSetting::all(&account.mailbox));
        now["travel"] = json!(Travel::from(world.ledger::<Traveller>(account.id)));
now["parking"] = json!(world.ledger::<Parker>(account.id));
now["appointments"] = json!(world.ledger::<Diary>(account.id).appointments().collect::<Vec<_>>());
now["tickets"] = json!(world.ledger::<Wallet>(account.id));
now["bus_riding"] = json!(world.ledger::<Rider>(account.id));
now["bus_driving"] = json!(world.ledger::<Driver>(account.id));
now["reports"] = json!(Report::all(account));
        Ok((account.clone(), now))
    })?;
    Ok(Download::start("waymeet-export.json".into(), "application/json", async move |download| {
        download
            .write(format!(
                "{{\"exported_at\": {},\n\"now\": {now:#},\n\"events\": [",
                json!(app.clock.now())
            ))
            .await?;
        write_events(&app, &download, account.id).await?;
        download.write("\n],\n\"samples\": [").await?;
        write_samples(&app, &download, &account).await?;
        download.write("\n],\n\"kept_days\": [").await?;
        let days =
            kept::read(&app.log, account.track, chrono::NaiveDate::MIN..=chrono::NaiveDate::MAX).await?;
        let days = days.into_iter().map(|(day, summary)| json!({ "day": day, "summary": summary }));
        download.write_items(days, &mut true).await?;
        download.write("\n]}\n").await
    }))
}

async fn write_events(app: &App, download: &Download, user: UserId) -> Result<(), Failure> {
    let shown = |event: &Event| {
        let mut data: Value = serde_json::from_slice(event.payload.as_ref()?).ok()?;
        remove_secrets(&mut data);
        remove_erased_organisers(&mut data, &|user| app.live.world().people.get(user).is_none());
        Some(
            json!({ "at": event.recorded_at, "kind": event.kind.trim_start_matches("account."), "data": data }),
        )
    };
    let mut is_first = true;
    for stream in [user.0].into_iter().chain(Shelves::streams_of(user)) {
        let mut before = None;
        loop {
            let page = app
                .log
                .events(EventQuery { stream: Some(stream), kinds: None, before, limit: EVENTS_PAGE })
                .await?;
            let Some(oldest) = page.last() else { break };
            before = Some(oldest.position);
            download.write_items(page.iter().filter_map(shown), &mut is_first).await?;
        }
    }
    Ok(())
}

/// A guest's copies of an appointment, and the notices about it, are its organiser's words.
fn remove_erased_organisers(value: &mut Value, is_erased: &impl Fn(UserId) -> bool) {
    for (organiser, words) in [("/invitation/organiser", "series"), ("/from", "appointment")] {
        let organiser = value.pointer(organiser).and_then(|id| id.as_str()?.parse().ok());
        if let Some(fields) = value.as_object_mut().filter(|_| organiser.is_some_and(is_erased)) {
            fields.remove(words);
        }
    }
    match value {
        Value::Object(fields) => fields.values_mut().for_each(|it| remove_erased_organisers(it, is_erased)),
        Value::Array(items) => items.iter_mut().for_each(|it| remove_erased_organisers(it, is_erased)),
        _ => {}
    }
}

pub fn remove_secrets(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|name, _| !SECRET_FIELDS.contains(&name.as_str()));
            fields.values_mut().for_each(remove_secrets);
        }
        Value::Array(items) => items.iter_mut().for_each(remove_secrets),
        _ => {}
    }
}

async fn write_samples(app: &App, download: &Download, account: &Account) -> Result<(), Failure> {
    let shown = |Sample { device, received_at, reading }| {
        let (kind, reading) = match reading {
            Reading::Fix(fix) => ("fix", json!(RawFix::from(fix))),
            Reading::Ping(beacon, ping) => {
                let point = ping.point.map(Point::from);
                (
                    "ping",
                    json!({ "beacon_number": beacon, "at": ping.at, "location": point, "rssi_dbm": ping.rssi_dbm, "receiver": ping.receiver }),
                )
            }
        };
        json!({ kind: reading, "device_number": device, "received_at": received_at })
    };
    let (mut after, mut is_first) = (None, true);
    loop {
        let (page, next) =
            app.history.samples(account.track, period::or_all(None, None)?, after, PAGE).await?;
        download.write_items(page.into_iter().map(shown), &mut is_first).await?;
        after = next;
        if after.is_none() {
            return Ok(());
        }
    }
}
