//! Least squares on the complete rows of a series with gaps or segments.
//!
//! A row is complete if the value and those at the model's lags were observed. With 15% missing
//! only a tenth of the rows have all of 13 lags, but half have the lags 1, 12 and 13. So a model is
//! a set of lags. Each segment has an intercept of its own.

use std::ops::Range;
use std::sync::Arc;

use super::regression::{RANK_TOLERANCE, Regression};
use super::short_trials;
use crate::Result;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::pairing::{Pairing, gather};
use crate::base::timeline::Timeline;
use crate::numeric::linear::Cholesky;
use crate::numeric::moments::{centre_each, dot};

/// The lags of a model, and the rows that have them.
#[derive(Debug, Clone)]
pub(crate) struct CompleteRows {
    pairing: Arc<Pairing>,
    /// In the order in which they were added.
    lags: Vec<usize>,
    /// The position of each row's own value.
    positions: Vec<u32>,
    /// The rows of each segment that has any.
    segments: Vec<Range<usize>>,
}

/// The rows' values and their normal equations, in deviations from the means of their segments.
pub(super) struct Columns {
    target: Vec<f64>,
    pub(super) regressors: Vec<Vec<f64>>,
    matrix: Vec<f64>,
    rhs: Vec<f64>,
}

impl Columns {
    /// The factor of the normal equations, with `shift` added to their right side.
    fn factor(&self, shift: &[f64]) -> Cholesky {
        let mut rhs = self.rhs.clone();
        rhs.iter_mut().zip(shift).for_each(|(side, shift)| *side += shift);
        Cholesky::new(self.matrix.clone(), rhs, RANK_TOLERANCE)
    }

    pub(super) fn residuals(&self, slopes: &[f64]) -> Vec<f64> {
        let mut residuals = self.target.clone();
        for (slope, regressor) in slopes.iter().zip(&self.regressors) {
            residuals.iter_mut().zip(regressor).for_each(|(e, past)| *e -= slope * past);
        }
        residuals
    }
}

impl CompleteRows {
    /// The model without lags, to which those up to `reach` can be added.
    pub(super) fn new(timeline: &Timeline, reach: usize) -> Result<Self> {
        Ok(Self {
            pairing: Arc::new(Pairing::within(timeline, reach)?),
            lags: Vec::new(),
            positions: (0..timeline.n() as u32).collect(),
            segments: timeline.segments(),
        })
    }

    pub(super) fn and_lag(&self, lag: usize) -> Self {
        let mut positions = Vec::with_capacity(self.positions.len());
        let mut segments = Vec::new();
        for rows in &self.segments {
            let start = positions.len();
            let has_lag = |&&at: &&u32| self.pairing.partner(at, -(lag as i64)).is_some();
            positions.extend(self.positions[rows.clone()].iter().filter(has_lag));
            if positions.len() > start {
                segments.push(start..positions.len());
            }
        }
        let lags = [&self.lags[..], &[lag]].concat();
        Self { pairing: Arc::clone(&self.pairing), lags, positions, segments }
    }

    pub(crate) fn lags(&self) -> &[usize] {
        &self.lags
    }

    /// The farthest lag.
    pub(crate) fn order(&self) -> usize {
        self.lags.iter().copied().max().unwrap_or(0)
    }

    pub(crate) fn positions(&self) -> &[u32] {
        &self.positions
    }

    pub(crate) fn segments(&self) -> &[Range<usize>] {
        &self.segments
    }

    pub(crate) fn pairing(&self) -> &Pairing {
        &self.pairing
    }

    /// The rows, less the intercepts and the coefficients.
    pub(crate) fn degrees_of_freedom(&self) -> usize {
        self.positions.len().saturating_sub(self.segments.len() + self.lags.len())
    }

    /// An entry per slot of the [`Pairing`]: each row's value, and zero elsewhere.
    pub(crate) fn spread(&self, by_row: &[f64]) -> Vec<f64> {
        let mut by_slot = vec![0.0; self.pairing.length()];
        for (&position, &value) in self.positions.iter().zip(by_row) {
            by_slot[self.pairing.slots(0)[position as usize] as usize] = value;
        }
        by_slot
    }

    /// Σ a_j y_{t-j} for the row whose value is at `position`.
    pub(crate) fn prediction(&self, y: &[f64], position: u32, coefficients: &[f64]) -> f64 {
        // A row has all its lags.
        let earlier =
            |lag: usize| self.pairing.partner(position, -(lag as i64)).unwrap_or(position);
        self.lags.iter().map(|&lag| coefficients[lag - 1] * y[earlier(lag) as usize]).sum()
    }

    /// y_t - Σ a_j y_{t-j} of each row.
    pub(crate) fn less_prediction(&self, y: &[f64], coefficients: &[f64]) -> Vec<f64> {
        let residual = |&at: &u32| y[at as usize] - self.prediction(y, at, coefficients);
        self.positions.iter().map(residual).collect()
    }

    /// The number of pairs of rows that are each lag apart, from 1 to `max_lag`.
    pub(super) fn pairs_by_lag(&self, max_lag: usize, ctx: Context<'_>) -> Result<Vec<f64>> {
        if max_lag == 0 {
            return Ok(Vec::new());
        }
        let is_row = self.spread(&vec![1.0; self.positions.len()]);
        ctx.serial().map(max_lag, |below| Ok(dot(&is_row, &is_row[below + 1..])))
    }

    pub(super) fn columns(&self, y: &[f64], ctx: Context<'_>) -> Result<Columns> {
        let size = self.lags.len();
        memory::ensure(size_of::<f64>() * self.positions.len() * (size + 2))?;
        let (mut by_slot, mut slots) = (Vec::new(), Vec::new());
        self.pairing.spread(0, y, 0.0, &mut by_slot);
        gather(self.pairing.slots(0), &self.positions, &mut slots);
        let column = |lag: usize| {
            let mut values: Vec<f64> =
                slots.iter().map(|&slot| by_slot[slot as usize - lag]).collect();
            centre_each(&mut values, &self.segments);
            values
        };
        let target = column(0);
        let regressors = ctx.serial().map(size, |index| Ok(column(self.lags[index])))?;

        let mut matrix = vec![0.0; size * size];
        for (i, regressor) in regressors.iter().enumerate() {
            ctx.check()?;
            for j in 0..=i {
                matrix[i * size + j] = dot(regressor, &regressors[j]);
            }
            // All that a constant column leaves is rounding error.
            if matrix[i * size + i] <= RANK_TOLERANCE * target.len() as f64 {
                matrix[i * size + i] = 0.0;
            }
        }
        let rhs = regressors.iter().map(|regressor| dot(regressor, &target)).collect();
        Ok(Columns { target, regressors, matrix, rhs })
    }

    /// a₁ to a_p, from the slope on each of the model's lags.
    pub(super) fn coefficients(&self, slopes: &[f64]) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.order()];
        for (lag, &slope) in self.lags.iter().zip(slopes) {
            coefficients[lag - 1] = slope;
        }
        coefficients
    }

    fn regression(&self, columns: &Columns, factor: Cholesky) -> Regression {
        let slopes = factor.solve();
        Regression {
            coefficients: self.coefficients(&slopes),
            residuals: columns.residuals(&slopes),
        }
    }

    /// The fit to the standardised values `y`, with a residual per row.
    pub(crate) fn least_squares(&self, y: &[f64], ctx: Context<'_>) -> Result<Regression> {
        let columns = self.columns(y, ctx)?;
        Ok(self.regression(&columns, columns.factor(&[])))
    }

    /// The normal equations, rid of the bias that the intercepts of short segments give them.
    fn unbiased_factor(&self, columns: &Columns, ctx: Context<'_>) -> Result<Cholesky> {
        if self.segments.len() < 2 {
            return Ok(columns.factor(&[]));
        }
        let slot = |row: usize| self.pairing.slots(0)[self.positions[row] as usize] as usize;
        let shape = |rows: &Range<usize>| (rows.len(), slot(rows.end - 1) - slot(rows.start) + 1);
        let bias = short_trials::Bias::new(self.segments.iter().map(shape));

        let mut shift = Vec::new();
        for _ in 0..short_trials::ROUNDS {
            ctx.check()?;
            let fit = self.regression(columns, columns.factor(&shift));
            let free_rows = (self.positions.len() - self.segments.len()).max(1);
            let variance = dot(&fit.residuals, &fit.residuals) / free_rows as f64;
            let Some(next) = bias.shift(&fit.coefficients, variance, &self.lags) else { break };
            shift = next;
        }
        Ok(columns.factor(&shift))
    }

    /// As [`least_squares`](Self::least_squares), but with coefficients that are right on average
    /// however short the segments are.
    pub(crate) fn unbiased(&self, y: &[f64], ctx: Context<'_>) -> Result<Regression> {
        let columns = self.columns(y, ctx)?;
        Ok(self.regression(&columns, self.unbiased_factor(&columns, ctx)?))
    }

    /// Twice the log-likelihood that the lag which was added last gains on these rows.
    pub(super) fn gain_of_last(&self, y: &[f64], ctx: Context<'_>) -> Result<f64> {
        let columns = self.columns(y, ctx)?;
        let factor = self.unbiased_factor(&columns, ctx)?;
        let Some(&projection) = factor.projections().get(self.lags.len() - 1) else {
            return Ok(0.0);
        };
        let residuals = columns.residuals(&factor.solve());
        let squares = dot(&residuals, &residuals).max(f64::MIN_POSITIVE);
        Ok(self.degrees_of_freedom() as f64 * libm::log1p(projection * projection / squares))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::autoregression::regression::least_squares;
    use crate::testing::{normal_noise, shape};

    #[test]
    fn on_an_unbroken_series_it_is_the_usual_regression() {
        let (y, ctx) = (shape(5, 200, 1), Context::for_test());
        let rows = CompleteRows::new(&Timeline::consecutive(200), 3).unwrap();
        let found = rows.and_lag(2).and_lag(1).and_lag(3).least_squares(&y, ctx).unwrap();
        let expected = least_squares(&y, 3, ctx).unwrap();
        let both =
            [(found.coefficients, expected.coefficients), (found.residuals, expected.residuals)];
        for (found, expected) in both {
            assert_eq!(found.len(), expected.len());
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9));
        }
    }

    #[test]
    fn the_bias_of_short_trials_is_taken_out() {
        let mut y = normal_noise(40_000, 1);
        for t in 1..y.len() {
            y[t] += 0.5 * y[t - 1];
        }
        let timeline = Timeline::of_segments((0..4000).map(|_| 0..10)).unwrap();
        let rows = CompleteRows::new(&timeline, 1).unwrap().and_lag(1);
        let ctx = Context::for_test();
        assert!(rows.least_squares(&y, ctx).unwrap().coefficients[0] < 0.35);
        assert!((rows.unbiased(&y, ctx).unwrap().coefficients[0] - 0.5).abs() < 0.02);
    }
}
