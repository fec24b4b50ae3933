//! A shift in the mean of a series that depends on its past: a step in the intercept of its autoregression.
//!
//! Its limit is a poor guide for a persistent series (Diebold and Chen 1996). So replicates run the fitted
//! recursion on residuals with random signs, and are fitted again.

use std::ops::Range;

use super::dates::{Dates, log_mean_exp, log_sum_exp};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::centre;
use crate::regression::{FixedEffects, WeightedFit, first_largest};
use crate::settings::CHANGE;
use crate::trend::{Noise, Search, step_gains};

pub(crate) struct MeanShift {
    /// Its regressors are those of the statistic.
    noise: Noise,
    /// The model of each regime of the noise, without a shift, and its residual in each batch.
    regimes: Vec<(Noise, Vec<f64>)>,
    candidates: Range<usize>,
}

impl MeanShift {
    /// Of the signal of a `search`. Its past is modelled as suits these `residuals` of the batches.
    pub(crate) fn new(search: &Search<'_>, residuals: &[f64], dates: &Dates) -> Result<Self> {
        let (candidates, ctx) = (dates.candidates.clone(), search.ctx);
        let noise = Noise::dependent(residuals, (search.memory, candidates.start / 2), ctx)?;
        let mut values = search.batches.means(&search.signal.scores);
        centre(&mut values);

        let mut regimes = Vec::new();
        for batches in search.noise_regimes() {
            let own = noise.fitted_to(&values[batches.clone()], ctx)?;
            let shocks = [&values[..noise.order()], &own.residuals(&values)].concat();
            regimes.push((own, shocks[batches].to_vec()));
        }
        Ok(Self { noise, regimes, candidates })
    }

    pub(super) fn batch_count(&self) -> usize {
        self.regimes.iter().map(|(_, shocks)| shocks.len()).sum()
    }

    /// Half the likelihood ratio statistic of a further step in a `fit`, at each candidate date.
    fn half_ratios(&self, fit: &WeightedFit, ctx: Context<'_>) -> Vec<f64> {
        let (order, rss, dof) = (self.noise.order(), fit.rss(ctx), fit.dof() as f64);
        let gains = &step_gains(fit)[self.candidates.start - order..self.candidates.end - order];
        gains
            .iter()
            .map(|gain| -0.5 * dof * libm::log((1.0 - gain / rss).max(f64::EPSILON)))
            .collect()
    }

    /// A shift that is undone later hardly shows as one step. So a second step counts too, given the best first one
    /// and as far from that as from the ends.
    fn statistic(&self, mut values: Vec<f64>, ctx: Context<'_>) -> Result<f64> {
        centre(&mut values);
        let (order, rows) = (self.noise.order(), values.len() - self.noise.order());
        let mut fit = WeightedFit::new(&values[order..], FixedEffects::one(rows), vec![1.0; rows]);
        fit.add(&self.noise.regressors(&values), ctx)?;
        let first = self.half_ratios(&fit, ctx);
        if first.len() == 1 {
            return Ok(first[0]);
        }
        let best = self.candidates.start + first_largest(&first).unwrap_or(0);
        fit.add(&[(order..values.len()).map(|batch| f64::from(batch >= best)).collect()], ctx)?;
        let by_date = self.candidates.clone().zip(self.half_ratios(&fit, ctx));
        let apart = by_date.filter(|&(date, _)| date.abs_diff(best) >= self.candidates.start);
        let second = log_mean_exp(&Vec::from_iter(apart.map(|(_, ratio)| ratio)))
            + libm::log(CHANGE.second_step_weight);
        Ok(log_mean_exp(&first) + log_sum_exp(&[0.0, second]))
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
