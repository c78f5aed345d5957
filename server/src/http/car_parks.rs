use actix_web::{delete, get, post, put, web};
use chrono::TimeDelta;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Invalid, Refusal,
    city::Source,
    parking::{self, Filter, Import, Listing, Parker, SensorUpdate, Stay, VehicleType},
};
use waymeet_feeds::car_parks;

use super::{
    area::Area,
    extract::{Call, query},
    needs::{Deletes, Manager, Reads, Sensor, Writes},
    paging::Paging,
    reply::Answer,
};
use crate::{
    app::App,
    commands::Done,
    failure::Failure,
    feeds::{OWN_SITES, source_id},
    wire::{
        Instant, List,
        parking::{
            Asking, CarPark, CarParkDetail, FeedFreshness, MyParking, ParkedVehicle, ParkingPreferences,
            SensorReport, SitesImported,
        },
    },
};

const USUAL_STAY: TimeDelta = TimeDelta::hours(1);
/// What the ids of the operator's own sites start with.
const SITE: &str = "site";

pub fn routes(routes: &mut ServiceConfig) {
    routes
        .service(list_car_parks)
        .service(list_sites)
        .service(import_sites)
        .service(get_car_park)
        .service(remove_site)
        .service(sense);
    routes.service(get_parking).service(save_preferences).service(add_favourite).service(remove_favourite);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Visit {
    /// By default, `car`.
    #[param(inline)]
    vehicle: Option<ParkedVehicle>,
    /// By default, now.
    #[param(inline)]
    from: Option<Instant>,
    /// By default, an hour after `from`. Up to 31 days.
    #[param(inline)]
    to: Option<Instant>,
}

impl Visit {
    fn checked(self, app: &App) -> Result<(VehicleType, Stay<'_>), Invalid> {
        let from = self.from.map_or(app.clock.now(), |at| at.0);
        let stay = Stay::new(from, self.to.map_or(from + USUAL_STAY, |at| at.0), &app.config.holidays)?;
        Ok((self.vehicle.map(Into::into).unwrap_or_default(), stay))
    }
}

/// Each leaves out the car parks for which its answer is unknown.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Wishes {
    /// For the whole stay.
    max_price: Option<f64>,
    min_available: Option<u32>,
    ev_charging: Option<bool>,
}

fn asking<'p>(app: &App, vehicle: VehicleType, parker: &'p Parker) -> Asking<'p> {
    Asking { vehicle, parker, feeds: FeedFreshness::new(app), now: app.clock.now() }
}

fn priced(listing: &Listing, stay: Stay<'_>, asking: &Asking<'_>) -> CarPark {
    CarPark::new(listing, None, stay.cost(&listing.car_park, asking.vehicle).as_ref(), asking)
}

/// Car parks near a point
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["read"])), params(Area, Visit, Wishes, Paging), responses((status = 200, description = "Nearest first", body = List<CarPark>)))]
#[get("/api/v1/car-parks")]
async fn list_car_parks(call: Call<Reads>) -> Result<web::Json<List<CarPark>>, Failure> {
    let (app, (centre, radius_m)) = (&call.app, Area::of(&call.request)?);
    let (vehicle, stay) = query::<Visit>(&call.request)?.checked(app)?;
    let Wishes { max_price, min_available, ev_charging } = query(&call.request)?;
    let filter = Filter {
        radius_m: None,
        max_price,
        min_free_lots: min_available,
        ev_charging: ev_charging.unwrap_or_default(),
    };
    filter.check()?;
    let city = app.city.latest().await;
    let parker = app.live.world().shelves.parkers.entry(call.caller.user).clone();
    let asking = asking(app, vehicle, &parker.state);
    let page = query::<Paging>(&call.request)?
        .take(city.car_parks.nearby(centre, radius_m, vehicle, &filter, stay))?;
    Ok(web::Json(page.map(|parking::Nearby { listing, distance_m, cost }| {
        CarPark::new(listing, Some(distance_m), cost.as_ref(), &asking)
    })))
}

/// One car park, with its rates
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["read"])), params(Visit), responses((status = 200, description = "The car park", body = CarParkDetail)))]
#[get("/api/v1/car-parks/{id}")]
async fn get_car_park(call: Call<Reads>, id: web::Path<String>) -> Result<web::Json<CarParkDetail>, Failure> {
    let ((vehicle, stay), city) =
        (query::<Visit>(&call.request)?.checked(&call.app)?, call.app.city.latest().await);
    let listing = city.car_parks.get(&id).ok_or(Refusal::NotFound("car park"))?;
    let world = call.app.live.world();
    let shown = priced(listing, stay, &asking(&call.app, vehicle, world.ledger(call.caller.user)));
    Ok(web::Json(CarParkDetail::new(shown, listing)))
}

async fn my_parking<N>(call: &Call<N>) -> Result<MyParking, Failure> {
    let (app, city) = (&call.app, call.app.city.latest().await);
    let (_, stay) = Visit { vehicle: None, from: None, to: None }.checked(app)?;
    let world = app.live.world();
    let parker = world.ledger::<Parker>(call.caller.user);
    let asking = asking(app, parker.vehicle, parker);
    let favourites = parker.favourites.keys().filter_map(|id| city.car_parks.get(id));
    Ok(MyParking {
        preferences: parker.into(),
        favourites: favourites.map(|listing| priced(listing, stay, &asking)).collect(),
    })
}

/// My parking preferences and favourites
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "Both", body = MyParking)))]
#[get("/api/v1/me/parking")]
async fn get_parking(call: Call<Reads>) -> Result<web::Json<MyParking>, Failure> {
    my_parking(&call).await.map(web::Json)
}

/// Save my parking preferences
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["write"])), request_body = ParkingPreferences, responses((status = 200, description = "Saved", body = MyParking)))]
#[put("/api/v1/me/parking")]
async fn save_preferences(mut call: Call<Writes>) -> Answer<MyParking> {
    let (command, wanted) = call.with_json::<ParkingPreferences>().await?;
    let done = command
        .change::<Parker>(|parker, _| parker.save_preferences(wanted.vehicle.into(), wanted.filter()))
        .await?;
    Done { position: done.position, outcome: my_parking(&call).await? }.ok()
}

/// Make a car park a favourite
///
/// A notice comes when it fills or frees up.
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "It is one")))]
#[put("/api/v1/me/parking/favourites/{id}")]
async fn add_favourite(mut call: Call<Writes>, id: web::Path<String>) -> Answer<()> {
    let city = call.app.city.latest().await;
    call.command()
        .await?
        .change::<Parker>(|parker, _| parker.add_favourite(&id, &city.car_parks))
        .await?
        .no_content()
}

/// Remove a favourite car park
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["delete"])), responses((status = 204, description = "It is not one")))]
#[delete("/api/v1/me/parking/favourites/{id}")]
async fn remove_favourite(mut call: Call<Deletes>, id: web::Path<String>) -> Answer<()> {
    call.command().await?.change::<Parker>(|parker, _| parker.remove_favourite(&id)).await?.no_content()
}

/// Our own car parks (manager)
#[utoipa::path(tag = "parking", params(Visit, Paging), responses((status = 200, description = "By name", body = List<CarPark>)))]
#[get("/api/v1/car-park-sites")]
async fn list_sites(call: Call<Manager>) -> Result<web::Json<List<CarPark>>, Failure> {
    let (app, city) = (&call.app, call.app.city.latest().await);
    let (vehicle, stay) = query::<Visit>(&call.request)?.checked(app)?;
    let own = city.sources().filter(|source| source.name() == OWN_SITES).flat_map(Source::car_parks);
    let mut sites: Vec<_> = own.filter_map(|site| city.car_parks.get(&site.id)).collect();
    sites.sort_by_cached_key(|site| site.car_park.name.as_deref().map(str::to_lowercase));
    let page = query::<Paging>(&call.request)?.take(sites.into_iter())?;
    let parker = app.live.world().shelves.parkers.entry(call.caller.user).clone();
    let asking = asking(app, vehicle, &parker.state);
    Ok(web::Json(page.map(|site| priced(site, stay, &asking))))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct SheetOptions {
    /// Remove the sites that the file lacks. Then any bad row refuses the whole file.
    replace: Option<bool>,
    /// Like `time_zone`, for rows that give none.
    currency: Option<String>,
    time_zone: Option<String>,
}

/// Add or update our own car parks from a CSV file (manager)
///
/// Each gets the id `site:ID`.
#[utoipa::path(tag = "parking", params(SheetOptions), request_body(content = String, content_type = "text/csv"), responses((status = 200, description = "What was taken", body = SitesImported)))]
#[post("/api/v1/car-parks/import")]
async fn import_sites(mut call: Call<Manager>) -> Answer<SitesImported> {
    let SheetOptions { replace, currency, time_zone } = query(&call.request)?;
    let defaults = car_parks::Defaults::new(SITE, currency.as_deref(), time_zone.as_deref())?;
    let (command, file) = call.with_body(car_parks::MAX_BYTES).await?;
    let sheet = web::block(move || car_parks::read(&file, &defaults)).await.map_err(Failure::internal)??;
    let import = if replace == Some(true) { Import::Replace } else { Import::Upsert };
    if let Some(problem) =
        sheet.problems.first().filter(|_| import == Import::Replace || sheet.sites.is_empty())
    {
        return Err(problem.clone().into());
    }
    let done = command
        .manage::<Source>(source_id(OWN_SITES), |source, _| {
            source.import_sites(OWN_SITES, sheet.sites.clone(), import)
        })
        .await?;
    let problems = sheet.problems.iter().map(ToString::to_string).collect();
    done.map(|()| SitesImported { sites: sheet.sites.len(), problems, notes: sheet.notes.clone() }).ok()
}

/// Remove one of our own car parks (manager)
#[utoipa::path(tag = "parking", responses((status = 204, description = "Removed")))]
#[delete("/api/v1/car-parks/{id}")]
async fn remove_site(mut call: Call<Manager>, id: web::Path<String>) -> Answer<()> {
    call.command()
        .await?
        .manage::<Source>(source_id(OWN_SITES), |source, _| source.remove_site(&id))
        .await?
        .no_content()
}

/// Report the free lots of one of our own car parks (a manager, or a device of theirs)
#[utoipa::path(tag = "parking", security(("token" = []), ("device" = ["create"])), request_body = SensorReport, responses((status = 204, description = "Counted")))]
#[post("/api/v1/car-parks/{id}/availability")]
async fn sense(mut call: Call<Sensor>, id: web::Path<String>) -> Answer<()> {
    let (command, SensorReport { vehicle, available, change }) = call.with_json().await?;
    let update = match (available, change) {
        (Some(lots), None) => SensorUpdate::Free(lots),
        (None, Some(lots)) => SensorUpdate::Change(lots),
        _ => return Err(Invalid::new("available", "or change is required, and not both").into()),
    };
    let vehicle = vehicle.map(Into::into).unwrap_or_default();
    command
        .manage::<Source>(source_id(OWN_SITES), |source, now| source.sense(&id, vehicle, update, now))
        .await?
        .no_content()
}
