//! Finding data keys, and hashing names so that the database cannot read them.

use std::collections::HashMap;

use aws_lc_rs::hmac;
use quick_cache::sync::Cache;
use sqlx::PgPool;
use uuid::Uuid;

use crate::{
    Error, Key, Log, MasterKey, NewKey,
    crypto::{random, sha256},
    in_time,
};

/// Two for each person and one for each party. Past this, updates would begin to wait for queries.
const CACHED_KEYS: usize = 2_500_000;
/// The key for hashed names is a data key too, which also shows whether the master key is right.
const NAMING_KEY: Uuid = Uuid::nil();

pub(crate) struct KeyRing {
    master: MasterKey,
    naming: hmac::Key,
    cache: Cache<Uuid, Key>,
}

impl KeyRing {
    pub async fn open(pool: &PgPool, master: MasterKey) -> Result<Self, Error> {
        let create = sqlx::query("INSERT INTO keys VALUES ($1, $2) ON CONFLICT DO NOTHING");
        in_time(create.bind(NAMING_KEY).bind(master.wrap(NAMING_KEY, &random())).execute(pool)).await?;
        let find = sqlx::query_scalar("SELECT wrapped FROM keys WHERE id = $1").bind(NAMING_KEY);
        let wrapped: Vec<u8> = in_time(find.fetch_one(pool)).await?;
        let secret = master.unwrap(NAMING_KEY, &wrapped).ok_or(Error::WrongMasterKey)?;
        Ok(Self {
            master,
            naming: hmac::Key::new(hmac::HMAC_SHA256, &secret),
            cache: Cache::new(CACHED_KEYS),
        })
    }

    pub fn hash(&self, name: &[u8]) -> Vec<u8> {
        hmac::sign(&self.naming, name).as_ref().to_vec()
    }

    pub fn remember(&self, key: Key) {
        self.cache.insert(key.id(), key);
    }

    pub fn forget(&self, id: Uuid) {
        self.cache.remove(&id);
    }
}

impl Log {
    pub fn new_key(&self, id: Uuid) -> NewKey {
        let secret = random();
        NewKey { key: Key::new(id, &secret), wrapped: self.keys.master.wrap(id, &secret) }
    }

    /// `None` if it was destroyed.
    pub async fn key(&self, id: Uuid) -> Result<Option<Key>, Error> {
        match self.keys.cache.get(&id) {
            Some(key) => Ok(Some(key)),
            None => Ok(self.find_keys([id]).await?.remove(&id)),
        }
    }

    /// Those that still exist, in at most one query.
    pub async fn find_keys(&self, ids: impl IntoIterator<Item = Uuid>) -> Result<HashMap<Uuid, Key>, Error> {
        let (mut found, mut missing) = (HashMap::new(), Vec::new());
        for id in ids {
            match self.keys.cache.get(&id) {
                Some(key) => _ = found.insert(id, key),
                None => missing.push(id),
            }
        }
        if missing.is_empty() {
            return Ok(found);
        }
        let query = sqlx::query_as("SELECT id, wrapped FROM keys WHERE id = ANY($1)").bind(missing);
        let rows: Vec<(Uuid, Vec<u8>)> = in_time(query.fetch_all(self.pool())).await?;
        for (id, wrapped) in rows {
            let secret =
                self.keys.master.unwrap(id, &wrapped).ok_or_else(|| Error::Damaged(format!("key {id}")))?;
            let key = Key::new(id, &secret);
            self.keys.remember(key.clone());
            found.insert(id, key);
        }
        Ok(found)
    }

    /// The same on every node and after a rotation, and never stored.
    pub fn derived_secret(&self, purpose: &str) -> [u8; 32] {
        // No claim or receipt starts with a NUL, so none of the hashes in the database is one of these.
        sha256(&self.keys.hash(format!("\0secret for {purpose}").as_bytes()))
    }

    pub fn derived_key(&self, purpose: &str) -> Key {
        Key::new(NAMING_KEY, &self.derived_secret(purpose))
    }

    /// Puts every data key under `new`, or under this node's own master key, in one transaction. The data keys
    /// stay the same, so the log is not rewritten. Gives how many there are.
    pub async fn rewrap_keys(&self, new: Option<&MasterKey>) -> Result<usize, Error> {
        let (old, mut transaction) = (&self.keys.master, in_time(self.pool().begin()).await?);
        in_time(sqlx::query("LOCK TABLE keys IN EXCLUSIVE MODE").execute(&mut *transaction)).await?;
        let (mut after, mut count) = (None::<Uuid>, 0);
        loop {
            let next = sqlx::query_as(
                "SELECT id, wrapped FROM keys WHERE $1::uuid IS NULL OR id > $1 ORDER BY id LIMIT 5000",
            )
            .persistent(false);
            let rows: Vec<(Uuid, Vec<u8>)> = in_time(next.bind(after).fetch_all(&mut *transaction)).await?;
            if rows.is_empty() {
                return in_time(transaction.commit()).await.map(|()| count);
            }
            let rewrap = |(id, wrapped): &(Uuid, Vec<u8>)| {
                old.unwrap(*id, wrapped)
                    .map(|secret| new.unwrap_or(old).wrap(*id, &secret))
                    .ok_or(Error::WrongMasterKey)
            };
            let (ids, wrapped): (Vec<Uuid>, Vec<_>) = (
                rows.iter().map(|(id, _)| *id).collect(),
                rows.iter().map(rewrap).collect::<Result<_, _>>()?,
            );
            (after, count) = (ids.last().copied(), count + ids.len());
            let update = sqlx::query(
                "UPDATE keys SET wrapped = new.wrapped FROM unnest($1::uuid[], $2::bytea[]) AS new (id, wrapped) WHERE keys.id = new.id",
            );
            in_time(update.bind(ids).bind(wrapped).execute(&mut *transaction)).await?;
        }
    }

    /// Drops a key that another node destroyed from this node's memory.
    pub fn forget_key(&self, id: Uuid) {
        self.keys.forget(id);
    }
}
