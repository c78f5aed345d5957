use crate::Refusal;

/// The events that a command leads to. None means that it was already so.
pub type Decision<Event> = Result<Vec<Event>, Refusal>;

/// A name that only one aggregate may hold at a time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Username(String),
    Email(String),
    Phone(String),
    Identity(String),
    Beacon(String),
    Pin(String),
}

impl Claim {
    /// Stored (hashed) by the log, so the spelling is fixed.
    pub fn name(&self) -> String {
        match self {
            Self::Username(name) => format!("username:{name}"),
            Self::Email(address) => format!("email:{address}"),
            Self::Phone(number) => format!("phone:{number}"),
            Self::Identity(identity) => format!("identity:{identity}"),
            Self::Beacon(identity) => format!("beacon:{identity}"),
            Self::Pin(code) => format!("pin:{code}"),
        }
    }
}

/// State that is the fold of one stream of events.
pub trait Aggregate: Clone {
    type Event;

    /// Applies `event`, recorded at `at`. The state is `None` before the first event and after the last.
    fn evolve(state: &mut Option<Self>, event: &Self::Event, at: crate::Time);

    fn claims(&self) -> Vec<Claim>;
}

/// State that starts empty and is the fold of a stream of its own, such as one person's calendar.
pub trait Ledger: Clone + Default {
    type Event;

    /// Applies `event`, recorded at `at`.
    fn apply(&mut self, event: &Self::Event, at: crate::Time);

    /// As it will be once `events` are recorded.
    fn after(&self, events: &[Self::Event], now: crate::Time) -> Self {
        let mut after = self.clone();
        events.iter().for_each(|event| after.apply(event, now));
        after
    }
}
