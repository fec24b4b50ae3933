//! Warnings that the record, and not the process, is the likely reason for an answer.

use std::borrow::Cow;

use super::wording::{rejects, time_phrase};
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::diagnostic::stationarity::near_unit_root;
use crate::diagnostic::{filling, filtering};
use crate::settings::CHANGE;
use crate::trend::Nonstationarity;
use crate::{Execution, Null, Resampling, Result, Series, TestResult, Warning};

/// With this proportion filled in, a test that does not reject says little too.
const MOSTLY_FILLED: f64 = 0.25;

/// The one or two series of a test.
#[derive(Clone, Copy)]
pub(super) struct TestedSeries<'a> {
    pub(super) x: &'a Series,
    pub(super) y: Option<&'a Series>,
}

/// What a test's null hypothesis is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// A unit root rejects it, and the test has no warning of its own for that.
    Independence,
    Other,
}

/// A warning if a `series` was filled in or filtered. A few filled values matter only if a test
/// `rejects`.
pub(super) fn processing(
    (series, name): (&Series, &str),
    rejects: bool,
    ctx: Context<'_>,
) -> Result<Option<Warning>> {
    if series.is_categorical() {
        return Ok(None);
    }
    // A seasonal adjustment would hide both.
    let (values, name) = (series.recorded_values(), name.to_owned());
    if let Some(filling::Filling { is_interpolated, proportion }) = filling::find(values) {
        let matters = rejects || proportion >= MOSTLY_FILLED;
        return Ok(matters.then_some(Warning::Filled { name, is_interpolated, proportion }));
    }
    let is_filtered = filtering::is_filtered(&values[series.timeline().longest_run()], ctx)?;
    Ok(is_filtered.then_some(Warning::Filtered { name }))
}

/// The AR(1) coefficient of a series that may have a unit root even without the breaks that were
/// `found`. A smooth trend is left in, as one fits many random walks.
pub(super) fn unit_root_slope(
    series: &Series,
    found: &Nonstationarity,
    ctx: Context<'_>,
) -> Result<Option<f64>> {
    if series.is_categorical() {
        return Ok(None);
    }
    let has_trend = !found.terms.mean.knots.is_empty();
    let rest = if has_trend { series } else { &found.demeaned(series, ctx)? };
    Ok(unless_undefined(near_unit_root(Sample::of(rest, None)?))?.flatten())
}

/// The positions of the values at which new regimes of a `series` begin.
fn break_positions(series: &Series, found: &Nonstationarity) -> Vec<usize> {
    let times = series.timeline().real_times();
    let breaks = found.terms.mean.breaks.iter().chain(&found.terms.scale.breaks);
    let mut positions =
        Vec::from_iter(breaks.map(|&start| times.partition_point(|&time| time < start)));
    positions.sort_unstable();
    positions.dedup();
    positions
}

impl<'a> TestedSeries<'a> {
    pub(super) fn alone(x: &'a Series) -> Self {
        Self { x, y: None }
    }

    fn series(self) -> Vec<&'a Series> {
        [self.x].into_iter().chain(self.y).collect()
    }

    /// The role of the series of this `number`, if there are two.
    fn role(self, number: usize) -> Option<&'static str> {
        self.y.map(|_| ["x", "y"][number])
    }

    fn name(self, number: usize) -> String {
        self.series()[number].name().or(self.role(number)).unwrap_or("the series").to_owned()
    }

    /// For each series that was filled in or filtered.
    pub(super) fn processing(self, rejects: bool, ctx: Context<'_>) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        for (number, series) in self.series().into_iter().enumerate() {
            warnings.extend(processing((series, &self.name(number)), rejects, ctx)?);
        }
        Ok(warnings)
    }

    /// If every series may have a unit root, given what was `found` in each.
    pub(super) fn unit_root(
        self,
        found: &[Nonstationarity],
        ctx: Context<'_>,
    ) -> Result<Option<Warning>> {
        let mut slope = f64::INFINITY;
        for (series, found) in self.series().into_iter().zip(found) {
            let Some(own) = unit_root_slope(series, found, ctx)? else { return Ok(None) };
            slope = slope.min(own);
        }
        let name = self
            .y
            .map_or(self.name(0), |_| format!("each of {} and {}", self.name(0), self.name(1)));
        Ok(Some(Warning::Integrated { name, slope }))
    }

    /// For each series in which something was `found`. A test without that has this `pvalue`.
    pub(super) fn nonstationarity(
        self,
        found: &[Nonstationarity],
        pvalue: Option<f64>,
    ) -> Vec<Warning> {
        let warning = |(number, found): (usize, &Nonstationarity)| match found.is_evoked() {
            true => Warning::Evoked { name: self.name(number), pvalue },
            false => Warning::Nonstationary {
                series: self.role(number),
                name: self.name(number),
                cause: time_phrase(&found.terms),
                positions: break_positions(self.series()[number], found),
                dates: Vec::new(),
                pvalue,
            },
        };
        found.iter().enumerate().filter(|(_, found)| !found.is_empty()).map(warning).collect()
    }

    /// Warns of what was `found`, if a `test` no longer rejects without that.
    pub(super) fn retest(
        self,
        found: &[Nonstationarity],
        (resampling, execution): (&Resampling, &Execution<'_>),
        test: impl Fn(TestedSeries<'_>, &Resampling, &Execution<'_>) -> Result<TestResult>,
    ) -> Result<Vec<Warning>> {
        if found.iter().all(Nonstationarity::is_empty) {
            return Ok(Vec::new());
        }
        // The caller's own surrogates are those of the data as it is.
        if matches!(resampling.null, Some(Null::Supplied(_) | Null::Custom(_))) {
            return Ok(self.nonstationarity(found, None));
        }
        let quiet = &execution.unreported();
        let rest: Vec<Cow<'_, Series>> = quiet.run(0.0, |ctx| {
            found.iter().zip(self.series()).map(|(own, one)| own.removed(one, ctx)).collect()
        })?;
        let rest = TestedSeries { x: &rest[0], y: rest.get(1).map(|y| &**y) };
        let again = test(rest, &resampling.clone().n_resamples(CHANGE.retest_draws), quiet);
        let pvalue = match again {
            Err(error @ (crate::Error::Cancelled | crate::Error::OutOfMemory { .. })) => {
                return Err(error);
            }
            // What is left may be beyond the test, which has given its result for the data.
            other => other.ok().map(|result| result.overall_pvalue),
        };
        let is_explained = pvalue.is_none_or(|pvalue| pvalue > CHANGE.retest_level);
        Ok(if is_explained { self.nonstationarity(found, pvalue) } else { Vec::new() })
    }

    /// Runs a `test`. If that rejects, it gets a warning of whatever in the record would explain that.
    pub(super) fn checked(
        self,
        subject: Subject,
        (resampling, execution): (&Resampling, &Execution<'_>),
        test: impl Fn(TestedSeries<'_>, &Resampling, &Execution<'_>) -> Result<TestResult>,
    ) -> Result<TestResult> {
        let mut result = test(self, resampling, execution)?;
        if !rejects(&result) {
            return Ok(result);
        }
        let (processing, found, unit_root) = execution.unreported().run(0.0, |ctx| {
            let found = Nonstationarity::of_each(&self.series(), ctx)?;
            let unit_root =
                self.unit_root(&found, ctx)?.filter(|_| subject == Subject::Independence);
            Ok((self.processing(true, ctx)?, found, unit_root))
        })?;
        // A filled or filtered series is so smooth that it seems to have trends.
        let of_trends = match processing.is_empty() {
            true => self.retest(&found, (resampling, execution), test)?,
            false => Vec::new(),
        };
        result.warnings.extend(unit_root.filter(|_| of_trends.is_empty()));
        result.warnings.extend(processing.into_iter().chain(of_trends));
        Ok(result)
    }
}
