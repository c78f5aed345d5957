#![cfg(test)]

mod gpx;
mod recorded;
