//! Tests of structural change, in one series or in a link.

mod finding;
mod own_past;
mod result;
mod sentences;
mod slopes;
mod terms;

use finding::Finding;
use own_past::{OwnPast, without_noise};
pub use result::{Change, ChangePart, ChangeResult};
use slopes::Slopes;
use terms::Residuals;

use super::conditional::{self, ConditioningSet, Inputs, LagRange, X, Y};
use super::record::Record;
use super::wording::{LEVEL, ranges, rejects};
use crate::autoregression::specification::default_max_order;
use crate::base::cost::Cost;
use crate::base::error::{require_between, require_length, unless_undefined};
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::driver::{DataSummary, SignFlips};
use crate::inference::Units;
use crate::regression::Regression;
use crate::settings::CHANGE;
use crate::statistic::change::Instability;
use crate::statistic::srho::options::default_max_lag_of;
use crate::{Adjustment, Error, Execution, Labels, Resampling, Result, Series, Warning, limits};

const MIN_LENGTH: usize = 40;
/// The shapes of each lag that are tested.
const SHAPES: usize = 5;
const MAX_LAG: usize = 100;

options! {
    /// The lags of a test of change, and its date if that is known.
    pub struct ChangeOptions {
        /// The lags whose effects may change run from 1 to this; by default min(10, n / 4).
        max_lag: Option<usize> [into] = None,
        /// The position of the first value of the new regime, among those of the series or the target. By
        /// default the date is unknown.
        at: Option<usize> [into] = None,
    }
}

struct Request<'a> {
    inputs: Inputs<'a>,
    range: LagRange,
    at: Option<usize>,
    resampling: &'a Resampling,
}

impl<'a> Request<'a> {
    fn new(
        inputs: Inputs<'a>,
        options: &ChangeOptions,
        resampling: &'a Resampling,
    ) -> Result<Self> {
        resampling.refuse_null("change_test", "leave out null")?;
        if inputs.series.iter().any(|one| one.timeline().is_segmented()) {
            return Err(Error::incompatible(
                "change_test dates the breaks of one record, and segments have no common order in time; test each \
                 by itself, or join them with gaps between",
            ));
        }
        let data = Sample::of(inputs.series[Y], inputs.series.get(X).copied())?;
        require_length(data.n(), MIN_LENGTH, "change_test")?;
        let max_lag = options.max_lag.map_or_else(|| default_max_lag_of(data), Ok)?;
        require_between("max_lag", max_lag, 1, MAX_LAG)?;
        require_length(data.n(), 4 * max_lag, format_args!("max_lag = {max_lag}"))?;
        let range = LagRange { order: None, max_order: default_max_order(inputs.n(), 0), max_lag };
        Ok(Self { inputs, range, at: options.at, resampling })
    }

    fn flips(&self, n_signs: usize, width: usize) -> SignFlips<'_> {
        let seconds_per_sign = 1e-7 + 5e-9 * (SHAPES * self.range.max_lag) as f64;
        SignFlips {
            n_signs,
            width,
            cost: Cost::per_value(n_signs, seconds_per_sign, 512),
            resampling: self.resampling,
        }
    }

    /// The time on one thread. Refuses a request that passes a limit.
    fn checked_seconds(&self) -> Result<f64> {
        let (n, lags) = (self.inputs.n(), self.range.max_lag);
        let fit = Regression::cost(n, self.range.max_order + lags * self.inputs.series.len());
        limits::check_time(
            3.0 * fit.seconds,
            "lower max_lag, condition on less, or use a shorter series",
        )?;
        memory::ensure(fit.bytes + 4 * SHAPES * lags * n * size_of::<f64>())?;
        Ok(3.0 * fit.seconds + self.flips(n.min(CHANGE.max_batches), 3).checked_seconds()?)
    }

    /// Tests the parts, and keeps the changes of those that reject.
    fn run(
        &self,
        findings: Vec<Finding>,
        null_hypothesis: &'static str,
        ctx: Context<'_>,
    ) -> Result<ChangeResult> {
        let labels = Labels::Names(findings.iter().map(|one| one.part.to_string()).collect());
        let (entries, reports): (Vec<_>, Vec<_>) = findings
            .into_iter()
            .map(|one| (one.entry, (one.part, one.changes, one.is_gradual)))
            .unzip();
        let statistic = Instability(entries);
        let flips = self.flips(statistic.sign_count(), reports.len());
        let data = DataSummary::of_series(&self.inputs.series);
        // The parts of a link share their weights. Those of one series have null distributions of their own.
        let units = if self.inputs.series.len() > 1 { Units::Common } else { Units::Own };
        let mut test = flips.run(
            (&statistic, units),
            data,
            ("Test of change", null_hypothesis, labels),
            ctx,
        )?;

        let mut changes = Vec::new();
        for ((part, own, is_gradual), pvalue) in
            reports.into_iter().zip(test.adjusted_pvalue(Adjustment::MaxT)?)
        {
            if pvalue <= LEVEL {
                changes.extend(own);
                test.notes.extend(is_gradual.then(|| sentences::gradual(part)));
            }
        }
        changes.sort_by_key(|change: &Change| change.position);
        test.named_hypothesis = Some(self.inputs.with_names(null_hypothesis));
        let record = Record {
            x: self.inputs.tested()[self.inputs.tested().len() - 1],
            y: self.inputs.series.get(X).map(|_| self.inputs.series[Y]),
        };
        test.warnings.extend(record.processing(rejects(&test), ctx)?);
        Ok(ChangeResult { test, changes })
    }

    /// A warning if a series may have a unit root even without its trends and breaks.
    fn unit_root(&self, series: &Series, name: &str, ctx: Context<'_>) -> Result<Option<Warning>> {
        let rest = crate::trend::Nonstationarity::of(series, 1, ctx)?.removed(series, ctx)?;
        let slope = unless_undefined(crate::diagnostic::stationarity::near_unit_root(Sample::of(
            &rest, None,
        )?))?;
        Ok(slope.flatten().map(|slope| Warning::Integrated { name: name.to_owned(), slope }))
    }
}

fn tested_lags(farthest: usize) -> String {
    ranges(&Vec::from_iter(1..=farthest))
}

/// Tests that the mean, the variance and the serial dependence of a series are constant, and dates the breaks
/// of those that are not.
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
            "The dependence is that of the mean on {}.",
            tested_lags(parts.farthest_lag)
        ));
        test.warnings.extend(request.unit_root(x, &inputs.names[Y], ctx)?);
        Ok(ChangeResult { test, changes })
    })
}

/// Tests that the effect of the past of `x` on the mean of `y` is constant, given the past of `y` and of the
/// series in `given`. It dates the breaks of the linear and of the nonlinear part.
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
        let set = ConditioningSet::new(inputs, *range, &lags, ctx)?;
        let regressions = Vec::from_iter(lags.iter().map(|&lag| set.regression(lag)));
        regressions[0].initial_rows(set.panel())?;
        if set.unrestricted(1).is_exact() {
            return Err(without_noise(&inputs.names[Y]));
        }
        let constant = Residuals::new(set.unrestricted(1), &y.timeline().real_times(), *at)?;
        let slopes = Slopes::new((&regressions, set.panel()), &constant, ctx)?;
        let (mut findings, mut residuals) = (Vec::new(), constant.clone());
        for part in [ChangePart::Linear, ChangePart::Nonlinear] {
            findings.extend(slopes.finding(part, &mut residuals)?.map(|(finding, _)| finding));
        }

        let hypothesis = "the link from x to y is constant";
        let ChangeResult { mut test, changes } = request.run(findings, hypothesis, ctx)?;
        let (source, target) = (&inputs.names[X], &inputs.names[Y]);
        test.conditioned_on = conditional::forced_columns(&regressions, set.panel(), &inputs.names);
        test.notes.extend(inputs.left_out.clone());
        test.notes.push(sentences::of_link(
            &format!("{source} at {}", tested_lags(slopes.farthest_lag())),
            target,
        ));
        test.notes.push(format!("Conditioned on {}.", test.conditioned_on.join("; ")));
        test.warnings.extend(request.unit_root(x, source, ctx)?.filter(|_| rejects(&test)));
        Ok(ChangeResult { test, changes })
    })
}
