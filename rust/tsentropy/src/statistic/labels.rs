//! The names of a statistic's entries.

use super::rank_statistic::RankStatistic;

/// What the entries of a statistic stand for.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Labels {
    /// One entry per lag.
    Lags(Vec<i64>),
    /// One entry per dimension and epsilon, the epsilons varying fastest.
    Grid {
        /// The embedding dimensions.
        dimensions: Vec<usize>,
        /// The epsilons, as they were given.
        epsilons: Vec<f64>,
    },
    /// One entry per bandwidth.
    Bandwidths(Vec<f64>),
    /// One entry per rank statistic.
    Statistics(Vec<RankStatistic>),
    /// A single entry, named by the statistic's symbol.
    Single,
    /// One entry per name.
    Names(Vec<String>),
}

impl Labels {
    /// The number of entries.
    pub fn count(&self) -> usize {
        match self {
            Self::Lags(lags) => lags.len(),
            Self::Grid { dimensions, epsilons } => dimensions.len() * epsilons.len(),
            Self::Bandwidths(bandwidths) => bandwidths.len(),
            Self::Statistics(statistics) => statistics.len(),
            Self::Single => 1,
            Self::Names(names) => names.len(),
        }
    }
}
