//! Resolves the ids by which one table refers to another.

use std::collections::HashMap;

use super::report::Fault;
use super::values::Cell;

pub(super) struct Ids {
    file: &'static str,
    exact: HashMap<String, u32>,
    /// A spreadsheet drops leading zeros from the one file it saves, and people mix letter case.
    /// `None` where two ids would then be the same.
    loose: HashMap<String, Option<u32>>,
}

impl Ids {
    pub fn of(file: &'static str) -> Self {
        Self { file, exact: HashMap::new(), loose: HashMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.exact.is_empty()
    }

    pub fn exact(&self, id: &str) -> Option<u32> {
        self.exact.get(id).copied()
    }

    pub fn add(&mut self, id: Cell, index: usize) -> Result<(), Fault> {
        if self.exact.contains_key(id.required()?) {
            return Err(id.fault("is repeated"));
        }
        self.exact.insert(id.text.to_owned(), index as u32);
        self.loose.entry(loosen(id.text)).and_modify(|it| *it = None).or_insert(Some(index as u32));
        Ok(())
    }

    pub fn find(&self, id: Cell) -> Result<u32, Fault> {
        if let Some(index) = self.exact(id.required()?) {
            return Ok(index);
        }
        match self.loose.get(&loosen(id.text)) {
            Some(Some(index)) => Ok(*index),
            Some(None) => Err(id.fault(&format!("could be several in {}, but for zeros or case", self.file))),
            None => Err(id.fault(&format!("is not in {}", self.file))),
        }
    }
}

pub(super) fn loosen(id: &str) -> String {
    id.strip_suffix(".0").unwrap_or(id).trim_start_matches('0').to_lowercase()
}
