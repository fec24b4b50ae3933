//! The options of a test of change, their checks, and the steps that one series and a link share.

use super::finding::Finding;
use super::result::{Change, ChangePart, ChangeResult};
use super::sentences;
use crate::autoregression::specification::default_max_order;
use crate::base::cost::Cost;
use crate::base::error::{require_between, require_length};
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::sample::Sample;
use crate::driver::{DataSummary, SignFlips};
use crate::inference::Units;
use crate::numeric::moments::{standardized, sum_of};
use crate::procedure::conditional::{Inputs, LagRange, X, Y};
use crate::procedure::record::TestedSeries;
use crate::procedure::wording::{LEVEL, rejects};
use crate::regression::Regression;
use crate::statistic::change::Instability;
use crate::statistic::srho::options::default_max_lag_of;
use crate::trend::Batches;
use crate::{Adjustment, Error, Labels, Resampling, Result, Warning, limits};

const MIN_LENGTH: usize = 40;
/// The shapes of each lag that are tested.
const SHAPES: usize = 5;
const MAX_LAG: usize = 100;
/// With fewer values on one side of a given date, and a sum of them that is more skewed, the level
/// exceeds 10%.
const SHORT_REGIME: usize = 60;
const MAX_SKEWNESS_OF_SUM: f64 = 0.25;

options! {
    /// The lags of a test of change, and its date if that is known.
    pub struct ChangeOptions {
        /// The lags whose effects may change run from 1 to this; by default min(10, n / 4).
        max_lag: Option<usize> [into] = None,
        /// The position of the first value of the new regime, among those of the series or the
        /// target. By default the date is unknown.
        at: Option<usize> [into] = None,
    }
}

pub(super) struct Request<'a> {
    pub(super) inputs: Inputs<'a>,
    pub(super) range: LagRange,
    pub(super) at: Option<usize>,
    resampling: &'a Resampling,
}

impl<'a> Request<'a> {
    pub(super) fn new(
        inputs: Inputs<'a>,
        options: &ChangeOptions,
        resampling: &'a Resampling,
    ) -> Result<Self> {
        resampling.refuse_null("change_test", "leave out null")?;
        if inputs.series.iter().any(|one| one.timeline().is_segmented()) {
            return Err(Error::incompatible(
                "change_test dates the breaks of one record, and segments have no common order in \
                 time; test each by itself, or join them with gaps between",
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
    pub(super) fn checked_seconds(&self) -> Result<f64> {
        let (n, lags) = (self.inputs.n(), self.range.max_lag);
        let fit = Regression::cost(n, self.range.max_order + lags * self.inputs.series.len());
        limits::check_time(
            3.0 * fit.seconds,
            "lower max_lag, condition on less, or use a shorter series",
        )?;
        memory::ensure(fit.bytes + 4 * SHAPES * lags * n * size_of::<f64>())?;
        let batches =
            self.at.filter(|&at| at < n).map_or(Batches::of(n), |at| Batches::split(n, at));
        Ok(3.0 * fit.seconds + self.flips(batches.count, 3).checked_seconds()?)
    }

    /// Tests the parts, and keeps the changes of those that reject.
    pub(super) fn run(
        &self,
        findings: Vec<Finding>,
        null_hypothesis: &'static str,
        ctx: Context<'_>,
    ) -> Result<ChangeResult> {
        let labels = Labels::Names(findings.iter().map(|one| one.part.to_string()).collect());
        let (mut entries, mut reports) = (Vec::new(), Vec::new());
        for Finding { part, entry, changes, is_gradual, is_elsewhere } in findings {
            let caveat = match (is_gradual, is_elsewhere) {
                (true, _) => Some(sentences::gradual(part)),
                (false, true) => Some(sentences::elsewhere(part)),
                (false, false) => None,
            };
            entries.push(entry);
            reports.push((changes, caveat));
        }
        let statistic = Instability(entries);
        let flips = self.flips(statistic.sign_count(), reports.len());
        let data = DataSummary::of_series(&self.inputs.series);
        // The parts of a link share their weights. Those of one series have null distributions of
        // their own.
        let units = if self.inputs.series.len() > 1 { Units::Common } else { Units::Own };
        let mut test = flips.run(
            (&statistic, units),
            data,
            ("Test of change", null_hypothesis, labels),
            ctx,
        )?;

        let mut changes = Vec::new();
        for ((own, caveat), pvalue) in
            reports.into_iter().zip(test.adjusted_pvalue(Adjustment::MaxT)?)
        {
            if pvalue <= LEVEL {
                changes.extend(own);
                test.notes.extend(caveat);
            }
        }
        changes.sort_by_key(|change: &Change| change.position);
        let is_adjusted = self.inputs.series[Y].season().is_some();
        let has_units =
            |change: &Change| matches!(change.part, ChangePart::Variance | ChangePart::Linear);
        test.notes.extend(
            (is_adjusted && changes.iter().any(has_units))
                .then(|| sentences::SEASONAL_UNITS.to_owned()),
        );
        test.warnings.extend(self.short_regime()?.filter(|_| rejects(&test)));
        test.named_hypothesis = Some(self.inputs.with_names(null_hypothesis));
        let record = match self.inputs.series[..] {
            [y, x, ..] => TestedSeries { x, y: Some(y) },
            _ => TestedSeries::alone(self.inputs.series[Y]),
        };
        test.warnings.extend(record.processing(rejects(&test), ctx)?);
        Ok(ChangeResult { test, changes })
    }

    /// A warning if the caller's date leaves too few values on one side for their skewness. Random
    /// signs make their sum symmetric.
    fn short_regime(&self) -> Result<Option<Warning>> {
        let values = self.inputs.series[Y].values();
        let Some(count) = self.at.map(|at| at.min(values.len() - at)) else { return Ok(None) };
        let skewness = sum_of(&standardized(values)?.0, |z| z.powi(3)) / values.len() as f64;
        let is_short =
            count < SHORT_REGIME && skewness.abs() > MAX_SKEWNESS_OF_SUM * (count as f64).sqrt();
        Ok(is_short.then(|| sentences::short_regime(&self.inputs.names[Y], count)))
    }
}
