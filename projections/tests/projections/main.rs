//! The read models against real input.

mod real_tracks;
