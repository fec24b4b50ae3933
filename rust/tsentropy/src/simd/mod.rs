//! Vector loops.
//!
//! Each loop is written once over [`lanes`] and compiled for every instruction set.

#[macro_use]
mod dispatch;
mod aligned;
mod interleaved;
mod lanes;
mod spline;

pub(crate) use lanes::PADDING;

pub(crate) mod aliasing;
pub(crate) mod anneal;
pub(crate) mod close_pairs;
pub(crate) mod correlation;
pub(crate) mod cross_products;
pub(crate) mod diagonals;
pub(crate) mod elementwise;
pub(crate) mod gaussian_sums;
pub(crate) mod grid;
pub(crate) mod indicators;
pub(crate) mod lagged;
pub(crate) mod min_products;
pub(crate) mod moment_table;
pub(crate) mod monomials;
pub(crate) mod mutual_sums;
pub(crate) mod octave_sums;
pub(crate) mod projection;
pub(crate) mod sweep;
pub(crate) mod weighted_sum;
