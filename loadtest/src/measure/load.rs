use anyhow::{Result, ensure};
use clap::Args;
use serde::Serialize;

pub const DEFAULT_SOCKETS: usize = 10_000;
/// The ledger keeps one bit for each member.
const MAX_PARTY_SIZE: usize = u64::BITS as usize;
/// Updates are told apart by the microsecond at which they are due.
const MAX_RATE: usize = 1_000_000;
const MAX_SECONDS: usize = 3_600;
/// The ledger keeps an entry for each.
const MAX_UPDATES: usize = 50_000_000;

#[derive(Args, Clone, Copy, Serialize)]
pub struct Load {
    /// People connected at once
    #[arg(long, default_value_t = DEFAULT_SOCKETS)]
    pub sockets: usize,
    /// People in each party. With 1, updates are only acknowledged
    #[arg(long, default_value_t = 5)]
    pub party_size: usize,
    /// Updates a second, from everyone together
    #[arg(long, default_value_t = 4_000)]
    pub rate: usize,
    /// Time measured. The default spans the snapshot that the server saves once a minute
    #[arg(long, default_value_t = 70)]
    pub seconds: usize,
    /// Time before that, in which updates are accounted for but not timed
    #[arg(long, default_value_t = 5)]
    pub warm_up_seconds: usize,
    /// What has not come this long after the last update was due is lost
    #[arg(long, default_value_t = 15)]
    pub patience_seconds: u16,
    /// Deliveries of updates due from this second of the run on are timed apart
    #[arg(long)]
    pub split_at_second: Option<u16>,
}

impl Load {
    pub fn check(&self) -> Result<()> {
        ensure!(
            (1..=MAX_PARTY_SIZE).contains(&self.party_size),
            "--party-size must be 1 to {MAX_PARTY_SIZE}"
        );
        ensure!(
            self.sockets > 0 && self.sockets.is_multiple_of(self.party_size),
            "--sockets must make one or more whole parties of {}",
            self.party_size
        );
        ensure!((1..=MAX_RATE).contains(&self.rate), "--rate must be 1 to {MAX_RATE}");
        ensure!((1..=MAX_SECONDS).contains(&self.seconds), "--seconds must be 1 to {MAX_SECONDS}");
        ensure!(self.warm_up_seconds <= MAX_SECONDS, "--warm-up-seconds must be at most {MAX_SECONDS}");
        ensure!(
            self.updates() <= MAX_UPDATES,
            "a run may send {MAX_UPDATES} updates: lower --rate or --seconds"
        );
        Ok(())
    }

    #[cfg(test)]
    pub const fn of(
        sockets: usize,
        party_size: usize,
        rate: usize,
        [warm_up_seconds, seconds]: [usize; 2],
    ) -> Self {
        Self {
            sockets,
            party_size,
            rate,
            seconds,
            warm_up_seconds,
            patience_seconds: 1,
            split_at_second: None,
        }
    }

    /// How many people get each update.
    pub fn audience(&self) -> usize {
        if self.party_size == 1 { 0 } else { self.party_size }
    }

    pub fn updates(&self) -> usize {
        self.warm_up_updates() + self.timed_updates()
    }

    pub fn warm_up_updates(&self) -> usize {
        self.rate * self.warm_up_seconds
    }

    pub fn timed_updates(&self) -> usize {
        self.rate * self.seconds
    }
}
