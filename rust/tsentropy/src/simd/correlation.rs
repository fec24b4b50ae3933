//! Pearson correlations of one series with earlier products of two others, over the complete pairs.

use super::lanes::{F32, PADDING, Simd, Vector};
use crate::base::isa::Isa;

/// The terms in a single-precision sum before it is carried to double precision.
const RUN: usize = 1024;

/// The later variable of the pairs at one lag. Every series that it reads has an entry per time, zero
/// where there is no value, and goes on with zeros for [`PADDING`] entries beyond the farthest lag.
#[derive(Default)]
pub(crate) struct Correlations {
    /// By the time of the earlier variable: 1 for a complete pair, and else 0.
    is_complete: Vec<f32>,
    /// The time of the first of those.
    first: usize,
    count: f64,
    centred: Vec<f32>,
    /// What rounding leaves of their sum.
    sum: f64,
    sum_of_squares: f64,
}

impl Correlations {
    /// Finds the pairs at a `lag` among so many `times`, from the indicator of the observed ones.
    pub(crate) fn set_pairs(&mut self, isa: Isa, is_observed: &[f32], times: usize, lag: usize) {
        self.is_complete.resize((times - lag).next_multiple_of(PADDING), 0.0);
        dispatch!(isa, |simd| {
            let both = is_observed.iter().zip(&is_observed[lag..]);
            for (complete, (earlier, later)) in self.is_complete.iter_mut().zip(both) {
                *complete = earlier * later;
            }
            self.first = self.is_complete.iter().position(|&complete| complete > 0.0).unwrap_or(0);
            self.count = self.sums(simd, [is_observed; 2], 0.0, is_observed)[0];
        });
    }

    /// `later` starts at the lag, so that it has an entry per time of the earlier variable too.
    pub(crate) fn set_later(&mut self, isa: Isa, later: &[f32]) {
        self.centred.resize(self.is_complete.len(), 0.0);
        dispatch!(isa, |simd| {
            let origin = later[self.first];
            let sum = self.sums(simd, [later, &self.is_complete], origin, later)[0];
            let mean = (sum / self.count) as f32;
            let pairs = later.iter().zip(&self.is_complete);
            for (centred, (value, complete)) in self.centred.iter_mut().zip(pairs) {
                *centred = (value - origin - mean) * complete;
            }
            [self.sum, self.sum_of_squares, _] =
                self.sums(simd, [&self.centred, &self.is_complete], 0.0, later);
        });
    }

    /// With one `earlier` series, as in [`with_product`](Self::with_product).
    pub(crate) fn with(&self, isa: Isa, earlier: &[f32]) -> f64 {
        self.with_product(isa, [earlier, &self.is_complete])
    }

    /// With the product of two `factors`. It is in standard units, and counts as having a variance of
    /// at least 1. So a nearly constant one has a correlation near zero.
    pub(crate) fn with_product(&self, isa: Isa, factors: [&[f32]; 2]) -> f64 {
        let origin = factors[0][self.first] * factors[1][self.first];
        let [sum, squares, products] =
            dispatch!(isa, |simd| self.sums(simd, factors, origin, &self.centred));
        let variances = (squares - sum * sum / self.count).max(self.count) * self.sum_of_squares;
        let covariance = products - sum * self.sum / self.count;
        if variances > 0.0 { covariance / variances.sqrt() } else { 0.0 }
    }

    /// Σ v, Σ v² and Σ v `other` over the complete pairs, where v is the product of the `factors` less an
    /// `origin`. With one of those products as the origin, a constant gives exact zeros.
    #[inline(always)]
    fn sums<S: Simd>(&self, simd: S, factors: [&[f32]; 2], origin: f32, other: &[f32]) -> [f64; 3] {
        let lanes = F32::<S>::LANES;
        let origin = F32::splat(simd, origin);
        let mut totals = [0.0; 3];
        for (run, is_complete) in self.is_complete.chunks(RUN).enumerate() {
            let times = run * RUN..run * RUN + is_complete.len();
            let [far, near, other] = [factors[0], factors[1], other].map(|all| &all[times.clone()]);
            let both = far.chunks_exact(lanes).zip(near.chunks_exact(lanes));
            let rest = is_complete.chunks_exact(lanes).zip(other.chunks_exact(lanes));

            let [mut sum, mut squares, mut products] = [F32::splat(simd, 0.0); 3];
            for ((far, near), (is_complete, other)) in both.zip(rest) {
                let product = F32::load(simd, far) * F32::load(simd, near);
                let value = (product - origin) * F32::load(simd, is_complete);
                sum = sum + value;
                // An addition waits less for the last sum than a fused multiply-add would.
                squares = squares + value * value;
                products = products + value * F32::load(simd, other);
            }
            for (total, run) in totals.iter_mut().zip([sum, squares, products]) {
                *total += f64::from(run.sum());
            }
        }
        totals
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::execution::Context;
    use crate::numeric::moments::{covariance, sd};
    use crate::testing::normal_noise;

    const LAG: usize = 2;

    fn padded(values: impl IntoIterator<Item = f64>) -> Vec<f32> {
        values.into_iter().map(|value| value as f32).chain([0.0; PADDING + LAG]).collect()
    }

    fn of(later: &[f32], is_observed: &[f32], isa: Isa) -> Correlations {
        let mut correlations = Correlations::default();
        correlations.set_pairs(isa, is_observed, later.len() - PADDING - LAG, LAG);
        correlations.set_later(isa, &later[LAG..]);
        correlations
    }

    #[test]
    fn values_count_as_having_a_variance_of_at_least_one() {
        let later = padded([1.0, -1.0].repeat(51));
        for ctx in Context::each_kernel() {
            let correlations = of(&later, &padded([1.0; 102]), ctx.isa);
            for (scale, expected) in [(0.25, 0.25), (1.0, 1.0), (4.0, 1.0)] {
                let values: Vec<f32> = later.iter().map(|value| scale * value).collect();
                assert_eq!(correlations.with(ctx.isa, &values), expected);
            }
        }
    }

    #[test]
    fn it_follows_the_definition_over_the_complete_pairs() {
        for (n, gap_every) in [(6, 99), (18, 99), (347, 7), (100_001, 11)] {
            let is_observed = |t: usize| !t.is_multiple_of(gap_every);
            let (far, near) = (normal_noise(n, 1), normal_noise(n, 2));
            let far = Vec::from_iter(far.iter().map(|z| 5.0 + z * z));
            let later = Vec::from_iter((0..n).map(|t| far[t] + 0.3 * near[t.saturating_sub(LAG)]));

            let times = (0..n - LAG).filter(|&t| is_observed(t) && is_observed(t + LAG));
            let (a, b): (Vec<_>, Vec<_>) =
                times.map(|t| (far[t] * near[t], later[t + LAG])).unzip();
            let min_sd = (a.len() as f64 / (a.len() - 1) as f64).sqrt();
            let expected = covariance(&a, &b) / sd(&b) / sd(&a).max(min_sd);

            let by_time =
                |values: &[f64]| padded((0..n).map(|t| values[t] * f64::from(is_observed(t))));
            for ctx in Context::each_kernel() {
                let correlations = of(&by_time(&later), &by_time(&vec![1.0; n]), ctx.isa);
                let found = correlations.with_product(ctx.isa, [&by_time(&far), &by_time(&near)]);
                assert!((found - expected).abs() < 1e-6, "{found} for {expected}");
                assert_eq!(correlations.with(ctx.isa, &by_time(&vec![0.3; n])), 0.0);
            }
        }
    }
}
