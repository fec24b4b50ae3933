//! The dot products of a few vectors with a few others: a matrix product with one long dimension.
//!
//! The vectors are windows of series at different lags, so they overlap and are no matrix in memory.
//! The order of the sums is fixed and nothing is fused, so every instruction set gives the same bits.

use std::ops::Range;

use super::lanes::{PADDING, Real, Simd, Vector};
use crate::base::isa::Isa;

/// Vectors with a multiple of this many entries leave none to a scalar loop.
pub(crate) const LENGTH_MULTIPLE: usize = PADDING;

/// The vectors of each side that share their loads.
const FEW: usize = 3;
/// The bytes of each vector that meet all others before the next do. So they are read from memory once.
const RUN_BYTES: usize = 8192;

/// The partial sums of a product. As many are in use as fill the widest register.
type Partial<T> = [T; PADDING];

const fn partial_count<T>() -> usize {
    64 / size_of::<T>()
}

/// Adds to the `sums` of the first `LEFT` rows. Entry i goes to partial sum i modulo their number,
/// whatever the width of a register.
#[inline(always)]
fn add_block<S: Simd, T: Real, const LEFT: usize>(
    simd: S,
    [left, right]: [&[&[T]]; 2],
    run: Range<usize>,
    sums: &mut [[Partial<T>; FEW]; FEW],
) {
    let width = partial_count::<T>();
    let (mut a, mut b) = ([&left[0][run.clone()]; LEFT], [&right[0][run.clone()]; FEW]);
    for i in 1..LEFT {
        a[i] = &left[i][run.clone()];
    }
    for j in 1..FEW {
        b[j] = &right[j.min(right.len() - 1)][run.clone()];
    }
    for lane in (0..width).step_by(T::Vector::<S>::LANES) {
        let mut held = [[T::Vector::splat(simd, T::default()); FEW]; LEFT];
        for i in 0..LEFT {
            for j in 0..FEW {
                held[i][j] = T::Vector::load(simd, &sums[i][j][lane..]);
            }
        }
        for step in 0..run.len() / width {
            let entries = step * width + lane..step * width + lane + T::Vector::<S>::LANES;
            for i in 0..LEFT {
                let of_left = T::Vector::load(simd, &a[i][entries.clone()]);
                for j in 0..FEW {
                    held[i][j] =
                        held[i][j] + of_left * T::Vector::load(simd, &b[j][entries.clone()]);
                }
            }
        }
        for i in 0..LEFT {
            for j in 0..FEW {
                held[i][j].store(&mut sums[i][j][lane..]);
            }
        }
    }
}

/// For each of the `left` vectors in turn, its dot product with each of the `right` ones. Those are at
/// least as long.
pub(crate) fn cross_products<T: Real>(isa: Isa, left: &[&[T]], right: &[&[T]]) -> Vec<T> {
    let length = left.first().map_or(0, |values| values.len());
    let whole = length - length % partial_count::<T>();
    let blocks_across = right.len().div_ceil(FEW);
    let zeros = [[[T::default(); PADDING]; FEW]; FEW];
    let mut blocks = vec![zeros; left.len().div_ceil(FEW) * blocks_across];
    let run_length = RUN_BYTES / size_of::<T>();
    dispatch!(isa, |simd| for start in (0..whole).step_by(run_length) {
        for (row, few) in left.chunks(FEW).enumerate() {
            for (others, sums) in right.chunks(FEW).zip(&mut blocks[row * blocks_across..]) {
                let run = start..whole.min(start + run_length);
                match few.len() {
                    1 => add_block::<_, T, 1>(simd, [few, others], run, sums),
                    2 => add_block::<_, T, 2>(simd, [few, others], run, sums),
                    _ => add_block::<_, T, FEW>(simd, [few, others], run, sums),
                }
            }
        }
    });

    let mut products = Vec::with_capacity(left.len() * right.len());
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            let partial = &blocks[i / FEW * blocks_across + j / FEW][i % FEW][j % FEW];
            let rest = a[whole..].iter().zip(&b[whole..]).map(|(&a, &b)| a * b);
            let terms = partial[..partial_count::<T>()].iter().copied().chain(rest);
            products.push(terms.fold(T::default(), |sum, term| sum + term));
        }
    }
    products
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::execution::Context;
    use crate::numeric::moments::dot;
    use crate::testing::{normal_noise, seeded};

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn every_kernel_gives_the_same_plain_sums(
            n in 1..1500usize, n_left in 0..8usize, n_right in 0..8usize, seed in 0..1000u64,
        ) {
            let values: Vec<f32> = normal_noise(n + 20, seed).iter().map(|&z| z as f32).collect();
            let left: Vec<&[f32]> = (0..n_left).map(|k| &values[k..k + n]).collect();
            let right: Vec<&[f32]> = (0..n_right).map(|k| &values[2 * k + 1..]).collect();

            let found = cross_products(Context::for_test().isa, &left, &right);
            prop_assert_eq!(found.len(), n_left * n_right);
            for (entry, &sum) in found.iter().enumerate() {
                let pairs = left[entry / n_right].iter().zip(right[entry % n_right]);
                let plain: f64 = pairs.map(|(&a, &b)| f64::from(a) * f64::from(b)).sum();
                prop_assert!((f64::from(sum) - plain).abs() < 1e-6 * n as f64);
            }
            for ctx in Context::each_kernel() {
                prop_assert_eq!(&cross_products(ctx.isa, &left, &right), &found);
            }

            let values = normal_noise(n + 1, seed);
            let (left, right) = ([&values[..n]], [&values[1..], &values[..]]);
            let found = cross_products(Context::for_test().isa, &left, &right);
            prop_assert!((found[0] - dot(left[0], right[0])).abs() < 1e-14 * n as f64);
            for ctx in Context::each_kernel() {
                prop_assert_eq!(&cross_products(ctx.isa, &left, &right), &found);
            }
        }
    }
}
