//! Looking up what an earlier try of a command came to.

use uuid::Uuid;

use crate::{Committed, Error, Log, Position, in_time};

#[derive(Clone, Debug, PartialEq)]
pub struct Receipt {
    pub committed: Committed,
    /// False if the id was used for another request.
    pub same_request: bool,
    pub outcome: Vec<u8>,
}

pub(crate) fn receipt_context(id: &str) -> Vec<u8> {
    format!("receipt {id}").into_bytes()
}

impl Log {
    /// Erased with the key that protects it.
    pub async fn receipt(&self, id: &str, fingerprint: &[u8; 32]) -> Result<Option<Receipt>, Error> {
        let hashed_id = self.keys.hash(id.as_bytes());
        let query = sqlx::query_as(
            "SELECT fingerprint = $2, position, samples_stored, key_id, outcome FROM receipts WHERE id = $1",
        );
        let query = query.bind(&hashed_id).bind(self.keys.hash(fingerprint));
        let row: Option<(bool, Position, i32, Uuid, Vec<u8>)> =
            in_time(query.fetch_optional(self.pool())).await?;
        let Some((same_request, position, stored, key_id, sealed)) = row else { return Ok(None) };
        let Some(key) = self.key(key_id).await? else {
            in_time(sqlx::query("DELETE FROM receipts WHERE id = $1").bind(hashed_id).execute(self.pool()))
                .await?;
            return Ok(None);
        };
        let outcome =
            key.open(&receipt_context(id), &sealed).ok_or_else(|| Error::Damaged("a receipt".into()))?;
        self.hear_of(position);
        let committed = Committed { position, samples_stored: stored.unsigned_abs() as usize };
        Ok(Some(Receipt { committed, same_request, outcome }))
    }

    /// A retry counts once for a week, which outlasts a phone that was offline for days.
    pub async fn expire_receipts(&self) -> Result<(), Error> {
        let expire = "DELETE FROM receipts WHERE id = ANY (ARRAY(
            SELECT id FROM receipts WHERE written_at < now() - interval '7 days' LIMIT 50000))";
        in_time(sqlx::query(expire).execute(self.pool())).await.map(drop)
    }
}
