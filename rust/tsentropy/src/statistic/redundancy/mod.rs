//! The marginal redundancy R_m = ln G_m - ln G_{m-1} - ln G_1 of rank scores, by bandwidth, where
//! G_k is the mean Gaussian kernel between k-histories.
//!
//! Source: Diks and Panchenko (2008), *Rank-based entropy tests for serial independence*.

mod low_rank;

use std::sync::{Arc, OnceLock};

use low_rank::{LowRank, pairs_per_value};

use super::marginal::Marginal;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::numeric::moments::{dot, sum_pairs};
use crate::numeric::ranks::order;
use crate::simd::diagonals::gaussian_products;
use crate::statistic::{Labels, Statistic, Tail, all_defined};
use crate::{Error, Result};

pub(crate) struct Redundancy {
    n: usize,
    dim: usize,
    bandwidths: Vec<f64>,
    marginal: Marginal,
    tail: Tail,
    /// Those of the data, which its permutations share.
    kernels: OnceLock<Arc<Kernels>>,
}

/// What depends only on which values of a sample are tied.
struct Kernels {
    /// How often each distinct value occurs, from the smallest.
    counts: Vec<f64>,
    /// Its score, over the sd of all.
    scores: Vec<f64>,
    /// For each bandwidth, unless it is summed over pairs.
    low_rank: Vec<Option<LowRank>>,
}

/// Below this, terms of a kernel sum have been lost to underflow.
const MIN_SUM: f64 = 1e-280;

/// The number of each value among the distinct ones, and the count of each of those.
fn codes_and_counts(values: &[f64], ctx: Context<'_>) -> Result<(Vec<u32>, Vec<f64>)> {
    let (mut codes, mut counts) = (vec![0; values.len()], Vec::new());
    for equal in order(values, ctx)?.chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|&(_, at)| codes[at as usize] = counts.len() as u32);
        counts.push(equal.len() as f64);
    }
    Ok((codes, counts))
}

impl Redundancy {
    pub(crate) fn new(
        n: usize,
        dim: usize,
        bandwidths: Vec<f64>,
        marginal: Marginal,
        tail: Tail,
    ) -> Self {
        Self { n, dim, bandwidths, marginal, tail, kernels: OnceLock::new() }
    }

    fn kernels(&self, counts: Vec<f64>, ctx: Context<'_>) -> Result<Kernels> {
        if counts.len() == 1 {
            return Err(Error::Constant);
        }
        let (mut scores, mut rank) = (Vec::with_capacity(counts.len()), 0);
        for &count in &counts {
            rank += count as usize;
            scores.push(self.marginal.score(rank, self.n));
        }
        let mean = dot(&scores, &counts) / self.n as f64;
        let squares = sum_pairs(&scores, &counts, |score, count| count * (score - mean).powi(2));
        let sd = (squares / (self.n - 1) as f64).sqrt();
        scores.iter_mut().for_each(|score| *score = (*score - mean) / sd);

        let of_entry = |entry: usize| {
            LowRank::new((&scores, &counts), (self.bandwidths[entry], self.dim), ctx)
        };
        let low_rank = ctx.map(self.bandwidths.len(), of_entry)?;
        Ok(Kernels { counts, scores, low_rank })
    }

    fn kernels_for(&self, counts: Vec<f64>, ctx: Context<'_>) -> Result<Arc<Kernels>> {
        if let Some(shared) = self.kernels.get().filter(|shared| shared.counts == counts) {
            return Ok(Arc::clone(shared));
        }
        let own = Arc::new(self.kernels(counts, ctx)?);
        self.kernels.get_or_init(|| Arc::clone(&own));
        Ok(own)
    }

    /// The kernel's sums over the pairs of histories of 1, `dim` - 1 and `dim` of the `scores`.
    fn sums_over_pairs(
        &self,
        scores: &[f64],
        bandwidth: f64,
        ctx: Context<'_>,
    ) -> Result<[f64; 3]> {
        // The pairs of times are taken by their offset, a few milliseconds' worth in each part.
        let per_part = (4_000_000 / self.n).max(1);
        let parts = ctx.map((self.n - 1).div_ceil(per_part), |part| {
            let first = 1 + part * per_part;
            Ok(gaussian_products(
                ctx.isa,
                scores,
                first..self.n.min(first + per_part),
                self.dim,
                bandwidth,
            ))
        })?;
        Ok([0, 1, 2].map(|which| parts.iter().map(|part| part[which]).sum()))
    }

    /// ln G_k, from the kernel's sum over the pairs of k-histories.
    fn log_mean(&self, sum: f64, k: usize) -> f64 {
        let histories = (self.n - k + 1) as f64;
        let mean = 2.0 * sum / (histories * (histories - 1.0));
        if sum > MIN_SUM { mean.ln() } else { f64::NAN }
    }
}

impl Statistic for Redundancy {
    type Scratch = ();

    fn symbol(&self) -> &str {
        "R"
    }

    fn labels(&self) -> Labels {
        Labels::Bandwidths(self.bandwidths.clone())
    }

    fn cost(&self) -> Cost {
        let (n, range) = (self.n, self.marginal.range_in_sds(self.n));
        let pairs: f64 =
            self.bandwidths.iter().map(|h| pairs_per_value(n, self.dim, range / h)).sum();
        Cost::per_value(n, 6e-8 + pairs * (1.2e-9 + 8e-11 * self.dim as f64), 80)
    }

    fn tail(&self, _: usize) -> Tail {
        self.tail
    }

    fn allows_undefined(&self) -> bool {
        true
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        (): &mut (),
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let (codes, counts) = codes_and_counts(sample.x, ctx)?;
        let kernels = self.kernels_for(counts, ctx)?;
        let (m, scores) =
            (self.dim, Vec::from_iter(codes.iter().map(|&code| kernels.scores[code as usize])));
        for ((slot, low_rank), &bandwidth) in
            out.iter_mut().zip(&kernels.low_rank).zip(&self.bandwidths)
        {
            let quick = low_rank.as_ref().map(|one| one.sums(&codes, ctx)).transpose()?;
            let [single, shorter, whole] = match quick.flatten() {
                Some(sums) => sums,
                None => self.sums_over_pairs(&scores, bandwidth, ctx)?,
            };
            *slot =
                self.log_mean(whole, m) - self.log_mean(shorter, m - 1) - self.log_mean(single, 1);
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
    use proptest::prelude::*;

    use super::*;
    use crate::statistic::marginal::Scores;
    use crate::testing::{SHAPES, evaluate, normal_noise, seeded, shape};

    fn by_definition(x: &[f64], dim: usize, bandwidth: f64, marginal: Marginal) -> f64 {
        let y = Scores::default().standard(x, marginal, Context::for_test()).unwrap();
        let g = |k: usize| {
            let squares =
                |i: usize, j: usize| (0..k).map(|l| (y[i + l] - y[j + l]).powi(2)).sum::<f64>();
            let row = |i: usize| {
                (0..i).map(|j| (-0.5 * squares(i, j) / bandwidth.powi(2)).exp()).sum::<f64>()
            };
            let histories = x.len() - k + 1;
            2.0 * (0..histories).map(row).sum::<f64>() / (histories * (histories - 1)) as f64
        };
        (g(dim) / g(dim - 1) / g(1)).ln()
    }

    fn is_low_rank(statistic: &Redundancy) -> bool {
        statistic.kernels.wait().low_rank[0].is_some()
    }

    #[test]
    fn every_kernel_follows_the_definition_over_pairs() {
        for (n, dim) in [(9, 2), (61, 3), (100, 7)] {
            let x = normal_noise(n, 1);
            let statistic = Redundancy::new(n, dim, vec![0.7], Marginal::Normal, Tail::Upper);
            for ctx in Context::each_kernel() {
                let found = evaluate(&statistic, Sample::single(&x), ctx)[0];
                assert!((found - by_definition(&x, dim, 0.7, Marginal::Normal)).abs() < 1e-12);
            }
            assert!(!is_low_rank(&statistic));
        }
    }

    proptest! {
        #![proptest_config(seeded(24))]

        #[test]
        fn every_kernel_follows_it_by_low_rank(
            n in 800..1000_usize,
            (dim, bandwidth, marginal) in prop::sample::select(vec![
                (2, 0.3, Marginal::Normal),
                (3, 0.6, Marginal::Uniform),
                (3, 2.0, Marginal::Normal),
                (4, 2.0, Marginal::Uniform),
            ]),
            number in 0..SHAPES,
            seed: u64,
        ) {
            let x = shape(number, n, seed);
            let statistic = Redundancy::new(n, dim, vec![bandwidth], marginal, Tail::Upper);
            let expected = by_definition(&x, dim, bandwidth, marginal);
            for ctx in Context::each_kernel() {
                let found = evaluate(&statistic, Sample::single(&x), ctx)[0];
                prop_assert!((found - expected).abs() < 1e-10, "{found} for {expected}");
            }
            prop_assert!(is_low_rank(&statistic));
        }
    }

    #[test]
    fn a_long_series_is_summed_in_parts() {
        let (x, ctx) = (shape(5, 17_000, 1), Context::for_test());
        let statistic = Redundancy::new(x.len(), 2, vec![1.0], Marginal::Uniform, Tail::Upper);
        let (codes, counts) = codes_and_counts(&x, ctx).unwrap();
        let kernels = statistic.kernels(counts, ctx).unwrap();
        let scores = Vec::from_iter(codes.iter().map(|&code| kernels.scores[code as usize]));
        let found = kernels.low_rank[0].as_ref().unwrap().sums(&codes, ctx).unwrap().unwrap();
        for (found, expected) in
            found.iter().zip(statistic.sums_over_pairs(&scores, 1.0, ctx).unwrap())
        {
            assert!((found / expected - 1.0).abs() < 1e-10);
        }
    }

    #[test]
    fn histories_that_never_repeat_are_summed_over_pairs() {
        // A maximal-length shift register has each history of ten bits once.
        let mut x = vec![1.0; 10];
        (10..1023).for_each(|t| x.push(f64::from(x[t - 10] != x[t - 7])));
        let statistic = Redundancy::new(x.len(), 10, vec![0.2], Marginal::Uniform, Tail::Upper);
        let found = evaluate(&statistic, Sample::single(&x), Context::for_test())[0];
        assert!(is_low_rank(&statistic));
        assert!((found - by_definition(&x, 10, 0.2, Marginal::Uniform)).abs() < 1e-9);
    }

    #[test]
    fn a_sample_with_other_ties_has_scores_of_its_own() {
        let statistic = Redundancy::new(300, 2, vec![1.0], Marginal::Uniform, Tail::Upper);
        for x in [normal_noise(300, 1), shape(7, 300, 1)] {
            let found = evaluate(&statistic, Sample::single(&x), Context::for_test())[0];
            assert!((found - by_definition(&x, 2, 1.0, Marginal::Uniform)).abs() < 1e-10);
        }
    }
}
