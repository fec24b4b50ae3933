#![doc = include_str!("../README.md")]

#[macro_use]
mod macros;

mod autoregression;
mod bandwidth;
pub mod datasets;
mod distribution;
mod driver;
mod error;
mod execution;
mod inference;
mod kernel;
pub mod limits;
mod memory;
mod null;
mod numeric;
mod procedure;
mod random;
mod series;
mod statistic;
#[cfg(test)]
mod testing;
mod warning;

pub use autoregression::{ArFit, ArMethod, ArOptions, fit_ar};
pub use bandwidth::{Bandwidth, BandwidthChoice, JointBandwidth, Selector, select_bandwidth};
pub use distribution::Distribution;
pub use driver::Resampling;
pub use error::{Error, Result};
pub use execution::Execution;
pub use inference::{
    Adjustment, Labels, NullDistribution, Tail, TestResult, Ties, adjust_pvalues, critical_values,
};
pub use kernel::Kernel;
pub use null::{Annealing, Null, Surrogates};
pub use procedure::correlation::{
    BdsOptions, DeltaOptions, asymptotic_bds_test, asymptotic_delta_test, bds_test,
    correlation_integral, delta_linearity_test, delta_test,
};
pub use procedure::entropy::{Srho, independence_test, nonlinearity_test, srho};
pub use procedure::ranks::{
    RankBdsOptions, RedundancyOptions, arch_copula_test, rank_bds_test, redundancy_test,
};
pub use procedure::surrogates::surrogates;
pub use series::Series;
pub use statistic::bds::Convention;
pub use statistic::marginal::Marginal;
pub use statistic::rank::RankStatistic;
pub use statistic::srho::gaussian::{NonlinearityStatistic, gaussian_srho};
pub use statistic::srho::{Method, SrhoOptions};
pub use warning::Warning;
