//! Builds the tables, and refuses whatever is defined twice.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem::take;

use super::datetime::DateTime;

const MOST_PARTS_OF_A_KEY: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    DateTime(DateTime),
    Array(Vec<Value>),
    Table(Table),
    /// What `[[headers]]` make. Unlike an `Array`, it can grow.
    Tables(Vec<Table>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub entries: BTreeMap<String, Value>,
    origin: Origin,
}

/// What has made a table, which settles what may still add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// It is only on the way to a header's table, as `a` in `[a.b]`.
    #[default]
    Implied,
    Header,
    DottedKey,
    Inline,
}

/// The table of the last header is kept apart, so that a line need not walk down to it.
#[derive(Default)]
pub struct Document {
    root: Table,
    section: Table,
    header: Vec<String>,
}

impl Document {
    pub fn set(&mut self, key: Vec<String>, value: Value) -> Result<(), String> {
        self.section.set(key, value)
    }

    pub fn open_table(&mut self, key: Vec<String>) -> Result<(), String> {
        self.open(key, Value::Table(Table::default()), |value| match value {
            Value::Table(table) if table.origin == Origin::Implied => Some(take(table)),
            _ => None,
        })
    }

    pub fn open_array_table(&mut self, key: Vec<String>) -> Result<(), String> {
        self.open(key, Value::Tables(Vec::new()), |value| {
            let Value::Tables(tables) = value else { return None };
            tables.push(Table::default());
            Some(Table::default())
        })
    }

    pub fn finish(mut self) -> Table {
        self.close();
        self.root
    }

    /// `section` takes the new section out of the value at `key`, which is `fresh` if it is new.
    fn open(
        &mut self,
        key: Vec<String>,
        fresh: Value,
        section: fn(&mut Value) -> Option<Table>,
    ) -> Result<(), String> {
        self.close();
        let (last, parents) = checked(&key)?.split_last().ok_or("a key is missing")?;
        let parent = parents.iter().try_fold(&mut self.root, |table, name| table.step(name))?;
        let section = section(parent.entries.entry(last.clone()).or_insert(fresh));
        self.section = Table { origin: Origin::Header, ..section.ok_or_else(|| twice(last))? };
        self.header = key;
        Ok(())
    }

    /// Puts the section back where its header says.
    fn close(&mut self) {
        let home = self.header.iter().try_fold(&mut self.root, |table, name| table.step(name));
        *home.expect("the header has been opened") = take(&mut self.section);
    }
}

impl Table {
    pub fn inline(pairs: Vec<(Vec<String>, Value)>) -> Result<Self, String> {
        let mut table = Self { origin: Origin::Inline, ..Self::default() };
        pairs.into_iter().try_for_each(|(key, value)| table.set(key, value))?;
        Ok(table)
    }

    fn set(&mut self, mut key: Vec<String>, value: Value) -> Result<(), String> {
        checked(&key)?;
        let (last, mut table) = (key.pop().ok_or("a key is missing")?, self);
        for name in &key {
            let is_open = |it: &Self| matches!(it.origin, Origin::Implied | Origin::DottedKey);
            table = match table.child(name) {
                Value::Table(inner) if is_open(inner) => inner,
                _ => return Err(closed(name)),
            };
            table.origin = Origin::DottedKey;
        }
        match table.entries.entry(last) {
            Entry::Vacant(entry) => _ = entry.insert(value),
            Entry::Occupied(entry) => return Err(twice(entry.key())),
        }
        Ok(())
    }

    /// Goes down one part of a header.
    fn step(&mut self, name: &str) -> Result<&mut Self, String> {
        let inner = match self.child(name) {
            Value::Table(inner) if inner.origin != Origin::Inline => Some(inner),
            Value::Tables(tables) => tables.last_mut(),
            _ => None,
        };
        inner.ok_or_else(|| closed(name))
    }

    /// The value with this name, which is an implied table if there was none.
    fn child(&mut self, name: &str) -> &mut Value {
        self.entries.entry(name.into()).or_insert_with(|| Value::Table(Self::default()))
    }
}

fn checked(key: &[String]) -> Result<&[String], String> {
    let too_long = || format!("a key may have {MOST_PARTS_OF_A_KEY} parts at most");
    (key.len() <= MOST_PARTS_OF_A_KEY).then_some(key).ok_or_else(too_long)
}

fn twice(name: &str) -> String {
    format!("{name:?} is defined twice")
}

fn closed(name: &str) -> String {
    format!("{name:?} is already defined, and nothing can be added to it here")
}
