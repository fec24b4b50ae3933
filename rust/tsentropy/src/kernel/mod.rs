//! Vector loops, and the choice of instruction set.
//!
//! Each loop is written once over [`lanes`] and compiled for every instruction set.

#[macro_use]
mod isa;
mod lanes;

pub(crate) mod anneal;
pub(crate) mod close_pairs;
pub(crate) mod diagonals;
pub(crate) mod gaussian_sums;
pub(crate) mod grid;
pub(crate) mod indicators;
pub(crate) mod min_products;
pub(crate) mod ripple;
pub(crate) mod sweep;

pub(crate) use isa::Isa;
pub use isa::Kernel;
pub(crate) use lanes::PADDING;
