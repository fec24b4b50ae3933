//! A regression on nuisance regressors and on some terms of the predictors.

use super::predictor::{Predictor, Role};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::linear::subtract_fit;
use crate::numeric::moments::{mean, sum_pairs};
use crate::regression::{FixedEffects, Improvement, Term, WeightedFit};

/// Fisher scoring stops at this change in the logarithm of a scale, or after so many steps.
const TOLERANCE: f64 = 1e-7;
const MAX_STEPS: usize = 60;

/// The rows of a regression.
#[derive(Clone)]
pub(crate) struct Data {
    /// The standardised target or, for an effect on the variance, its residuals.
    pub(crate) response: Vec<f64>,
    /// The target's sd in the data's units.
    pub(crate) unit: f64,
    pub(crate) groups: FixedEffects,
    /// The regressors of all else that predicts the response.
    pub(crate) nuisance: Vec<Vec<f64>>,
    pub(crate) predictors: Vec<Predictor>,
    /// The source at the other tested lags, standardised, and 0 where it is missing.
    pub(crate) other_lags: Vec<Vec<f64>>,
}

impl Data {
    /// The numbers of the predictors with this `role`.
    pub(super) fn with_role(&self, role: Role) -> Vec<usize> {
        (0..self.predictors.len()).filter(|&k| self.predictors[k].role == role).collect()
    }

    /// The numbers of those whose effect is in question.
    pub(super) fn lags_in_question(&self) -> Vec<usize> {
        [self.with_role(Role::Focal), self.with_role(Role::Linear)].concat()
    }

    /// The number of those that may be in a nonlinear term. They stand first.
    pub(super) fn nonlinear_count(&self) -> usize {
        self.predictors.partition_point(|one| one.role != Role::Linear)
    }

    pub(super) fn regressors(&self, terms: &[Term]) -> Vec<Vec<f64>> {
        terms.iter().flat_map(|term| term.evaluate(|k| self.predictors[k].values.clone())).collect()
    }

    /// What BIC charges for a parameter.
    pub(super) fn penalty(&self) -> f64 {
        libm::log(self.response.len() as f64)
    }
}

#[derive(Clone)]
pub(super) struct Model<'a> {
    pub(super) data: &'a Data,
    pub(super) fit: WeightedFit,
    pub(super) terms: Vec<Term>,
    /// For each function of the terms, whether it is not collinear.
    is_kept: Vec<bool>,
    response: Vec<f64>,
    pub(super) ctx: Context<'a>,
}

impl<'a> Model<'a> {
    /// Of a `response` on the nuisance regressors, with each row multiplied by its weight.
    pub(super) fn new(
        data: &'a Data,
        response: &[f64],
        weights: Vec<f64>,
        ctx: Context<'a>,
    ) -> Result<Self> {
        let mut fit = WeightedFit::new(response, data.groups.clone(), weights);
        fit.add(&data.nuisance, ctx)?;
        let (terms, is_kept, response) = (Vec::new(), Vec::new(), response.to_vec());
        Ok(Self { data, fit, terms, is_kept, response, ctx })
    }

    pub(super) fn add(&mut self, terms: &[Term]) -> Result<()> {
        self.is_kept.extend(self.fit.add(&self.data.regressors(terms), self.ctx)?);
        self.terms.extend_from_slice(terms);
        Ok(())
    }

    /// A copy with further `terms`.
    pub(super) fn with(&self, terms: &[Term]) -> Result<Self> {
        let mut model = self.clone();
        model.add(terms)?;
        Ok(model)
    }

    pub(super) fn trial(&mut self, terms: &[Term]) -> Result<Improvement> {
        self.fit.trial(&self.data.regressors(terms), self.ctx)
    }

    /// Whether so many more regressors would leave it most of its rows.
    pub(super) fn has_room(&self, count: usize) -> bool {
        2 * self.fit.dof()
            >= self.response.len().saturating_sub(self.data.groups.rank()) + 2 * count
    }

    /// Those of a list with an entry for each function of its terms that are not collinear.
    pub(super) fn kept<T>(&self, by_function: impl IntoIterator<Item = T>) -> Vec<T> {
        by_function.into_iter().zip(&self.is_kept).filter(|one| *one.1).map(|one| one.0).collect()
    }

    /// The coefficients of those.
    pub(super) fn slopes(&self) -> Vec<f64> {
        let count = self.is_kept.iter().filter(|&&is_kept| is_kept).count();
        self.fit.last_slopes(&self.response, count, self.ctx)
    }

    /// For each row, the sum of its terms.
    pub(super) fn effect(&self) -> Vec<f64> {
        let mut effect = vec![0.0; self.response.len()];
        let negated = Vec::from_iter(self.slopes().into_iter().map(|slope| -slope));
        subtract_fit(&mut effect, &self.kept(self.data.regressors(&self.terms)), &negated);
        effect
    }

    /// Makes it a model of the logarithm of the mean of some `absolute` residuals, by the quasi-likelihood
    /// of a gamma distribution. Its weights are all 1. Gives that logarithm for each row.
    pub(super) fn fit_log_scale(&mut self, absolute: &[f64]) -> Result<Vec<f64>> {
        let deviance =
            |log_scale: &[f64]| sum_pairs(log_scale, absolute, |l, a| l + a * libm::exp(-l));
        let mut log_scale = vec![libm::log(mean(absolute)); absolute.len()];
        let mut current = deviance(&log_scale);
        for _ in 0..MAX_STEPS {
            let working = log_scale.iter().zip(absolute).map(|(l, a)| l + a * libm::exp(-l) - 1.0);
            self.response = working.collect();
            self.fit.set_response(&self.response, self.ctx)?;
            let fitted = self.response.iter().zip(&self.fit.residuals).map(|(z, e)| z - e);
            let mut step = Vec::from_iter(fitted.zip(&log_scale).map(|(new, old)| new - old));
            // An outlier makes a full step overshoot.
            loop {
                if step.iter().all(|change| change.abs() < TOLERANCE || !change.is_finite()) {
                    return Ok(log_scale);
                }
                let moved =
                    Vec::from_iter(log_scale.iter().zip(&step).map(|(l, change)| l + change));
                let after = deviance(&moved);
                if after <= current {
                    (log_scale, current) = (moved, after);
                    break;
                }
                step.iter_mut().for_each(|change| *change *= 0.5);
            }
        }
        Ok(log_scale)
    }
}
