//! Turning demand into buses and headways.
