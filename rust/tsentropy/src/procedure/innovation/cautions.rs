//! The dull reasons for which the innovation test rejects a series that a user would call linear.

use super::model::Model;
use crate::autoregression::terms::{Terms, without_levels};
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::diagnostic::misrecorded::{self, Correction};
use crate::diagnostic::{missed_lag, rounding, stationarity};
use crate::numeric::moments::{sd, standardized};
use crate::numeric::ties;
use crate::{Execution, Resampling, Result, Warning};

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
            cautions.always.extend(stationarity::runaway_caution(data)?);
            cautions.always.extend(ties_in_segments(data, ctx)?);
            cautions.check_fit(&y, model, ctx)?;
            misrecorded::find(&y, &model.terms, ctx)
        })?;
        if let Some(correction) = correction {
            cautions.if_rejected.extend(blame(data, &correction, model, seed, execution)?);
        }
        Ok(cautions)
    }

    fn check_fit(&mut self, y: &[f64], model: &Model, ctx: Context<'_>) -> Result<()> {
        let &Model { max_lag, max_order, ref terms } = model;
        let order = terms.order();
        let residuals = terms.fit(y, ctx)?.residuals;
        let residual_sd = sd(&residuals);

        if let Some(step) = rounding::coarse_step(y, residual_sd, ctx)? {
            // Independent counts lie on a grid too, and are linear.
            let explained = y.len() as f64 * (1.0 - residual_sd * residual_sd);
            let is_correlated = explained > 2.0 * order as f64 + PLAINLY_CORRELATED;
            let list = if is_correlated { &mut self.always } else { &mut self.if_rejected };
            list.push(Warning::CoarseRounding { step });
        }

        // Gaps can keep any lag out of the fit. The levels of short segments would look like one.
        let has_gaps = matches!(terms, Terms::Chosen(rows) if rows.segments().len() == 1);
        let first_left_out = if has_gaps { 1 } else { max_order + 1 };
        let [y, residuals] = [terms.spread_values(y), terms.spread_residuals(&residuals)];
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

/// A warning if the series passes for linear once it is corrected. The bursts of a nonlinear series
/// can look like errors too, but it stays nonlinear without them.
fn blame(
    data: Sample<'_>,
    correction: &Correction,
    model: &Model,
    seed: u64,
    execution: &Execution<'_>,
) -> Result<Option<Warning>> {
    let corrected = Sample { x: &correction.corrected, ..data };
    let model = model.with_best_terms(corrected, execution)?;
    let resampling = Resampling::new(seed).n_resamples(SECOND_OPINION);
    let pvalue = match model.test(corrected, &resampling, &execution.unreported()) {
        Err(error) if error.is_undefined() => return Ok(None),
        other => other?.overall_pvalue,
    };
    let positions = correction.positions.clone();
    let value = data.x[positions[0]];
    Ok((pvalue > STILL_REJECTED).then_some(Warning::Misrecorded { positions, value, pvalue }))
}
