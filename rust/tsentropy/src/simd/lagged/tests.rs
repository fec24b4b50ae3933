//! The kernel against the integral, with the cubic spline and the step of the innovation test.

use proptest::prelude::*;

use super::*;
use crate::base::extremes::extremes;
use crate::numeric::moments::standardized;
use crate::testing::{SHAPES, seeded, shape};

/// Each value's Gaussian on a grid of a quarter bandwidth, scaled to sum to 1.
fn kernels(values: &[f64], bandwidth: f64) -> Vec<Vec<f64>> {
    let (low, high) = extremes(values);
    let (low, high) = (low / bandwidth - 7.0, high / bandwidth + 7.0);
    let nodes = (0..(4.0 * (high - low)) as usize).map(|node| low + 0.25 * node as f64);
    let height = 0.25 / std::f64::consts::TAU.sqrt();
    let kernel =
        |z: f64| nodes.clone().map(|at| height * (-0.5 * (at - z).powi(2)).exp()).collect();
    values.iter().map(|value| kernel(value / bandwidth)).collect()
}

fn naive_srho(pairs: &[(&Vec<f64>, &Vec<f64>)]) -> f64 {
    let count = pairs.len() as f64;
    let mut joint = vec![vec![0.0; pairs[0].1.len()]; pairs[0].0.len()];
    for &(down, across) in pairs {
        for (row, weight) in joint.iter_mut().zip(down).filter(|(_, weight)| **weight > 1e-15) {
            row.iter_mut().zip(across).for_each(|(node, other)| *node += weight * other / count);
        }
    }
    let f_y: Vec<f64> = (0..joint[0].len()).map(|j| joint.iter().map(|row| row[j]).sum()).collect();
    let mut squares = 0.0;
    for row in &joint {
        let f_x: f64 = row.iter().sum();
        for (f_xy, f_y) in row.iter().zip(&f_y) {
            squares += (f_xy.sqrt() - (f_x * f_y).sqrt()).powi(2);
        }
    }
    0.5 * squares
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_lane_agrees_with_the_integral(
        number in 0..SHAPES,
        n in prop_oneof![8 => 40..400usize, 1 => 2000..6000usize],
        seed in 0..1000u64,
        (h_x, h_y) in (0.15..2.0, 0.4..2.0),
        (first_lag, count, lane) in (-16..2i64, 1..=MAX_LAGS, 0..MAX_LAGS),
        factor in 1..5usize,
        values_per_gap in prop_oneof![Just(None), (20..50u32).prop_map(Some)],
    ) {
        let Ok((values, _)) = standardized(&shape(number, n, seed)) else { return Ok(()) };
        let slots = Vec::from_iter((0..n as u32).map(|t| t + values_per_gap.map_or(0, |k| t / k * 2)));
        let lane = lane % count;
        let (of_x, of_y) = (kernels(&values, h_x), kernels(&values, h_y));
        let partner = |slot: u32| {
            slots.binary_search_by_key(&(i64::from(slot) + first_lag + lane as i64), |&s| s.into()).ok()
        };
        let pairs = slots.iter().zip(&of_x).filter_map(|(&slot, x)| Some((x, &of_y[partner(slot)?])));
        let expected = naive_srho(&Vec::from_iter(pairs));

        let [x, y] = [h_x, h_y].map(|bandwidth| Coordinate {
            axis: Axis::new(&values, values_per_gap.and(Some(&slots)), 0.6 * bandwidth),
            joint: [1.0 / 0.6; MAX_LAGS],
            marginal: 1.0 / 0.6,
            cutoff: 5.2,
        });
        let mut grid = LaggedGrid::default();
        for ctx in Context::each_kernel() {
            let fine = Axis::new(&values, values_per_gap.and(Some(&slots)), 0.6 * h_x / factor as f64);
            grid.count::<4>([fine, y.axis], first_lag..first_lag + count as i64, ctx)?;
            if factor > 1 {
                grid.coarsen(fine, factor, ctx.isa);
            }
            let x = Coordinate { axis: fine.coarser(factor), ..x };
            let found = grid.integrals([&x, &y], false, ctx)?[lane].srho;
            let tolerance = 1e-3 * expected + 5e-5 * expected.sqrt();
            prop_assert!((found - expected).abs() <= tolerance, "{found} for {expected}");
        }
    }
}
