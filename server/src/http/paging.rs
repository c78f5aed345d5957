use serde::Deserialize;
use utoipa::IntoParams;
use waymeet_domain::Invalid;

use crate::wire::List;

const MAX_LIMIT: usize = 1_000;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    /// How many items at most.
    #[param(minimum = 1, maximum = 1000, default = 1000)]
    limit: Option<usize>,
    /// The `next` of the page before.
    after: Option<String>,
}

impl Paging {
    pub fn limit(&self) -> Result<usize, Invalid> {
        let limit = Some(self.limit.unwrap_or(MAX_LIMIT)).filter(|limit| (1..=MAX_LIMIT).contains(limit));
        limit.ok_or_else(|| Invalid::new("limit", format!("must be from 1 to {MAX_LIMIT}")))
    }

    pub fn cursor<T>(&self, parse: impl FnOnce(&str) -> Option<T>) -> Result<Option<T>, Invalid> {
        let parsed = self.after.as_deref().map(parse);
        parsed
            .map(|cursor| cursor.ok_or_else(|| Invalid::new("after", "must be the next of an earlier page")))
            .transpose()
    }

    /// A page of a list that is in memory whole. The cursor is the `key` of the last item given.
    pub fn page<T>(&self, mut items: Vec<T>, key: impl Fn(&T) -> String) -> Result<List<T>, Invalid> {
        let last_given = self.cursor(|after| items.iter().position(|item| key(item) == after))?;
        items.drain(..last_given.map_or(0, |index| index + 1));
        let (limit, available) = (self.limit()?, items.len());
        items.truncate(limit);
        Ok(List { next: items.last().filter(|_| available > limit).map(key), items })
    }
}
