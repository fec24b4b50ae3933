//! Conditional S_rho: the Hellinger distance of x and y from independence, given z.
//!
//! A kernel gives each row of x a weight at each of a few nodes a, and each row of y at nodes
//! b. With p the mean weights, and r the residuals of the weights in a regression on z,
//!
//! ```text
//! p_ab = p_a p_b + mean(r_a r_b)        S = ½ Σ (√p_ab - √(p_a p_b))²
//! ```
//!
//! Without z, p_ab is the kernel estimate of the joint distribution and S is the usual S_rho. The mean
//! is a sum over blocks of rows, so a wild bootstrap only adds up the blocks' tables with random signs.

mod block_tables;
mod blocks;
mod double_selection;
mod fit;
mod kernel_weights;
mod lack_of_fit;
mod linearity;
mod part;
#[cfg(test)]
mod tests;
mod variance;

pub(crate) use block_tables::BlockTables;
pub(crate) use blocks::sign_count;
pub(crate) use double_selection::Independence;
pub(crate) use fit::{Fit, FitSummary, FitWarning, Hypothesis};
pub(crate) use linearity::Linearity;
pub use part::Moment;
pub(crate) use part::Part;

use super::WildStatistic;
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;

/// An entry per lag and per [`Part`], the parts varying fastest.
pub(crate) struct ConditionalSrho {
    pub(crate) by_lag: Vec<BlockTables>,
}

impl ConditionalSrho {
    /// Of one replicate. The tables of a lag have about 25 covariances.
    pub(crate) fn cost(lags: usize, n_signs: usize) -> Cost {
        Cost::new(lags as f64 * (4e-7 + 2e-9 * n_signs as f64), 1 << 12)
    }

    /// The mean and the variance of each entry over the replicates.
    pub(crate) fn null_moments(&self) -> impl Iterator<Item = (f64, f64)> {
        self.by_lag.iter().flat_map(|tables| &tables.null_moments).copied()
    }
}

impl WildStatistic for ConditionalSrho {
    type Scratch = block_tables::Scratch;

    fn observed(&self, _: Context<'_>) -> Result<Vec<f64>> {
        Ok(self.by_lag.iter().flat_map(BlockTables::observed).collect())
    }

    fn replicate(
        &self,
        signs: &[f32],
        scratch: &mut Self::Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let mut entries = out.iter_mut();
        for tables in &self.by_lag {
            tables
                .replicate(signs, scratch, ctx)
                .zip(&mut entries)
                .for_each(|(s, entry)| *entry = s);
        }
        Ok(())
    }
}
