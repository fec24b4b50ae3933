//! What a test of change finds.

use crate::TestResult;

named_enum! {
    /// What has changed.
    pub enum ChangePart as "part" {
        /// The mean of one series.
        Mean = "mean",
        /// The variance of its innovations.
        Variance = "variance",
        /// The way in which its mean depends on its past.
        Dependence = "dependence",
        /// The slope of a target on a lag of its source.
        Linear = "linear",
        /// The curvature of that link, or its interaction with the target's past.
        Nonlinear = "nonlinear",
    }
}

/// One break.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Change {
    /// What changed.
    pub part: ChangePart,
    /// That of the first value of the new regime, among those of the series or the target.
    pub position: usize,
    /// The first and the last position of its 95% confidence interval. None if the date was given.
    pub interval: Option<(usize, usize)>,
    /// The lag whose effect changed. None for a mean or a variance.
    pub lag: Option<usize>,
    /// The mean, the sd of the innovations or the slope, before the break and after it. None for a
    /// nonlinear effect.
    pub estimates: Option<(f64, f64)>,
}

/// The outcome of [`change_test`](crate::change_test) or [`link_change_test`](crate::link_change_test).
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ChangeResult {
    /// It has an entry for each part.
    pub test: TestResult,
    /// The breaks of the parts that reject at 5% after adjustment, in order of time.
    pub changes: Vec<Change>,
}
