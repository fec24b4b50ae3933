//! Validated input.

use std::collections::HashMap;
use std::hash::Hash;

use crate::base::error::{require, require_length};
use crate::base::extremes::extremes;
use crate::base::float_noise::merge_float_noise;
use crate::base::season::Season;
use crate::base::timeline::Timeline;
use crate::base::{memory, outliers};
use crate::{Error, Result, Warning, limits};

/// Magnitudes whose sums and reciprocals stay finite. Outliers may be larger, as they get a warning
/// that names them: some formats use the largest float as their code for a missing value.
const MAX_ABS: f64 = 1e300;

/// A time series that is finite, not constant and at least [`Series::MIN_LENGTH`] long.
///
/// It holds the values that were observed. Its [`Timeline`] says where gaps and segments lie.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    /// Numbers, or category codes from 0, so that one null model serves both kinds.
    values: Vec<f64>,
    categorical: bool,
    timeline: Timeline,
    /// Whether the caller gave the times.
    is_timed: bool,
    season: Option<Season>,
    /// Whether the season was removed from values with many ties.
    had_ties: bool,
    /// The values before a season was removed from them. Otherwise it is empty.
    recorded: Vec<f64>,
    warnings: Vec<Warning>,
    name: Option<String>,
}

impl Series {
    /// The fewest observations that any method accepts.
    pub const MIN_LENGTH: usize = 4;

    /// A series of numbers, a step apart. Those that differ only by
    /// [rounding error](crate::merge_float_noise) are made equal.
    ///
    /// # Errors
    /// If a value is not finite, or is beyond 1e300 and no [outlier](Warning::Outliers), or the
    /// series is constant, too short or too long.
    pub fn new(values: impl Into<Vec<f64>>) -> Result<Self> {
        Self::validated(values.into(), false)
    }

    /// A series of numbers in which NaN marks a gap. Each value keeps its place in time.
    ///
    /// ```
    /// let x = tsentropy::Series::with_gaps([1.0, 4.0, f64::NAN, 2.0, 8.0, 5.0])?;
    /// assert_eq!((x.values().len(), x.timeline().missing()), (5, 1));
    /// # Ok::<(), tsentropy::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new), of the other values.
    pub fn with_gaps(values: impl AsRef<[f64]>) -> Result<Self> {
        Self::segments([values])
    }

    /// Trials of one process, pooled. NaN marks a gap. The null models allow each its own mean.
    ///
    /// # Errors
    /// As for [`with_gaps`](Self::with_gaps), of all the trials together.
    pub fn segments<T: AsRef<[f64]>>(trials: impl IntoIterator<Item = T>) -> Result<Self> {
        let mut values = Vec::new();
        let mut timeline = Timeline::default();
        for (segment, trial) in trials.into_iter().enumerate() {
            for (time, &value) in (0..).zip(trial.as_ref()).filter(|(_, value)| !value.is_nan()) {
                values.push(value);
                timeline.push(segment, time);
            }
        }
        Self::new(values)?.at(timeline)
    }

    /// The same values, observed at the times of `timeline`.
    ///
    /// # Errors
    /// Unless there is a time for each value, or if a season has been removed already.
    pub fn at(self, timeline: Timeline) -> Result<Self> {
        let n = self.values.len();
        let wanted = format_args!("that of the values, {n}");
        require(timeline.n() == n, "the number of times", wanted, timeline.n())?;
        if self.season.is_some() {
            return Err(Error::incompatible("give the times before removing a season"));
        }
        Ok(Self { timeline, is_timed: true, ..self })
    }

    /// The same series, with a name for the sentences of a result.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// A series of categories, of any type that can be compared for equality.
    ///
    /// # Errors
    /// If the series has one category only, or is too short or too long.
    pub fn categorical<T: Hash + Eq>(labels: impl IntoIterator<Item = T>) -> Result<Self> {
        let labels = labels.into_iter().take(limits::LENGTH + 1);
        memory::ensure(64 * labels.size_hint().0)?;
        let mut codes = HashMap::new();
        let values = labels.map(|label| {
            let next = codes.len() as f64;
            *codes.entry(label).or_insert(next)
        });
        Self::validated(values.collect(), true)
    }

    fn validated(mut values: Vec<f64>, categorical: bool) -> Result<Self> {
        require_length(values.len(), Self::MIN_LENGTH, "every method")?;
        limits::check_length(values.len(), limits::LENGTH, "test a part of it")?;
        check_finite(&values)?;
        if !categorical {
            merge_float_noise(&mut values);
        }
        let (low, high) = extremes(&values);
        if low == high {
            return Err(Error::Constant);
        }
        let far = if categorical { None } else { outliers::find(&values, (low, high)) };
        let size = low.abs().max(high.abs());
        let is_in_range = size <= MAX_ABS || far.is_some();
        require(is_in_range, "the data", "rescaled to lie within 1e300 of zero", size)?;
        let range = high - low;
        require(range >= 1.0 / MAX_ABS, "the data", "rescaled to span at least 1e-300", range)?;

        Ok(Self {
            timeline: Timeline::consecutive(values.len()),
            values,
            categorical,
            is_timed: false,
            season: None,
            had_ties: false,
            recorded: Vec::new(),
            warnings: far.into_iter().collect(),
            name: None,
        })
    }

    /// The series with the `values` that remain once `season` is removed.
    pub(crate) fn adjusted(self, values: Vec<f64>, season: Season, had_ties: bool) -> Self {
        Self { recorded: self.values, values, season: Some(season), had_ties, ..self }
    }

    /// With other finite `values` at the same times, and no warnings.
    pub(crate) fn with_values(&self, values: Vec<f64>) -> Self {
        Self { values, recorded: Vec::new(), warnings: Vec::new(), ..self.clone() }
    }

    /// The values at these increasing `positions`, which must not all be equal, with gaps for the rest.
    pub(crate) fn select(&self, positions: &[u32]) -> Self {
        let values = positions.iter().map(|&position| self.values[position as usize]).collect();
        Self {
            values,
            recorded: Vec::new(),
            timeline: self.timeline.select(positions),
            ..self.clone()
        }
    }

    /// The numbers, or for categories their codes in order of first appearance.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The same before any seasonal adjustment.
    pub(crate) fn recorded_values(&self) -> &[f64] {
        if self.recorded.is_empty() { &self.values } else { &self.recorded }
    }

    /// Whether the series holds categories.
    pub fn is_categorical(&self) -> bool {
        self.categorical
    }

    /// When the values were observed.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// Its name, if it was [given one](Self::named).
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Warnings about the values themselves. The result of a test repeats them.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn has_two_values(&self) -> bool {
        let mut others = self.values.iter().filter(|&&value| value != self.values[0]);
        let second = others.next();
        others.all(|value| Some(value) == second)
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.is_timed
    }

    pub(crate) fn had_ties(&self) -> bool {
        self.had_ties
    }

    pub(crate) fn season(&self) -> Option<&Season> {
        self.season.as_ref()
    }
}

/// Whether a value can stand for a category.
pub(crate) fn is_code(value: f64) -> bool {
    value.fract() == 0.0 && (0.0..limits::LENGTH as f64).contains(&value)
}

pub(crate) fn check_finite(values: &[f64]) -> Result<()> {
    match values.iter().position(|v| !v.is_finite()) {
        None => Ok(()),
        Some(first) => {
            Err(Error::NotFinite { count: values.iter().filter(|v| !v.is_finite()).count(), first })
        }
    }
}
