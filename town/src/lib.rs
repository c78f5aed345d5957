//! The demo's town.
