//! Choosing between stationary noise, breaks and a smooth trend by BIC.
//!
//! Each model is fitted to batch means by least squares, and judged by the noise that it leaves. A
//! break counts as two parameters (Yao 1988).

use super::noise::{Memory, Noise};
use super::segmentation::Segmentation;
use super::signal::{Batches, Signal, regimes};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::centre;
use crate::regression::{FixedEffects, TimeTerms, WeightedFit};
use crate::settings::CHANGE;

/// A floor on the sd of a regime of a standardised series, so that a constant one has a finite weight.
const MIN_SD: f64 = 1e-3;

/// A model of how a coefficient moves.
#[derive(Clone)]
pub(crate) struct Model {
    /// The number of intervals of its trend: 0 for none, and 1 for a line.
    intervals: usize,
    /// The first batch of each new regime.
    breaks: Vec<usize>,
    /// What it leaves of each batch.
    pub(crate) residuals: Vec<f64>,
    bic: f64,
}

/// The best model of each kind. The first has neither a trend nor a break.
pub(crate) struct Candidates {
    pub(crate) constant: Model,
    /// With at least one break, unless the record is too short.
    pub(crate) steps: Model,
    /// With or without breaks.
    pub(crate) trend: Model,
}

pub(crate) struct Search<'a> {
    pub(crate) signal: &'a Signal,
    pub(crate) batches: Batches,
    pub(crate) memory: Memory,
    /// The rows at which the noise itself changes. It has a model and a weight for each regime.
    pub(crate) noise_breaks: &'a [usize],
    pub(crate) ctx: Context<'a>,
}

fn best(models: impl IntoIterator<Item = Model>) -> Option<Model> {
    models.into_iter().min_by(|a, b| a.bic.total_cmp(&b.bic))
}

impl Candidates {
    /// What the best breaks take off BIC. They are clear if that is positive.
    pub(crate) fn gain_of_steps(&self) -> f64 {
        self.constant.bic - self.steps.bic
    }

    /// The best model, unless that is the constant one.
    pub(crate) fn clear_change(&self) -> Option<&Model> {
        let best = if self.is_gradual() { &self.trend } else { &self.steps };
        (best.bic < self.constant.bic).then_some(best)
    }

    /// Whether a trend fits better than breaks alone.
    pub(crate) fn is_gradual(&self) -> bool {
        self.trend.bic < self.steps.bic
    }
}

impl Search<'_> {
    /// The batches of each regime of the noise. One that is too short joins its neighbour.
    pub(crate) fn noise_regimes(&self) -> Vec<std::ops::Range<usize>> {
        let (mut breaks, shortest) = (Vec::new(), self.batches.min_regime());
        for batch in self.noise_breaks.iter().map(|&row| self.batches.nearest(row)) {
            let previous = breaks.last().copied().unwrap_or(0);
            if batch >= previous + shortest && batch + shortest <= self.batches.count {
                breaks.push(batch);
            }
        }
        regimes(&breaks, self.batches.count)
    }

    fn model(&self, fit: &WeightedFit, intervals: usize, breaks: &[usize]) -> Result<Model> {
        let mut bic = (intervals + 2 * breaks.len()) as f64 * libm::log(self.batches.count as f64);
        bic += CHANGE.bic_margin * (breaks.len() + usize::from(intervals > 0)) as f64;
        for batches in self.noise_regimes() {
            let noise = Noise::select(&fit.residuals[batches.clone()], self.memory, self.ctx)?;
            bic += noise.aic(batches.len());
        }
        let residuals =
            fit.residuals.iter().zip(&fit.weights).map(|(e, weight)| e / weight).collect();
        Ok(Model { intervals, breaks: breaks.to_vec(), residuals, bic })
    }

    /// The models on the way of a binary segmentation of a `fit`. Without a trend there is one in
    /// any case.
    fn with_steps(&self, fit: WeightedFit, intervals: usize) -> Result<Vec<Model>> {
        let (mut steps, mut models) =
            (Segmentation::new(fit, self.batches.min_regime()), Vec::new());
        while let Some(step) = steps.add_step(self.ctx)? {
            if step.is_strong || (models.is_empty() && intervals == 0) {
                models.push(self.model(&steps.fit, intervals, &steps.breaks)?);
            }
        }
        Ok(models)
    }

    /// A line with and without steps, and ever finer splines.
    fn trends(&self, constant: &WeightedFit) -> Result<Vec<Model>> {
        let (count, times) = (self.batches.count, self.batches.means(&self.signal.times));
        let with_trend = |intervals: usize| -> Result<WeightedFit> {
            let mut fit = constant.clone();
            fit.add(&TimeTerms::spline(&self.signal.times, intervals).trend(&times), self.ctx)?;
            Ok(fit)
        };
        let line = with_trend(1)?;
        let mut models = vec![self.model(&line, 1, &[])?];
        let mut rss = line.rss(self.ctx);
        models.extend(self.with_steps(line, 1)?);

        let (mut intervals, mut weak) = (2, 0);
        while intervals <= CHANGE.max_intervals.min(count / CHANGE.min_regime) && weak < 3 {
            let fit = with_trend(intervals)?;
            let gain = count as f64 * libm::log(rss / fit.rss(self.ctx));
            weak =
                if gain < (intervals / 2) as f64 * libm::log(count as f64) { weak + 1 } else { 0 };
            if weak == 0 {
                models.push(self.model(&fit, intervals, &[])?);
            }
            (intervals, rss) = (2 * intervals, fit.rss(self.ctx));
        }
        Ok(models)
    }

    pub(crate) fn candidates(&self) -> Result<Candidates> {
        let (estimates, mut weights) = self.signal.in_batches(self.batches);
        let regimes = self.noise_regimes();
        for batches in regimes.iter().filter(|_| regimes.len() > 1) {
            let mut own = estimates[batches.clone()].to_vec();
            centre(&mut own);
            let sd = Noise::select(&own, self.memory, self.ctx)?.variance.sqrt().max(MIN_SD);
            weights[batches.clone()].iter_mut().for_each(|weight| *weight /= sd);
        }
        let fit = WeightedFit::new(&estimates, FixedEffects::one(estimates.len()), weights);
        let constant = self.model(&fit, 0, &[])?;
        let trend = best(self.trends(&fit)?).unwrap_or_else(|| constant.clone());
        let steps = best(self.with_steps(fit, 0)?).unwrap_or_else(|| constant.clone());
        Ok(Candidates { constant, steps, trend })
    }

    /// The first row of each new regime of a `model` without a trend.
    pub(crate) fn dates(&self, model: &Model) -> Vec<usize> {
        self.dates_in(self.signal, model)
    }

    fn dates_in(&self, signal: &Signal, model: &Model) -> Vec<usize> {
        let mut rows =
            Vec::from_iter(model.breaks.iter().map(|&batch| self.batches.first_row(batch)));
        signal.repartition(&mut rows, self.batches.min_rows());
        rows
    }

    /// The terms of a `model` of a mean.
    pub(super) fn terms(&self, model: &Model) -> Result<TimeTerms> {
        let Signal { scores, times, .. } = self.signal;
        let time_of = |rows: Vec<usize>| rows.into_iter().map(|row| times[row]).collect();
        let rough = model.breaks.iter().map(|&batch| self.batches.first_row(batch)).collect();
        let mut terms =
            TimeTerms { breaks: time_of(rough), ..TimeTerms::spline(times, model.intervals) };
        if !model.breaks.is_empty() {
            let [trend, _] = fitted(&terms, (scores, times), self.ctx)?;
            let rest = scores.iter().zip(trend).map(|(value, trend)| value - trend).collect();
            terms.breaks = time_of(self.dates_in(&Signal::of_mean(rest, times.clone()), model));
        }
        Ok(terms)
    }
}

/// The trend and the steps in a regression of `values` on some `terms` of their `times`. Each is
/// centred.
pub(super) fn fitted(
    terms: &TimeTerms,
    (values, times): (&[f64], &[f64]),
    ctx: Context<'_>,
) -> Result<[Vec<f64>; 2]> {
    let mut regressors = terms.regressors(times);
    let mut fit =
        WeightedFit::new(values, FixedEffects::one(values.len()), vec![1.0; values.len()]);
    let is_kept = fit.add(&regressors, ctx)?;
    let mut slopes = fit.last_slopes(values, fit.directions().len(), ctx).into_iter();

    let first_step = regressors.len() - terms.breaks.len();
    let mut parts = [vec![0.0; values.len()], vec![0.0; values.len()]];
    for (number, regressor) in regressors.iter_mut().enumerate().filter(|&(k, _)| is_kept[k]) {
        centre(regressor);
        let (part, slope) =
            (&mut parts[usize::from(number >= first_step)], slopes.next().unwrap_or(0.0));
        part.iter_mut().zip(regressor).for_each(|(sum, value)| *sum += slope * *value);
    }
    Ok(parts)
}
