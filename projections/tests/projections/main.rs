//! The read models against real input, and the stored format against golden samples.
#![allow(clippy::unwrap_used)]

mod real_tracks;
mod stored_format;
