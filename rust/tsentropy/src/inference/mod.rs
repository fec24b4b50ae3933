//! From replicates to p-values, and the result that holds them.

mod adjust;
mod minimum_p;
mod replicates;
mod result;

pub use adjust::{Adjustment, adjust_pvalues};
pub use minimum_p::Ties;
pub(crate) use replicates::{Family, Replicates};
pub use result::{Labels, NullDistribution, TestResult, critical_values};

/// Which values of a statistic count against the null hypothesis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tail {
    /// Large ones.
    Upper,
    /// Those of large magnitude.
    Absolute,
}

impl Tail {
    fn evidence(self, value: f64) -> f64 {
        if self == Self::Absolute { value.abs() } else { value }
    }
}
