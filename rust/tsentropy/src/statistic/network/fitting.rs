//! Fitting a target's mean and variance, with all of its parents or without some.

use super::features::{Features, orthonormal};
use super::model::{Equation, FitWarning, TargetModel};
use super::volatility::Volatility;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::mean;
use crate::numeric::scores::{orthogonal_size, shocks};
use crate::regression::{
    Column, LeastSquares, LocationScale, NullVariance, Panel, Regression, Rows, ScoreTest,
    Selection, product,
};
use crate::settings::REGRESSION;
use crate::statistic::conditional::Moment;

/// What the model with all of a target's parents says of its errors. A model without one of them uses
/// the same, so that an effect on one moment does not show in the test of the other.
///
/// The lists have an entry for each value of the target.
pub(crate) struct Innovations {
    /// The residual over its sd, or NaN where there is none.
    pub(crate) standardized: Vec<f64>,
    /// The size of the residual, or 0.
    size: Vec<f64>,
    /// The absolute shock of the residual, or their mean. None if the fit is exact.
    absolute: Option<Vec<f64>>,
    /// The conditional sd relative to its mean, or 1.
    sd: Vec<f64>,
    volatility: Volatility,
}

/// Fits models of the series of a panel, for tests of one `moment` or of both.
#[derive(Clone, Copy)]
pub(crate) struct Fitter<'a> {
    pub(crate) panel: &'a Panel,
    /// Of each series.
    pub(crate) features: &'a [Features],
    pub(crate) moment: Option<Moment>,
    pub(crate) ctx: Context<'a>,
}

fn by_row(by_position: &[f64], rows: &Rows) -> Vec<f64> {
    rows.positions.iter().map(|&position| by_position[position as usize]).collect()
}

impl Innovations {
    /// From the fit of the mean. The sd is as yet constant.
    fn new(of_mean: &Selection<'_>, panel: &Panel, target: usize) -> Self {
        let (n, rows) = (panel.rows(target).len(), &of_mean.frame.rows);
        let mut innovations = Self {
            standardized: vec![f64::NAN; n],
            size: vec![0.0; n],
            absolute: None,
            sd: vec![1.0; n],
            volatility: Volatility::default(),
        };
        if of_mean.responses[0].is_fitted_exactly() {
            return innovations;
        }
        let residuals = of_mean.studentized_residuals();
        let size = orthogonal_size(&residuals);
        let absolute = Vec::from_iter(shocks(&residuals).into_iter().map(f64::abs));
        let by_position = innovations.absolute.insert(vec![mean(&absolute); n]);
        for (row, &position) in rows.positions.iter().enumerate() {
            innovations.standardized[position as usize] = residuals[row];
            innovations.size[position as usize] = size[row];
            by_position[position as usize] = absolute[row];
        }
        innovations.volatility = Volatility::new(&residuals, rows, panel.slot_count());
        innovations
    }

    /// The same residuals and sds, as the models of an effect take them.
    pub(crate) fn location_scale(&self) -> LocationScale {
        let residuals = product(&self.standardized, &self.sd);
        LocationScale { residuals, sd: self.sd.clone(), is_deterministic: false }
    }

    fn absolute(&self, rows: &Rows) -> Option<Vec<f64>> {
        self.absolute.as_ref().map(|by_position| by_row(by_position, rows))
    }

    fn set_sd(&mut self, sd: &[f64], rows: &Rows) {
        for (&position, &sd) in rows.positions.iter().zip(sd) {
            self.sd[position as usize] = sd;
            self.standardized[position as usize] /= sd;
        }
    }
}

/// The shocks of residuals that were divided by their `sd`, less their regression on a quadratic in its
/// reciprocal. An error in the sd moves the mean of a skewed shock, and would pass for an effect.
fn centred_shocks(scaled: &[f64], sd: &[f64]) -> Vec<f64> {
    let mut earlier = Vec::new();
    for power in [1, 2] {
        earlier.push(orthonormal(sd.iter().map(|sd| sd.powi(-power)).collect(), &earlier));
    }
    orthonormal(shocks(scaled), &earlier)
}

impl<'a> Fitter<'a> {
    /// The terms for the mean, and what may be wrong with them.
    fn select_mean(self, regression: &'a Regression) -> Result<(Selection<'a>, Vec<FitWarning>)> {
        let (selection, linear_rss, is_imputed) = regression.select(
            self.panel,
            |selection| regression.select_mean(selection),
            self.ctx,
        )?;
        let target = &selection.responses[0];
        let is_deterministic = target.rss() < REGRESSION.deterministic_rss_ratio * linear_rss;

        let mut warnings = Vec::new();
        warnings.extend(is_imputed.then_some(FitWarning::Imputed));
        warnings.extend(selection.is_saturated.then_some(FitWarning::Saturated));
        warnings.extend(is_deterministic.then_some(FitWarning::Deterministic));
        Ok((selection, warnings))
    }

    /// The terms for the variance on these `rows`. The responses are the target's size, any `absolute`
    /// shock, and the size of any source.
    fn select_variance(
        self,
        regression: &'a Regression,
        rows: &Rows,
        innovations: &Innovations,
        absolute: Option<&[f64]>,
    ) -> Result<Selection<'a>> {
        let size = by_row(&innovations.size, rows);
        let of_target: Vec<&[f64]> = [&size[..]].into_iter().chain(absolute).collect();
        let of_source =
            regression.source.map(|x| rows.lagged(&self.features[x.series].size, x.lag));

        let mut selection = regression.start(self.panel, rows.clone(), self.ctx)?;
        selection.set_responses(&of_target, of_source.as_deref().as_slice())?;
        selection.offer_regressors(innovations.volatility.regressors(rows))?;
        regression.select_variance(&mut selection)?;
        Ok(selection)
    }

    /// Of a `regression` on all the target's parents.
    pub(crate) fn unrestricted(
        self,
        regression: &'a Regression,
        moderators: Vec<Column>,
    ) -> Result<(TargetModel, Innovations)> {
        let (of_mean, warnings) = self.select_mean(regression)?;
        let mut innovations = Innovations::new(&of_mean, self.panel, regression.target);
        let rows = &of_mean.frame.rows;
        let absolute = innovations.absolute(rows);
        let of_variance =
            self.select_variance(regression, rows, &innovations, absolute.as_deref())?;
        if let Some(absolute) = absolute {
            innovations.set_sd(&of_variance.relative_sd(1, &absolute), rows);
        }
        let sd = by_row(&innovations.sd, rows);
        let model = self.model(of_mean, of_variance, sd)?;
        Ok((TargetModel { moderators, warnings, ..model }, innovations))
    }

    /// Of a `regression` that may lack some parents. If it has a source, the terms that predict that
    /// enter too: this is double selection.
    pub(crate) fn restricted(
        self,
        regression: &'a Regression,
        moderators: Vec<Column>,
        innovations: &Innovations,
    ) -> Result<TargetModel> {
        let (of_mean, warnings) = self.select_mean(regression)?;
        let rows = &of_mean.frame.rows;
        // Under the null hypothesis of both moments the sd is no function of the source. If it were,
        // centring the shocks on it could remove an effect on the mean.
        let absolute = innovations.absolute(rows).filter(|_| self.moment.is_none());
        let of_variance =
            self.select_variance(regression, rows, innovations, absolute.as_deref())?;
        let sd = match absolute {
            Some(absolute) => of_variance.relative_sd(1, &absolute),
            None => by_row(&innovations.sd, rows),
        };
        let model = self.model(of_mean, of_variance, sd)?;
        Ok(TargetModel { moderators, warnings, ..model })
    }

    /// It has no moderators or warnings as yet.
    fn model(
        self,
        of_mean: Selection<'_>,
        of_variance: Selection<'_>,
        mut sd: Vec<f64>,
    ) -> Result<TargetModel> {
        let (rows, ctx) = (of_mean.frame.rows.clone(), self.ctx);
        let target = &of_mean.responses[0];
        let mut scaled: Vec<f64> = target.residuals.iter().zip(&sd).map(|(e, sd)| e / sd).collect();
        if target.is_fitted_exactly() {
            scaled.fill(0.0);
        } else if self.moment.is_none() {
            // The mean of a shock can move with the variance, so a test of the mean alone has none.
            scaled = centred_shocks(&scaled, &sd);
        }
        if sd.iter().all(|&sd| sd == 1.0) {
            sd.clear();
        }

        let equation = |residuals, null, fit: LeastSquares| {
            let dof = rows.len().saturating_sub(fit.rank());
            Equation { test: ScoreTest::new(residuals, dof, null, ctx.isa), fit }
        };
        let sizes = of_variance.responses[0].residuals.clone();
        let of_sizes = NullVariance::modelled(&sizes, &of_variance.fit, ctx)?;
        Ok(TargetModel {
            determinants: of_mean.determinants_of_source(),
            mean: equation(scaled, NullVariance::free(&target.initial, ctx.isa), of_mean.fit),
            variance: equation(sizes, of_sizes, of_variance.fit),
            moderators: Vec::new(),
            warnings: Vec::new(),
            rows,
            sd,
        })
    }
}
