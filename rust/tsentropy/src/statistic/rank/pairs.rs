//! S, I and M: the functionals that see only the largest distance in each pair of windows.

use super::plane;
use super::windows::Windows;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::distribution::KnownDistribution;
use crate::simd::diagonals::tally_distances;
use crate::statistic::bds::asymptotic_sd;

/// The distribution of the largest rank distance. Whole numbers are compared, since differences of
/// r / (n + 1) would round to either side of a threshold.
pub(super) struct Counts<'a> {
    /// The proportion of pairs at each distance from 0 to n.
    proportions: Vec<f64>,
    windows: &'a Windows,
}

/// B(s), if this `proportion` of the pairs of `windows` is within s.
fn process(windows: &Windows, proportion: f64, s: f64) -> f64 {
    windows.root_n()
        * (proportion - KnownDistribution::UNIFORM.distance_cdf(s).powi(windows.dim as i32))
}

/// The largest rank distance within δ, and the proportion of pairs of windows within it. Windows of two values
/// need no `counts`.
fn within(windows: &Windows, counts: Option<&Counts<'_>>, delta: f64) -> (usize, f64) {
    let radius = (delta * (windows.n + 1) as f64 + 1e-9) as usize;
    let proportion = match (counts, &windows.ranks) {
        (Some(counts), _) => counts.proportions.iter().take(radius + 1).sum(),
        (None, Some(ranks)) => plane::count_within(windows, ranks, radius) / windows.n_pairs(),
        (None, None) => f64::NAN,
    };
    (radius, proportion)
}

/// B(δ).
pub(super) fn at(windows: &Windows, counts: Option<&Counts<'_>>, delta: f64) -> f64 {
    process(windows, within(windows, counts, delta).1, delta)
}

/// √n (V_m - V^m) / s_n. V and γ depend only on how many ranks are within δ of each.
pub(super) fn studentised(windows: &Windows, counts: Option<&Counts<'_>>, delta: f64) -> f64 {
    let (&Windows { n, dim, .. }, (radius, proportion)) = (windows, within(windows, counts, delta));
    let near = |below: usize| (below.min(radius) + 1 + (n - 1 - below).min(radius)) as f64;
    let count = n as f64;
    let v = ((0..n).map(near).sum::<f64>() - count) / (count * (count - 1.0));
    let gamma = (0..n).map(|below| near(below).powi(2)).sum::<f64>() / count.powi(3);
    windows.root_n() * (proportion - v.powi(dim as i32)) / asymptotic_sd(v, gamma, dim)
}

impl<'a> Counts<'a> {
    pub(super) fn new(windows: &'a Windows, ranks: &[u32], ctx: Context<'_>) -> Result<Self> {
        let n = windows.n;
        // On the circle each pair is at one offset up to n / 2; at exactly n / 2 it appears twice.
        let parts = if n > 2000 { ctx.threads } else { 1 };
        let histograms = ctx.map(parts, |part| {
            let mut histogram = vec![0; n + 1];
            let mut rows = Default::default();
            for offset in (1 + part..=n / 2).step_by(parts) {
                ctx.check()?;
                let count = if 2 * offset == n { offset } else { n };
                tally_distances(
                    ctx.isa,
                    ranks,
                    (offset, count),
                    windows.dim,
                    &mut rows,
                    &mut histogram,
                );
            }
            Ok(histogram)
        })?;
        let proportion = |distance: usize| {
            histograms.iter().map(|counts| counts[distance]).sum::<u64>() as f64 / windows.n_pairs()
        };
        Ok(Self { proportions: (0..=n).map(proportion).collect(), windows })
    }

    fn n_plus_one(&self) -> f64 {
        self.proportions.len() as f64
    }

    pub(super) fn integral(&self) -> f64 {
        let mean: f64 = self
            .proportions
            .iter()
            .enumerate()
            .map(|(d, proportion)| proportion * (1.0 - d as f64 / self.n_plus_one()).powi(2))
            .sum();
        self.windows.root_n() * (mean - 1.0 / (self.windows.dim + 1) as f64)
    }

    /// The largest |B(j / (n + 1))|.
    pub(super) fn supremum(&self) -> f64 {
        let mut within = 0.0;
        let deviation = |(j, proportion): (usize, &f64)| {
            within += proportion;
            process(self.windows, within, j as f64 / self.n_plus_one()).abs()
        };
        self.proportions.iter().enumerate().map(deviation).fold(0.0, f64::max)
    }
}

/// I without counts.
pub(super) fn integral(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    if windows.is_plane() {
        return Ok(
            windows.root_n() * (plane::sum_beyond(windows, ctx)? / windows.n_pairs() - 1.0 / 3.0)
        );
    }
    integral_over_pairs(windows, ctx)
}

pub(super) fn integral_over_pairs(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    let mut sum = 0.0;
    let centre = 1.0 / (windows.dim + 1) as f64;
    windows.each_pair(ctx, |beyond| sum += beyond.iter().copied().fold(1.0, f64::min) - centre)?;
    Ok(windows.root_n() * sum / windows.n_pairs())
}
