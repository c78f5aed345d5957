//! Requests, demand, dispatch and announcements.
