//! A check for the tests that compare every pair of histories.

use crate::base::error::{require_between, require_length};
use crate::{Result, limits};

/// Checks a series whose histories of `dim` values will all be compared.
pub(super) fn check_histories(n: usize, dim: usize) -> Result<()> {
    require_between("dim", dim, 2, limits::DIMENSION)?;
    require_length(n, dim + 2, format_args!("dim = {dim}"))?;
    limits::check_length(
        n,
        limits::LENGTH_ALL_PAIRS,
        "test a part of it, or use bds_test with a marginal",
    )
}
