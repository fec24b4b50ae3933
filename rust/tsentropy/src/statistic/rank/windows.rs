//! The delay vectors (windows of consecutive values) that the rank statistics compare.

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::distribution::KnownDistribution;

/// The n overlapping windows of `dim` values.
pub(super) struct Windows {
    /// n + `dim` - 1 of them.
    pub(super) values: Vec<f64>,
    pub(super) n: usize,
    pub(super) dim: usize,
    pub(super) known: KnownDistribution,
    /// The ranks, repeated so that they wrap round, if the values came from them.
    pub(super) ranks: Option<Vec<u32>>,
}

impl Windows {
    pub(super) fn n_pairs(&self) -> f64 {
        0.5 * self.n as f64 * (self.n - 1) as f64
    }

    pub(super) fn root_n(&self) -> f64 {
        (self.n as f64).sqrt()
    }

    /// Whether they are points of the unit square, whose pairs a [sweep](super::plane) can sum.
    pub(super) fn is_plane(&self) -> bool {
        self.dim == 2 && self.known == KnownDistribution::UNIFORM
    }

    /// Calls `visit` with 1 - G(distance) in each coordinate, for every pair of windows.
    pub(super) fn each_pair(&self, ctx: Context<'_>, mut visit: impl FnMut(&[f64])) -> Result<()> {
        let mut row = Vec::new();
        for offset in 1..self.n {
            ctx.check()?;
            row.clear();
            row.extend(
                self.values
                    .iter()
                    .zip(&self.values[offset..])
                    .map(|(a, b)| 1.0 - self.known.distance_cdf((a - b).abs())),
            );
            row.windows(self.dim).for_each(&mut visit);
        }
        Ok(())
    }

    /// The mean over the windows of the product of `factors`, of which each value has one.
    pub(super) fn mean_product(&self, factors: &[f64]) -> f64 {
        window_products(factors, self.dim) / self.n as f64
    }
}

/// The sum of the products of every `dim` consecutive factors.
pub(super) fn window_products(factors: &[f64], dim: usize) -> f64 {
    factors.windows(dim).map(|window| window.iter().product::<f64>()).sum()
}
