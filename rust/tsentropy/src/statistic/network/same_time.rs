//! The test that the innovations of two series are independent within one step.
//!
//! It compares the shock and the size of each with those of the other, and so has no direction.

use super::features::scattered;
use super::statistics::harmonic_mean;
use crate::base::execution::Context;
use crate::numeric::chi_square::survival;
use crate::numeric::scores::{shocks, sizes, standardized_with_floor};
use crate::regression::{Panel, product};
use crate::settings::NETWORK;
use crate::simd::cross_products::{LENGTH_MULTIPLE, cross_products};

/// Those of shock and shock, shock and size, size and shock, and size and size.
const WEIGHTS: [f64; 4] = [7.0, 1.0, 1.0, 1.0];

/// Each is by slot, and zero where there is no innovation.
pub(crate) struct SameTime {
    shock_and_size: [Vec<f32>; 2],
    squares: [Vec<f32>; 2],
    observed: Vec<f32>,
    /// Above 1, as each segment or phase has a mean of its own.
    rows_per_dof: f64,
}

impl SameTime {
    /// From an innovation or NaN for each value of a `series`. None if there are too few.
    pub(crate) fn new(innovations: &[f64], panel: &Panel, series: usize) -> Option<Self> {
        let known = (0..).zip(innovations.iter().copied()).filter(|(_, e)| !e.is_nan());
        let (positions, values): (Vec<u32>, Vec<f64>) = known.unzip();
        let groups = panel.fixed_effects(series, &positions);
        if values.len() <= groups.rank() {
            return None;
        }
        // Two series whose scales differ alike between segments are not dependent for that.
        let transforms = [shocks(&values), sizes(&values)].map(|mut one| {
            groups.demean(&mut one);
            standardized_with_floor(one)
        });

        let all_slots = panel.rows(series).slots;
        let slots = Vec::from_iter(positions.iter().map(|&position| all_slots[position as usize]));
        let length = panel.slot_count().next_multiple_of(LENGTH_MULTIPLE);
        let by_slot = |values: &[f64]| scattered(values, &slots, length);
        Some(Self {
            shock_and_size: transforms.each_ref().map(|values| by_slot(values)),
            squares: transforms.each_ref().map(|values| by_slot(&product(values, values))),
            observed: by_slot(&vec![1.0; values.len()]),
            rows_per_dof: values.len() as f64 / (values.len() - groups.rank()) as f64,
        })
    }

    /// NaN if the two share too few times.
    pub(crate) fn pvalue(&self, other: &Self, ctx: Context<'_>) -> f64 {
        let rows = cross_products(ctx.isa, &[&self.observed], &[&other.observed])[0];
        if (rows as usize) < NETWORK.min_shared_rows {
            return f64::NAN;
        }
        let sums = |[a, b]: &[Vec<f32>; 2], [c, d]: &[Vec<f32>; 2]| {
            cross_products(ctx.isa, &[a, b], &[c, d])
        };
        let scores = sums(&self.shock_and_size, &other.shock_and_size);
        let robust_variances = sums(&self.squares, &other.squares);
        let for_means = (self.rows_per_dof * other.rows_per_dof).sqrt();
        // The robust variance alone is too small if rare values happen not to coincide.
        let pvalue = |k: usize| {
            let variance = for_means * f64::from(robust_variances[k].max(rows));
            (survival(f64::from(scores[k]).powi(2) / variance, 1), WEIGHTS[k])
        };
        harmonic_mean((0..WEIGHTS.len()).map(pvalue))
    }
}
