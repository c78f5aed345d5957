//! Counting wrong guesses across nodes, for guessers who have no stream to write them to.

use std::time::Duration;

use crate::{Error, Log, in_time};

impl Log {
    /// How long until fewer than `limit` of the guesser's wrong guesses count. `None` if that is so now.
    pub async fn wait_to_guess(&self, guesser: &str, limit: u16) -> Result<Option<Duration>, Error> {
        let query = sqlx::query_scalar(
            "SELECT extract(epoch FROM expires_at - now())::float8 FROM wrong_guesses
             WHERE guesser = $1 AND expires_at > now() ORDER BY expires_at DESC OFFSET $2 - 1 LIMIT 1",
        );
        let query = query.bind(self.keys.hash(guesser.as_bytes())).bind(i32::from(limit));
        let seconds: Option<f64> = in_time(query.fetch_optional(self.pool())).await?;
        Ok(seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or_default()))
    }

    pub async fn count_wrong_guess(&self, guesser: &str, counts_for: Duration) -> Result<(), Error> {
        let insert = sqlx::query("INSERT INTO wrong_guesses VALUES ($1, now() + make_interval(secs => $2))");
        let insert = insert.bind(self.keys.hash(guesser.as_bytes())).bind(counts_for.as_secs_f64());
        in_time(insert.execute(self.pool())).await.map(drop)
    }

    pub async fn expire_wrong_guesses(&self) -> Result<(), Error> {
        let expire = sqlx::query("DELETE FROM wrong_guesses WHERE expires_at < now()");
        in_time(expire.execute(self.pool())).await.map(drop)
    }
}
