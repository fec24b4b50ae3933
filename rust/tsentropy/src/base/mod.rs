//! What every other layer stands on: input, errors, limits, memory, randomness and threads.

#[macro_use]
mod macros;

pub(crate) mod cost;
pub(crate) mod error;
pub(crate) mod execution;
pub(crate) mod extremes;
pub(crate) mod float_noise;
pub(crate) mod format;
pub(crate) mod isa;
pub mod limits;
pub(crate) mod memory;
mod outliers;
pub(crate) mod pairing;
pub(crate) mod random;
pub(crate) mod sample;
pub(crate) mod season;
pub(crate) mod series;
pub(crate) mod shared_axis;
pub(crate) mod sorting;
mod subsample;
mod threads;
pub(crate) mod timeline;
pub(crate) mod warning;
