//! The transforms of one series that the parts compare.

use crate::Result;
use crate::base::execution::Context;
use crate::base::pairing::Pairing;
use crate::numeric::ranks::order;
use crate::numeric::scores::{normal_scores, shocks, sizes};
use crate::settings::INNOVATION;
use crate::simd::PADDING;

/// The times of the residuals.
pub(super) struct Times<'a> {
    /// The slot of each, unless they are those of one unbroken series.
    pub(super) slots: Option<&'a [u32]>,
    pub(super) count: usize,
    max_lag: usize,
}

impl<'a> Times<'a> {
    pub(super) fn new(pairing: Option<&'a Pairing>, rows: usize, max_lag: usize) -> Self {
        let count = pairing.map_or(rows, Pairing::length);
        Self { slots: pairing.map(|pairing| pairing.slots(0)), count, max_lag }
    }

    /// Writes the value of each row at its time, as [`Correlations`](crate::simd::correlation) reads them.
    pub(super) fn spread(&self, by_row: impl Iterator<Item = f64>, by_time: &mut Vec<f32>) {
        let length = self.count + self.max_lag + PADDING;
        by_time.clear();
        match self.slots {
            None => {
                by_time.extend(by_row.map(|value| value as f32));
                by_time.resize(length, 0.0);
            }
            Some(slots) => {
                by_time.resize(length, 0.0);
                for (&slot, value) in slots.iter().zip(by_row) {
                    by_time[slot as usize] = value as f32;
                }
            }
        }
    }
}

/// Each has an entry per time. An empty one is zero, as the variable is on average.
#[derive(Default)]
pub(super) struct ByTime {
    pub(super) shock: Vec<f32>,
    pub(super) size: Vec<f32>,
    pub(super) score: Vec<f32>,
    /// What the sizes of later innovations are correlated with: the volatility if the series is alone, and
    /// its absolute score if it is one of a pair.
    pub(super) magnitude: Vec<f32>,
}

#[derive(Default)]
pub(super) struct Variables {
    /// For each residual.
    pub(super) shock: Vec<f64>,
    /// The normal score of the series itself, for each residual.
    pub(super) score: Vec<f64>,
    pub(super) by_time: ByTime,
}

/// The normal scores of `values`, in increasing order.
pub(super) fn sorted_scores(values: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
    normal_scores(&ctx.sorted(values)?, ctx)
}

/// In sds of that of a normal variable.
fn absolute(scores: &[f64]) -> impl Iterator<Item = f64> {
    let per_sd = 1.0 / (1.0 - std::f64::consts::FRAC_2_PI).sqrt();
    scores.iter().map(move |score| per_sd * score.abs())
}

/// The exponentially weighted mean of the `sizes` up to each, in sds of that of independent ones.
fn volatility(sizes: &[f64]) -> impl Iterator<Item = f64> {
    let decay = INNOVATION.volatility_decay;
    let weight = (1.0 - decay * decay).sqrt();
    let mut volatility = 0.0;
    sizes.iter().map(move |size| {
        volatility = decay * volatility + weight * size;
        volatility
    })
}

impl Variables {
    /// Gives each value the data's score of its rank, so that a replicate has the data's ties.
    pub(super) fn set_scores(
        &mut self,
        values: &[f64],
        sorted_scores: &[f64],
        ctx: Context<'_>,
    ) -> Result<()> {
        self.score.resize(values.len(), 0.0);
        let mut below = 0;
        for tied in order(values, ctx)?.chunk_by(|a, b| a.0 == b.0) {
            let score = sorted_scores[below + tied.len() / 2];
            tied.iter().for_each(|&(_, at)| self.score[at as usize] = score);
            below += tied.len();
        }
        Ok(())
    }

    /// Sets the rest, once the scores are.
    pub(super) fn set_residuals(&mut self, residuals: &[f64], times: &Times<'_>, is_pair: bool) {
        let (shock, size) = (shocks(residuals), sizes(residuals));
        let by_time = &mut self.by_time;
        times.spread(shock.iter().copied(), &mut by_time.shock);
        times.spread(size.iter().copied(), &mut by_time.size);
        times.spread(self.score.iter().copied(), &mut by_time.score);
        if is_pair {
            times.spread(absolute(&self.score), &mut by_time.magnitude);
        } else {
            times.spread(volatility(&size), &mut by_time.magnitude);
        }
        self.shock = shock;
    }
}
