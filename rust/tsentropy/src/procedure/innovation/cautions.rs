//! The dull reasons for which the innovation test rejects a series that a user would call linear.

use std::mem::discriminant;

use super::model::Model;
use crate::autoregression::terms::{Terms, without_levels};
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::diagnostic::misrecorded::{self, Correction};
use crate::diagnostic::{missed_lag, rounding, stationarity};
use crate::numeric::moments::{sd, standardized};
use crate::numeric::ties;
use crate::{Execution, Resampling, Result, TestResult, Warning};

/// The replicates of the test on the corrected series.
const SECOND_OPINION: usize = 99;
/// Up to this p-value the corrected series is nonlinear too, so the errors are not the cause.
const STILL_REJECTED: f64 = 0.03;
/// By how much n R² must pass twice the order for the series to be plainly autocorrelated.
const PLAINLY_CORRELATED: f64 = 16.0;

#[derive(Default)]
pub(super) struct Cautions {
    always: Vec<Warning>,
    /// These would fire too often on ordinary data, and matter only to a rejection.
    if_rejected: Vec<Warning>,
}

impl Cautions {
    pub(super) fn find(
        data: Sample<'_>,
        model: &Model,
        seed: u64,
        execution: &Execution<'_>,
    ) -> Result<Self> {
        let mut cautions = Self::default();
        let correction = execution.run(0.0, |ctx| {
            let y = standardized(&without_levels(data))?.0;
            let residuals = model.terms.fit(&y, ctx)?.residuals;
            cautions.check_record(data, &y, sd(&residuals), model.terms.order(), ctx)?;
            cautions.check_lags(&y, &residuals, model, ctx)?;
            misrecorded::find(&y, &model.terms, ctx)
        })?;
        if let Some(correction) = correction {
            cautions.if_rejected.extend(blame(data, &correction, model, seed, execution)?);
        }
        Ok(cautions)
    }

    /// For two series, each `alone`, with the sds of their residuals in a fit of this `order`.
    pub(super) fn of_pair(
        alone: [Sample<'_>; 2],
        residual_sds: [f64; 2],
        order: usize,
        execution: &Execution<'_>,
    ) -> Result<Self> {
        let mut cautions = Self::default();
        execution.run(0.0, |ctx| {
            for (data, residual_sd) in alone.into_iter().zip(residual_sds) {
                let y = standardized(&without_levels(data))?.0;
                cautions.check_record(data, &y, residual_sd, 2 * order, ctx)?;
            }
            Ok(())
        })?;
        // The two may well share a fault, and one warning of it will do.
        let same_kind = |a: &Warning, b: &Warning| discriminant(a) == discriminant(b);
        for list in [&mut cautions.always, &mut cautions.if_rejected] {
            for warning in std::mem::take(list) {
                if !list.iter().any(|earlier| same_kind(earlier, &warning)) {
                    list.push(warning);
                }
            }
        }
        Ok(cautions)
    }

    /// Blames the misrecorded values of either series, if the pair passes `retest` without them.
    pub(super) fn blame_pair(
        &mut self,
        alone: [Sample<'_>; 2],
        max_order: usize,
        retest: impl Fn([&[f64]; 2], &Resampling, &Execution<'_>) -> Result<TestResult>,
        seed: u64,
        execution: &Execution<'_>,
    ) -> Result<()> {
        let find = |data: Sample<'_>| {
            unless_undefined(execution.run(0.0, |ctx| {
                let y = standardized(&without_levels(data))?.0;
                misrecorded::find(&y, &Terms::best(data, max_order, 0, ctx)?, ctx)
            }))
        };
        let corrections = [find(alone[0])?.flatten(), find(alone[1])?.flatten()];
        if corrections.iter().all(Option::is_none) {
            return Ok(());
        }
        let corrected =
            [0, 1].map(|side| corrections[side].as_ref().map_or(alone[side].x, |c| &c.corrected));
        let Some(pvalue) = second_opinion(|r, e| retest(corrected, r, e), seed, execution)? else {
            return Ok(());
        };
        for ((correction, data), role) in corrections.iter().zip(alone).zip(["x", "y"]) {
            self.if_rejected
                .extend(correction.as_ref().map(|c| warning(data, c, Some(role), pvalue)));
        }
        Ok(())
    }

    /// Of one series, whose standardised values `y` were fitted on `order` terms.
    fn check_record(
        &mut self,
        data: Sample<'_>,
        y: &[f64],
        residual_sd: f64,
        order: usize,
        ctx: Context<'_>,
    ) -> Result<()> {
        self.always.extend(stationarity::runaway_caution(data)?);
        self.always.extend(ties_in_segments(data, ctx)?);
        if let Some(step) = rounding::coarse_step(y, residual_sd, ctx)? {
            // Independent counts lie on a grid too, and are linear.
            let explained = y.len() as f64 * (1.0 - residual_sd * residual_sd);
            let is_correlated = explained > 2.0 * order as f64 + PLAINLY_CORRELATED;
            let list = if is_correlated { &mut self.always } else { &mut self.if_rejected };
            list.push(Warning::CoarseRounding { step });
        }
        Ok(())
    }

    fn check_lags(
        &mut self,
        y: &[f64],
        residuals: &[f64],
        model: &Model,
        ctx: Context<'_>,
    ) -> Result<()> {
        let &Model { max_lag, max_order, ref terms } = model;
        // Gaps can keep any lag out of the fit. The levels of short segments would look like one.
        let has_gaps = matches!(terms, Terms::Chosen(rows) if rows.segments().len() == 1);
        let first_left_out = if has_gaps { 1 } else { max_order + 1 };
        let [y, residuals] = [terms.spread_values(y), terms.spread_residuals(residuals)];
        if let Some(lag) = missed_lag::strongest(&y, &residuals, first_left_out..=max_lag, ctx)? {
            let beyond = Warning::MissedLag { lag, max_order };
            self.if_rejected.push(if lag > max_order {
                beyond
            } else {
                Warning::TooFewRows { lag }
            });
        }
        Ok(())
    }

    pub(super) fn into_warnings(mut self, rejected: bool) -> Vec<Warning> {
        if rejected {
            self.always.append(&mut self.if_rejected);
        }
        self.always
    }
}

/// The driver warns of the ties under a season.
fn ties_in_segments(data: Sample<'_>, ctx: Context<'_>) -> Result<Option<Warning>> {
    let Some(timeline) = data.x_timeline().filter(|timeline| timeline.is_segmented()) else {
        return Ok(None);
    };
    let segments = timeline.segments().into_iter().map(|segment| &data.x[segment]);
    Ok(ties::are_visible(segments, ctx)?.then_some(Warning::TiesUnderLevels))
}

fn unless_undefined<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_undefined() => Ok(None),
        other => other.map(Some),
    }
}

/// The p-value of the corrected data, if that passes for linear. The bursts of a nonlinear series can
/// look like errors too, but it stays nonlinear without them.
fn second_opinion(
    retest: impl Fn(&Resampling, &Execution<'_>) -> Result<TestResult>,
    seed: u64,
    execution: &Execution<'_>,
) -> Result<Option<f64>> {
    let resampling = Resampling::new(seed).n_resamples(SECOND_OPINION);
    let result = unless_undefined(retest(&resampling, &execution.unreported()))?;
    Ok(result.map(|result| result.overall_pvalue).filter(|&pvalue| pvalue > STILL_REJECTED))
}

fn warning(
    data: Sample<'_>,
    correction: &Correction,
    series: Option<&'static str>,
    pvalue: f64,
) -> Warning {
    let positions = correction.positions.clone();
    Warning::Misrecorded { series, value: data.x[positions[0]], positions, pvalue }
}

fn blame(
    data: Sample<'_>,
    correction: &Correction,
    model: &Model,
    seed: u64,
    execution: &Execution<'_>,
) -> Result<Option<Warning>> {
    let corrected = Sample { x: &correction.corrected, ..data };
    let model = model.with_best_terms(corrected, execution)?;
    let pvalue = second_opinion(|r, e| model.test(corrected, r, e), seed, execution)?;
    Ok(pvalue.map(|pvalue| warning(data, correction, None, pvalue)))
}
