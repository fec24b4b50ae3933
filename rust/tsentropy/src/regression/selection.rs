//! Forward selection: a term that is offered enters the model if it gains enough for any response.
//!
//! The responses share one design matrix. The caller chooses the terms.

use std::ops::AddAssign;

use super::criterion::{Centred, EXACT_FIT, Moments, aic, robust_aic};
use super::least_squares::LeastSquares;
use super::model_frame::{ModelFrame, Regressors};
use super::panel::Column;
use super::terms::{Basis, Input, Term};
use crate::Result;
use crate::base::execution::Context;
use crate::settings::REGRESSION;
use crate::simd::projection::project_out;

/// The largest gain among the responses that are made from the target, and among those from the source.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct AicGain {
    pub(crate) target: f64,
    pub(crate) source: f64,
}

impl AicGain {
    pub(crate) fn larger(self) -> f64 {
        self.target.max(self.source)
    }

    pub(super) fn smaller(self) -> f64 {
        self.target.min(self.source)
    }
}

impl AddAssign for AicGain {
    fn add_assign(&mut self, other: Self) {
        self.target += other.target;
        self.source += other.source;
    }
}

/// Gains that are closer than this differ only by rounding error, as those of two terms do that add the
/// same direction to a model.
const TIED_GAIN: f64 = 1e-6;

/// More than the rounding error of a gain that comes from the normal equations.
const ROUNDING_MARGIN: f64 = 0.01;

/// The position of the first of the `gains` that ties with the largest.
pub(crate) fn first_largest(gains: &[f64]) -> Option<usize> {
    let largest = gains.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    gains.iter().position(|&gain| gain >= largest - TIED_GAIN * largest.abs().max(1.0))
}

pub(crate) struct Response {
    is_target: bool,
    /// The residuals when it was set.
    pub(crate) initial: Vec<f64>,
    pub(crate) residuals: Vec<f64>,
    moments: Moments,
    /// The coefficients of `initial` on the columns of Q.
    pub(super) on_q: Vec<f64>,
}

impl Response {
    pub(crate) fn rss(&self) -> f64 {
        self.moments.sum_of_squares
    }

    pub(crate) fn is_fitted_exactly(&self) -> bool {
        self.rss() <= EXACT_FIT * self.residuals.len() as f64
    }
}

pub(crate) struct Selection<'a> {
    pub(crate) frame: ModelFrame<'a>,
    pub(crate) fit: LeastSquares,
    pub(crate) responses: Vec<Response>,
    /// The terms in order of entry, each with the functions of it that are not collinear.
    pub(super) terms: Vec<(Term, Vec<bool>)>,
    /// For each candidate column, the sum over the terms that it is in.
    pub(super) gains: Vec<AicGain>,
    /// Whether a term with a strong gain for the target was refused, as the model was at its largest.
    pub(crate) is_saturated: bool,
    /// The gain that admits an ordinary term.
    pub(super) min_gain: f64,
    max_regressors: usize,
    pub(crate) ctx: Context<'a>,
}

impl<'a> Selection<'a> {
    /// The model with only the fixed effects of the `target` series, and no response as yet.
    pub(super) fn new(
        frame: ModelFrame<'a>,
        target: usize,
        min_gain: f64,
        ctx: Context<'a>,
    ) -> Self {
        let fixed_effects = frame.panel.fixed_effects(target, &frame.rows.positions);
        let affordable =
            frame.rows.len().saturating_sub(fixed_effects.rank()) / REGRESSION.rows_per_regressor;
        let forced = frame.candidates.iter().filter(|candidate| candidate.is_forced()).count();
        Self {
            fit: LeastSquares::new(fixed_effects),
            responses: Vec::new(),
            terms: Vec::new(),
            gains: vec![AicGain::default(); frame.candidates.len()],
            is_saturated: false,
            max_regressors: affordable.min(forced + REGRESSION.max_regressors),
            min_gain,
            frame,
            ctx,
        }
    }

    /// Replaces the responses. The terms that have entered stay.
    pub(crate) fn set_responses(&mut self, target: &[&[f64]], source: &[&[f64]]) -> Result<()> {
        self.responses.clear();
        for (number, values) in target.iter().chain(source).enumerate() {
            let residuals = self.fit.residuals(values, self.ctx)?;
            self.responses.push(Response {
                is_target: number < target.len(),
                initial: residuals.clone(),
                moments: Moments::of(&residuals, self.ctx.isa),
                residuals,
                on_q: vec![0.0; self.fit.q.len()],
            });
        }
        Ok(())
    }

    /// Of `regressors` that are orthogonal to the model and to each other.
    fn gain(&self, regressors: &[Vec<f64>]) -> AicGain {
        let isa = self.ctx.isa;
        let centred = |values| Centred { values, moments: Moments::of(values, isa) };
        let regressors: Vec<Centred> = regressors.iter().map(Vec::as_slice).map(centred).collect();
        let dof = self.frame.rows.len().saturating_sub(self.fit.rank());
        self.largest_gains(self.responses.iter().map(|response| {
            let residuals = Centred { values: &response.residuals, moments: response.moments };
            robust_aic(&regressors, residuals, dof, isa)
        }))
    }

    /// From the gain for each response.
    fn largest_gains(&self, gains: impl Iterator<Item = f64>) -> AicGain {
        let mut largest = AicGain { target: f64::NEG_INFINITY, source: f64::NEG_INFINITY };
        for (response, gain) in self.responses.iter().zip(gains) {
            let side = if response.is_target { &mut largest.target } else { &mut largest.source };
            *side = side.max(gain);
        }
        largest
    }

    /// The gain of any `regressors` before its correction, which can only lower a positive one. Most terms
    /// are refused on this, which takes a fraction of the time of making them orthogonal.
    fn uncorrected_gain(&self, regressors: &Regressors) -> Option<AicGain> {
        let regressors = regressors.slices();
        let residuals = Vec::from_iter(self.responses.iter().map(|one| &one.residuals[..]));
        let reductions = self.fit.reductions(&regressors, &residuals, self.ctx.isa)?;
        let dof = self.frame.rows.len().saturating_sub(self.fit.rank() + regressors.len());
        let gain =
            |(one, reduction): (&Response, f64)| aic(reduction / one.rss(), regressors.len(), dof);
        Some(self.largest_gains(self.responses.iter().zip(reductions).map(gain)))
    }

    /// Whether an offer of these `regressors` would surely change nothing.
    fn is_hopeless(&self, regressors: &Regressors, min_gain: f64) -> bool {
        self.uncorrected_gain(regressors).is_some_and(|mut most| {
            most += AicGain { target: ROUNDING_MARGIN, source: ROUNDING_MARGIN };
            let is_weak = most.larger() <= min_gain.min(REGRESSION.strong_aic_gain);
            is_weak && !self.is_confounder(most, min_gain)
        })
    }

    /// Records a term whose regressors are the last in the fit, and updates the residuals.
    fn accept(&mut self, term: Term, is_kept: Vec<bool>) {
        if !is_kept.contains(&true) {
            return;
        }
        self.update_residuals();
        self.terms.push((term, is_kept));
    }

    /// For the regressors that have entered since the last call.
    fn update_residuals(&mut self) {
        for Response { residuals, moments, on_q, .. } in &mut self.responses {
            for direction in &self.fit.q[on_q.len()..] {
                let residuals = std::slice::from_mut(residuals);
                project_out(self.ctx.isa, direction, residuals, |_, entry| on_q.push(entry));
            }
            *moments = Moments::of(residuals, self.ctx.isa);
        }
    }

    /// Admits the best of these `regressors` until none gains enough. They are no functions of the
    /// candidates, so the model then cannot predict.
    pub(crate) fn offer_regressors(&mut self, mut regressors: Vec<Vec<f64>>) -> Result<()> {
        while self.fit.q.len() < self.max_regressors {
            self.fit.partial_out(&mut regressors, self.ctx)?;
            let gains: Vec<f64> = regressors.chunks(1).map(|one| self.gain(one).larger()).collect();
            let Some(best) = first_largest(&gains).filter(|&k| gains[k] > self.min_gain) else {
                break;
            };
            self.fit.extend(vec![regressors.remove(best)], self.ctx)?;
            self.update_residuals();
        }
        Ok(())
    }

    /// Adds such `regressors`, whatever their gain.
    pub(super) fn force_regressors(&mut self, regressors: Vec<Vec<f64>>) -> Result<()> {
        if !regressors.is_empty() {
            self.fit.extend(regressors, self.ctx)?;
            self.update_residuals();
        }
        Ok(())
    }

    /// Adds the linear term of every forced column, whatever its gain and the size of the model.
    pub(crate) fn force_linear_terms(&mut self) -> Result<()> {
        for (number, candidate) in self.frame.candidates.iter().enumerate() {
            if candidate.is_forced() {
                let term = Basis::Linear.of(&[Input::Value(number)]);
                let is_kept =
                    self.fit.extend(self.frame.regressors(&term).into_owned(), self.ctx)?;
                self.accept(term, is_kept);
            }
        }
        Ok(())
    }

    /// A spline of a million rows takes a tenth of a second, so both ends check for cancellation.
    fn regressors(&self, term: &Term) -> Result<Regressors> {
        self.ctx.check()?;
        let regressors = self.frame.regressors(term);
        self.ctx.check()?;
        Ok(regressors)
    }

    /// What a term would gain. The model stays as it is.
    pub(super) fn trial(&mut self, term: &Term) -> Result<f64> {
        let regressors = self.regressors(term)?;
        let uncorrected = self.uncorrected_gain(&regressors).map(AicGain::larger);
        if let Some(loss) = uncorrected.filter(|&gain| gain < -ROUNDING_MARGIN) {
            return Ok(loss);
        }
        let count = self.fit.q.len();
        self.fit.extend(regressors.into_owned(), self.ctx)?;
        let gain = self.gain(&self.fit.q[count..]);
        self.fit.truncate(count);
        Ok(gain.larger())
    }

    /// Whether an ordinary term gains anything for both the target and the source, once another has. The
    /// two then share a function of the columns, and even the weak terms of that would bias a test.
    fn is_confounder(&self, gain: AicGain, min_gain: f64) -> bool {
        let is_ordinary = min_gain == self.min_gain;
        is_ordinary && gain.smaller() > 0.0 && self.gains.iter().any(|other| other.smaller() > 0.0)
    }

    /// Adds a term if its gain exceeds `min_gain` and the model stays within its largest size. Gives
    /// the gains that count, which are zero if it is refused.
    pub(super) fn offer(&mut self, min_gain: f64, term: Term) -> Result<AicGain> {
        let regressors = self.regressors(&term)?;
        if self.is_hopeless(&regressors, min_gain) {
            return Ok(AicGain::default());
        }
        let count = self.fit.q.len();
        let is_kept = self.fit.extend(regressors.into_owned(), self.ctx)?;
        let gain = self.gain(&self.fit.q[count..]);

        let fits_limit = self.fit.q.len() <= self.max_regressors;
        let min_gain =
            if self.is_confounder(gain, min_gain) { f64::MIN_POSITIVE } else { min_gain };
        if gain.larger() <= min_gain || !fits_limit {
            self.is_saturated |= !fits_limit && gain.target > REGRESSION.strong_aic_gain;
            self.fit.truncate(count);
            return Ok(AicGain::default());
        }
        // A term that was let in without a gain counts only if it has an ordinary one.
        let needed = if min_gain > 0.0 { min_gain } else { self.min_gain };
        let counted = |gain| if gain > needed { gain } else { 0.0 };
        let gain = AicGain { target: counted(gain.target), source: counted(gain.source) };
        term.candidates().for_each(|number| self.gains[number] += gain);
        self.accept(term, is_kept);
        Ok(gain)
    }

    /// Offers the best of these `terms`, of one function each, until one is refused. So no column
    /// enters as the proxy of a better one.
    pub(super) fn offer_best_first(
        &mut self,
        terms: &[Term],
        min_gain: impl Fn(&Self, &Term) -> f64 + Sync,
    ) -> Result<()> {
        let mut regressors: Vec<_> =
            terms.iter().flat_map(|t| self.frame.regressors(t).into_owned()).collect();
        self.fit.partial_out(&mut regressors, self.ctx)?;
        loop {
            let excess = |k| Ok(self.gain(&regressors[k..=k]).larger() - min_gain(self, &terms[k]));
            let excess = self.ctx.serial().map(terms.len(), excess)?;
            let Some(best) = first_largest(&excess) else { return Ok(()) };
            if self.offer(min_gain(self, &terms[best]), terms[best].clone())?.larger() == 0.0 {
                return Ok(());
            }
            project_out(
                self.ctx.isa,
                &self.fit.q[self.fit.q.len() - 1],
                &mut regressors,
                |_, _| {},
            );
        }
    }

    /// The candidates that have gained by this `measure`, the best first.
    pub(crate) fn ranked(&self, measure: impl Fn(AicGain) -> f64) -> Vec<usize> {
        let mut ranked: Vec<usize> = (0..self.gains.len()).collect();
        ranked.retain(|&number| measure(self.gains[number]) > 0.0);
        ranked.sort_by(|&i, &j| measure(self.gains[j]).total_cmp(&measure(self.gains[i])));
        ranked
    }

    /// Up to `by_gain` ranked candidates, and then the first of the others, `count` in all.
    pub(crate) fn leading(&self, by_gain: usize, count: usize) -> Vec<usize> {
        let mut leading = self.ranked(AicGain::larger);
        leading.truncate(by_gain);
        for number in 0..self.gains.len() {
            if leading.len() < count && !leading.contains(&number) {
                leading.push(number);
            }
        }
        leading
    }

    /// The candidates that are forced, or have gained anything.
    pub(crate) fn used_columns(&self) -> Vec<Column> {
        let candidates = self.frame.candidates.iter().zip(&self.gains);
        let used =
            candidates.filter(|(candidate, gain)| candidate.is_forced() || gain.larger() > 0.0);
        used.map(|(candidate, _)| candidate.column).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::regression::{Column, Panel, Regression};
    use crate::testing::{normal_noise, seeded, shape};
    use crate::{Execution, Series};

    proptest! {
        #![proptest_config(seeded(40))]

        /// So the terms that the normal equations refuse would have been refused in any case.
        #[test]
        fn no_gain_exceeds_the_uncorrected_one(
            n in 80..2000_usize,
            number in 0..6_usize,
            bend in 0.0..0.5_f64,
            noise_sd in prop::sample::select(vec![1.0, 0.1, 1e-3]),
            seed in 0..1000_u64,
        ) {
            let (a, b) = (shape(number, n, seed), normal_noise(n, seed + 1));
            let e = normal_noise(n, seed + 2);
            let y = Vec::from_iter((0..n).map(|t| b[t] + bend * a[t].abs() + noise_sd * e[t]));
            let series = [y, a, b].map(|values| Series::new(values).unwrap());
            let panel = Panel::new(&series, 0, &Execution::default()).unwrap();
            let regression = Regression::of(0).on([1, 2].map(|number| Column::new(number, 0)));
            let (rows, ctx) = (regression.initial_rows(&panel).unwrap(), Context::for_test());
            let mut selection = regression.start(&panel, rows, ctx).unwrap();
            regression.set_responses(&mut selection).unwrap();
            selection.force_linear_terms().unwrap();

            let inputs = [Input::Value(0), Input::Value(1)];
            let mut terms = vec![Basis::Square.of(&inputs[..1]), Basis::Product.of(&inputs)];
            terms.extend((0..3).map(|resolution| selection.frame.spline(inputs[0], resolution)));
            terms.push(Basis::TensorProduct.of(&inputs));
            let mut compared = 0;
            for term in terms {
                let regressors = selection.frame.regressors(&term);
                let bound = selection.uncorrected_gain(&regressors);
                let count = selection.fit.q.len();
                selection.fit.extend(regressors.into_owned(), ctx).unwrap();
                let gain = selection.gain(&selection.fit.q[count..]).larger();
                selection.fit.truncate(count);
                if let Some(bound) = bound {
                    prop_assert!(gain <= bound.larger() + ROUNDING_MARGIN);
                    compared += 1;
                }
                selection.offer(selection.min_gain, term).unwrap();
            }
            prop_assert!(compared > 0);
        }
    }
}
