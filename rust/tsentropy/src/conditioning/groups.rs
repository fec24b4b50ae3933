//! Rows that share a level of their own: the segments, or the steps of a season.

use crate::base::season::Season;
use crate::base::timeline::Timeline;
use crate::numeric::moments::centre;
use crate::season::positions_by_phase;

/// The rows of each group, in order of time. No group is empty.
pub(crate) struct Groups(Vec<Vec<u32>>);

impl Groups {
    /// Of the values of a series.
    pub(crate) fn of(timeline: &Timeline, season: Option<&Season>) -> Self {
        if let Some(Season::ByPhase(period)) = season {
            return Self(positions_by_phase(timeline, *period));
        }
        let segments = timeline.segments().into_iter();
        Self(segments.map(|rows| (rows.start as u32..rows.end as u32).collect()).collect())
    }

    /// Of the rows that are left if only the increasing `positions` are kept.
    pub(super) fn select(&self, positions: &[u32]) -> Self {
        let new_row = |position| positions.binary_search(position).ok().map(|row| row as u32);
        let kept = self.0.iter().map(|rows| rows.iter().filter_map(new_row).collect::<Vec<_>>());
        Self(kept.filter(|rows| !rows.is_empty()).collect())
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn centre(&self, values: &mut [f64]) {
        if self.count() == 1 {
            return centre(values);
        }
        for rows in &self.0 {
            let sum: f64 = rows.iter().map(|&row| values[row as usize]).sum();
            rows.iter().for_each(|&row| values[row as usize] -= sum / rows.len() as f64);
        }
    }

    /// Weights that resemble `values`, add up to zero in each group, and depend on no later row.
    ///
    /// The mean of a group holds its future. So a past value and an innovation that are both centred
    /// on it are correlated, which is Nickell's bias. Here a value is set against the mean of those
    /// before it, and the later rows share the opposite weight. That is the same as setting the
    /// innovation against the mean of those after it.
    pub(crate) fn without_foresight(&self, values: &mut [f64]) {
        for rows in &self.0 {
            let mut sum_before = 0.0;
            let mut owed = 0.0;
            for (position, &row) in rows.iter().enumerate() {
                let before = position as f64;
                let after = (rows.len() - 1 - position) as f64;
                let value = values[row as usize];
                // A mean of few values is noisy, so the rows at the ends count for less.
                let per_later_row = (before * value - sum_before) / (before + 1.0) / (after + 1.0);
                values[row as usize] = after * per_later_row - owed;
                owed += per_later_row;
                sum_before += value;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::normal_noise;

    fn weights(mut values: Vec<f64>) -> Vec<f64> {
        Groups(vec![(0..values.len() as u32).collect()]).without_foresight(&mut values);
        values
    }

    #[test]
    fn weights_ignore_the_level_and_the_future_and_add_up_to_zero() {
        let values = normal_noise(9, 1);
        let found = weights(values.clone());
        assert!(found.iter().sum::<f64>().abs() < 1e-12);
        assert!(found[1..].iter().all(|weight| weight.abs() > 1e-3));

        let mut changed: Vec<f64> = values.iter().map(|value| value + 7.0).collect();
        changed[5] += 1.0;
        let other = weights(changed);
        assert!((0..5).all(|row| (found[row] - other[row]).abs() < 1e-12));
        assert!(other[5] > found[5] + 0.5);
    }
}
