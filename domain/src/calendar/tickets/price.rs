//! Money in whole ten-thousandths, so that sums and comparisons are exact.

use std::collections::BTreeMap;

use crate::{Invalid, journey::Money};

pub type Units = i128;

const UNITS: f64 = 1e4;
const MAX_AMOUNT: f64 = 1e9;

pub fn checked(field: &str, price: &Money) -> Result<Money, Invalid> {
    if !(0.0..=MAX_AMOUNT).contains(&price.amount) {
        return Err(Invalid::new("amount", format!("must be between 0 and {MAX_AMOUNT}")).within(field));
    }
    let currency = price.currency.as_deref().map(|code| code.trim().to_ascii_uppercase());
    match &currency {
        None if price.amount == 0.0 => Ok(Money::FREE),
        Some(code) if code.len() == 3 && code.bytes().all(|letter| letter.is_ascii_uppercase()) => {
            Ok(money(units(price), currency))
        }
        _ => Err(Invalid::new("currency", "must be a code of three letters, such as EUR").within(field)),
    }
}

/// A timetable's fare that makes no sense is as good as unknown.
pub fn known(fare: Option<&Money>) -> Option<Money> {
    checked("fare", fare?).ok()
}

pub fn units(price: &Money) -> Units {
    (price.amount * UNITS).round() as Units
}

pub fn money(units: Units, currency: Option<String>) -> Money {
    Money { amount: units as f64 / UNITS, currency }
}

/// One sum for each currency in which something is paid.
pub fn sums<'a>(prices: impl IntoIterator<Item = &'a Money>) -> Vec<Money> {
    let mut sums = BTreeMap::<_, Units>::new();
    for price in prices.into_iter().filter(|price| price.amount > 0.0) {
        *sums.entry(&price.currency).or_default() += units(price);
    }
    sums.into_iter().map(|(currency, sum)| money(sum, currency.clone())).collect()
}
