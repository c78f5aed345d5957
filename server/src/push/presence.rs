//! Who is connected, here or on another node.

use std::{collections::HashSet, sync::Arc, time::Duration};

use waymeet_domain::UserId;
use waymeet_projections::{PresenceExchange, world::World};

use super::{
    Hub,
    fan_out::{FanOut, Update, members},
    hub::{Client, Connections},
};
use crate::{
    app::App,
    wire::socket::{Channel, Presence},
};

const EXCHANGE_INTERVAL: Duration = Duration::from_secs(1);

impl Hub {
    /// Adds or removes one person's clients, and tells their parties if they have come or gone.
    pub(super) fn change_clients(
        &self,
        connections: &mut Connections,
        world: &World,
        user: UserId,
        change: impl FnOnce(&mut Vec<Client>),
    ) {
        let was_here = connections.is_here(user);
        change(connections.clients.entry(user).or_default());
        if connections.of(user).is_empty() {
            connections.clients.remove(&user);
        }
        if connections.is_here(user) != was_here {
            connections.revision += 1;
            if !connections.on_other_nodes.contains(&user) {
                FanOut { hub: self, connections, world }.presence(user);
            }
        }
    }

    fn hear_from_other_nodes(&self, world: &World, people: HashSet<UserId>) {
        let connections = &mut *self.connections.lock();
        let before = std::mem::replace(&mut connections.on_other_nodes, people);
        let out = FanOut { hub: self, connections, world };
        let changed = before.symmetric_difference(&out.connections.on_other_nodes);
        changed.filter(|user| !out.connections.is_here(**user)).for_each(|user| out.presence(*user));
    }
}

impl FanOut<'_> {
    fn presence(&self, user: UserId) {
        for party in self.world.parties.of(user).filter(|party| party.ended.is_none()) {
            let update =
                Update { channel: Channel::Party(party.id), kind: "presence", latest_of: Some(user.0) };
            self.publish(update, members(party), || {
                Some(Presence { user_id: user.0, connected: self.connections.is_connected(user) })
            });
        }
    }
}

/// While Postgres is down, what was last heard from other nodes stands.
pub async fn share_presence(app: Arc<App>) {
    let mut exchange = PresenceExchange::new(app.log.clone());
    let people_here = || {
        let connections = app.hub.connections.lock();
        connections.clients.keys().copied().filter(|user| connections.is_here(*user)).collect()
    };
    loop {
        let revision = app.hub.connections.lock().revision;
        if exchange.publish(revision, people_here).await.is_ok()
            && let Ok(Some(people)) = exchange.fetch().await
        {
            app.hub.hear_from_other_nodes(&app.live.world(), people);
        }
        tokio::time::sleep(EXCHANGE_INTERVAL).await;
    }
}
