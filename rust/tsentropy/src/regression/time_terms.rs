//! Slow functions of time: the deterministic terms of a regression.

use super::spline::natural_spline;
use crate::numeric::moments::quantile;

/// A smooth trend and some level shifts. Either may be absent.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct TimeTerms {
    /// The times of the knots of a natural cubic spline. Two make a line.
    pub(crate) knots: Vec<f64>,
    /// The first time of each new regime, in increasing order.
    pub(crate) breaks: Vec<f64>,
}

/// Those of the mean of a series, and those of the scale of its innovations.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct DeterministicTerms {
    pub(crate) mean: TimeTerms,
    pub(crate) scale: TimeTerms,
}

impl TimeTerms {
    /// A trend of so many `intervals`, each with as many of the increasing `times`. With 0 it has none.
    pub(crate) fn spline(times: &[f64], intervals: usize) -> Self {
        let knot = |number: usize| quantile(times, number as f64 / intervals as f64);
        let knots = (0..=intervals).filter(|_| intervals > 0).map(knot).collect();
        Self { knots, breaks: Vec::new() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.knots.is_empty() && self.breaks.is_empty()
    }

    /// The functions of the trend at some `times`.
    pub(crate) fn trend(&self, times: &[f64]) -> Vec<Vec<f64>> {
        let [first, .., last] = self.knots[..] else { return Vec::new() };
        let scaled = |times: &[f64]| -> Vec<f64> {
            times.iter().map(|time| (2.0 * time - first - last) / (last - first)).collect()
        };
        let line = scaled(times);
        let curves = natural_spline(&line, &scaled(&self.knots));
        [vec![line], curves].concat()
    }

    /// Those of the trend, and then a step at each break.
    pub(crate) fn regressors(&self, times: &[f64]) -> Vec<Vec<f64>> {
        let step = |&start: &f64| times.iter().map(|&time| f64::from(time >= start)).collect();
        let mut regressors = self.trend(times);
        regressors.extend(self.breaks.iter().map(step));
        regressors
    }
}

impl DeterministicTerms {
    pub(crate) fn is_empty(&self) -> bool {
        self.mean.is_empty() && self.scale.is_empty()
    }
}
