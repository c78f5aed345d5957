//! Tickets and passes: those on sale, those that a person holds, and the cheapest ones to buy.

mod card;
mod catalogue;
mod cheapest;
pub(super) mod local;
mod need;
mod operator;
pub(super) mod price;
mod recommend;
mod stay;
mod terms;
#[cfg(test)]
pub(super) mod tests;
mod ticket;
mod wallet;

pub use self::{
    catalogue::{Catalogue, CatalogueEvent, MAX_OPERATORS, MAX_TICKET_TYPES},
    operator::{Checkout, Operator, OperatorId, OperatorKind, TicketType},
    recommend::{HeldUse, MAX_RIDES, Purchase, Recommendation, Total, recommend},
    stay::{MAX_RIDES_A_DAY, MAX_STAY_DAYS, Stay, recommend_for_stay},
    terms::{Coverage, Ride, Terms, Validity},
    ticket::{Holding, Ticket},
    wallet::{MAX_TICKETS, Wallet, WalletEvent},
};
