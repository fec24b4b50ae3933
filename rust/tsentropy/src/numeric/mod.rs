//! Small numerical tools. All are plain arithmetic or `libm`, so they give the same bits everywhere.

pub(crate) mod chi_square;
pub(crate) mod distribution;
pub(crate) mod fenwick;
pub(crate) mod linear;
pub(crate) mod logarithm;
pub(crate) mod moments;
pub(crate) mod normal;
pub(crate) mod pairwise;
pub(crate) mod quadrature;
pub(crate) mod ranks;
pub(crate) mod scores;
pub(crate) mod tabulated;
pub(crate) mod ties;

/// Adding 2^52 rounds a small positive number to a whole one, left in the low bits. Unlike a cast,
/// this vectorises.
pub(crate) const ROUNDER: f64 = (1u64 << 52) as f64;
