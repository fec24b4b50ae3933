//! Conditional S_rho: the Hellinger distance of x and y from independence, once z is known.
//!
//! Gaussian kernels share each of the two out among a few nodes, a and b. With p the mean shares,
//! and r what a fit on z leaves of a row's share,
//!
//! ```text
//! p_ab = p_a p_b + mean(r_a r_b)        S = ½ Σ (√p_ab - √(p_a p_b))²
//! ```
//!
//! Without z, p_ab is the kernel estimate of the joint law and S is the usual S_rho. The mean is a
//! sum over blocks of rows, so a replicate only adds up the blocks' tables with new signs.

mod blocks;
mod evidence;
mod part;
mod shares;
#[cfg(test)]
mod tests;

pub(crate) use blocks::signs_for;
pub(crate) use evidence::Evidence;
use evidence::{MOST_CELLS, Scratch};
pub(crate) use part::Part;

use super::{Labels, Statistic};
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::Sample;

/// An entry per lag and per [`Part`], the parts varying fastest. Its sample is the weights of
/// [`SignFlips`](crate::null::SignFlips).
pub(crate) struct ConditionalSrho {
    pub(crate) n_signs: usize,
    pub(crate) by_lag: Vec<Evidence>,
}

impl Statistic for ConditionalSrho {
    type Scratch = Scratch;

    fn symbol(&self) -> &str {
        "S_rho"
    }

    fn labels(&self) -> Labels {
        let lags = 1..=self.by_lag.len() as i64;
        Labels::Lags(lags.flat_map(|lag| Part::ALL.map(|_| lag)).collect())
    }

    fn cost(&self) -> Cost {
        let per_lag = 1e-6 + 1e-10 * (self.n_signs * MOST_CELLS) as f64;
        Cost::new(per_lag * self.by_lag.len() as f64, 1 << 12)
    }

    fn evaluate(
        &self,
        weights: Sample<'_>,
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        for (evidence, entries) in self.by_lag.iter().zip(out.chunks_exact_mut(Part::ALL.len())) {
            evidence.srho(weights.x, scratch, ctx, entries);
        }
        Ok(())
    }
}
