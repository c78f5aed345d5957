//! How far a view has got, committed together with the view's rows.

use sqlx::{PgConnection, Postgres, Transaction};

use crate::{Error, Log, Position, in_time};

/// A view's checkpoint, locked against other nodes. Dropping it rolls everything back.
pub struct Checkpoint {
    pub(crate) view: &'static str,
    position: Position,
    transaction: Transaction<'static, Postgres>,
}

impl Log {
    /// Waits for any other node that is writing the view.
    pub async fn lock_checkpoint(&self, view: &'static str) -> Result<Checkpoint, Error> {
        let mut transaction = in_time(self.pool().begin()).await?;
        let lock = sqlx::query_scalar(
            "INSERT INTO checkpoints VALUES ($1, 0)
             ON CONFLICT (view) DO UPDATE SET position = checkpoints.position RETURNING position",
        );
        let position = in_time(lock.bind(view).fetch_one(&mut *transaction)).await?;
        self.hear_of(position);
        Ok(Checkpoint { view, position, transaction })
    }

    pub async fn checkpoint_position(&self, view: &str) -> Result<Position, Error> {
        let query = sqlx::query_scalar("SELECT position FROM checkpoints WHERE view = $1").bind(view);
        Ok(in_time(query.fetch_optional(self.pool())).await?.unwrap_or(0))
    }
}

impl Checkpoint {
    pub fn position(&self) -> Position {
        self.position
    }

    /// For the view's own rows.
    pub fn connection(&mut self) -> &mut PgConnection {
        &mut self.transaction
    }

    pub async fn commit(mut self, position: Position) -> Result<(), Error> {
        let update = sqlx::query("UPDATE checkpoints SET position = $2 WHERE view = $1")
            .bind(self.view)
            .bind(position);
        in_time(update.execute(self.connection())).await?;
        in_time(self.transaction.commit()).await
    }
}
