//! The three series that the parts are made from.

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::{mean, sd, sum_of};
use crate::numeric::ranks::order;
use crate::numeric::scores::{LEAST_SD, normal_scores};

/// Each has an entry per residual.
#[derive(Default)]
pub(super) struct Series {
    /// asinh(e / 2), standardised, where e is the residual over the mean absolute one.
    pub(super) shock: Vec<f32>,
    /// log(1 + e²), standardised.
    pub(super) size: Vec<f32>,
    /// The normal score of the series itself.
    pub(super) past: Vec<f32>,
    unscaled: Vec<f64>,
}

/// The normal scores of the mid-ranks of `values`, in increasing order.
pub(super) fn sorted_scores(values: &[f64], ctx: Context<'_>) -> Result<Vec<f32>> {
    let sorted = ctx.sorted(values)?;
    Ok(normal_scores(&sorted, ctx)?.into_iter().map(|score| score as f32).collect())
}

fn standardize(values: &[f64], out: &mut Vec<f32>) {
    let centre = mean(values);
    let scale = 1.0 / sd(values).max(LEAST_SD);
    out.clear();
    out.extend(values.iter().map(|value| ((value - centre) * scale) as f32));
}

/// The kernel works in single precision, so the logarithms may too.
fn log(value: f64) -> f64 {
    f64::from(libm::logf(value as f32))
}

fn asinh(value: f64) -> f64 {
    log(value.abs() + (1.0 + value * value).sqrt()).copysign(value)
}

impl Series {
    pub(super) fn set_residuals(&mut self, residuals: &[f64], ctx: Context<'_>) -> Result<()> {
        let per_unit = residuals.len() as f64 / sum_of(residuals, f64::abs);
        let scaled = residuals.iter().map(|residual| residual * per_unit);

        self.unscaled.clear();
        self.unscaled.extend(scaled.clone().map(|e| asinh(0.5 * e)));
        standardize(&self.unscaled, &mut self.shock);
        ctx.check()?;

        self.unscaled.clear();
        self.unscaled.extend(scaled.map(|e| log(1.0 + e * e)));
        standardize(&self.unscaled, &mut self.size);
        ctx.check()
    }

    /// Gives each value the data's score of its rank. A replicate of data with ties has none of its
    /// own, and so gets the data's.
    pub(super) fn set_past(
        &mut self,
        values: &[f64],
        sorted_scores: &[f32],
        ctx: Context<'_>,
    ) -> Result<()> {
        self.past.resize(values.len(), 0.0);
        let mut below = 0;
        for equal in order(values, ctx)?.chunk_by(|a, b| a.0 == b.0) {
            let score = sorted_scores[below + equal.len() / 2];
            for &(_, at) in equal {
                self.past[at as usize] = score;
            }
            below += equal.len();
        }
        Ok(())
    }
}
