//! Seeded riders and buses. The same seed gives the same run, however it is stepped.
//!
//! Nothing here does IO or reads a clock.

mod bus;
mod compare;
mod riders;
mod route;
mod simulation;

pub use self::{
    bus::BusState,
    compare::{Case, Comparison, MAX_SEEDS, Policy, Score, Spread, compare},
    riders::{Peak, Ridership},
    route::{Route, Stop},
    simulation::{Happening, MAX_BUSES, MAX_QUEUE, MAX_STEP, Simulation},
};
