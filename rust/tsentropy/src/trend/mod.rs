//! Trends and breaks: finding them in a series, and removing them.

mod deterministic;
mod evoked;
mod noise;
mod search;
mod segmentation;
mod signal;

#[cfg(test)]
mod tests;

pub(crate) use deterministic::{Nonstationarity, innovation_sizes, innovations, variance_breaks};
pub(crate) use noise::{Memory, Noise};
pub(crate) use search::Search;
pub(crate) use segmentation::{Segmentation, step_gains};
pub(crate) use signal::{Batches, Signal, regimes};
