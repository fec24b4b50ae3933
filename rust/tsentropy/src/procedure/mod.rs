//! The public functions. A test checks its arguments and hands a statistic to the driver.

pub(crate) mod arch_copula;
pub(crate) mod bds;
pub(crate) mod change;
pub(crate) mod conditional;
pub(crate) mod correlation_integral;
pub(crate) mod delta;
pub(crate) mod explain;
mod histories;
pub(crate) mod independence;
pub(crate) mod innovation;
pub(crate) mod model_check;
pub(crate) mod network;
pub(crate) mod nonlinearity;
pub(crate) mod rank_bds;
mod record;
pub(crate) mod redundancy;
pub(crate) mod srho;
pub(crate) mod surrogates;
pub(crate) mod wording;
