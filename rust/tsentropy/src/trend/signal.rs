//! What is searched for breaks: a coefficient β in e[t] = β z[t] + noise. For a mean, z is 1.

use std::ops::Range;

use crate::numeric::moments::mean;
use crate::settings::CHANGE;

/// The least weight of a batch over the mean of all. Where z is 0 there is nothing to estimate.
const MIN_WEIGHT: f64 = 1e-12;

/// The rows between these `breaks`, of so many `rows` in all.
pub(crate) fn regimes(breaks: &[usize], rows: usize) -> Vec<Range<usize>> {
    let edges = [&[0], breaks, &[rows]].concat();
    edges.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Runs of consecutive rows of one length. The rows that are left over at either end are in none.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Batches {
    first: usize,
    length: usize,
    pub(crate) count: usize,
}

impl Batches {
    pub(crate) fn of(rows: usize) -> Self {
        let length = rows.div_ceil(CHANGE.max_batches);
        Self { first: 0, length, count: rows / length }
    }

    /// With a batch that starts `at` a row, and a regime's worth of batches on either side.
    pub(crate) fn split(rows: usize, at: usize) -> Self {
        let longest = (at.min(rows - at) / CHANGE.min_regime).max(1);
        let length = Self::of(rows).length.min(longest);
        Self { first: at % length, length, count: (rows - at % length) / length }
    }

    pub(crate) fn first_row(self, batch: usize) -> usize {
        self.first + batch * self.length
    }

    /// The batch that starts nearest to a `row`.
    pub(crate) fn nearest(self, row: usize) -> usize {
        ((row.saturating_sub(self.first) + self.length / 2) / self.length).min(self.count)
    }

    pub(crate) fn means(self, by_row: &[f64]) -> Vec<f64> {
        by_row[self.first..].chunks_exact(self.length).take(self.count).map(mean).collect()
    }

    pub(crate) fn sums(self, by_row: &[f64]) -> Vec<f64> {
        self.means(by_row).into_iter().map(|mean| mean * self.length as f64).collect()
    }

    /// The fewest batches of a regime.
    pub(crate) fn min_regime(self) -> usize {
        let by_proportion = CHANGE.min_regime_proportion * self.count as f64;
        CHANGE.min_regime.max(by_proportion as usize)
    }

    /// The same in rows.
    pub(crate) fn min_rows(self) -> usize {
        self.min_regime() * self.length
    }
}

/// Each list has an entry per row.
#[derive(Clone)]
pub(crate) struct Signal {
    /// z e.
    pub(crate) scores: Vec<f64>,
    /// z².
    pub(crate) weights: Vec<f64>,
    pub(crate) times: Vec<f64>,
}

impl Signal {
    pub(crate) fn of_mean(values: Vec<f64>, times: Vec<f64>) -> Self {
        Self { weights: vec![1.0; values.len()], scores: values, times }
    }

    pub(crate) fn len(&self) -> usize {
        self.scores.len()
    }

    /// The estimate of β in each batch, and the square root of its weight.
    pub(super) fn in_batches(&self, batches: Batches) -> (Vec<f64>, Vec<f64>) {
        let floor = MIN_WEIGHT * mean(&self.weights);
        let weights = batches.means(&self.weights).into_iter().map(|weight| weight.max(floor));
        let by_batch = batches.means(&self.scores).into_iter().zip(weights);
        by_batch.map(|(score, weight)| (score / weight, weight.sqrt())).unzip()
    }

    /// The estimate of β in some `rows`.
    pub(crate) fn coefficient(&self, rows: Range<usize>) -> f64 {
        let weight: f64 = self.weights[rows.clone()].iter().sum();
        self.scores[rows].iter().sum::<f64>() / weight.max(f64::MIN_POSITIVE)
    }

    /// The scores less their fitted values, with a β for each regime.
    pub(crate) fn residuals(&self, breaks: &[usize]) -> Vec<f64> {
        let mut residuals = self.scores.clone();
        for rows in regimes(breaks, self.len()) {
            let coefficient = self.coefficient(rows.clone());
            rows.for_each(|row| residuals[row] -= coefficient * self.weights[row]);
        }
        residuals
    }

    /// For each of the `rows`, what a break before it takes off their residual sum of squares.
    pub(crate) fn profile(&self, rows: Range<usize>) -> Vec<f64> {
        let coefficient = self.coefficient(rows.clone());
        let total: f64 = self.weights[rows.clone()].iter().sum();
        let (mut cusum, mut before) = (0.0, 0.0);
        let gain = |row: usize| {
            let spread: f64 = before * (total - before) / total;
            let gain = if spread > MIN_WEIGHT * total { cusum * cusum / spread } else { 0.0 };
            cusum += self.scores[row] - coefficient * self.weights[row];
            before += self.weights[row];
            gain
        };
        rows.map(gain).collect()
    }

    /// Dates each of the `breaks` again by least squares, between its neighbours and `min_rows` from
    /// them. This is Bai's (1997) repartition.
    pub(crate) fn repartition(&self, breaks: &mut [usize], min_rows: usize) {
        for number in 0..breaks.len() {
            let around = regimes(breaks, self.len());
            let rows = around[number].start..around[number + 1].end;
            let profile = self.profile(rows.clone());
            let allowed = min_rows..(rows.len() + 1).saturating_sub(min_rows);
            if let Some(best) = allowed.max_by(|&a, &b| profile[a].total_cmp(&profile[b])) {
                breaks[number] = rows.start + best;
            }
        }
    }
}
