//! A weighted sum of the rows of a matrix.

use super::aligned::Aligned;
use super::lanes::{F32, PADDING, Simd, Vector};
use crate::base::isa::Isa;

/// The partial sums of a column, so that an addition need not wait for the last.
const PARTIAL_SUMS: usize = 8;

/// A matrix whose rows are padded with zeros to whole vectors.
pub(crate) struct Matrix {
    entries: Aligned<f32>,
    width: usize,
}

impl Matrix {
    /// From the row, the column and the value of each entry that is not zero.
    pub(crate) fn new(
        rows: usize,
        columns: usize,
        nonzero: impl Iterator<Item = (usize, usize, f32)>,
    ) -> Self {
        let (mut entries, width) = (Aligned::default(), columns.next_multiple_of(PADDING));
        let all = entries.get(rows * width);
        nonzero.for_each(|(row, column, value)| all[row * width + column] = value);
        Self { entries, width }
    }

    /// Sets `sums` to Σ weight × row. With weights of ±1 and 0, every instruction set gives the same bits.
    pub(crate) fn weighted_sum(&self, isa: Isa, weights: &[f32], sums: &mut Vec<f32>) {
        sums.resize(self.width, 0.0);
        dispatch!(isa, |simd| sum_columns(simd, self.entries.all(), weights, sums));
    }
}

/// Row i goes to partial sum i modulo their number.
#[inline(always)]
fn sum_columns<S: Simd>(simd: S, matrix: &[f32], weights: &[f32], sums: &mut [f32]) {
    let (width, lanes) = (sums.len(), F32::<S>::LANES);
    let (whole, rest) = weights.as_chunks::<PARTIAL_SUMS>();
    for first in (0..width).step_by(lanes) {
        let mut partial = [F32::splat(simd, 0.0); PARTIAL_SUMS];
        for (rows, weights) in matrix.chunks_exact(PARTIAL_SUMS * width).zip(whole) {
            for row in 0..PARTIAL_SUMS {
                let entries = F32::load(simd, &rows[row * width + first..][..lanes]);
                partial[row] = entries.mul_add(F32::splat(simd, weights[row]), partial[row]);
            }
        }
        let mut sum = F32::splat(simd, 0.0);
        for part in partial {
            sum = sum + part;
        }
        for (row, &weight) in (PARTIAL_SUMS * whole.len()..).zip(rest) {
            sum = F32::load(simd, &matrix[row * width + first..])
                .mul_add(F32::splat(simd, weight), sum);
        }
        sum.store(&mut sums[first..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::execution::Context;
    use crate::testing::normal_noise;

    #[test]
    fn every_kernel_gives_the_same_plain_sums() {
        let width = 37;
        for height in [1, 4, 7, 30] {
            let matrix: Vec<f32> =
                normal_noise(height * width, 1).iter().map(|&v| v as f32).collect();
            let weights: Vec<f32> =
                normal_noise(height, 2).iter().map(|v| v.signum() as f32).collect();
            let found = |ctx: Context<'_>| {
                let entries = matrix.iter().enumerate().map(|(k, &v)| (k / width, k % width, v));
                let mut sums = vec![1.0; width];
                Matrix::new(height, width, entries).weighted_sum(ctx.isa, &weights, &mut sums);
                sums[..width].to_vec()
            };
            let sums = found(Context::for_test());
            for (j, &sum) in sums.iter().enumerate() {
                let terms = (0..height).map(|i| f64::from(weights[i] * matrix[i * width + j]));
                assert!((f64::from(sum) - terms.sum::<f64>()).abs() < 2e-7 * height as f64);
            }
            assert!(Context::each_kernel().all(|ctx| found(ctx) == sums));
        }
    }
}
