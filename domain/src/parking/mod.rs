//! Car parks: where they are, what they cost and whether there is room.

mod car_park;
mod cost;
mod directory;
mod parker;
mod search;
mod sites;
#[cfg(test)]
mod tests;

pub use self::{
    car_park::{Availability, CarPark, DayType, MINUTES_IN_DAY, PerVehicle, RateBand, VehicleType},
    cost::{Holidays, MAX_STAY_DAYS, Stay, cost},
    directory::{Count, Directory, Listing},
    parker::{MAX_FAVOURITES, Parker, ParkerEvent, Room},
    search::{Filter, MAX_RADIUS_M, Nearby},
    sites::{Import, MAX_LOTS, MAX_SITES, SENSOR_SILENT_AFTER, SensorUpdate, Site},
};
