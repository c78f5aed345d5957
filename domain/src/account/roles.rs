use std::{collections::BTreeSet, fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent};
use crate::{Decision, Invalid, Refusal, Time, UserId, notice::Notice};

/// Everyone is a rider; these come on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Driver,
    Manager,
    Admin,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Driver => "driver",
            Self::Manager => "manager",
            Self::Admin => "admin",
        })
    }
}

impl FromStr for Role {
    type Err = Invalid;

    fn from_str(name: &str) -> Result<Self, Invalid> {
        [Self::Driver, Self::Manager, Self::Admin]
            .into_iter()
            .find(|role| role.to_string().eq_ignore_ascii_case(name))
            .ok_or_else(|| Invalid::new("role", "must be driver, manager or admin"))
    }
}

impl Account {
    pub fn ensure_role(&self, role: Role) -> Result<(), Refusal> {
        if self.roles.contains(&role) { Ok(()) } else { Err(Refusal::RoleNeeded(role)) }
    }

    /// `by` is the admin, or `None` from the command line. No admin can demote themselves, so one always remains.
    pub fn set_roles(&self, roles: &BTreeSet<Role>, by: Option<UserId>, now: Time) -> Decision<AccountEvent> {
        if by == Some(self.id) && !roles.contains(&Role::Admin) {
            return Err(
                Invalid::new("roles", "must keep admin for yourself; another admin can remove it").into()
            );
        }
        let granted = roles.difference(&self.roles).map(|&role| AccountEvent::RoleGranted { role, by });
        let revoked = self.roles.difference(roles).map(|&role| AccountEvent::RoleRevoked { role, by });
        let mut events: Vec<_> = granted.chain(revoked).collect();
        if !events.is_empty() {
            events.extend(self.notify(&Notice::RolesChanged { roles: roles.clone() }, now));
        }
        Ok(events)
    }

    pub(super) fn apply_to_roles(&mut self, event: &AccountEvent) {
        match event {
            AccountEvent::RoleGranted { role, .. } => _ = self.roles.insert(*role),
            AccountEvent::RoleRevoked { role, .. } => _ = self.roles.remove(role),
            _ => {}
        }
    }
}
