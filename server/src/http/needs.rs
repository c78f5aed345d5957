//! Who may call a route. A handler names one of these in its `Call`.

use waymeet_domain::account::{Right, Role};
use waymeet_projections::world::World;

use crate::{auth::Caller, failure::Failure};

pub trait Need {
    fn check(caller: &Caller, world: &World) -> Result<(), Failure>;
}

/// A person's own sign-in, and no device.
pub struct Owner;

impl Need for Owner {
    fn check(caller: &Caller, _: &World) -> Result<(), Failure> {
        caller.session().map(drop)
    }
}

macro_rules! with_role {
    ($($name:ident),*) => {$(
        /// The own sign-in of someone with this role.
        pub struct $name;

        impl Need for $name {
            fn check(caller: &Caller, world: &World) -> Result<(), Failure> {
                Owner::check(caller, world)?;
                Ok(caller.person(world)?.account.ensure_role(Role::$name)?)
            }
        }
    )*};
}

with_role!(Admin, Manager, Driver);

/// A manager, or a device of theirs that may report.
pub struct Sensor;

impl Need for Sensor {
    fn check(caller: &Caller, world: &World) -> Result<(), Failure> {
        Ok(caller.person_with(Right::Create, world)?.account.ensure_role(Role::Manager)?)
    }
}

macro_rules! or_device_with {
    ($($name:ident: $right:ident),*) => {$(
        /// A person's own sign-in, or a device of theirs with this right.
        pub struct $name;

        impl Need for $name {
            fn check(caller: &Caller, world: &World) -> Result<(), Failure> {
                caller.person_with(Right::$right, world).map(drop)
            }
        }
    )*};
}

or_device_with!(Creates: Create, Reads: Read, Writes: Write, Deletes: Delete);
