//! The effects of a series' own past.

use super::result::Explanation;
use super::rows::{Target, by_row};
use super::sentences::{Findings, omitted_lags, without_noise};
use super::tests_of_moments::{MomentTest, MomentTests};
use crate::Result;
use crate::autoregression::specification::default_max_order;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::numeric::moments::{Units, standardized};
use crate::procedure::conditional::{
    ConditioningSet, Inputs, LagRange, Y, autoregressive_lags, time_terms,
};
use crate::regression::{Column, Regression, Rows};
use crate::settings::EXPLAIN;
use crate::statistic::effect::mean::{self, MeanEffect, Null};
use crate::statistic::effect::variance::{self, VarianceEffect};
use crate::statistic::effect::{Predictor, Role, Volatilities};

struct OwnPast<'a> {
    inputs: &'a Inputs<'a>,
    target: Target<'a>,
    tests: &'a MomentTests,
    /// Those that AIC chose.
    linear_lags: Vec<usize>,
    /// The largest order that it tried.
    max_order: usize,
    confidence: f64,
}

fn own(lags: &[usize]) -> impl Iterator<Item = Column> {
    lags.iter().map(|&lag| Column::new(Y, lag))
}

impl OwnPast<'_> {
    /// Those that may be in the mean: the test's, the engine's and the linear model's.
    fn lags_of_mean(&self) -> Result<Vec<Column>> {
        let Self { target: Target { panel, ctx, .. }, tests, .. } = *self;
        let mut columns = Vec::from_iter(own(&tests.mean.likeliest));
        let others = own(&tests.lags).filter(|column| *column != columns[0]);
        let regression = Regression::of(Y).on([columns[0]]).candidates(others);
        let selected =
            unless_undefined(regression.select(panel, |s| regression.select_mean(s), ctx))?;
        columns.extend(selected.iter().flat_map(|(selection, ..)| selection.used_columns()));
        columns.extend(own(&self.linear_lags).filter(|column| tests.lags.contains(&column.lag)));
        let mut seen = std::collections::HashSet::new();
        columns.retain(|&column| seen.insert(column));
        Ok(columns)
    }

    fn mean(&self) -> Result<MeanEffect> {
        let (target, test) = (&self.target, &self.tests.mean);
        let mut columns = self.lags_of_mean()?;
        let farther =
            Vec::from_iter(own(&self.linear_lags).filter(|column| !columns.contains(column)));
        columns.extend(&farther);
        let rows = target.complete(target.panel.rows(Y), &mut columns)?;
        let (farther, focals): (Vec<Column>, Vec<Column>) =
            columns.iter().partition(|c| farther.contains(c));

        let mut predictors = target.predictors(&focals, Role::Focal, &rows)?;
        predictors.extend(target.predictors(&farther, Role::Linear, &rows)?);
        let data = target.of_values(&rows, target.panel.mean_regressors(Y, &rows), predictors);
        let request = mean::Request {
            null: Null::Linearity,
            pvalue: test.pvalue,
            rejects: test.rejects,
            tried_lags: self.max_order.max(self.tests.lags.len()),
            weights: &target.weights(&rows),
            confidence: Some(self.confidence),
        };
        mean::explain(data, &request, target.ctx)
    }

    /// A function of the residuals, which has an entry for each of the `fitted` rows, at a `lag` of the
    /// `rows`. Where it is missing it is at its mean. None if it is constant.
    fn lagged(
        &self,
        function: &[f64],
        (fitted, rows): (&Rows, &Rows),
        lag: usize,
        role: Role,
    ) -> Result<Option<Predictor>> {
        let Some((values, units)) = unless_undefined(standardized(function))? else {
            return Ok(None);
        };
        let mut by_slot = vec![0.0; self.target.panel.slot_count()];
        fitted.slots.iter().zip(values).for_each(|(&slot, value)| by_slot[slot as usize] = value);
        let unit = self.target.panel.variable(Column::new(Y, 0)).units.sd;
        let units = Units { origin: unit * units.origin, sd: unit * units.sd };
        let name = format!("residual of {}", self.inputs.names[Y]);
        Predictor::new((name, lag), role, (rows.lagged(&by_slot, lag), units), self.target.ctx)
            .map(Some)
    }

    /// The effect of some functions of time, on the `fitted` rows.
    fn shift(
        &self,
        test: &MomentTest,
        in_time: &[Vec<f64>],
        fitted: &Rows,
    ) -> Result<VarianceEffect> {
        let ctx = self.target.ctx;
        let mut predictors = Vec::new();
        for function in in_time {
            if let Some(values) = unless_undefined(standardized(function))? {
                predictors.push(Predictor::new(("time".to_owned(), 0), Role::Linear, values, ctx)?);
            }
        }
        variance::shift(
            &self.target.of_residuals(fitted, Vec::new(), predictors),
            (test.pvalue, self.confidence),
            ctx,
        )
    }

    fn variance(&self, test: &MomentTest) -> Result<VarianceEffect> {
        let (target, fitted) = (&self.target, self.target.fitted_rows());
        if fitted.len() == 0 || self.inputs.has_binary_target() {
            return Ok(without_noise(test.pvalue));
        }
        let in_time = target.panel.scale_regressors(Y, &fitted);
        if test.rejects && test.is_explained_by_time && !in_time.is_empty() {
            return self.shift(test, &in_time, &fitted);
        }
        // Under GARCH the highest score may be at any lag, but the effect begins with the nearest.
        let mut lags = vec![self.tests.lags[0]];
        lags.extend(test.likeliest.iter().filter(|&&lag| lag != self.tests.lags[0]));
        lags.truncate(EXPLAIN.max_tested_lags);
        let mut columns = Vec::from_iter(own(&lags));
        let rows = target.complete(fitted.clone(), &mut columns)?;

        let residuals = by_row(&target.unrestricted.residuals, &fitted);
        let lagged =
            |function: &[f64], lag, role| self.lagged(function, (&fitted, &rows), lag, role);
        let mut predictors = Vec::new();
        for column in &columns {
            predictors.extend(lagged(&residuals, column.lag, Role::Focal)?);
        }
        predictors.extend(target.predictors(&columns, Role::Focal, &rows)?);
        let Volatilities { best, symmetric, signed } = Volatilities::new(&residuals, lags[0]);
        predictors.extend(lagged(&best, lags[0], Role::Forecast)?);
        predictors.extend(lagged(&symmetric, lags[0] + 1, Role::Volatility)?);
        predictors.extend(lagged(&signed, lags[0] + 1, Role::SignedVolatility)?);

        let request = variance::Request {
            pvalue: test.pvalue,
            rejects: test.rejects,
            confidence: Some(self.confidence),
        };
        variance::explain(&target.of_residuals(&rows, Vec::new(), predictors), &request, target.ctx)
    }
}

pub(super) fn explain(
    inputs: &Inputs<'_>,
    tests: &MomentTests,
    confidence: f64,
    ctx: Context<'_>,
) -> Result<Explanation> {
    let max_lag = tests.farthest();
    let usual_order = default_max_order(inputs.n(), max_lag + 1);
    let range =
        LagRange { order: None, max_order: tests.max_order.unwrap_or(usual_order), max_lag };
    let set = ConditioningSet::new(inputs, range, &[], ctx)?;
    let (panel, unrestricted) = (set.panel(), set.unrestricted(1));
    let past = OwnPast {
        inputs,
        target: Target { panel, series: Y, names: &inputs.names, unrestricted, ctx },
        tests,
        linear_lags: set.own_lags().iter().copied().filter(|&lag| lag <= range.max_order).collect(),
        max_order: range.max_order,
        confidence,
    };
    let mean = past.mean()?;
    let variance = past.variance(&tests.variance)?;
    let findings = Findings { source: None, target: &inputs.names[Y], mean, variance, confidence };
    let mut explanation = findings.explanation(inputs, tests);
    let in_time = time_terms(panel, &inputs.names);
    explanation.notes.extend(
        (!in_time.is_empty()).then(|| format!("The model allows for {}.", in_time.join("; "))),
    );
    if tests.max_order.is_some() && tests.mean.rejects {
        let order = autoregressive_lags(inputs.series[Y], usual_order, ctx)?.into_iter().max();
        explanation.notes.extend(order.filter(|&order| order > max_lag.max(2)).map(omitted_lags));
    }
    Ok(explanation)
}
