//! The street library through its public interface, on tiny drawn maps and on real cities.
#![allow(clippy::unwrap_used, reason = "test helpers may panic")]

mod access;
mod car_parks;
mod cities;
mod decode;
mod loading;
mod places;
mod restrictions;
mod routes;
mod sketch;
mod tiles;
