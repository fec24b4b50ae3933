//! The direction of a test.

/// Which values of a statistic count against the null hypothesis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Tail {
    /// Large ones.
    Upper,
    /// Those of large magnitude.
    Absolute,
    /// Small ones.
    Lower,
    /// Those far out on either side, wherever the null distribution is centred. The p-value is
    /// twice that of the nearer tail.
    TwoSided,
}
