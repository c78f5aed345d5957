//! Seeded riders and buses.
