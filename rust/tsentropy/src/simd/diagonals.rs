//! Sums over all pairs of histories, one diagonal (a fixed distance in time) at a time. Along a
//! diagonal, the pairs of histories are windows of one row of pairs of values.

use std::ops::Range;

use super::lanes::{F64, HALF_LOG2_E, PADDING, Simd, Vector};
use crate::base::isa::Isa;

/// The sums over the diagonals `offsets` of Π exp(-d² / 2h²) for histories of
/// length 1, `dim` - 1 and `dim`.
pub(crate) fn gaussian_products(
    isa: Isa,
    values: &[f64],
    offsets: Range<usize>,
    dim: usize,
    bandwidth: f64,
) -> [f64; 3] {
    // Past the end the differences are infinite, so the histories that overhang count zero.
    let padded = |pad: f64| [values, &[pad; PADDING]].concat();
    let earlier = padded(0.0);
    let later = padded(f64::INFINITY);
    let mut row = vec![0.0; values.len() + dim + 2 * PADDING];
    let rate = HALF_LOG2_E / (bandwidth * bandwidth);
    dispatch!(isa, |simd| products_at(simd, (&earlier, &later), offsets, dim, rate, &mut row))
}

#[inline(always)]
fn products_at<S: Simd>(
    simd: S,
    (earlier, later): (&[f64], &[f64]),
    offsets: Range<usize>,
    dim: usize,
    rate: f64,
    row: &mut [f64],
) -> [f64; 3] {
    let lanes = F64::<S>::LANES;
    let zero = F64::splat(simd, 0.0);
    let mut single = zero;
    let mut shorter = zero;
    let mut whole = zero;
    for offset in offsets {
        let len = (earlier.len() - PADDING - offset).next_multiple_of(lanes);
        for t in (0..len).step_by(lanes) {
            let difference = F64::load(simd, &earlier[t..]) - F64::load(simd, &later[t + offset..]);
            (difference * difference * F64::splat(simd, rate)).exp2::<12>().store(&mut row[t..]);
        }
        row[len..len + dim].fill(0.0);
        for t in (0..len).step_by(lanes) {
            let mut product = F64::load(simd, &row[t..]);
            single = single + product;
            for k in 1..dim - 1 {
                product = product * F64::load(simd, &row[t + k..]);
            }
            shorter = shorter + product;
            whole = product.mul_add(F64::load(simd, &row[t + dim - 1..]), whole);
        }
    }
    [single.sum(), shorter.sum(), whole.sum()]
}

/// Adds to `histogram` the largest rank distance of each of the first `count` pairs of windows that
/// are `offset` apart. `ranks` must run far enough to hold them; `rows` is working memory.
pub(crate) fn tally_distances(
    isa: Isa,
    ranks: &[u32],
    (offset, count): (usize, usize),
    dim: usize,
    rows: &mut [Vec<u32>; 2],
    histogram: &mut [u64],
) {
    let [distances, largest] = rows;
    distances.resize(count + dim - 1, 0);
    largest.resize(count, 0);
    dispatch!(isa, |_simd| {
        for ((distance, a), &b) in distances.iter_mut().zip(ranks).zip(&ranks[offset..]) {
            *distance = a.abs_diff(b);
        }
        largest.copy_from_slice(&distances[..count]);
        for k in 1..dim {
            for (largest, &distance) in largest.iter_mut().zip(&distances[k..]) {
                *largest = distance.max(*largest);
            }
        }
    });
    largest.iter().for_each(|&distance| histogram[distance as usize] += 1);
}
