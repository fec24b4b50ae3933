//! What in a series depends on time itself, and the series without that.

use std::borrow::Cow;

use super::evoked;
use super::noise::{Memory, Noise};
use super::search::{Search, fitted};
use super::signal::{Batches, Signal};
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::numeric::moments::{centre, dot, mean, standardized};
use crate::numeric::scores::orthogonal_size_of_scaled;
use crate::regression::{DeterministicTerms, Panel, TimeTerms};
use crate::settings::{CHANGE, REGRESSION};
use crate::{Result, Series};

/// Below this mean square, what is left of a standardised series is rounding error.
const NO_NOISE: f64 = 1e-12;
/// A scale that has a trend counts as constant in each of so many parts of the record.
const STRETCHES_OF_TREND: usize = 4;

#[derive(Debug, Clone, Default)]
pub(crate) struct Nonstationarity {
    /// Of one record.
    pub(crate) terms: DeterministicTerms,
    /// Whether segments share a mean at each time, and whether they share a scale.
    pub(crate) evoked: [bool; 2],
}

/// The signal of the sizes of some `residuals`. None if those are rounding error.
///
/// They are scaled by their median size. A few large ones would otherwise flatten all the rest, and
/// leave the sizes of a loud regime far noisier than those of a quiet one.
pub(crate) fn innovation_sizes(residuals: &[f64], times: &[f64]) -> Option<Signal> {
    if dot(residuals, residuals) <= NO_NOISE * residuals.len() as f64 {
        return None;
    }
    let mut absolute = Vec::from_iter(residuals.iter().map(|residual| residual.abs()));
    let floor = CHANGE.min_relative_scale * mean(&absolute);
    let median = *absolute.select_nth_unstable_by(residuals.len() / 2, f64::total_cmp).1;
    let unit = REGRESSION.residual_scale * median.max(floor);
    let scaled = Vec::from_iter(residuals.iter().map(|residual| residual / unit));
    Some(Signal::of_mean(orthogonal_size_of_scaled(&scaled), times.to_vec()))
}

/// Those of an autoregression of the centred `values`, which has none for the first few.
pub(crate) fn innovations(values: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
    Ok(Noise::select(values, Memory::Lags, ctx)?.residuals(values))
}

fn autocorrelation(centred: &[f64]) -> f64 {
    dot(centred, &centred[1..]) / dot(centred, centred)
}

/// Whether a persistent series mostly repeats its last value, as a dummy of regimes does. Its steps are
/// all that it has, and no nuisance.
fn is_step_function(centred: &[f64]) -> bool {
    let repeats = centred.windows(2).filter(|pair| pair[0] == pair[1]).count();
    2 * repeats > centred.len() && autocorrelation(centred) > 0.5
}

/// The times at which a step function moves. Any other series has none.
fn steps_of_dummy(series: &Series) -> Result<Vec<f64>> {
    let standard = unless_undefined(standardized(series.values()))?;
    if !standard.is_some_and(|(values, _)| is_step_function(&values)) {
        return Ok(Vec::new());
    }
    let (values, times) = (series.values(), series.timeline().real_times());
    Ok((1..values.len()).filter(|&t| values[t] != values[t - 1]).map(|t| times[t]).collect())
}

fn clear_terms(
    signal: &Signal,
    memory: Memory,
    noise_breaks: &[usize],
    ctx: Context<'_>,
) -> Result<TimeTerms> {
    let search = Search { signal, batches: Batches::of(signal.len()), memory, noise_breaks, ctx };
    search
        .candidates()?
        .clear_change()
        .map_or(Ok(TimeTerms::default()), |model| search.terms(model))
}

/// The `values` less their regression on some `terms` of their `times`.
fn detrended(
    terms: &TimeTerms,
    (values, times): (&[f64], &[f64]),
    ctx: Context<'_>,
) -> Result<Vec<f64>> {
    let mut rest = values.to_vec();
    centre(&mut rest);
    if !terms.is_empty() {
        for part in fitted(terms, (values, times), ctx)? {
            rest.iter_mut().zip(part).for_each(|(value, fitted)| *value -= fitted);
        }
    }
    Ok(rest)
}

/// Those of the scale of the innovations of some centred `values`.
fn scale_terms(values: &[f64], times: &[f64], ctx: Context<'_>) -> Result<TimeTerms> {
    let residuals = innovations(values, ctx)?;
    match innovation_sizes(&residuals, &times[times.len() - residuals.len()..]) {
        Some(sizes) => clear_terms(&sizes, Memory::Volatility, &[], ctx),
        None => Ok(TimeTerms::default()),
    }
}

/// The rows that begin stretches in which a `scale` is about constant.
fn steady_stretches(scale: &TimeTerms, times: &[f64]) -> Vec<usize> {
    let mut rows = Vec::from_iter(
        scale.breaks.iter().map(|&start| times.partition_point(|&time| time < start)),
    );
    if !scale.knots.is_empty() {
        rows.extend(
            (1..STRETCHES_OF_TREND).map(|number| number * times.len() / STRETCHES_OF_TREND),
        );
    }
    rows.sort_unstable();
    rows
}

/// The same for some standardised `values`, whatever their mean does.
pub(crate) fn variance_breaks(
    values: &[f64],
    times: &[f64],
    ctx: Context<'_>,
) -> Result<Vec<usize>> {
    Ok(steady_stretches(&scale_terms(values, times, ctx)?, times))
}

fn of_record(values: Vec<f64>, times: &[f64], ctx: Context<'_>) -> Result<DeterministicTerms> {
    // Where the noise is loud its mean seems to shift, so the scale comes first.
    let scale = scale_terms(&values, times, ctx)?;
    let signal = Signal::of_mean(values, times.to_vec());
    let mean = clear_terms(&signal, Memory::Lags, &steady_stretches(&scale, times), ctx)?;
    let rest = detrended(&mean, (&signal.scores, times), ctx)?;
    if dot(&rest, &rest) <= NO_NOISE * rest.len() as f64 {
        return Ok(DeterministicTerms::default());
    }
    if mean.is_empty() || autocorrelation(&rest) > CHANGE.max_persistence {
        return Ok(DeterministicTerms { mean: TimeTerms::default(), scale });
    }
    Ok(DeterministicTerms { mean, scale: scale_terms(&rest, times, ctx)? })
}

impl Nonstationarity {
    /// Of a `series` that is one of so many `rivals`.
    pub(crate) fn of(series: &Series, rivals: usize, ctx: Context<'_>) -> Result<Self> {
        let (timeline, mut found) = (series.timeline(), Self::default());
        if series.is_categorical() || timeline.n() < CHANGE.min_length {
            return Ok(found);
        }
        let Some((values, _)) = unless_undefined(standardized(series.values()))? else {
            return Ok(found);
        };
        if timeline.is_segmented() {
            found.evoked = evoked::find(&values, timeline, rivals);
        } else if !is_step_function(&values) {
            found.terms = of_record(values, &timeline.real_times(), ctx)?;
        }
        Ok(found)
    }

    /// A break near a step of a dummy among them is left out, as it may be the dummy's effect.
    pub(crate) fn of_each(series: &[&Series], ctx: Context<'_>) -> Result<Vec<Self>> {
        let mut found =
            ctx.map(series.len(), |number| Self::of(series[number], series.len(), ctx))?;
        if found.iter().all(Self::is_empty) {
            return Ok(found);
        }
        let steps = ctx.map(series.len(), |number| steps_of_dummy(series[number]))?.concat();
        let is_apart =
            |time: &f64| steps.iter().all(|step| (time - step).abs() > CHANGE.min_regime as f64);
        for Self { terms, .. } in &mut found {
            terms.mean.breaks.retain(is_apart);
            terms.scale.breaks.retain(is_apart);
        }
        Ok(found)
    }

    pub(crate) fn is_evoked(&self) -> bool {
        self.evoked.contains(&true)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.terms.is_empty() && !self.is_evoked()
    }

    /// Gives the regressions on a `panel` what was `found` in its first series.
    pub(crate) fn add_to(found: &[Self], series: &[&Series], panel: &mut Panel) {
        if found.iter().any(Self::is_evoked) {
            panel.add_time_effects(series);
        }
        if found.iter().any(|one| !one.terms.is_empty()) {
            panel.add_deterministic_terms(series, found.iter().map(|one| one.terms.clone()));
        }
    }

    /// The fitted scale of the innovations of the centred `values`, at each of their `times`.
    fn scale(&self, values: &[f64], times: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
        // The root of an absolute shock is nearly normal.
        let mut roots = Vec::from_iter(innovations(values, ctx)?.iter().map(|e| e.abs().sqrt()));
        let first = mean(&roots[..CHANGE.min_regime]);
        roots.splice(..0, vec![first; values.len() - roots.len()]);
        let floor = CHANGE.min_relative_scale.sqrt() * mean(&roots);
        let rest = detrended(&self.terms.scale, (&roots, times), ctx)?;
        Ok(roots.iter().zip(rest).map(|(root, rest)| (root - rest).max(floor).powi(2)).collect())
    }

    /// A record less the terms of its mean, in its own units.
    pub(crate) fn demeaned(&self, series: &Series, ctx: Context<'_>) -> Result<Series> {
        if self.terms.mean.is_empty() {
            return Ok(series.clone());
        }
        let (values, units) = standardized(series.values())?;
        let rest = detrended(&self.terms.mean, (&values, &series.timeline().real_times()), ctx)?;
        Ok(series.with_values(rest.into_iter().map(|value| value * units.sd).collect()))
    }

    /// The `series` less its mean at each time, and over its scale.
    pub(crate) fn removed<'a>(
        &self,
        series: &'a Series,
        ctx: Context<'_>,
    ) -> Result<Cow<'a, Series>> {
        if self.is_empty() {
            return Ok(Cow::Borrowed(series));
        }
        let (values, timeline) = (standardized(series.values())?.0, series.timeline());
        if self.is_evoked() {
            return Ok(Cow::Owned(series.with_values(evoked::removed(
                &values,
                timeline,
                self.evoked[1],
            ))));
        }
        let times = timeline.real_times();
        let mut rest = detrended(&self.terms.mean, (&values, &times), ctx)?;
        if !self.terms.scale.is_empty() {
            let scale = self.scale(&rest, &times, ctx)?;
            rest.iter_mut().zip(scale).for_each(|(value, scale)| *value /= scale);
        }
        Ok(Cow::Owned(series.with_values(rest)))
    }
}
