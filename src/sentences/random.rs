//! A small generator of random numbers, so that a seed gives the same sentences on every platform.

/// The SplitMix64 algorithm.
#[derive(Clone)]
pub struct Random(pub u64);

impl Random {
    /// A number from 0 up to but without `bound`, or 0 if there is none.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % bound.max(1)
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len() as u64) as usize)
    }

    /// The index of one of the weights, each as likely as it is large.
    pub fn weighted(&mut self, mut weights: impl Iterator<Item = u64> + Clone) -> Option<usize> {
        let (mark, mut sum) = (self.below(weights.clone().sum()), 0);
        weights.position(|weight| {
            sum += weight;
            sum > mark
        })
    }
}
