//! Tickets, passes and trips away.
