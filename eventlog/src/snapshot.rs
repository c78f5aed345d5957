//! Saving an in-memory view, entity by entity, so that a node need not replay the whole log.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{Checkpoint, Error, Key, Log, Position, in_time};

/// Stands for a key in the parts that hold nothing personal. It is never destroyed.
pub const PUBLIC_KEY: Uuid = Uuid::nil();

/// If the first part's key is gone, so is the entity.
#[derive(Clone, Debug, PartialEq)]
pub struct Entity {
    pub id: Uuid,
    pub parts: Vec<Part>,
}

/// A share of an entity that one key protects. It disappears when that key is destroyed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub key: Uuid,
    pub bytes: Vec<u8>,
}

impl Entity {
    fn lives(&self, keys: &HashMap<Uuid, Key>) -> bool {
        self.parts.first().is_some_and(|first| keys.contains_key(&first.key))
    }
}

fn damaged(entity: Uuid) -> Error {
    Error::Damaged(format!("the snapshot of {entity} (`waymeet rebuild` makes a new one)"))
}

impl Log {
    async fn keys_of(&self, entities: &[Entity]) -> Result<HashMap<Uuid, Key>, Error> {
        let ids = entities.iter().flat_map(|entity| &entity.parts).map(|part| part.key);
        let mut keys = self.find_keys(ids.filter(|id| *id != PUBLIC_KEY).collect::<Vec<_>>()).await?;
        keys.insert(PUBLIC_KEY, self.derived_key("public snapshot"));
        Ok(keys)
    }

    /// Passes each of the view's entities to `restore`, and gives the position that they stand at.
    pub async fn load_snapshot(
        &self,
        view: &str,
        mut restore: impl FnMut(Entity) -> Option<()>,
    ) -> Result<Position, Error> {
        let mut transaction =
            in_time(self.pool().begin_with("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")).await?;
        let checkpoint = sqlx::query_scalar("SELECT position FROM checkpoints WHERE view = $1").bind(view);
        let Some(position) = in_time(checkpoint.fetch_optional(&mut *transaction)).await? else {
            return Ok(0);
        };
        let mut after = Uuid::nil();
        loop {
            let next = sqlx::query_as(
                "SELECT entity, parts FROM snapshots WHERE view = $1 AND entity > $2 ORDER BY entity LIMIT 2000",
            );
            let rows: Vec<(Uuid, Vec<u8>)> =
                in_time(next.bind(view).bind(after).fetch_all(&mut *transaction)).await?;
            let Some((last, _)) = rows.last() else { return Ok(position) };
            after = *last;
            let unpack = |(id, bytes): (Uuid, Vec<u8>)| {
                postcard::from_bytes(&bytes).map(|parts| Entity { id, parts }).map_err(|_| damaged(id))
            };
            let sealed = rows.into_iter().map(unpack).collect::<Result<Vec<_>, _>>()?;
            let keys = self.keys_of(&sealed).await?;
            for Entity { id, parts } in sealed.into_iter().filter(|entity| entity.lives(&keys)) {
                let open = |part: Part| {
                    let opened = keys.get(&part.key)?.open(id.as_bytes(), &part.bytes);
                    Some(opened.map(|bytes| Part { key: part.key, bytes }).ok_or_else(|| damaged(id)))
                };
                let parts = parts.into_iter().filter_map(open).collect::<Result<_, _>>()?;
                restore(Entity { id, parts }).ok_or_else(|| damaged(id))?;
            }
        }
    }

    /// Adds or replaces entities in the snapshot of the checkpoint's view, in one statement.
    pub async fn save_entities(&self, checkpoint: &mut Checkpoint, entities: &[Entity]) -> Result<(), Error> {
        let keys = self.keys_of(entities).await?;
        let pack = |entity: &Entity| {
            let seal = |part: &Part| {
                Some(Part {
                    key: part.key,
                    bytes: keys.get(&part.key)?.seal(entity.id.as_bytes(), &part.bytes),
                })
            };
            let parts = entity.parts.iter().filter(|_| entity.lives(&keys));
            let sealed: Vec<Part> = parts.filter_map(seal).collect();
            postcard::to_stdvec(&sealed).map_err(|_| damaged(entity.id))
        };
        let upsert = sqlx::query(
            "INSERT INTO snapshots SELECT $1, * FROM unnest($2::uuid[], $3::bytea[])
                 ON CONFLICT (view, entity) DO UPDATE SET parts = excluded.parts",
        );
        let upsert = upsert
            .bind(checkpoint.view)
            .bind(entities.iter().map(|entity| entity.id).collect::<Vec<_>>())
            .bind(entities.iter().map(pack).collect::<Result<Vec<_>, _>>()?);
        in_time(upsert.execute(checkpoint.connection())).await.map(drop)
    }
}

impl Checkpoint {
    pub async fn remove_entities(&mut self, ids: &[Uuid]) -> Result<(), Error> {
        let delete = sqlx::query("DELETE FROM snapshots WHERE view = $1 AND entity = ANY($2)")
            .bind(self.view)
            .bind(ids);
        in_time(delete.execute(self.connection())).await.map(drop)
    }

    pub async fn remove_all_entities(&mut self) -> Result<(), Error> {
        let delete = sqlx::query("DELETE FROM snapshots WHERE view = $1").bind(self.view);
        Ok(delete.execute(self.connection()).await.map(drop)?)
    }
}
