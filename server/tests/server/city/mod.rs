//! Live city data, from stand-ins for its providers through to what people are shown.

mod car_parks;
mod concerns;
mod feeds;
mod live_times;
mod providers;
