//! Adapters for live city data. Each turns one provider's answers into the domain's types.

mod allowance;
mod car_park_csv;
mod feed;
mod gbfs;
mod geocoder;
mod google;
mod gtfs_rt;
mod json;
mod lta;
mod nea;
mod onemap;
mod open_meteo;
mod photon;
mod poll;
mod settings;
mod street_route;
mod ura;
pub(crate) mod web;

pub use self::{
    feed::Feed,
    geocoder::{FoundPlace, Geocoder},
    google::Traffic,
    lta::{BusArrivals, TimetableLink},
    onemap::Router,
    open_meteo::Forecaster,
    poll::Poll,
    settings::{FeedKind, FeedSettings},
};
