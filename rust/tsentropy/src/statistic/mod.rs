//! Statistics: maps from a series, or a pair of series, to a vector.

pub(crate) mod bds;
pub(crate) mod change;
pub(crate) mod conditional;
mod contract;
pub(crate) mod correlation_integral;
pub(crate) mod delta;
pub(crate) mod effect;
pub(crate) mod innovation;
mod labels;
pub(crate) mod lag_pairing;
pub(crate) mod marginal;
pub(crate) mod network;
pub(crate) mod rank;
mod rank_statistic;
pub(crate) mod redundancy;
pub(crate) mod srho;
mod tail;

pub use contract::{Blocks, Statistic};
pub(crate) use contract::{WildStatistic, all_defined};
pub use labels::Labels;
pub use rank_statistic::RankStatistic;
pub use tail::Tail;
