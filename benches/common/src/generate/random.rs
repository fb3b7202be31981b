//! A small random source of our own, so that no dependency update changes the inputs.

use std::ops::RangeInclusive;

const WORDS: [&str; 16] = [
    "id",
    "name",
    "value",
    "count",
    "index",
    "items",
    "parent",
    "offset",
    "result",
    "buffer",
    "key",
    "position",
    "created_at",
    "x",
    "options",
    "node",
];

/// A 64-bit linear congruential generator with a fixed seed.
pub struct Random(u64);

impl Random {
    pub fn new() -> Self {
        Self(1)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        // The low bits of such a generator have short periods.
        (self.0 >> 32) as usize % bound
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn word(&mut self) -> &'static str {
        self.pick(&WORDS)
    }

    /// Joins a random number of items with `separator`.
    pub fn list(
        &mut self,
        count: RangeInclusive<usize>,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> String,
    ) -> String {
        let items: Vec<String> = (0..self.within(count)).map(|_| item(self)).collect();
        items.join(separator)
    }
}
