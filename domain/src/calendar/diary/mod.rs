//! Appointments, their recurrence and their guests.
