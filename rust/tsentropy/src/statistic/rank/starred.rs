//! The functionals of B*. The uniform distribution has closed forms; the others are integrated by
//! Gauss-Legendre rules, to about 1e-9 if they are named.

use super::plane;
use super::windows::{Windows, window_products};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::distribution::{Distribution, KnownDistribution};
use crate::numeric::fenwick::add_to;
use crate::numeric::moments::dot;
use crate::numeric::quadrature::GaussLegendre;

/// The coefficients of a higher power would cancel, and cost more than they save.
pub(super) const MAX_POLYNOMIAL_DIM: usize = 4;

/// B*(s). `factors` is working memory.
pub(super) fn at(windows: &Windows, s: f64, factors: &mut Vec<f64>) -> f64 {
    factors.clear();
    factors.extend(windows.values.iter().map(|&value| windows.known.mass_near(value, s)));
    2.0 * windows.root_n()
        * (windows.mean_product(factors) - windows.known.distance_cdf(s).powi(windows.dim as i32))
}

/// Distances and their weights under G. Less than 1e-12 of G lies beyond the last.
fn rule(known: &KnownDistribution) -> Vec<(f64, f64)> {
    let &KnownDistribution::Named(known) = known else {
        return rule_by_quantile(known);
    };
    let edges: &[f64] = match known {
        Distribution::LogChiSquare => {
            &[0.0, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.5, 17.0, 20.0, 24.0, 30.0, 40.0, 56.0]
        }
        _ => &[0.0, 1.5, 3.0, 4.5, 7.0, 10.5],
    };
    let panel = GaussLegendre::new(12);
    let nodes = edges.windows(2).flat_map(|edge| panel.on(edge[0], edge[1]));
    nodes.map(|(s, weight)| (s, weight * known.distance_density(s))).collect()
}

/// The same for any distribution. Its panels hold equal probability under G, and ever smaller ones
/// toward the ends.
fn rule_by_quantile(known: &KnownDistribution) -> Vec<(f64, f64)> {
    const PANELS: i32 = 16;
    let width = 1.0 / f64::from(PANELS);
    let mut edges = vec![0.0, width / 16.0, width / 4.0];
    edges.extend((1..PANELS).map(|step| f64::from(step) * width));
    edges.extend((1..=6).map(|step| 1.0 - width * 0.25f64.powi(step)));
    edges.push(1.0);
    let panel = GaussLegendre::new(6);
    let nodes = edges.windows(2).flat_map(|edge| panel.on(edge[0], edge[1]));
    nodes.map(|(p, weight)| (known.distance_quantile(p), weight)).collect()
}

/// I*.
pub(super) fn integral(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    let mut sum = 0.0;
    let mut buffer = Vec::new();
    if windows.known != KnownDistribution::UNIFORM {
        for (s, weight) in rule(&windows.known) {
            ctx.check()?;
            sum += weight * at(windows, s, &mut buffer);
        }
        return Ok(sum);
    }
    let exact = GaussLegendre::new(windows.dim.div_ceil(2) + 1);
    for window in windows.values.windows(windows.dim) {
        ctx.check()?;
        sum +=
            uniform_window_integral(window, &exact, &mut buffer) - 1.0 / (windows.dim + 1) as f64;
    }
    Ok(2.0 * sum / windows.root_n())
}

/// ∫ Π_k H(u_k, s) dG(s), with s and 1 - s taken together. The integrand is a polynomial between
/// the distances of the u_k from the nearer end.
fn uniform_window_integral(window: &[f64], exact: &GaussLegendre, edges: &mut Vec<f64>) -> f64 {
    edges.clear();
    edges.extend([0.0, 0.5].into_iter().chain(window.iter().map(|u| u.min(1.0 - u))));
    edges.sort_unstable_by(f64::total_cmp);
    let piece = |k: usize| {
        let integrand = |s: f64| {
            let passed = edges[1..=k].iter();
            let (near, far) =
                passed.fold((1.0, 1.0), |(near, far), x| (near * (x + s), far * (x + 1.0 - s)));
            (1.0 - s) * (2.0 * s).powi((window.len() - k) as i32) * near + s * far
        };
        exact.on(edges[k], edges[k + 1]).map(|(s, weight)| weight * integrand(s)).sum::<f64>()
    };
    2.0 * (0..=window.len()).map(piece).sum::<f64>()
}

/// M* for `ranks`. H(u, s) is 2s up to the distance x of u from the nearer end, then x + s, and from 1 - x on it
/// is 1. So B* is a polynomial between the distances, and it is enough to note where its coefficients change.
fn supremum_by_pieces(windows: &Windows, ranks: &[u32], ctx: Context<'_>) -> Result<f64> {
    type Polynomial = [f64; MAX_POLYNOMIAL_DIM + 1];
    let (n, unit) = (windows.n, 1.0 / (windows.n + 1) as f64);
    let from_end = |&rank: &u32| (rank as usize).min(n + 1 - rank as usize);
    let piece_from = |window: &[u32], j: usize| {
        let mut product: Polynomial = std::array::from_fn(|power| f64::from(power == 0));
        for x in window.iter().map(from_end) {
            let (constant, slope) = match (j < x, j < n + 1 - x) {
                (true, _) => (0.0, 2.0),
                (false, true) => (x as f64 * unit, 1.0),
                (false, false) => (1.0, 0.0),
            };
            let times_s = |power: usize| power.checked_sub(1).map_or(0.0, |lower| product[lower]);
            product =
                std::array::from_fn(|power| constant * product[power] + slope * times_s(power));
        }
        product
    };

    let (mut changes, mut edges) = (vec![Polynomial::default(); n + 1], Vec::new());
    for window in ranks.windows(windows.dim).take(n) {
        ctx.check()?;
        edges.clear();
        edges.extend(window.iter().map(from_end).flat_map(|x| [x, n + 1 - x]).chain([0]));
        edges.sort_unstable();
        let mut last = Polynomial::default();
        for &j in &edges {
            let piece = piece_from(window, j);
            add_to(&mut changes[j], &std::array::from_fn(|power| piece[power] - last[power]));
            last = piece;
        }
    }

    let (mut sum, mut largest) = (Polynomial::default(), 0.0_f64);
    for (j, change) in changes.iter().enumerate() {
        add_to(&mut sum, change);
        let s = j as f64 * unit;
        let mean =
            sum.iter().rev().fold(0.0, |value, coefficient| value * s + coefficient) / n as f64;
        largest =
            largest.max((mean - windows.known.distance_cdf(s).powi(windows.dim as i32)).abs());
    }
    Ok(2.0 * windows.root_n() * largest)
}

/// M*: over the distances j / (n + 1) for ranks, and over all distances otherwise.
pub(super) fn supremum(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    let mut factors = Vec::new();
    let mut deviation = |s: f64| ctx.check().map(|()| at(windows, s, &mut factors).abs());
    if let Some(ranks) = &windows.ranks {
        if windows.dim <= MAX_POLYNOMIAL_DIM {
            return supremum_by_pieces(windows, ranks, ctx);
        }
        return (1..=windows.n)
            .try_fold(0.0, |best, j| Ok(deviation(j as f64 / (windows.n + 1) as f64)?.max(best)));
    }
    // B* is continuous and has few local maxima. A grid brackets them, and golden-section search
    // refines the highest.
    const GRID: usize = 96;
    let exponent = 1.0 / (windows.dim as f64).sqrt();
    let mut height_at = |step: f64| {
        let p = (step / GRID as f64).powf(exponent).min(1.0 - 1e-12);
        deviation(windows.known.distance_quantile(p))
    };
    let heights = (0..=GRID).map(|step| height_at(step as f64)).collect::<Result<Vec<_>>>()?;
    let mut best = heights.iter().copied().fold(0.0, f64::max);

    let either_side = |step: usize| (step.saturating_sub(1), GRID.min(step + 1));
    let is_high_peak = |&step: &usize| {
        let (before, after) = either_side(step);
        heights[step] >= heights[before].max(heights[after]) && heights[step] > 0.9 * best
    };
    let mut peaks: Vec<usize> = (0..=GRID).filter(is_high_peak).collect();
    peaks.sort_by(|&i, &j| heights[j].total_cmp(&heights[i]));
    for &peak in peaks.iter().take(4) {
        let (before, after) = either_side(peak);
        best = best.max(golden_section(before as f64, after as f64, &mut height_at)?);
    }
    Ok(best)
}

/// The maximum of a unimodal function between two points, by golden-section search.
fn golden_section(
    mut near: f64,
    mut far: f64,
    mut height_at: impl FnMut(f64) -> Result<f64>,
) -> Result<f64> {
    let golden = 0.5 * (3.0 - 5f64.sqrt());
    let mut inner = near + golden * (far - near);
    let mut height = height_at(inner)?;
    for _ in 0..28 {
        let trial = inner + golden * (far - inner);
        let trial_height = height_at(trial)?;
        if trial_height > height {
            near = inner;
            inner = trial;
            height = trial_height;
        } else {
            far = near;
            near = trial;
        }
    }
    Ok(height)
}

/// For the uniform distribution, W is the dot product of these terms of the smaller distance from an end, x, with
/// those of the larger, y.
fn of_smaller(x: f64) -> [f64; plane::TERMS] {
    [1.0, x, (x + x.powi(3) * (x - 3.0)) * (1.0 / 3.0)]
}

fn of_larger(y: f64) -> [f64; plane::TERMS] {
    [1.0 / 6.0 + (y + y.powi(3) * (y - 2.0)) * (1.0 / 3.0), y * (1.0 - y), 1.0]
}

/// T* = 4n / 3^m + (4/n) Σ_i Σ_j Π_k W(w_ik, w_jk) - 8 Σ_i Π_k Q(w_ik), where
/// W(u, v) = ∫ H(u, s) H(v, s) dG(s) and Q(u) = ∫ H(u, s) G(s) dG(s).
pub(super) fn squared_integral(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    let Windows { values, known, .. } = windows;
    if *known == KnownDistribution::UNIFORM {
        let q: Vec<f64> =
            values.iter().map(|u| 7.0 / 30.0 + u * (0.5 + u * u * (0.5 * u - 1.0))).collect();
        let folded: Vec<f64> = values.iter().map(|u| u.min(1.0 - u)).collect();
        if windows.is_plane() {
            return Ok(from_sums(
                windows,
                &q,
                plane::sum_of_products(&folded, [of_smaller, of_larger], ctx)?,
            ));
        }
        return combine(windows, &q, ctx, |s, t| {
            let (x, y) =
                (of_smaller(folded[s].min(folded[t])), of_larger(folded[s].max(folded[t])));
            x[0] * y[0] + x[1] * y[1] + x[2] * y[2]
        });
    }
    let rule = rule(known);
    let weighted = |f: &dyn Fn(f64) -> f64| {
        rule.iter().map(|&(s, weight)| weight.sqrt() * f(s)).collect::<Vec<_>>()
    };
    let profiles =
        ctx.serial().map(values.len(), |t| Ok(weighted(&|s| known.mass_near(values[t], s))))?;
    let g = weighted(&|s| known.distance_cdf(s));
    let q: Vec<f64> = profiles.iter().map(|profile| dot(profile, &g)).collect();
    combine(windows, &q, ctx, |s, t| dot(&profiles[s], &profiles[t]))
}

/// T* from Q at each time and W at each pair of times.
fn combine(
    windows: &Windows,
    q: &[f64],
    ctx: Context<'_>,
    w: impl Fn(usize, usize) -> f64,
) -> Result<f64> {
    let mut sum = 0.0;
    let mut row = Vec::new();
    for offset in 0..windows.n {
        ctx.check()?;
        row.clear();
        row.extend((0..q.len() - offset).map(|t| w(t, t + offset)));
        sum += window_products(&row, windows.dim) * if offset == 0 { 1.0 } else { 2.0 };
    }
    Ok(from_sums(windows, q, sum))
}

/// The same from the `sum` of the products of W.
fn from_sums(windows: &Windows, q: &[f64], sum: f64) -> f64 {
    let (n, third) = (windows.n as f64, 3f64.powi(-(windows.dim as i32)));
    4.0 * n * (third + sum / (n * n) - 2.0 * windows.mean_product(q))
}
