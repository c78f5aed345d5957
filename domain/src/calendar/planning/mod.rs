//! The travel and breaks between appointments.
