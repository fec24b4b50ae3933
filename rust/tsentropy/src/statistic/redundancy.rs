//! The marginal redundancy R_m = ln G_m - ln G_{m-1} - ln G_1 of rank scores, by bandwidth, where
//! G_k is the mean Gaussian kernel between k-histories.
//!
//! Source: Diks and Panchenko (2008), *Rank-based entropy tests for serial independence*.

use super::marginal::{Marginal, Scores};
use super::{Cost, Statistic, all_defined};
use crate::Result;
use crate::execution::Context;
use crate::kernel::diagonals::gaussian_products;
use crate::series::Sample;

pub(crate) struct Redundancy {
    pub(crate) n: usize,
    pub(crate) dim: usize,
    pub(crate) bandwidths: Vec<f64>,
    pub(crate) marginal: Marginal,
}

impl Statistic for Redundancy {
    type Scratch = Scores;

    fn width(&self) -> usize {
        self.bandwidths.len()
    }

    fn cost(&self) -> Cost {
        let terms = (self.n as f64).powi(2) * self.bandwidths.len() as f64;
        Cost { seconds: terms * (6e-10 + 4e-11 * self.dim as f64), bytes: 80 * self.n }
    }

    fn allows_gaps(&self) -> bool {
        true
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scores: &mut Scores,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let (n, y) = (self.n, scores.standard(sample.x, self.marginal, ctx)?);
        let per_block = (4_000_000 / (n * self.bandwidths.len())).max(1);
        let blocks = ctx.map((n - 1).div_ceil(per_block), |block| {
            let offsets = 1 + block * per_block..n.min(1 + (block + 1) * per_block);
            Ok(gaussian_products(ctx.isa, &y, offsets, self.dim, &self.bandwidths))
        })?;
        for (entry, slot) in out.iter_mut().enumerate() {
            let log_mean = |which: usize, length: usize| {
                let histories = (n - length + 1) as f64;
                let sum: f64 = blocks.iter().map(|block| block[entry][which]).sum();
                // Below this, terms have been lost to underflow.
                if sum > 1e-280 {
                    (2.0 * sum / (histories * (histories - 1.0))).ln()
                } else {
                    f64::NAN
                }
            };
            *slot = log_mean(2, self.dim) - log_mean(1, self.dim - 1) - log_mean(0, 1);
        }
        all_defined(out, |entry| {
            format!(
                "no two histories are within reach of bandwidth {}; raise it or lower dim",
                self.bandwidths[entry]
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{evaluate, normal_noise};

    #[test]
    fn every_kernel_follows_the_definition() {
        for (n, dim) in [(9, 2), (61, 3), (100, 7)] {
            let x = normal_noise(n, 1);
            let y = Scores::default().standard(&x, Marginal::Normal, Context::for_test()).unwrap();
            let g = |k: usize| {
                let kernel = |i: usize, j: usize| {
                    (0..k).map(|l| (-(y[i + l] - y[j + l]).powi(2) / 0.98).exp()).product::<f64>()
                };
                let terms: Vec<f64> =
                    (0..=n - k).flat_map(|i| (0..i).map(move |j| kernel(i, j))).collect();
                terms.iter().sum::<f64>() / terms.len() as f64
            };
            let statistic =
                Redundancy { n, dim, bandwidths: vec![0.7], marginal: Marginal::Normal };
            for ctx in Context::each_kernel() {
                let found = evaluate(&statistic, Sample::single(&x), ctx)[0];
                assert!((found - (g(dim) / g(dim - 1) / g(1)).ln()).abs() < 1e-12);
            }
        }
    }
}
