#![doc = include_str!("../README.md")]

// The layers, from the bottom up. Each uses only those declared before it.
#[macro_use]
mod base;

mod settings;

mod numeric;

mod season;

mod simd;

pub mod regression;

mod autoregression;

mod trend;

mod bandwidth;

mod null;

mod statistic;

mod diagnostic;

mod inference;

mod driver;

mod procedure;

#[doc(hidden)]
pub mod display;

pub mod datasets;
pub mod extend;
#[cfg(test)]
mod testing;

pub use autoregression::{ArFit, ArMethod, ArOptions, fit_ar};
pub use bandwidth::{Bandwidth, BandwidthChoice, JointBandwidth, Selector, select_bandwidth};
pub use base::error::{Error, Result};
pub use base::execution::Execution;
pub use base::float_noise::merge_float_noise;
pub use base::isa::Kernel;
pub use base::limits;
pub use base::series::Series;
pub use base::timeline::Timeline;
pub use base::warning::Warning;
pub use driver::Resampling;
pub use inference::{
    Adjustment, NullDistribution, Parts, TestResult, Ties, adjust_pvalues, critical_bounds,
    critical_values, normal_bounds,
};
pub use null::{Annealing, AnnealingCost, Null, Surrogates};
pub use numeric::distribution::Distribution;
pub use numeric::tabulated::TabulatedDistribution;
pub use procedure::arch_copula::arch_copula_test;
pub use procedure::bds::{BdsOptions, asymptotic_bds_test, bds_test};
pub use procedure::change::{
    Change, ChangeOptions, ChangePart, ChangeResult, change_test, link_change_test,
};
pub use procedure::conditional::{
    GrangerOptions, PartialOptions, conditional_moment_test, conditional_test, granger_test,
    partial_test,
};
pub use procedure::correlation_integral::correlation_integral;
pub use procedure::delta::{DeltaOptions, asymptotic_delta_test, delta_linearity_test, delta_test};
pub use procedure::explain::{ExplainOptions, Explanation, explain, explain_link};
pub use procedure::independence::independence_test;
pub use procedure::innovation::{InnovationOptions, innovation_test, pair_innovation_test};
pub use procedure::model_check::{ModelDescription, check_residuals};
pub use procedure::network::{
    Link, NetworkOptions, NetworkResult, NetworkStages, PossibleLink, Shape, TargetTests,
    granger_network,
};
pub use procedure::nonlinearity::nonlinearity_test;
pub use procedure::rank_bds::{RankBdsOptions, rank_bds_test};
pub use procedure::redundancy::{RedundancyOptions, redundancy_test};
pub use procedure::srho::{Srho, srho};
pub use procedure::surrogates::surrogates;
pub use season::clear_season;
pub use statistic::bds::Convention;
pub use statistic::conditional::Moment;
pub use statistic::effect::{Curve, Effect, Kind, Surface, Threshold};
pub use statistic::marginal::Marginal;
pub use statistic::srho::gaussian::{NonlinearityStatistic, gaussian_srho};
pub use statistic::srho::options::{Method, SrhoOptions};
pub use statistic::{Labels, RankStatistic, Tail};
