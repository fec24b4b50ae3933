//! Weighted least squares in which some regressors are fixed, and further ones are tried in turn.

use super::criterion::{Centred, Moments, robust_aic};
use super::fixed_effects::FixedEffects;
use super::least_squares::LeastSquares;
use super::terms::product;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::linear::subtract_fit;
use crate::simd::projection::dot;

/// Every vector that it holds has each row multiplied by its weight.
#[derive(Clone)]
pub(crate) struct WeightedFit {
    pub(crate) weights: Vec<f64>,
    pub(crate) residuals: Vec<f64>,
    fit: LeastSquares,
}

/// What some further regressors would do to a fit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Improvement {
    /// The likelihood ratio statistic.
    pub(crate) statistic: f64,
    /// The same, corrected for heteroskedasticity and autocorrelation.
    pub(crate) robust: f64,
    /// The regressors that are not collinear.
    pub(crate) count: usize,
}

impl Improvement {
    pub(crate) fn aic_gain(self) -> f64 {
        self.statistic - 2.0 * self.count as f64
    }
}

impl WeightedFit {
    /// Of a `response` on the fixed effects alone.
    pub(crate) fn new(response: &[f64], groups: FixedEffects, weights: Vec<f64>) -> Self {
        let groups = groups.weighted(weights.clone());
        let mut residuals = product(response, &weights);
        groups.demean(&mut residuals);
        Self { weights, residuals, fit: LeastSquares::new(groups) }
    }

    pub(crate) fn rss(&self, ctx: Context<'_>) -> f64 {
        Moments::of(&self.residuals, ctx.isa).sum_of_squares
    }

    /// The residual degrees of freedom, and at least 1.
    pub(crate) fn dof(&self) -> usize {
        self.residuals.len().saturating_sub(self.fit.rank()).max(1)
    }

    pub(crate) fn groups(&self) -> &FixedEffects {
        &self.fit.fixed_effects
    }

    /// The orthonormal columns of Q.
    pub(crate) fn directions(&self) -> &[Vec<f64>] {
        self.fit.directions()
    }

    fn extend(&mut self, regressors: &[Vec<f64>], ctx: Context<'_>) -> Result<Vec<bool>> {
        self.fit.extend(regressors.iter().map(|one| product(one, &self.weights)).collect(), ctx)
    }

    /// Adds those of the `regressors` that are not collinear, and says which they were.
    pub(crate) fn add(&mut self, regressors: &[Vec<f64>], ctx: Context<'_>) -> Result<Vec<bool>> {
        let count = self.fit.q.len();
        let is_kept = self.extend(regressors, ctx)?;
        for direction in &self.fit.q[count..] {
            let slope = dot(ctx.isa, direction, &self.residuals);
            subtract_fit(&mut self.residuals, &[direction], &[slope]);
        }
        Ok(is_kept)
    }

    /// The fit stays as it is.
    pub(crate) fn trial(
        &mut self,
        regressors: &[Vec<f64>],
        ctx: Context<'_>,
    ) -> Result<Improvement> {
        let before = self.fit.q.len();
        self.extend(regressors, ctx)?;
        let centred = |values| Centred { values, moments: Moments::of(values, ctx.isa) };
        let added = Vec::from_iter(self.fit.q[before..].iter().map(|one| centred(one)));
        let (count, dof) = (added.len(), self.dof());
        let squares = added.iter().map(|one| dot(ctx.isa, one.values, &self.residuals).powi(2));
        let r_squared = squares.sum::<f64>() / self.rss(ctx);
        let aic = robust_aic(&added, centred(&self.residuals), dof, ctx.isa);
        self.fit.truncate(before);
        Ok(Improvement {
            statistic: -(dof as f64) * libm::log((1.0 - r_squared).max(f64::EPSILON)),
            robust: aic + 2.0 * count as f64,
            count,
        })
    }

    /// Replaces the response. The regressors stay.
    pub(crate) fn set_response(&mut self, response: &[f64], ctx: Context<'_>) -> Result<()> {
        self.residuals = self.fit.residuals(&product(response, &self.weights), ctx)?;
        Ok(())
    }

    /// The coefficients of the last `count` regressors, for this `response`.
    pub(crate) fn last_slopes(&self, response: &[f64], count: usize, ctx: Context<'_>) -> Vec<f64> {
        let weighted = product(response, &self.weights);
        let on_q = Vec::from_iter(self.fit.q.iter().map(|one| dot(ctx.isa, one, &weighted)));
        self.fit.coefficients(&on_q).slopes.split_off(on_q.len() - count)
    }

    /// What each row's error is multiplied by in a linear combination of the last coefficients, which
    /// has these `factors`.
    pub(crate) fn row_weights(&self, factors: &[f64]) -> Vec<f64> {
        self.fit.row_weights(factors, self.residuals.len())
    }

    /// The leave-one-out residuals, as in the HC3 estimate of a variance.
    pub(crate) fn left_out_residuals(&self) -> Vec<f64> {
        let rows = self.residuals.len();
        let for_groups =
            (rows as f64 / rows.saturating_sub(self.groups().rank()).max(1) as f64).sqrt();
        let complements = self.fit.leverage_complements(rows);
        self.residuals.iter().zip(complements).map(|(e, left)| for_groups * e / left).collect()
    }
}
