//! The fast paths against the definitions.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::categorical::CategoricalSrho;
use super::continuous::ContinuousSrho;
use super::gaussian::NonlinearityStatistic;
use super::options::{Method, SrhoOptions};
use super::pairs::{Densities, Estimate, paired};
use super::*;
use crate::bandwidth::reference;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::pairing::Kept;
use crate::base::sample::Sample;
use crate::numeric::moments::sd;
use crate::testing::{SHAPES, evaluate, normal_noise, seeded, shape};
use crate::{Bandwidth, JointBandwidth};

fn at_lag(x: &[f64], lag: usize, options: &SrhoOptions, ctx: Context<'_>) -> f64 {
    let statistic =
        ContinuousSrho::new(Sample::single(x), &[lag as i64], options, NonlinearityStatistic::Srho)
            .unwrap();
    evaluate(&statistic, Sample::single(x), ctx)[0]
}

pub(super) fn with_reference_bandwidth(x: &[f64], lag: usize) -> Densities<'_> {
    let a = &x[..x.len() - lag];
    let b = &x[lag..];
    let h = reference::univariate(x.len()) * sd(x);
    let c = reference::bivariate(a.len());
    Densities { a, b, h_a: h, h_b: h, joint: JointBandwidth::diagonal(c * sd(a), c * sd(b)) }
}

fn marginal(values: &[f64], h: f64, at: f64) -> f64 {
    values.iter().map(|v| (-0.5 * ((at - v) / h).powi(2)).exp()).sum::<f64>()
        / (TAU.sqrt() * h * values.len() as f64)
}

fn joint(d: Densities<'_>, x: f64, y: f64) -> f64 {
    let [[xx, xy], [_, yy]] = d.joint.covariance();
    let determinant = xx * yy - xy * xy;
    let kernel = |(u, v): (f64, f64)| {
        (-0.5 * (yy * u * u - 2.0 * xy * u * v + xx * v * v) / determinant).exp()
    };
    d.a.iter().zip(d.b).map(|(a, b)| kernel((x - a, y - b))).sum::<f64>()
        / (TAU * determinant.sqrt() * d.a.len() as f64)
}

/// The trapezoid rule on a fine, full grid, with every kernel at every node.
fn naive_integral(d: Densities<'_>) -> f64 {
    let thinness = (1.0 - d.joint.correlation.powi(2)).sqrt();
    let axis = |values: &[f64], h: f64, g: f64| {
        let ((low, high), step, margin) =
            (extremes(values), 0.12 * h.min(g * thinness), 8.0 * h.max(g));
        let nodes = (0..)
            .map(move |i| low - margin + f64::from(i) * step)
            .take_while(move |&at| at < high + margin);
        nodes.map(|at| (at, step * marginal(values, h, at).sqrt())).collect::<Vec<_>>()
    };
    let (xs, ys) = (axis(d.a, d.h_a, d.joint.sd_x), axis(d.b, d.h_b, d.joint.sd_y));
    1.0 - xs
        .iter()
        .map(|&(x, wx)| wx * ys.iter().map(|&(y, wy)| wy * joint(d, x, y).sqrt()).sum::<f64>())
        .sum::<f64>()
}

fn naive_summation(d: Densities<'_>) -> f64 {
    let term = |(&a, &b): (&f64, &f64)| {
        (1.0 - (marginal(d.a, d.h_a, a) * marginal(d.b, d.h_b, b) / joint(d, a, b)).sqrt()).powi(2)
    };
    d.a.iter().zip(d.b).map(term).sum::<f64>() / (2 * d.a.len()) as f64
}

/// The sparse rule on a grid far finer than any tolerance asks for.
fn fine_integral(d: Densities<'_>) -> f64 {
    let ctx = Context::for_test();
    sparse::Problem::new(d, ctx).unwrap().on_grid(0.06, 1e-15, ctx).unwrap().value
}

#[test]
fn every_kernel_follows_the_definitions() {
    for (number, correlation) in [(0, 0.0), (1, 0.0), (6, 0.0), (7, 0.0), (5, 0.6), (2, -0.8)] {
        let x = shape(number, 40, 3);
        let mut densities = with_reference_bandwidth(&x, 2);
        let mut options = SrhoOptions::default();
        if correlation != 0.0 {
            (densities.joint.correlation, densities.h_b) = (correlation, 1.5 * densities.h_b);
            options = options.bandwidth(
                Bandwidth::new(densities.h_a, Some(densities.h_b), Some(densities.joint)).unwrap(),
            );
        }
        let (integral, sum) = (naive_integral(densities), naive_summation(densities));
        for ctx in Context::each_kernel() {
            for tol in [1e-3, 1e-8] {
                let found = at_lag(&x, 2, &options.clone().tol(tol), ctx);
                assert!(
                    (found / integral - 1.0).abs() <= tol,
                    "shape {number}: {found} for {integral}, {:?}",
                    ctx.isa
                );
            }
            assert!(
                (at_lag(&x, 2, &options.clone().method(Method::Summation), ctx) / sum - 1.0).abs()
                    < 1e-12
            );
        }
    }
}

#[test]
fn single_precision_holds_on_a_long_series() {
    let mostly_zero = shape(11, 200_000, 1);
    for x in [normal_noise(200_000, 1), mostly_zero] {
        let exact = at_lag(&x, 1, &SrhoOptions::default().tol(1e-5), Context::for_test());
        for ctx in Context::each_kernel() {
            assert!((at_lag(&x, 1, &SrhoOptions::default(), ctx) / exact - 1.0).abs() < 1e-3);
        }
    }
}

/// Each pair of neighbours, and so the table at lag 1, is kept when the runs between the visits to
/// one value change places.
fn with_the_same_table(x: &[f64]) -> Vec<f64> {
    let visits: Vec<usize> = (0..x.len()).filter(|&t| x[t] == x[0]).collect();
    let (middle, last) = (visits[visits.len() / 2], visits[visits.len() - 1]);
    [&x[middle..last], &x[..middle], &x[last..]].concat()
}

#[test]
fn equal_tables_of_pairs_tie_in_single_precision() {
    // Few values, and then an atom among more values than a table takes.
    let mut sparse = vec![0.0; 6000];
    for (t, z) in normal_noise(100, 1).into_iter().enumerate() {
        sparse[60 * t + 7] = z;
    }
    for (x, has_table) in [(shape(7, 347, 1), true), (shape(8, 90, 2), true), (sparse, false)] {
        for diagonal in [true, false] {
            let options = SrhoOptions::default().diagonal(diagonal);
            let srho = |x: &[f64]| at_lag(x, 1, &options, Context::for_test());
            let mut copies = vec![with_the_same_table(&x)];
            copies.extend(has_table.then(|| x.iter().rev().copied().collect()));
            for copy in copies {
                assert_ne!(copy, x);
                assert!((srho(&copy) / srho(&x) - 1.0).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn two_tied_series_keep_their_own_values_and_bandwidths() {
    let joint = JointBandwidth { sd_x: 0.3, sd_y: 0.9, correlation: 0.0 };
    let options =
        SrhoOptions::default().bandwidth(Bandwidth::new(0.25, Some(1.0), Some(joint)).unwrap());
    // Some of these tables are transposed, and some are not.
    for seed in 0..6 {
        let x = shape(8, 50, seed);
        let y: Vec<f64> = shape(8, 50, seed + 10).iter().map(|value| 3.0 * value).collect();
        let sample = Sample { y: Some(&y), ..Sample::single(&x) };
        let statistic =
            ContinuousSrho::new(sample, &[0], &options, NonlinearityStatistic::Srho).unwrap();
        let found = evaluate(&statistic, sample, Context::for_test())[0];
        let expected = naive_integral(Densities { a: &x, b: &y, h_a: 0.25, h_b: 1.0, joint });
        assert!((found / expected - 1.0).abs() < 1e-3, "{found} for {expected}");
    }
}

#[test]
fn summation_follows_the_definition_at_any_lag_and_in_partitions() {
    let options = SrhoOptions::default().method(Method::Summation);
    for (n, lag) in [(60, 1), (60, 19), (60, 21), (60, 55), (1300, 3)] {
        let x = shape(1, n, 4);
        let expected = naive_summation(with_reference_bandwidth(&x, lag));
        for ctx in Context::each_kernel() {
            assert!((at_lag(&x, lag, &options, ctx) / expected - 1.0).abs() < 1e-12, "{n} {lag}");
        }
    }
}

/// The dense grid's own bound, whether or not it is good enough to be used.
fn dense_estimate(d: Densities<'_>, x: &[f64], ctx: Context<'_>) -> Option<Estimate> {
    let mesh = mesh::MESHES[1];
    let widths = dense::Widths { joint: reference::bivariate(x.len()) * sd(x), marginal: d.h_a };
    let mut shared = dense::Shared::default();
    shared.place(x, widths, mesh, true, ctx).unwrap();
    let ranges = [0..d.a.len(), x.len() - d.a.len()..x.len()];
    let origin = dense::Origin::Series(ranges.map(|kept| (&shared, Kept::Contiguous(kept))));
    dense::Workspace::default().integrate(d, origin, mesh, ctx).unwrap()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_error_stays_within_tol(
        number in 0..SHAPES,
        n in 8usize..400,
        lag in 1usize..5,
        seed: u64,
    ) {
        let x = shape(number, n, seed);
        let densities = with_reference_bandwidth(&x, lag);
        prop_assume!(densities.joint.sd_x > 0.0 && densities.joint.sd_y > 0.0);
        let exact = fine_integral(densities);
        for tol in [1e-2, 1e-3, 1e-4, 1e-6, 1e-8] {
            let found = at_lag(&x, lag, &SrhoOptions::default().tol(tol), Context::for_test());
            prop_assert!(
                (found - exact).abs() <= (tol * exact).max(1e-12),
                "{found} for {exact} at {tol}"
            );
        }
        for estimate in Context::each_kernel().filter_map(|ctx| dense_estimate(densities, &x, ctx))
        {
            prop_assert!(
                (estimate.value - exact).abs() <= estimate.error,
                "{estimate:?} for {exact}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_error_stays_within_tol_for_any_bandwidths(
        number in 0..SHAPES,
        widths in prop::array::uniform4(0.1f64..0.5),
        correlation in prop_oneof![Just(0.0), -0.95f64..0.95],
        seed: u64,
    ) {
        let x = shape(number, 60, seed);
        prop_assume!(sd(&x) > 0.0);
        let [h_a, h_b, sd_x, sd_y] = widths.map(|width| width * sd(&x));
        let joint = JointBandwidth { sd_x, sd_y, correlation };
        let exact = fine_integral(Densities { a: &x[..59], b: &x[1..], h_a, h_b, joint });
        let options =
            SrhoOptions::default().bandwidth(Bandwidth::new(h_a, Some(h_b), Some(joint))?);
        for tol in [1e-2, 1e-3, 1e-5, 1e-8] {
            let found = at_lag(&x, 1, &options.clone().tol(tol), Context::for_test());
            prop_assert!((found - exact).abs() <= tol * exact, "{found} for {exact} at {tol}");
        }
    }

    #[test]
    fn categories_follow_the_definition(
        kinds in prop::array::uniform2(prop_oneof![2usize..11, 2usize..60]),
        codes in prop::collection::vec([0usize..1000, 0usize..1000], 80..270),
        lag in -70i64..=70,
        stationary: bool,
    ) {
        let [x, y] = [0, 1].map(|side| {
            codes.iter().map(|pair| (pair[side] % kinds[side]) as f64).collect::<Vec<_>>()
        });
        let (in_x, in_y) = paired(x.len(), lag);
        let a = &x[in_x];
        let b = &y[in_y];
        let share = |values: &[f64], code: usize| {
            values.iter().filter(|&&v| v == code as f64).count() as f64 / values.len() as f64
        };
        let (for_p, for_q) = if stationary { (&x[..], &y[..]) } else { (a, b) };
        let mut expected = 0.0;
        for (i, j) in (0..kinds[0]).flat_map(|i| (0..kinds[1]).map(move |j| (i, j))) {
            let both = a.iter().zip(b).filter(|(a, b)| (**a, **b) == (i as f64, j as f64)).count()
                as f64
                / a.len() as f64;
            expected += 0.5 * (both.sqrt() - (share(for_p, i) * share(for_q, j)).sqrt()).powi(2);
        }
        let statistic =
            CategoricalSrho::new(Sample::single(&x), &[lag], &SrhoOptions::default().stationary(stationary))?;
        for ctx in Context::each_kernel() {
            let found = evaluate(&statistic, Sample { x: &x, y: Some(&y), categorical: true, ..Sample::single(&x) }, ctx)[0];
            prop_assert!((found - expected).abs() < 1e-13);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_dense_bound_holds_for_any_marginal_bandwidth(
        number in 0..SHAPES,
        n in 30usize..400,
        ratio in 0.55f64..3.2,
        seed: u64,
    ) {
        let x = shape(number, n, seed);
        let mut densities = with_reference_bandwidth(&x, 1);
        prop_assume!(densities.joint.sd_x > 0.0 && densities.joint.sd_y > 0.0);
        densities.h_a = ratio * densities.joint.sd_x;
        densities.h_b = densities.h_a;
        if let Some(estimate) = dense_estimate(densities, &x, Context::for_test()) {
            let exact = fine_integral(densities);
            prop_assert!((estimate.value - exact).abs() <= estimate.error, "{estimate:?} {exact}");
        }
    }
}
