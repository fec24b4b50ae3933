//! What every other layer stands on: input, errors, limits, memory, randomness and threads.

#[macro_use]
mod macros;

pub(crate) mod cost;
pub(crate) mod error;
pub(crate) mod execution;
pub(crate) mod extremes;
pub(crate) mod isa;
pub mod limits;
pub(crate) mod memory;
pub(crate) mod random;
pub(crate) mod sample;
pub(crate) mod series;
pub(crate) mod warning;
