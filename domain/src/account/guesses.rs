//! A PIN has only a million values, so guessing is rationed.

use chrono::TimeDelta;

use super::Account;
use crate::{Refusal, Time};

pub const MAX_WRONG_PINS: usize = 5;
const GUESS_WINDOW: TimeDelta = TimeDelta::minutes(10);

impl Account {
    pub fn ensure_may_guess_pin(&self, now: Time) -> Result<(), Refusal> {
        match self.wrong_pins.first() {
            Some(&oldest) if self.wrong_pins.len() >= MAX_WRONG_PINS && now < oldest + GUESS_WINDOW => {
                Err(Refusal::TooManyGuesses { retry_after: oldest + GUESS_WINDOW - now })
            }
            _ => Ok(()),
        }
    }

    pub(super) fn remember_wrong_pin(&mut self, at: Time) {
        if self.wrong_pins.len() >= MAX_WRONG_PINS {
            self.wrong_pins.remove(0);
        }
        self.wrong_pins.push(at);
    }
}
