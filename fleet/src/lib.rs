//! Matching vehicles to trips, and predicting their arrivals.
