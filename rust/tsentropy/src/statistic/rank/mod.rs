//! Functionals of the BDS process, for ranks or for a known error distribution.
//!
//! Source: Genest, Ghoudi and Rémillard (2006), *Rank-based extensions of the BDS test*, GERAD
//! report G-2006-23. With n windows w_i of m values, N = n (n - 1) / 2 pairs of them, and the
//! functions G and H of [`KnownDistribution`]:
//!
//! ```text
//! B(t)  = √n  [ (1/N) Σ_{i<j} Π_k 1(|w_ik - w_jk| ≤ t_k) - Π_k G(t_k) ]
//! B*(t) = 2√n [ (1/n) Σ_i Π_k H(w_ik, t_k)               - Π_k G(t_k) ]
//! S = B(δ) / σ     I = ∫ B(s) dG(s)     M = sup |B(s)|     T = ∫ B(t)² dG(t_1)..dG(t_m)
//! ```
//!
//! Ranks are divided by n + 1, wrapped round to fill n windows, and taken as uniform. S is centred
//! and scaled by theory, as in the paper's tables, and S_n by the ranks, as in its equation 2.

mod cramer;
mod divide;
mod pairs;
mod plane;
mod starred;
mod supremum;
#[cfg(test)]
mod tests;
mod windows;

use windows::Windows;

use super::{Labels, RankStatistic, Statistic, Tail, bds};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::numeric::distribution::KnownDistribution;
use crate::numeric::ranks::distinct_ranks;
use crate::{Error, Result};

/// The pairs of a shorter series are counted faster than it is swept.
const MIN_SWEEP: usize = 200;

pub(crate) struct RankBds {
    /// The length of the series.
    pub(crate) len: usize,
    pub(crate) dim: usize,
    pub(crate) statistics: Vec<RankStatistic>,
    pub(crate) delta: f64,
    pub(crate) distribution: Option<KnownDistribution>,
    /// Orders tied values by their positions.
    pub(crate) priority: Vec<u32>,
}

impl RankBds {
    fn windows(&self, x: &[f64], ctx: Context<'_>) -> Result<Windows> {
        let len = self.len;
        let dim = self.dim;
        let Some(known) = self.distribution.clone() else {
            let known = KnownDistribution::UNIFORM;
            let ranks = distinct_ranks(x, &self.priority, ctx)?.repeat(3);
            let values = ranks[..len + dim - 1]
                .iter()
                .map(|&rank| f64::from(rank) / (len + 1) as f64)
                .collect();
            return Ok(Windows { values, n: len, dim, known, ranks: Some(ranks) });
        };
        if known == KnownDistribution::UNIFORM && x.iter().any(|value| !(0.0..=1.0).contains(value))
        {
            return Err(Error::incompatible(
                "the uniform distribution needs values from 0 to 1, as the data is taken as \
                 given; transform it, or leave distribution unset to use ranks",
            ));
        }
        Ok(Windows { values: x.to_vec(), n: len - dim + 1, dim, known, ranks: None })
    }

    /// The asymptotic sd of B(δ) for uniform data.
    fn sd_at_delta(&self) -> f64 {
        let d = self.delta;
        let gamma = if d <= 0.5 {
            d * d * (4.0 - 10.0 * d / 3.0)
        } else {
            2.0 * d - (2.0 * d.powi(3) + 1.0) / 3.0
        };
        bds::asymptotic_sd(KnownDistribution::UNIFORM.distance_cdf(d), gamma, self.dim)
    }

    /// Whether a `statistic` of ranks takes the distances of all pairs.
    fn needs_counts(&self, statistic: RankStatistic) -> bool {
        use RankStatistic::{I, M, S, Studentised};
        let can_sweep = self.dim == 2 && self.len >= MIN_SWEEP;
        statistic == M || (matches!(statistic, S | Studentised | I) && !can_sweep)
    }

    /// The cost of T alone, by its cheapest algorithm.
    pub(crate) fn cost_of_t(&self) -> Cost {
        cramer::plan(self.len, self.dim, self.distribution.is_none()).1
    }
}

impl Statistic for RankBds {
    type Scratch = ();

    fn symbol(&self) -> &str {
        "statistic"
    }

    fn labels(&self) -> Labels {
        Labels::Statistics(self.statistics.clone())
    }

    fn cost(&self) -> Cost {
        let n = self.len as f64;
        let m = self.dim as f64;
        let known = self.distribution.is_some();
        let is_plane = self.dim == 2 && self.distribution == Some(KnownDistribution::UNIFORM);
        let one = |statistic: &RankStatistic| {
            let (seconds, bytes) = match (statistic, known) {
                (RankStatistic::T, _) => return self.cost_of_t(),
                (RankStatistic::SStar, _) => (2e-9 * n * m, 8),
                (RankStatistic::IStar, false) => (2e-9 * n * m.powi(3), 8),
                (_, false) if self.needs_counts(*statistic) => (n * n * (6e-10 + 3e-11 * m), 40),
                (RankStatistic::MStar, false) if self.dim <= starred::MAX_POLYNOMIAL_DIM => {
                    (1e-8 * n * m.powi(3), 80)
                }
                (RankStatistic::TStar, false) if self.dim == 2 => (4e-7 * n, 220),
                (_, false) if self.dim == 2 => (2e-7 * n, 100),
                (_, false) => (n * n * (2e-9 + 5e-10 * m), 24),
                (RankStatistic::I | RankStatistic::TStar, true) if is_plane => (4e-7 * n, 220),
                (RankStatistic::IStar | RankStatistic::MStar, true) => (8e-6 * n, 24),
                (_, true) => (8e-6 * n + 3e-8 * n * n, 2000),
            };
            Cost { seconds, bytes: bytes * self.len }
        };
        let ranking = Cost::per_value(self.len, 5e-8, 48);
        self.statistics.iter().map(one).fold(ranking, |total, cost| total + cost)
    }

    fn tail(&self, entry: usize) -> Tail {
        use RankStatistic::{I, IStar, S, SStar, Studentised};
        if matches!(self.statistics[entry], S | SStar | Studentised | I | IStar) {
            Tail::Absolute
        } else {
            Tail::Upper
        }
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        (): &mut (),
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        use RankStatistic::{I, IStar, M, MStar, S, SStar, Studentised, T, TStar};
        let windows = self.windows(sample.x, ctx)?;
        let counts_pairs = self.statistics.iter().any(|&statistic| self.needs_counts(statistic));
        let counts = match &windows.ranks {
            Some(ranks) if counts_pairs => Some(pairs::Counts::new(&windows, ranks, ctx)?),
            _ => None,
        };
        for (slot, statistic) in out.iter_mut().zip(&self.statistics) {
            *slot = match (statistic, &counts) {
                (S, _) => pairs::at(&windows, counts.as_ref(), self.delta) / self.sd_at_delta(),
                (Studentised, _) => pairs::studentised(&windows, counts.as_ref(), self.delta),
                (I, Some(counts)) => counts.integral(),
                (M, Some(counts)) => counts.supremum(),
                (I, None) => pairs::integral(&windows, ctx)?,
                (M, None) => supremum::of_pairs(&windows, ctx)?,
                (T, _) => cramer::of_pairs(&windows, ctx)?,
                (SStar, _) => {
                    starred::at(&windows, self.delta, &mut Vec::new()) / self.sd_at_delta()
                }
                (IStar, _) => starred::integral(&windows, ctx)?,
                (MStar, _) => starred::supremum(&windows, ctx)?,
                (TStar, _) => starred::squared_integral(&windows, ctx)?,
            };
            if !slot.is_finite() {
                return Err(Error::incompatible(format!(
                    "{statistic} has no variance at this delta and dim; move delta toward 0.3"
                )));
            }
        }
        Ok(())
    }
}
