//! The call to `append_batch`, and what its answer means for each append.

use std::{collections::HashSet, vec};

use serde_json::Value;
use sqlx::PgConnection;
use uuid::Uuid;

use super::prepared::{Prepared, is_ahead};
use crate::{AppendError, Committed, Error, Event, Position, Record, Sample, in_time, keys::KeyRing};

const APPEND_BATCH: &str =
    "SELECT * FROM append_batch($1, $2, $3::jsonb, $4, $5, $6, $7, $8, $9, $10, $11, $12)";

type Answer = (Position, Vec<Option<String>>, Vec<Position>, Vec<Uuid>);

pub struct Outcome {
    pub base: Position,
    pub through: Position,
    /// One for each append with a command.
    verdicts: vec::IntoIter<Option<String>>,
    /// Positions of the samples that were new, sorted.
    stored: Vec<Position>,
    /// Streams whose samples were refused, because their keys are gone.
    erased: HashSet<Uuid>,
    settled: Position,
}

pub async fn commit(
    connection: &mut PgConnection,
    node: Uuid,
    appends: impl Iterator<Item = &Prepared>,
) -> Result<Outcome, Error> {
    let (mut size, mut commands, mut numbers, mut samples) = (0, Vec::new(), Vec::new(), Vec::new());
    for append in appends {
        commands.extend(append.command.iter().map(|command| command.numbered(size + 1, append.rows())));
        numbers.extend((size + append.event_count() + 1..=size + append.rows()).map(|number| number as i32));
        samples.extend(&append.samples);
        size += append.rows();
    }
    fn column<'a, T>(samples: &[&'a (Sample, Vec<u8>)], value: impl Fn(&'a Sample) -> T) -> Vec<T> {
        samples.iter().map(|(sample, _)| value(sample)).collect()
    }
    let query = sqlx::query_as(APPEND_BATCH)
        .bind(node.to_string())
        .bind(size as i32)
        .bind((!commands.is_empty()).then(|| Value::from(commands).to_string()))
        .bind(numbers)
        .bind(column(&samples, |sample| sample.recorded_at))
        .bind(column(&samples, |sample| sample.at))
        .bind(column(&samples, |sample| sample.stream))
        .bind(column(&samples, |sample| sample.source))
        .bind(column(&samples, |sample| sample.kind))
        .bind(column(&samples, |sample| sample.kind_version))
        .bind(samples.iter().map(|(_, sealed)| sealed.as_slice()).collect::<Vec<_>>())
        .bind(column(&samples, is_ahead));
    // Postgres sends the row before it commits. Only the end of the answer says that it has, so read it all.
    let mut rows: Vec<Answer> = in_time(query.fetch_all(connection)).await?;
    let (base, verdicts, mut stored, erased) = rows.pop().ok_or(sqlx::Error::RowNotFound)?;
    stored.sort_unstable();
    Ok(Outcome {
        base,
        through: base + size as Position,
        verdicts: verdicts.into_iter(),
        stored,
        erased: erased.into_iter().collect(),
        settled: base,
    })
}

impl Outcome {
    /// Call for each append in order. Adds what it stored to `records`.
    pub fn settle(
        &mut self,
        append: Prepared,
        keys: &KeyRing,
        records: &mut Vec<Record>,
    ) -> Result<Committed, AppendError> {
        let mut positions = self.settled + 1..;
        self.settled += append.rows() as Position;
        if let Some(command) = append.command {
            match self.verdicts.next().flatten().as_deref() {
                None => {}
                Some("replayed") => return Err(AppendError::Replayed),
                Some(verdict) => {
                    return Err(verdict.parse().map_or(AppendError::Conflict, AppendError::Taken));
                }
            }
            command.create_keys.into_iter().for_each(|key| keys.remember(key));
            command.destroy_keys.into_iter().for_each(|id| keys.forget(id));
            let events = command.events.into_iter().zip(&mut positions);
            records.extend(events.map(|(event, position)| Record::Event(Event { position, ..event })));
        }
        if let Some((sample, _)) =
            append.samples.first().filter(|(sample, _)| self.erased.contains(&sample.stream))
        {
            keys.forget(sample.stream);
            return Err(AppendError::Erased);
        }
        let before = records.len();
        for ((sample, _), position) in append.samples.into_iter().zip(positions) {
            if self.stored.binary_search(&position).is_ok() {
                records.push(Record::Sample(Sample { position, ..sample }));
            }
        }
        Ok(Committed { position: self.through, samples_stored: records.len() - before })
    }
}
