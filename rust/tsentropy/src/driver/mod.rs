//! The one resampling loop: a statistic evaluated on draws from a null model.

mod asymptotic;
mod design;
mod observe;
mod plan;
mod pooled;
mod queue;
mod request;
mod resampled;
mod resampling;

pub(crate) use asymptotic::{NormalLimit, asymptotic_test};
pub use design::Design;
pub(crate) use observe::estimate;
#[cfg(test)]
pub(crate) use observe::observe;
pub(crate) use plan::{Plan, Task};
pub(crate) use pooled::run_pooled_test;
pub(crate) use request::Request;
pub use resampled::run_test;
pub use resampling::Resampling;
