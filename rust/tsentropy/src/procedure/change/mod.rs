//! Tests of structural change, in one series or in a link.

mod finding;
mod own_past;
mod regimes;
mod request;
mod result;
mod sentences;
mod slopes;
mod terms;

use own_past::{OwnPast, without_noise};
pub use request::ChangeOptions;
use request::Request;
pub use result::{Change, ChangePart, ChangeResult};
use slopes::Slopes;
use terms::Residuals;

use super::conditional::{self, ConditioningSet, Inputs, X, Y};
use super::record::unit_root_slope;
use super::wording::{ranges, rejects};
use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::regression::{Candidate, Column, Inclusion, Regression};
use crate::trend::Nonstationarity;
use crate::{Execution, Resampling, Result, Series, Warning, limits};

fn unit_root(series: &Series, name: &str, ctx: Context<'_>) -> Result<Option<Warning>> {
    let slope = unit_root_slope(series, &Nonstationarity::of(series, 1, ctx)?, ctx)?;
    Ok(slope.map(|slope| Warning::Integrated { name: name.to_owned(), slope }))
}

/// One for each of the `lags` of x. It has the other lags that predict y, or else the past of y
/// would stand in for those, and a change in that would pass for one in the link.
fn regressions(set: &ConditioningSet, lags: &[usize], ctx: Context<'_>) -> Result<Vec<Regression>> {
    let optional =
        |&lag: &usize| Candidate { column: Column::new(X, lag), inclusion: Inclusion::Optional };
    let mut known = Regression { source: None, ..set.regression(1) };
    known.candidates.retain(|candidate| candidate.is_forced());
    let active =
        known.screen(set.panel(), &Vec::from_iter(lags.iter().map(optional)), ctx)?.selected;
    let of_lag = |&lag: &usize| {
        set.regression(lag)
            .including(active.iter().copied().filter(|other| other.lag != lag), Inclusion::Forced)
    };
    Ok(lags.iter().map(of_lag).collect())
}

fn tested_lags(farthest: usize) -> String {
    ranges(&Vec::from_iter(1..=farthest))
}

/// Tests that the mean, the variance and the serial dependence of a series are constant, and dates
/// the breaks of those that are not.
///
/// It holds its level on persistent, skewed and nonlinear series. BIC chooses the number of breaks.
///
/// ```
/// use tsentropy::{ChangeOptions, ChangePart, Execution, Resampling, Series, change_test};
///
/// let noise = |t: u32| f64::from(t * t).sin();
/// let x = Series::new(Vec::from_iter((0..200).map(|t| noise(t) + f64::from(t >= 120) * 3.0)))?;
/// let found = change_test(&x, &ChangeOptions::default(), &Resampling::new(1), &Execution::default())?;
/// assert_eq!((found.changes[0].part, found.changes[0].position), (ChangePart::Mean, 120));
/// # Ok::<(), tsentropy::Error>(())
/// ```
///
/// # Errors
/// If the series is categorical, in segments, too short or free of noise, an option is out of range, or
/// `resampling` names a null model.
pub fn change_test(
    x: &Series,
    options: &ChangeOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<ChangeResult> {
    let request = Request::new(Inputs::alone(x, "change_test")?, options, resampling)?;
    let Request { inputs, range, at, .. } = &request;
    execution.run(request.checked_seconds()?, |ctx| {
        let parts = OwnPast { inputs, range: *range, at: *at, ctx }.parts()?;
        let hypothesis = "the mean, the variance and the serial dependence are constant";
        let ChangeResult { mut test, changes } = request.run(parts.findings, hypothesis, ctx)?;
        if changes.iter().any(|change| change.part == ChangePart::Variance) {
            test.notes.push(sentences::SWINGS.to_owned());
            test.warnings.extend(parts.may_be_garch.then(|| sentences::garch(&inputs.names[Y])));
        }
        test.notes.push(format!(
            "\"dependence\" tests the autoregressive coefficients at {}.",
            tested_lags(parts.farthest_lag)
        ));
        test.notes.extend(sentences::winsorized(&inputs.names[Y], parts.outliers));
        test.warnings.extend(unit_root(x, &inputs.names[Y], ctx)?);
        Ok(ChangeResult { test, changes })
    })
}

/// Tests that the effect of the past of `x` on the mean of `y` is constant, given the past of `y`
/// and of the series in `given`. It dates the breaks of the linear and of the nonlinear part.
///
/// The means and the variances of the series may shift.
///
/// # Errors
/// As for [`change_test`], or if the lengths differ.
pub fn link_change_test(
    x: &Series,
    y: &Series,
    given: &[Series],
    options: &ChangeOptions,
    resampling: &Resampling,
    execution: &Execution<'_>,
) -> Result<ChangeResult> {
    require_between("the number of series in given", given.len(), 0, limits::GIVEN)?;
    let request = Request::new(Inputs::new(x, y, given, "change_test")?, options, resampling)?;
    let Request { inputs, range, at, .. } = &request;
    execution.run(request.checked_seconds()?, |ctx| {
        let lags = Vec::from_iter(1..=range.max_lag);
        let set = ConditioningSet::without_slow_predictors(inputs, *range, &lags, ctx)?;
        set.regression(1).initial_rows(set.panel())?;
        let regressions = regressions(&set, &lags, ctx)?;
        if set.unrestricted(1).is_exact() {
            return Err(without_noise(&inputs.names[Y]));
        }
        let flexible = Residuals::new(set.unrestricted(1), &y.timeline().real_times(), *at)?;
        let (slopes, mut residuals) = Slopes::new((&regressions, set.panel()), flexible, ctx)?;
        let mut findings = Vec::new();
        for part in [ChangePart::Linear, ChangePart::Nonlinear] {
            findings.extend(slopes.finding(part, &mut residuals)?.map(|(finding, _)| finding));
        }

        let hypothesis = "the link from x to y is constant";
        let ChangeResult { mut test, changes } = request.run(findings, hypothesis, ctx)?;
        let (source, target) = (&inputs.names[X], &inputs.names[Y]);
        test.conditioned_on = conditional::forced_columns(
            &Vec::from_iter(lags.iter().map(|&lag| set.regression(lag))),
            set.panel(),
            &inputs.names,
        );
        test.notes.extend(inputs.left_out.clone());
        test.notes.push(sentences::of_link(
            &format!("{source} at {}", tested_lags(slopes.farthest_lag())),
            target,
        ));
        test.notes.push(format!("Conditioned on {}.", test.conditioned_on.join("; ")));
        test.warnings.extend(unit_root(x, source, ctx)?.filter(|_| rejects(&test)));
        Ok(ChangeResult { test, changes })
    })
}
