//! The email address and phone number at which a person can be reached.

use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, credentials};
use crate::{
    Claim, Decision, Invalid, Time,
    notice::{Notice, Recipient},
    text,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Via {
    Mail,
    Sms,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contact {
    pub address: String,
    pub verified: bool,
}

impl Contact {
    pub(super) fn unverified(address: String) -> Self {
        Self { address, verified: false }
    }
}

impl Via {
    pub const BOTH: [Self; 2] = [Self::Mail, Self::Sms];

    /// Blank means none.
    pub(super) fn checked(self, address: Option<&str>) -> Result<Option<String>, Invalid> {
        let check = match self {
            Self::Mail => credentials::email,
            Self::Sms => credentials::phone,
        };
        address.filter(|address| !address.trim().is_empty()).map(check).transpose()
    }

    pub fn claim(self, address: &str) -> Claim {
        match self {
            Self::Mail => Claim::Email(text::fold(address)),
            Self::Sms => Claim::Phone(address.to_owned()),
        }
    }

    pub fn to(self, address: &str) -> Recipient {
        match self {
            Self::Mail => Recipient::Mail(address.to_owned()),
            Self::Sms => Recipient::Sms(address.to_owned()),
        }
    }
}

impl Account {
    pub fn contact(&self, via: Via) -> Option<&Contact> {
        match via {
            Via::Mail => self.email.as_ref(),
            Via::Sms => self.phone.as_ref(),
        }
    }

    pub fn has_verified(&self, via: Via) -> bool {
        self.contact(via).is_some_and(|contact| contact.verified)
    }

    pub fn is_verified(&self) -> bool {
        Via::BOTH.into_iter().any(|via| self.has_verified(via))
    }

    /// Where to send a code for someone who gave `login`: to the address that they typed, if they typed one.
    pub fn via_for_login(&self, login: &str) -> Via {
        let typed_phone = credentials::phone(login)
            .ok()
            .is_some_and(|typed| self.phone.as_ref().is_some_and(|phone| phone.address == typed));
        let only_phone_will_do =
            self.email.is_none() || (self.has_verified(Via::Sms) && !self.has_verified(Via::Mail));
        if typed_phone || only_phone_will_do { Via::Sms } else { Via::Mail }
    }

    /// `None` leaves an address as it is. The old addresses are told, in case this is a takeover.
    pub fn change_contacts(
        &self,
        email: Option<Option<&str>>,
        phone: Option<Option<&str>>,
        now: Time,
    ) -> Decision<AccountEvent> {
        let (mut changes, mut remaining) = (Vec::new(), 0);
        for (via, wanted) in [(Via::Mail, email), (Via::Sms, phone)] {
            let current = self.contact(via).map(|contact| contact.address.clone());
            let address = wanted.map_or(Ok(current.clone()), |wanted| via.checked(wanted))?;
            remaining += usize::from(address.is_some());
            changes.extend((address != current).then_some(AccountEvent::ContactSet { via, address }));
        }
        if remaining == 0 {
            return Err(Invalid::new("email", "is required, or else phone").into());
        }
        Ok(if changes.is_empty() {
            changes
        } else {
            [self.notify(&Notice::ContactChanged, now), changes].concat()
        })
    }

    pub(super) fn apply_to_contacts(&mut self, event: &AccountEvent) {
        let (AccountEvent::ContactSet { via, .. } | AccountEvent::ContactVerified { via }) = event else {
            return;
        };
        let contact = match via {
            Via::Mail => &mut self.email,
            Via::Sms => &mut self.phone,
        };
        match event {
            AccountEvent::ContactSet { address, .. } => *contact = address.clone().map(Contact::unverified),
            _ => contact.iter_mut().for_each(|contact| contact.verified = true),
        }
    }
}
