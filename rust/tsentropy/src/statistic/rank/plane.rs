//! Sums over all pairs of windows of two values, in n log n time. A sweep along one coordinate
//! keeps the windows that it has passed in a Fenwick tree over the other.

use super::windows::Windows;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::fenwick::{Fenwick, add_to};
use crate::numeric::moments::{centre, dot};
use crate::numeric::ranks::order;

/// The terms of a function of two numbers, which separates once it is known which is the smaller.
pub(super) const TERMS: usize = 3;

/// The pairs of windows whose `ranks` are within a `radius` in both coordinates.
pub(super) fn count_within(windows: &Windows, ranks: &[u32], radius: usize) -> f64 {
    let n = windows.n;
    let mut second_of = vec![0; n];
    ranks[..=n].windows(2).for_each(|two| second_of[two[0] as usize - 1] = two[1] as usize - 1);
    let (mut near, mut count) = (Fenwick::new(n), 0.0);
    for (first, &second) in second_of.iter().enumerate() {
        count += near.below(second + radius + 1)[0] - near.below(second.saturating_sub(radius))[0];
        near.add(second, [1.0]);
        if let Some(leaving) = first.checked_sub(radius) {
            near.add(second_of[leaving], [-1.0]);
        }
    }
    count
}

/// Takes the points (`a`, `b`) in order of `a`. For each it calls `visit` with its number, and with
/// the sums of the `terms` of the earlier points that lie below it in `b`, and above.
fn sweep<const N: usize>(
    (a, b): (&[f64], &[f64]),
    terms: impl Fn(usize) -> [f64; N],
    mut visit: impl FnMut(usize, [f64; N], [f64; N]),
    ctx: Context<'_>,
) -> Result<()> {
    let mut places = vec![0; b.len()];
    order(b, ctx)?
        .iter()
        .enumerate()
        .for_each(|(place, &(_, point))| places[point as usize] = place);
    let (mut passed, mut total) = (Fenwick::new(b.len()), [0.0; N]);
    for (_, point) in order(a, ctx)? {
        ctx.check()?;
        let point = point as usize;
        let (below, own) = (passed.below(places[point]), terms(point));
        visit(point, below, std::array::from_fn(|k| total[k] - below[k]));
        passed.add(places[point], own);
        add_to(&mut total, &own);
    }
    Ok(())
}

/// The sum over the pairs of (1 - d)², for their largest distance d in a coordinate. With u and v
/// half the sum and half the difference of a window's values, d = |Δu| + |Δv|.
pub(super) fn sum_beyond(windows: &Windows, ctx: Context<'_>) -> Result<f64> {
    let [u, v] = [1.0, -1.0].map(|sign| {
        let mut halves =
            Vec::from_iter(windows.values.windows(2).map(|two| 0.5 * (two[0] + sign * two[1])));
        centre(&mut halves);
        halves
    });
    let (mut distances, mut products) = (0.0, 0.0);
    let visit = |point: usize, below: [f64; 4], above: [f64; 4]| {
        let (u, v) = (u[point], v[point]);
        // The sums of Δu, Δv and Δu Δv over some points.
        let sums = |[count, of_u, of_v, of_uv]: [f64; 4]| {
            [count * u - of_u, count * v - of_v, count * u * v - u * of_v - v * of_u + of_uv]
        };
        let (below, above) = (sums(below), sums(above));
        distances += below[0] + above[0] + below[1] - above[1];
        products += below[2] - above[2];
    };
    sweep((&u, &v), |point| [1.0, u[point], v[point], u[point] * v[point]], visit, ctx)?;
    let squares = windows.n as f64 * (dot(&u, &u) + dot(&v, &v)) + 2.0 * products;
    Ok(windows.n_pairs() - 2.0 * distances + squares)
}

/// Σ_i Σ_j W(x[i], x[j]) W(x[i + 1], x[j + 1]), where W is the dot product of the terms of the
/// `smaller` of its arguments with those of the `larger`.
pub(super) fn sum_of_products(
    x: &[f64],
    [smaller, larger]: [fn(f64) -> [f64; TERMS]; 2],
    ctx: Context<'_>,
) -> Result<f64> {
    const SQUARE: usize = TERMS * TERMS;
    let outer = |a: [f64; TERMS], b: [f64; TERMS]| -> [f64; SQUARE] {
        std::array::from_fn(|k| a[k / TERMS] * b[k % TERMS])
    };
    // An earlier point is the smaller in its first coordinate, and may be either in its second.
    let terms = |point: usize| -> [f64; 2 * SQUARE] {
        let either =
            [smaller, larger].map(|of_second| outer(smaller(x[point]), of_second(x[point + 1])));
        std::array::from_fn(|k| either[k / SQUARE][k % SQUARE])
    };
    let mut sum = 0.0;
    let visit = |point: usize, below: [f64; 2 * SQUARE], above: [f64; 2 * SQUARE]| {
        let (first, second) = (x[point], x[point + 1]);
        let over_those_below = outer(larger(first), larger(second));
        let under_those_above = outer(larger(first), smaller(second));
        sum += 2.0
            * (dot(&over_those_below, &below[..SQUARE])
                + dot(&under_those_above, &above[SQUARE..]));
        sum += dot(&over_those_below, &outer(smaller(first), smaller(second)));
    };
    sweep((&x[..x.len() - 1], &x[1..]), terms, visit, ctx)?;
    Ok(sum)
}
