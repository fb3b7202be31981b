//! Repeated measurements, and the statistics taken from them.

/// One measurement from each round.
#[derive(Clone, Default)]
pub struct Samples(pub Vec<f64>);

impl Samples {
    /// The median of the ratios within each round.
    ///
    /// A shared machine has fast and slow spells. Neighbours in a round mostly fall in
    /// the same spell, so this is steadier than a ratio of minimums.
    pub fn ratio_to(&self, reference: &Self) -> f64 {
        let pairs = self.0.iter().zip(&reference.0);
        Self(pairs.map(|(value, reference)| value / reference).collect()).median()
    }

    pub fn median(&self) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_spells_and_outliers_leave_a_ratio_alone() {
        let reference = Samples(vec![10.0, 20.0, 20.0, 20.0]);
        let samples = Samples(vec![15.0, 30.0, 9.0, 30.0]);
        assert_eq!(samples.ratio_to(&reference), 1.5);
    }
}
