//! A vector autoregression of two series, by least squares on the rows that are complete.
//!
//! As for one series with gaps, a model is a set of lags, and each segment has its own intercepts.

use std::ops::Range;
use std::sync::Arc;

use super::regression::{EXACT_FIT, RANK_TOLERANCE};
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::base::shared_axis::SharedAxis;
use crate::base::timeline::Timeline;
use crate::numeric::linear::Cholesky;
use crate::numeric::moments::{centre_each, dot, standardized};
use crate::{Error, Result};

/// Of x and of y.
pub(crate) type Both<T> = [T; 2];

/// What all the models of one pair share.
struct Layout {
    axis: SharedAxis,
    timelines: Both<Timeline>,
    /// Whether each slot has both values.
    is_whole: Vec<bool>,
}

#[derive(Clone)]
pub(crate) struct VectorRows {
    layout: Arc<Layout>,
    /// In the order in which they were added.
    lags: Vec<usize>,
    /// The position in x of each row's own value, and its slot.
    positions: Vec<u32>,
    slots: Vec<u32>,
    /// The rows of each segment that has any.
    segments: Vec<Range<usize>>,
}

pub(crate) struct Equation {
    /// On x and then on y, at each lag in turn.
    pub(crate) slopes: Vec<f64>,
    pub(crate) residuals: Vec<f64>,
}

impl std::fmt::Debug for VectorRows {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("VectorRows").field("lags", &self.lags).finish_non_exhaustive()
    }
}

impl VectorRows {
    /// The model without lags, to which those up to `reach` can be added.
    pub(crate) fn new(timelines: Both<&Timeline>, reach: usize) -> Result<Self> {
        let axis = SharedAxis::new(&timelines, reach)?;
        let mut values = memory::filled(0u8, axis.length)?;
        axis.slots.iter().flatten().for_each(|&slot| values[slot as usize] += 1);
        let is_whole = values.into_iter().map(|count| count == 2).collect();
        let all_of_x = Self {
            lags: Vec::new(),
            positions: (0..axis.slots[0].len() as u32).collect(),
            slots: axis.slots[0].clone(),
            segments: timelines[0].segments(),
            layout: Arc::new(Layout { axis, timelines: timelines.map(Timeline::clone), is_whole }),
        };
        Ok(all_of_x.having(0))
    }

    /// The same model, on the rows that have both values at `lag`.
    pub(super) fn having(&self, lag: usize) -> Self {
        let (positions, slots, segments) = (Vec::new(), Vec::new(), Vec::new());
        let (layout, lags) = (Arc::clone(&self.layout), self.lags.clone());
        let mut kept = Self { layout, lags, positions, slots, segments };
        for rows in &self.segments {
            let start = kept.slots.len();
            for row in
                rows.clone().filter(|&row| self.layout.is_whole[self.slots[row] as usize - lag])
            {
                kept.positions.push(self.positions[row]);
                kept.slots.push(self.slots[row]);
            }
            if kept.slots.len() > start {
                kept.segments.push(start..kept.slots.len());
            }
        }
        kept
    }

    pub(crate) fn and_lag(&self, lag: usize) -> Self {
        let mut wider = self.having(lag);
        wider.lags.push(lag);
        wider
    }

    pub(crate) fn lags(&self) -> &[usize] {
        &self.lags
    }

    /// The farthest lag.
    pub(crate) fn order(&self) -> usize {
        self.lags.iter().copied().max().unwrap_or(0)
    }

    pub(crate) fn slots(&self) -> &[u32] {
        &self.slots
    }

    pub(crate) fn segments(&self) -> &[Range<usize>] {
        &self.segments
    }

    /// The times of the rows.
    pub(crate) fn timeline(&self) -> Timeline {
        self.layout.timelines[0].select(&self.positions)
    }

    /// The rows, less the intercepts and the coefficients of one equation.
    pub(super) fn degrees_of_freedom(&self) -> usize {
        self.slots.len().saturating_sub(self.segments.len() + 2 * self.lags.len())
    }

    /// Each series of the `pair` by slot, with unit sd and without the levels of its segments.
    pub(crate) fn spread(&self, pair: Sample<'_>) -> Result<Both<Vec<f64>>> {
        let by_slot = |side: usize, values: &[f64]| {
            let mut values = standardized(values)?.0;
            centre_each(&mut values, &self.layout.timelines[side].segments());
            self.layout.axis.spread(side, &standardized(&values)?.0)
        };
        Ok([by_slot(0, pair.x)?, by_slot(1, pair.last())?])
    }

    /// The values of x (`side` 0) or of y, from their entries `by_slot`.
    pub(crate) fn observed<'a>(
        &'a self,
        side: usize,
        by_slot: &'a [f64],
    ) -> impl Iterator<Item = f64> {
        self.layout.axis.slots[side].iter().map(|&slot| by_slot[slot as usize])
    }

    /// For each row, the entry of a series `lag` steps before it.
    pub(crate) fn at_lag(&self, by_slot: &[f64], lag: usize) -> Vec<f64> {
        self.slots.iter().map(|&slot| by_slot[slot as usize - lag]).collect()
    }

    /// The same, less the mean of each segment.
    pub(crate) fn column(&self, by_slot: &[f64], lag: usize) -> Vec<f64> {
        let mut values = self.at_lag(by_slot, lag);
        centre_each(&mut values, &self.segments);
        values
    }

    /// In the order of an [`Equation`]'s slopes.
    pub(crate) fn regressors(
        &self,
        by_slot: &Both<Vec<f64>>,
        ctx: Context<'_>,
    ) -> Result<Vec<Vec<f64>>> {
        let column = |index: usize| Ok(self.column(&by_slot[index % 2], self.lags[index / 2]));
        ctx.serial().map(2 * self.lags.len(), column)
    }

    /// What an equation's `slopes` predict at `slot`, but for the intercept.
    pub(crate) fn prediction(&self, by_slot: &Both<Vec<f64>>, slot: u32, slopes: &[f64]) -> f64 {
        let term = |(lag, slopes): (&usize, &[f64])| {
            let earlier = slot as usize - lag;
            slopes[0] * by_slot[0][earlier] + slopes[1] * by_slot[1][earlier]
        };
        self.lags.iter().zip(slopes.chunks_exact(2)).map(term).sum()
    }

    pub(super) fn least_squares(
        &self,
        by_slot: &Both<Vec<f64>>,
        ctx: Context<'_>,
    ) -> Result<Both<Equation>> {
        let regressors = self.regressors(by_slot, ctx)?;
        let size = regressors.len();
        let mut matrix = vec![0.0; size * size];
        for (i, regressor) in regressors.iter().enumerate() {
            ctx.check()?;
            for j in 0..=i {
                matrix[i * size + j] = dot(regressor, &regressors[j]);
            }
            // A ridge far below the data's precision lets a constant or repeated column pass.
            matrix[i * size + i] += 10.0 * RANK_TOLERANCE * self.slots.len() as f64;
        }
        Ok(by_slot.each_ref().map(|series| {
            let mut residuals = self.column(series, 0);
            let rhs = regressors.iter().map(|regressor| dot(regressor, &residuals)).collect();
            let slopes = Cholesky::new(matrix.clone(), rhs, RANK_TOLERANCE).solve();
            for (slope, regressor) in slopes.iter().zip(&regressors) {
                residuals.iter_mut().zip(regressor).for_each(|(e, past)| *e -= slope * past);
            }
            Equation { slopes, residuals }
        }))
    }

    /// The fit to series that are [spread](Self::spread). An exact one is an error.
    pub(crate) fn fit(&self, by_slot: &Both<Vec<f64>>, ctx: Context<'_>) -> Result<Both<Equation>> {
        let equations = self.least_squares(by_slot, ctx)?;
        for (Equation { residuals, .. }, role) in equations.iter().zip(["x", "y"]) {
            if dot(residuals, residuals) <= EXACT_FIT * residuals.len() as f64 {
                return Err(Error::degenerate(format!(
                    "the past of the pair predicts {role} exactly, or to within rounding, so it is \
                     linear and has no innovations to test; if it holds noise too, remove its trend \
                     or fixed cycle, and test what remains"
                )));
            }
        }
        Ok(equations)
    }
}
