//! Gaussian sums around every point for a variance and each of its halvings, in single precision.
//!
//! The square of a Gaussian has half its variance, so one exponential serves them all. There are then
//! too many sums to add each pair to both its points, as [`mutual_sums`](super::mutual_sums) does.

use super::gaussian_sums::Points;
use super::lanes::{F32, HALF_LOG2_E, Simd, Vector};
use super::monomials::{Monomials, Quadratics};
use super::mutual_sums::{Columns, LEAST_EXPONENT};
use crate::Result;
use crate::base::execution::Context;

/// A scan for a bandwidth seldom needs more.
pub(crate) const OCTAVES: usize = 7;
/// Added to each square, so that the next is not subnormal, which is slow.
const FLOOR: f64 = 1e-18;
/// The points that a thread takes at a time: a multiple of every vector's lanes.
const BLOCK: usize = 128;

/// At each variance, the sums of 1, |d|² and |d|⁴ times the Gaussian, with d in units of the widest sd.
type Sums<T> = [[T; 3]; OCTAVES];

/// For each point i, Σ over j ≠ i with the weights of j.
pub(crate) fn around_all<M: Monomials>(
    points: &Points,
    ctx: Context<'_>,
) -> Result<Vec<Sums<f64>>> {
    let columns = Columns::<f32>::new(points);
    let blocks = ctx.map(points.len().div_ceil(BLOCK), |block| {
        let mut sums = vec![Sums::default(); BLOCK.min(points.len() - block * BLOCK)];
        dispatch!(ctx.isa, |simd| fill::<_, M>(
            simd,
            &columns,
            points.len(),
            block * BLOCK,
            &mut sums
        ));
        Ok(sums)
    })?;
    Ok(blocks.concat())
}

/// For the points from `start` on, a vector of them at a time.
#[inline(always)]
fn fill<S: Simd, M: Monomials>(
    simd: S,
    columns: &Columns<f32>,
    count: usize,
    start: usize,
    sums: &mut [Sums<f64>],
) {
    let lanes = F32::<S>::LANES;
    for (sums, first) in sums.chunks_mut(lanes).zip((start..).step_by(lanes)) {
        let at = [F32::load(simd, &columns.u[first..]), F32::load(simd, &columns.v[first..])];
        let mut totals = [[F32::splat(simd, 0.0); 3]; OCTAVES];
        let own = first..count.min(first + lanes);
        for others in [0..own.start, own.end..count] {
            let positions = columns.u[others.clone()].iter().zip(&columns.v[others.clone()]);
            for ((&u, &v), &weight) in positions.zip(&columns.weight[others]) {
                add_point::<S, M>(at, [u, v], F32::splat(simd, weight), &mut totals);
            }
        }
        for j in own {
            let weight =
                F32::splat(simd, columns.weight[j]) * F32::load(simd, columns.all_but(j - first));
            add_point::<S, M>(at, [columns.u[j], columns.v[j]], weight, &mut totals);
        }

        for (term, total) in totals.as_flattened().iter().enumerate() {
            let mut by_lane = [0.0; BLOCK];
            total.store(&mut by_lane);
            for (sums, &sum) in sums.iter_mut().zip(&by_lane) {
                sums.as_flattened_mut()[term] = f64::from(sum);
            }
        }
    }
}

#[inline(always)]
fn add_point<S: Simd, M: Monomials>(
    at: [F32<S>; 2],
    [u, v]: [f32; 2],
    weight: F32<S>,
    totals: &mut Sums<F32<S>>,
) {
    let simd = weight.simd();
    let square =
        Quadratics::of::<S, f32, M>(F32::splat(simd, u) - at[0], F32::splat(simd, v) - at[1])
            .square;
    let factors = [weight, weight * square, weight * square * square];
    let exponent = square * F32::constant(simd, HALF_LOG2_E);
    let mut gaussian = exponent.max(F32::constant(simd, LEAST_EXPONENT)).exp2_in_full();
    for totals in totals {
        for (total, factor) in totals.iter_mut().zip(factors) {
            *total = gaussian.mul_add(factor, *total);
        }
        gaussian = gaussian.mul_add(gaussian, F32::constant(simd, FLOOR));
    }
}
