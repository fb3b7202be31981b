//! `collect` and `extend` as plain loops.
//!
//! Every user compiles this crate. For each type of iterator, the standard ones bring dozens of
//! functions that only an optimised build would gain by.

use std::collections::HashSet;
use std::hash::Hash;

use proc_macro2::TokenStream;

pub trait Collect: Iterator + Sized {
    fn into_vec(self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            all.push(item);
        }
        all
    }

    fn into_set(self) -> HashSet<Self::Item>
    where
        Self::Item: Eq + Hash,
    {
        let mut all = HashSet::new();
        all.add_all(self);
        all
    }

    fn into_stream(self) -> TokenStream
    where
        TokenStream: FromIterator<Self::Item>,
    {
        TokenStream::from_iter(self.into_vec())
    }
}

impl<I: Iterator> Collect for I {}

pub trait AddAll<T> {
    fn add_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> AddAll<T> for Vec<T> {
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

impl<T: Eq + Hash> AddAll<T> for HashSet<T> {
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.insert(item);
        }
    }
}
