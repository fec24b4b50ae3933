//! Binary segmentation: steps that are added to a regression one at a time, where each gains most.

use std::ops::Range;

use super::signal::regimes;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::dot;
use crate::regression::{WeightedFit, first_largest};
use crate::settings::CHANGE;

/// A step is in the model already if that leaves less than this of its sum of squares.
const COLLINEAR: f64 = 1e-8;
/// The first step of an episode may be weak, as it gains little until the second ends it.
const MAX_WEAK_STEPS: usize = 2;

/// For each row of a `fit`, what a step that starts there takes off its residual sum of squares.
pub(crate) fn step_gains(fit: &WeightedFit) -> Vec<f64> {
    let total = dot(&fit.weights, &fit.weights);
    let mut gains = vec![0.0; fit.weights.len()];
    let (mut score, mut weight, mut on_q) = (0.0, 0.0, vec![0.0; fit.directions().len()]);
    for (row, &own) in fit.weights.iter().enumerate().skip(1).rev() {
        score += own * fit.residuals[row];
        weight += own * own;
        on_q.iter_mut().zip(fit.directions()).for_each(|(sum, q)| *sum += own * q[row]);
        let explained = weight * weight / total + on_q.iter().map(|sum| sum * sum).sum::<f64>();
        if weight - explained > COLLINEAR * weight {
            gains[row] = score * score / (weight - explained);
        }
    }
    gains
}

pub(crate) struct Step {
    /// The first of its regime.
    pub(crate) row: usize,
    /// Whether BIC would keep it in white noise.
    pub(crate) is_strong: bool,
}

pub(crate) struct Segmentation {
    pub(crate) fit: WeightedFit,
    /// The first row of each new regime, in increasing order.
    pub(crate) breaks: Vec<usize>,
    /// The fewest rows of a regime.
    shortest: usize,
    /// How many of the latest steps were weak.
    weak: usize,
}

impl Segmentation {
    pub(crate) fn new(fit: WeightedFit, shortest: usize) -> Self {
        Self { fit, breaks: Vec::new(), shortest, weak: 0 }
    }

    /// Adds the best step. None if it has finished.
    pub(crate) fn add_step(&mut self, ctx: Context<'_>) -> Result<Option<Step>> {
        if self.breaks.len() == CHANGE.max_breaks || self.weak == MAX_WEAK_STEPS {
            return Ok(None);
        }
        let (gains, shortest) = (step_gains(&self.fit), self.shortest);
        let count = gains.len();
        let within = |regime: Range<usize>| {
            regime.start + shortest..(regime.end + 1).saturating_sub(shortest)
        };
        let allowed = Vec::from_iter(regimes(&self.breaks, count).into_iter().flat_map(within));
        let scale = count as f64 / self.fit.rss(ctx);
        let statistics = Vec::from_iter(allowed.iter().map(|&row| scale * gains[row]));
        let Some(best) = first_largest(&statistics) else { return Ok(None) };

        let start = allowed[best];
        self.fit.add(&[(0..count).map(|row| f64::from(row >= start)).collect()], ctx)?;
        self.breaks.insert(self.breaks.partition_point(|&other| other < start), start);
        let is_strong = statistics[best] >= 2.0 * libm::log(count as f64);
        self.weak = if is_strong { 0 } else { self.weak + 1 };
        Ok(Some(Step { row: start, is_strong }))
    }
}
