//! The one resampling loop: a statistic evaluated on draws from a null model, or on a wild bootstrap.

mod asymptotic;
mod design;
mod evaluation;
mod observe;
mod plan;
mod queue;
mod request;
mod resampling;
mod schedule;
mod summary;
mod wild;

pub(crate) use asymptotic::{NormalLimit, asymptotic_test};
pub use design::Design;
pub(crate) use observe::estimate;
#[cfg(test)]
pub(crate) use observe::observe;
pub(crate) use plan::Plan;
pub(crate) use request::Request;
pub use request::run_test;
pub use resampling::Resampling;
pub(crate) use schedule::Task;
pub(crate) use summary::DataSummary;
pub(crate) use wild::SignFlips;
