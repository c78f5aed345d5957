//! Rate limits. Each node counts for itself, except for wrong PINs.

use std::{
    hash::Hash,
    net::{IpAddr, Ipv6Addr},
    num::NonZeroU32,
    sync::{Arc, Weak},
    time::Duration,
};

use governor::{DefaultDirectRateLimiter, Quota, RateLimiter, clock::Clock};
use parking_lot::Mutex;
use quick_cache::sync::Cache;
use tokio::sync::{Semaphore, SemaphorePermit};
use waymeet_domain::{Refusal, Time, UserId, account::Lockout, text, tracking::DeviceNumber};
use waymeet_eventlog::{Log, crypto::sha256};

use crate::{auth::Caller, failure::Failure};

/// Past this many callers, the longest idle are forgotten.
const TRACKED_CALLERS: usize = 100_000;

const fn count(n: u32) -> NonZeroU32 {
    NonZeroU32::new(n).expect("a limit is not zero")
}

const SIGN_INS: Quota = Quota::per_minute(count(30));
const REQUESTS: Quota = Quota::per_second(count(50)).allow_burst(count(1_000));
/// A map asks for a screenful of tiles at once.
const PUBLIC_READS: Quota = Quota::per_second(count(30)).allow_burst(count(600));
/// The burst lets the largest import through whole.
const SAMPLES: Quota = Quota::per_second(count(500)).allow_burst(count(500_000));
const WRONG_PINS: u16 = 20;
const WRONG_PIN_WINDOW: Duration = Duration::from_secs(600);
const COMMANDS: usize = 1_000;
const IMPORTS: usize = 16;
const IMPORTS_EACH: usize = 2;

pub struct Limits {
    sign_ins: Limit<IpAddr>,
    public_reads: Limit<IpAddr>,
    /// For each device apart, so that a phone's backlog cannot keep its owner from pausing or revoking it.
    requests: Limit<(UserId, DeviceNumber)>,
    samples: Limit<UserId>,
    /// Where they are counted. `None` when limits are off.
    wrong_pins: Option<Log>,
    commands: Semaphore,
    imports: Mutex<Vec<Weak<UserId>>>,
    /// By the hash of the login as typed.
    wrong_passwords: Cache<[u8; 32], Lockout>,
}

impl Limits {
    pub fn new(enabled: bool, log: Log) -> Self {
        Self {
            sign_ins: Limit::new(SIGN_INS, enabled),
            public_reads: Limit::new(PUBLIC_READS, enabled),
            requests: Limit::new(REQUESTS, enabled),
            samples: Limit::new(SAMPLES, enabled),
            wrong_pins: enabled.then_some(log),
            commands: Semaphore::new(COMMANDS),
            imports: Mutex::default(),
            wrong_passwords: Cache::new(TRACKED_CALLERS),
        }
    }

    pub fn sign_in(&self, from: IpAddr) -> Result<(), Failure> {
        self.sign_ins.take(network_of(from), 1)
    }

    /// Work for someone who need not sign in: drawing a tile, or opening a link.
    pub fn public_read(&self, from: IpAddr) -> Result<(), Failure> {
        self.public_reads.take(network_of(from), 1)
    }

    /// Says that sign-in is locked from the sixth failure on. The lock itself is in the account; this only
    /// picks the message, and does so alike for logins that have no account.
    pub fn count_wrong_password(&self, login: &str, now: Time) -> Result<(), Failure> {
        let before = self.wrong_passwords.get(&login_key(login)).unwrap_or_default();
        self.wrong_passwords.insert(login_key(login), before.after_failure(now));
        before
            .locked_until(now)
            .map_or(Ok(()), |until| Err(Failure::SignInLocked((until - now).to_std().unwrap_or_default())))
    }

    pub fn forget_wrong_passwords(&self, login: &str) {
        self.wrong_passwords.remove(&login_key(login));
    }

    /// An HTTP request, a socket message or an MQTT publish.
    pub fn request(&self, caller: Caller) -> Result<(), Failure> {
        self.requests.take((caller.user, caller.device_number()), 1)
    }

    /// Accounts cost nothing, so PIN guesses are rationed by address too.
    pub async fn pin_guess<T>(
        &self,
        from: IpAddr,
        guess: impl Future<Output = Result<T, Failure>>,
    ) -> Result<T, Failure> {
        let Some(log) = &self.wrong_pins else { return guess.await };
        let guesser = format!("PINs from {}", network_of(from));
        if let Some(wait) = log.wait_to_guess(&guesser, WRONG_PINS).await? {
            return Err(Failure::RateLimited(wait));
        }
        let outcome = guess.await;
        if matches!(outcome, Err(Failure::Refused(Refusal::UnknownPin))) {
            log.count_wrong_guess(&guesser, WRONG_PIN_WINDOW).await?;
        }
        outcome
    }

    /// A place among the commands under way. Past that many, waiting would only make them all slower.
    pub fn command(&self) -> Result<SemaphorePermit<'_>, Failure> {
        self.commands.try_acquire().map_err(|_| Failure::Overloaded)
    }

    /// An import holds its whole file in memory. The turn lasts as long as what this gives.
    pub fn import(&self, user: UserId) -> Result<Arc<UserId>, Failure> {
        let mut running = self.imports.lock();
        running.retain(|turn| turn.strong_count() > 0);
        if running.iter().filter_map(Weak::upgrade).filter(|owner| **owner == user).count() >= IMPORTS_EACH {
            return Err(Failure::RateLimited(Duration::from_secs(1)));
        }
        if running.len() >= IMPORTS {
            return Err(Failure::Overloaded);
        }
        let turn = Arc::new(user);
        running.push(Arc::downgrade(&turn));
        Ok(turn)
    }

    pub fn samples(&self, user: UserId, samples: usize) -> Result<(), Failure> {
        self.samples.take(user, samples)
    }
}

fn login_key(login: &str) -> [u8; 32] {
    sha256(text::fold(login).as_bytes())
}

/// One IPv6 subscriber has a whole /64 to choose addresses from.
fn network_of(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

struct Limit<K> {
    quota: Quota,
    /// `None` when limits are off.
    callers: Option<Cache<K, Arc<DefaultDirectRateLimiter>>>,
}

impl<K: Hash + Eq + Clone> Limit<K> {
    fn new(quota: Quota, enabled: bool) -> Self {
        Self { quota, callers: enabled.then(|| Cache::new(TRACKED_CALLERS)) }
    }

    fn take(&self, caller: K, amount: usize) -> Result<(), Failure> {
        let amount = NonZeroU32::new(u32::try_from(amount).unwrap_or(u32::MAX));
        let (Some(callers), Some(amount)) = (&self.callers, amount) else { return Ok(()) };
        let create = || Ok::<_, Failure>(Arc::new(RateLimiter::direct(self.quota)));
        let limiter = callers.get_or_insert_with(&caller, create)?;
        let verdict = limiter.check_n(amount.min(self.quota.burst_size())).map_err(Failure::internal)?;
        verdict.map_err(|not_until| Failure::RateLimited(not_until.wait_time_from(limiter.clock().now())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_of_one_ipv6_subscriber_count_together() {
        let network = |text: &str| network_of(text.parse().unwrap());
        assert_eq!(network("2001:db8::1"), network("2001:db8::ffff:2"));
        assert_ne!(network("2001:db8::1"), network("2001:db8:0:1::1"));
        assert_ne!(network("::ffff:192.0.2.1"), network("::ffff:192.0.2.2"));
    }
}
