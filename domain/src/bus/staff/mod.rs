//! Drivers, their shifts and their messages.
