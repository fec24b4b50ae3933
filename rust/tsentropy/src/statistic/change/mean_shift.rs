//! A shift in the mean of a series that depends on its past: a step in the intercept of its
//! autoregression.
//!
//! Its limit is a poor guide for a persistent series. So replicates run the fitted
//! recursion on residuals with random signs, and are fitted again.

use std::ops::Range;

use super::dates::{Dates, log_mean_exp, log_sum_exp};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::centre;
use crate::regression::{FixedEffects, TimeTerms, WeightedFit};
use crate::settings::CHANGE;
use crate::trend::{Memory, Noise, Search, Segmentation, step_gains};

pub(crate) struct MeanShift {
    /// Its regressors are those of the statistic.
    noise: Noise,
    /// The centred mean of each batch.
    values: Vec<f64>,
    /// For each regime of the noise, its model without a shift, and the shock of each batch.
    regimes: Vec<(Noise, Vec<f64>)>,
    candidates: Range<usize>,
    /// The functions of a smooth trend, in the rows of the fit.
    trend: Vec<Vec<f64>>,
    /// The fewest batches between two steps.
    min_regime: usize,
}

fn on_constant(values: &[f64]) -> WeightedFit {
    WeightedFit::new(values, FixedEffects::one(values.len()), vec![1.0; values.len()])
}

impl MeanShift {
    /// Of the signal of a `search`. Its past is modelled as suits these `residuals` of the batches.
    pub(crate) fn new(search: &Search<'_>, residuals: &[f64], dates: &Dates) -> Result<Self> {
        let (candidates, ctx) = (dates.candidates.clone(), search.ctx);
        // White residuals would choose a long memory by chance, and that would absorb any shift.
        let is_white = !Noise::is_clear(residuals, search.memory, ctx)?;
        let memory =
            if is_white { (Memory::Lags, 1) } else { (search.memory, candidates.start / 2) };
        let noise = Noise::dependent(residuals, memory, ctx)?;
        let mut values = search.batches.means(&search.signal.scores);
        centre(&mut values);

        let mut regimes = Vec::new();
        for batches in search.noise_regimes() {
            let own = noise.fitted_to(&values[batches.clone()], ctx)?;
            // A large shift would stay in the residuals of that model, and so recur in every replicate.
            let innovations =
                noise.fitted_to(&residuals[batches.clone()], ctx)?.residuals(residuals);
            let shocks = [&residuals[..noise.order()], &innovations].concat();
            regimes.push((own, shocks[batches].to_vec()));
        }
        let times = Vec::from_iter((noise.order()..values.len()).map(|batch| batch as f64));
        let trend = TimeTerms::spline(&times, CHANGE.trend_intervals).trend(&times);
        Ok(Self {
            noise,
            values,
            regimes,
            candidates,
            trend,
            min_regime: search.batches.min_regime(),
        })
    }

    pub(super) fn batch_count(&self) -> usize {
        self.values.len()
    }

    /// Each piece of evidence is the logarithm of a likelihood ratio, less a penalty. One step
    /// hardly shows a steep trend or a shift that is undone later, as the autoregression absorbs
    /// those.
    fn statistic(&self, mut values: Vec<f64>, ctx: Context<'_>) -> Result<f64> {
        centre(&mut values);
        let (order, count) = (self.noise.order(), values.len());
        let mut fit = on_constant(&values[order..]);
        fit.add(&self.noise.regressors(&values), ctx)?;
        let (rss, dof) = (fit.rss(ctx), fit.dof() as f64);
        let log_ratio = |left: f64| -0.5 * dof * libm::log((left / rss).max(f64::EPSILON));

        let gains = step_gains(&fit);
        let at_date = |date: usize| log_ratio(rss - gains[date - order]);
        let mut evidence =
            vec![log_mean_exp(&Vec::from_iter(self.candidates.clone().map(at_date)))];
        if self.candidates.len() == 1 {
            return Ok(evidence[0]);
        }

        let mut with_trend = fit.clone();
        with_trend.add(&self.trend, ctx)?;
        evidence.push(log_ratio(with_trend.rss(ctx)) + libm::log(CHANGE.trend_weight));

        let mut steps = Segmentation::new(on_constant(&values), self.min_regime);
        while let Some(step) = steps.add_step(ctx)? {
            fit.add(&[(order..count).map(|batch| f64::from(batch >= step.row)).collect()], ctx)?;
            let penalty = steps.breaks.len() as f64 * libm::log(count as f64);
            evidence.push(log_ratio(fit.rss(ctx)) - penalty);
        }
        Ok(log_sum_exp(&evidence))
    }

    pub(super) fn observed(&self, ctx: Context<'_>) -> Result<f64> {
        self.statistic(self.values.clone(), ctx)
    }

    /// The first values, which have no residual, stay as they are.
    pub(super) fn replicate(&self, signs: &[f32], ctx: Context<'_>) -> Result<f64> {
        let (mut values, mut states) =
            (Vec::with_capacity(signs.len()), Vec::with_capacity(signs.len()));
        for (noise, shocks) in &self.regimes {
            for &shock in shocks {
                let sign = if values.len() < noise.order() { 1.0 } else { signs[values.len()] };
                values.push(noise.step(&mut states, f64::from(sign) * shock));
            }
        }
        self.statistic(values, ctx)
    }
}
