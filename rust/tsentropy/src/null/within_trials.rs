//! The innovation test's replicates of a series in segments.
//!
//! The level of a short trial is known only roughly, and its error is in all the trial's residuals.
//! Pooled, they would be blurred beside the true innovations, and skewed data would reject a fifth of
//! the time. So each trial keeps its own residuals, in a new order, and the values that have none.

use std::sync::Arc;

use super::draw::Draw;
use super::model::Generator;
use super::recursion::made_stationary;
use crate::Result;
use crate::autoregression::complete_rows::CompleteRows;
use crate::base::execution::Context;
use crate::base::random::Stream;

pub(super) struct WithinTrials {
    y: Vec<f64>,
    rows: Arc<CompleteRows>,
    coefficients: Vec<f64>,
    /// Each row's residual, with its trial's intercept.
    innovations: Vec<f64>,
}

impl WithinTrials {
    /// For the standardised values `y`.
    pub(super) fn new(y: Vec<f64>, rows: Arc<CompleteRows>, ctx: Context<'_>) -> Result<Self> {
        let coefficients = made_stationary(&rows.unbiased(&y, ctx)?.coefficients);
        let innovations = rows.less_prediction(&y, &coefficients);
        Ok(Self { y, rows, coefficients, innovations })
    }
}

impl Generator for WithinTrials {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let mut shuffled = self.innovations.clone();
        for trial in self.rows.segments() {
            stream.shuffle(&mut shuffled[trial.clone()]);
        }
        out.x.clone_from(&self.y);
        for (&position, innovation) in self.rows.positions().iter().zip(shuffled) {
            ctx.check()?;
            let predicted = self.rows.prediction(&out.x, position, &self.coefficients);
            out.x[position as usize] = predicted + innovation;
        }
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("ar_order", self.rows.order())]
    }
}
