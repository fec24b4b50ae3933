//! Dot products and projections, in an order that gives the same bits on every instruction set.
//!
//! A fit chooses its terms by them, and that choice must not depend on the machine.

use super::cross_products::cross_products;
use crate::base::isa::Isa;
use crate::numeric::moments::lane_sums;

/// Its lanes fill two of the widest vectors, so that an addition need not wait for the last.
#[inline(always)]
fn wide_dot(a: &[f64], b: &[f64]) -> f64 {
    let (partial, rest) = lane_sums::<16>(a, b, |a, b| a * b);
    partial.iter().fold(rest, |sum, lane| sum + lane)
}

/// Over the length of the shorter slice.
pub(crate) fn dot(isa: Isa, a: &[f64], b: &[f64]) -> f64 {
    dispatch!(isa, |_simd| wide_dot(a, b))
}

/// Subtracts from each of the `vectors` its projection on the unit vector `direction`. `record` gets
/// the number of each vector and its coefficient.
pub(crate) fn project_out(
    isa: Isa,
    direction: &[f64],
    vectors: &mut [Vec<f64>],
    mut record: impl FnMut(usize, f64),
) {
    dispatch!(isa, |_simd| {
        for (number, values) in vectors.iter_mut().enumerate() {
            let coefficient = wide_dot(direction, values);
            for (value, step) in values.iter_mut().zip(direction) {
                *value -= coefficient * step;
            }
            record(number, coefficient);
        }
    });
}

/// The rows of every vector that are updated before the next are, and the directions that are subtracted in
/// one pass. They then stay in the cache.
const RUN: usize = 1024;
const DIRECTIONS_AT_ONCE: usize = 4;

/// The same for several orthonormal `directions` at once, by classical Gram-Schmidt. It reads each of them
/// twice, however many the vectors are. Gives the coefficients of one vector after another.
pub(crate) fn project_out_all(
    isa: Isa,
    directions: &[Vec<f64>],
    vectors: &mut [Vec<f64>],
) -> Vec<f64> {
    let directions = Vec::from_iter(directions.iter().map(Vec::as_slice));
    let coefficients =
        cross_products(isa, &Vec::from_iter(vectors.iter().map(Vec::as_slice)), &directions);
    let length = directions.first().map_or(0, |direction| direction.len());
    dispatch!(isa, |_simd| for start in (0..length).step_by(RUN) {
        let run = start..length.min(start + RUN);
        for first in (0..directions.len()).step_by(DIRECTIONS_AT_ONCE) {
            // Beyond the last direction, it is subtracted again with a coefficient of zero.
            let few: [_; DIRECTIONS_AT_ONCE] = std::array::from_fn(|k| {
                &directions[(first + k).min(directions.len() - 1)][run.clone()]
            });
            for (values, own) in vectors.iter_mut().zip(coefficients.chunks_exact(directions.len()))
            {
                let factors = std::array::from_fn(|k| own.get(first + k).copied().unwrap_or(0.0));
                subtract(&mut values[run.clone()], few, factors);
            }
        }
    });
    coefficients
}

#[inline(always)]
fn subtract(
    values: &mut [f64],
    [a, b, c, d]: [&[f64]; DIRECTIONS_AT_ONCE],
    factors: [f64; DIRECTIONS_AT_ONCE],
) {
    for (value, ((a, b), (c, d))) in values.iter_mut().zip(a.iter().zip(b).zip(c.iter().zip(d))) {
        *value -= (factors[0] * a + factors[1] * b) + (factors[2] * c + factors[3] * d);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::execution::Context;
    use crate::testing::{assert_close, normal_noise};

    #[test]
    fn directions_at_once_leave_what_they_leave_in_turn() {
        let isa = Context::for_test().isa;
        let noise = |count: u64, first: u64| {
            Vec::from_iter((0..count).map(|k| normal_noise(601, first + k)))
        };
        let (mut directions, mut in_turn, mut coefficients) =
            (noise(7, 0), noise(5, 10), [[0.0; 7]; 5]);
        for k in 0..7 {
            let (direction, later) = directions[k..].split_first_mut().unwrap();
            let length = dot(isa, direction, direction).sqrt();
            direction.iter_mut().for_each(|value| *value /= length);
            project_out(isa, direction, later, |_, _| {});
            project_out(isa, direction, &mut in_turn, |number, entry| {
                coefficients[number][k] = entry
            });
        }
        let at_once = |ctx: Context<'_>| {
            let mut vectors = noise(5, 10);
            (project_out_all(ctx.isa, &directions, &mut vectors), vectors.concat())
        };
        let found = at_once(Context::for_test());
        assert_close(&found.0, coefficients.as_flattened(), 1e-12);
        assert_close(&found.1, &in_turn.concat(), 1e-12);
        assert!(Context::each_kernel().all(|ctx| at_once(ctx) == found));
    }

    #[test]
    fn every_kernel_leaves_the_same_orthogonal_residual() {
        let noise = normal_noise(101, 1);
        let length = noise.iter().map(|value| value * value).sum::<f64>().sqrt();
        let direction: Vec<f64> = noise.iter().map(|value| value / length).collect();
        let rest = |ctx: Context<'_>| {
            let mut vectors = [normal_noise(101, 2)];
            project_out(ctx.isa, &direction, &mut vectors, |_, _| {});
            assert!(dot(ctx.isa, &direction, &vectors[0]).abs() < 1e-14);
            assert!(dot(ctx.isa, &vectors[0], &vectors[0]) > 50.0);
            vectors
        };
        assert!(Context::each_kernel().all(|ctx| rest(ctx) == rest(Context::for_test())));
    }
}
