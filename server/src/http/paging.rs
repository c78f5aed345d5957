use actix_web::web;
use serde::Deserialize;
use utoipa::IntoParams;
use waymeet_domain::Invalid;
use waymeet_projections::{
    account::{self, Recorded, Trail},
    world::{Person, World},
};

use super::extract::{Call, query};
use crate::{failure::Failure, wire::List};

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

    /// A page of a list that changes too fast for its items to mark a place in it. The cursor is a count.
    pub fn take<T>(&self, items: impl Iterator<Item = T>) -> Result<List<T>, Invalid> {
        let (given, limit) =
            (self.cursor(|after| after.parse::<u32>().ok())?.unwrap_or(0) as usize, self.limit()?);
        let mut items: Vec<_> = items.skip(given).take(limit + 1).collect();
        let next = (items.len() > limit).then(|| (given + limit).to_string());
        items.truncate(limit);
        Ok(List { items, next })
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

impl<N> Call<N> {
    /// The page of past events that the request asks for.
    pub async fn page_of<T>(
        &self,
        trail: Trail,
        show: impl Fn(&World, &Person, Recorded) -> Option<T>,
    ) -> Result<web::Json<List<T>>, Failure> {
        let paging = query::<Paging>(&self.request)?;
        let (page, next) =
            account::read(&self.app.log, trail, paging.cursor(|after| after.parse().ok())?, paging.limit()?)
                .await?;
        // The events come from the table, and what is shown with them must be no older.
        self.app.live.reach(page.first().map_or(0, |newest| newest.position)).await?;
        let items = self.view(|world, person| {
            Ok(page.into_iter().filter_map(|recorded| show(world, person, recorded)).collect())
        })?;
        Ok(web::Json(List { items, next: next.map(|position| position.to_string()) }))
    }
}
