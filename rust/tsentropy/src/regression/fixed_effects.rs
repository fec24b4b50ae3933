//! Fixed effects: an intercept for each segment, or for each phase of a season. Segments may have one
//! for each time too. Demeaning removes them, and forward demeaning does so without Nickell's bias.

use std::sync::OnceLock;

use crate::Series;
use crate::base::season::Season;
use crate::base::timeline::Timeline;
use crate::numeric::linear::subtract_fit;
use crate::numeric::moments::{centre, dot};
use crate::season::positions_by_phase;

/// Two-way demeaning alternates until the sum of squares falls by less than this proportion. In a
/// balanced panel the first round does it all.
const CONVERGED: f64 = 1e-13;
const MAX_ROUNDS: usize = 100;

#[derive(Clone)]
pub(crate) struct FixedEffects {
    /// The rows that share each intercept, in order of time. No group is empty.
    groups: Vec<Vec<u32>>,
    /// The same for each time effect.
    times: Vec<Vec<u32>>,
    /// From this lag on, demeaning correlates a lagged regressor with the error: Nickell's bias.
    pub(super) first_biased_lag: usize,
    /// In weighted least squares, what each row is multiplied by. Otherwise it is empty.
    weights: Vec<f64>,
    /// The constant vector of unit length, once it is needed.
    constant: OnceLock<Vec<f64>>,
}

impl FixedEffects {
    fn new(groups: Vec<Vec<u32>>, first_biased_lag: usize) -> Self {
        Self {
            groups,
            times: Vec::new(),
            first_biased_lag,
            weights: Vec::new(),
            constant: OnceLock::new(),
        }
    }

    /// One intercept for so many `rows`.
    pub(crate) fn one(rows: usize) -> Self {
        Self::new(vec![(0..rows as u32).collect()], usize::MAX)
    }

    pub(super) fn of(series: &Series) -> Self {
        let timeline = series.timeline();
        if let Some(&Season::ByPhase(period)) = series.season() {
            // The mean of a phase holds the value a period later. An autocorrelated regressor carries
            // the bias to nearer lags, so all that are closer to the period than to 0 count.
            return Self::new(positions_by_phase(timeline, period), period / 2 + 1);
        }
        let segments = timeline.segments().into_iter();
        let groups = segments.map(|rows| (rows.start as u32..rows.end as u32).collect()).collect();
        Self::new(groups, if timeline.is_segmented() { 1 } else { usize::MAX })
    }

    pub(super) fn add_time_effects(&mut self, timeline: &Timeline) {
        self.times = timeline.positions_by_time();
    }

    pub(super) fn has_time_effects(&self) -> bool {
        !self.times.is_empty()
    }

    /// Those of the rows that are left if only the increasing `positions` are kept.
    pub(super) fn select(&self, positions: &[u32]) -> Self {
        if self.count() == 1 && !positions.is_empty() {
            return Self { first_biased_lag: self.first_biased_lag, ..Self::one(positions.len()) };
        }
        let new_row = |position: &u32| positions.binary_search(position).ok().map(|row| row as u32);
        let kept = |groups: &[Vec<u32>], fewest: usize| -> Vec<Vec<u32>> {
            let kept = groups.iter().map(|rows| rows.iter().filter_map(new_row).collect());
            kept.filter(|rows: &Vec<u32>| rows.len() >= fewest).collect()
        };
        Self {
            times: kept(&self.times, 2),
            ..Self::new(kept(&self.groups, 1), self.first_biased_lag)
        }
    }

    /// For vectors whose rows are multiplied by these `weights`.
    pub(super) fn weighted(self, weights: Vec<f64>) -> Self {
        Self { weights, ..self }
    }

    /// The number of each row's group.
    pub(crate) fn by_row(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.groups.iter().map(Vec::len).sum()];
        for (rows, number) in self.groups.iter().zip(0..) {
            rows.iter().for_each(|&row| numbers[row as usize] = number);
        }
        numbers
    }

    pub(crate) fn count(&self) -> usize {
        self.groups.len()
    }

    /// The number of intercepts, with the time effects.
    pub(crate) fn rank(&self) -> usize {
        self.count() + self.times.len().saturating_sub(1)
    }

    /// The unit vector that demeaning projects out, if it is one plain intercept.
    pub(super) fn only_direction(&self) -> Option<&[f64]> {
        let constant = |rows: usize| vec![1.0 / (rows as f64).sqrt(); rows];
        let is_plain = self.count() == 1 && self.weights.is_empty();
        is_plain.then(|| &self.constant.get_or_init(|| constant(self.groups[0].len()))[..])
    }

    /// The within transformation: subtracts the mean of each group, and of each time that has an effect.
    pub(crate) fn demean(&self, values: &mut [f64]) {
        let weights = &self.weights;
        if self.count() == 1 && weights.is_empty() {
            return centre(values);
        }
        if self.count() == 1 {
            let mean = dot(values, weights) / dot(weights, weights);
            return subtract_fit(values, &[weights], &[mean]);
        }
        self.demean_each(&self.groups, values);
        for _ in 0..if self.has_time_effects() { MAX_ROUNDS } else { 0 } {
            self.demean_each(&self.times, values);
            let before = dot(values, values);
            self.demean_each(&self.groups, values);
            if dot(values, values) >= (1.0 - CONVERGED) * before {
                break;
            }
        }
    }

    fn demean_each(&self, groups: &[Vec<u32>], values: &mut [f64]) {
        let weight = |row: usize| self.weights.get(row).copied().unwrap_or(1.0);
        for rows in groups {
            let rows = || rows.iter().map(|&row| row as usize);
            let total: f64 = rows().map(|row| weight(row) * weight(row)).sum();
            let mean = rows().map(|row| weight(row) * values[row]).sum::<f64>() / total;
            rows().for_each(|row| values[row] -= mean * weight(row));
        }
    }

    /// Turns a regressor into weights that are free of Nickell's bias.
    ///
    /// Their dot product with an error is Σ c (regressor - mean of its earlier values) (error - mean of
    /// its later values) within each group: the regressor is demeaned backward, and the error forward.
    /// A mean of few values is noisy, so c = b / (b + 1) × a / (a + 1), with b rows before and a after.
    pub(crate) fn forward_demeaning_weights(&self, values: &mut [f64]) {
        for rows in &self.groups {
            let mut sum_before = 0.0;
            // What this row contributes to the forward means of the earlier ones.
            let mut in_earlier_means = 0.0;
            for (position, &row) in rows.iter().enumerate() {
                let before = position as f64;
                let after = (rows.len() - 1 - position) as f64;
                let value = values[row as usize];
                let per_later_row = (before * value - sum_before) / (before + 1.0) / (after + 1.0);
                values[row as usize] = after * per_later_row - in_earlier_means;
                in_earlier_means += per_later_row;
                sum_before += value;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::moments::mean;
    use crate::testing::{assert_close, normal_noise, residuals};

    #[test]
    fn two_way_demeaning_of_an_unbalanced_panel_is_least_squares_on_dummies() {
        let mut values = normal_noise(40, 1);
        [3, 14, 15, 37].into_iter().for_each(|gap| values[gap] = f64::NAN);
        let series = Series::segments(values.chunks(8)).unwrap();
        let mut effects = FixedEffects::of(&series);
        effects.add_time_effects(series.timeline());

        let kept = Vec::from_iter((0..40).filter(|&row| !values[row].is_nan()));
        let of_segment = |segment| kept.iter().map(|row| f64::from(row / 8 == segment)).collect();
        let of_time = |time| kept.iter().map(|row| f64::from(row % 8 == time)).collect();
        let dummies = Vec::from_iter((0..5).map(of_segment).chain((1..8).map(of_time)));
        let mut demeaned = series.values().to_vec();
        effects.demean(&mut demeaned);
        assert_close(&demeaned, &residuals(&dummies, series.values()), 1e-6);
        assert_eq!(effects.rank(), dummies.len());
    }

    #[test]
    fn the_weights_pair_backward_with_forward_deviations() {
        let (regressor, error) = (normal_noise(15, 1), normal_noise(15, 2));
        let series = Series::segments([&regressor[..9], &regressor[9..]]).unwrap();
        let mut weights = regressor.clone();
        FixedEffects::of(&series).forward_demeaning_weights(&mut weights);

        let mut expected = 0.0;
        for (start, end) in [(0, 9), (9, 15)] {
            for t in start + 1..end - 1 {
                let (before, after) = ((t - start) as f64, (end - 1 - t) as f64);
                let backward = regressor[t] - mean(&regressor[start..t]);
                let forward = error[t] - mean(&error[t + 1..end]);
                expected += before / (before + 1.0) * after / (after + 1.0) * backward * forward;
            }
        }
        assert!((dot(&weights, &error) - expected).abs() < 1e-12);
    }
}
