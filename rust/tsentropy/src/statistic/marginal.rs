//! Rank transforms to a fixed marginal distribution.

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::rescale;
use crate::numeric::normal;
use crate::numeric::ranks::largest_ranks;

named_enum! {
    /// The distribution that ranks are mapped to. Equal values share their largest rank.
    pub enum Marginal as "marginal" {
        /// u = rank / (n + 1).
        Uniform = "uniform",
        /// The normal quantile of u.
        Normal = "normal",
    }
}

impl Marginal {
    /// That of a `rank` from 1 to `n`.
    pub(crate) fn score(self, rank: usize, n: usize) -> f64 {
        let u = rank as f64 / (n + 1) as f64;
        if self == Self::Normal { normal::quantile(u) } else { u }
    }

    /// About the range of `n` distinct scores over their sd.
    pub(crate) fn range_in_sds(self, n: usize) -> f64 {
        if self == Self::Normal { 2.0 * self.score(n, n) } else { 12f64.sqrt() }
    }
}

/// The score of each rank, computed once for all replicates.
#[derive(Default)]
pub(crate) struct Scores(Vec<f64>);

impl Scores {
    pub(crate) fn of(
        &mut self,
        values: &[f64],
        marginal: Marginal,
        ctx: Context<'_>,
    ) -> Result<Vec<f64>> {
        let n = values.len();
        if self.0.is_empty() {
            self.0 = ctx.serial().map(n, |below| Ok(marginal.score(below + 1, n)))?;
        }
        Ok(largest_ranks(values, ctx)?.iter().map(|&rank| self.0[rank as usize - 1]).collect())
    }

    /// The scores with unit sd.
    pub(crate) fn standard(
        &mut self,
        values: &[f64],
        marginal: Marginal,
        ctx: Context<'_>,
    ) -> Result<Vec<f64>> {
        let mut standard = Vec::new();
        rescale(&self.of(values, marginal, ctx)?, &mut standard)?;
        Ok(standard)
    }
}
