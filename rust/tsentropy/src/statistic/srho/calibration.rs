//! How near the dense grid's errors come to their bounds.
//!
//! `cargo test -p tsentropy calibration -- --ignored --nocapture` prints the worst of many
//! hard cases. Run it after any change to a [`Mesh`] or to the grid's kernel.

use std::ops::Range;

use super::dense::{Origin, SHARED_STEPS, Widths, Workspace};
use super::lagged::{self, Side};
use super::mesh::{MESHES, Mesh};
use super::pairs::{Densities, Estimate};
use super::smooth::{self, Smooth};
use super::tests::with_reference_bandwidth;
use crate::bandwidth::reference;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::random::Stream;
use crate::numeric::moments::standardized;
use crate::simd::lagged::{LaggedGrid, MAX_LAGS};
use crate::testing::{SHAPES, shape};

/// The tests beside this file check the finest meshes against the sparse grid too.
const REFERENCE: Mesh = Mesh { spacing: 0.11, cutoff: 10.0, ..MESHES[4] };

/// Those that serve any series and any bandwidths.
const GENERAL: [Mesh; 4] = [MESHES[1], MESHES[2], MESHES[3], MESHES[4]];

/// The reference rule in half the cases, and otherwise any widths. A third of the kernels are
/// correlated.
fn any_bandwidths<'a>(x: &'a [f64], stream: &mut Stream) -> Densities<'a> {
    let mut densities = with_reference_bandwidth(x, 1 + stream.below(4));
    if stream.below(2) == 0 {
        let mut factor = |range: f64| range.powf(2.0 * stream.uniform() - 1.0);
        let common = factor(2.5);
        densities.joint = densities.joint.scaled(common * factor(1.3), common * factor(1.3));
        densities.h_a = densities.joint.sd_x * factor(2.5);
        densities.h_b = densities.joint.sd_y * factor(2.5);
        if stream.below(3) == 0 {
            (densities.h_a, densities.h_b) = (densities.joint.sd_x, densities.joint.sd_y);
        }
    }
    if stream.below(3) == 0 {
        densities.joint.correlation = (2.0 * stream.uniform() - 1.0).powi(3) * 0.95;
    }
    densities
}

/// For each mesh, the error over its bound. It is zero where the mesh does not apply.
fn error_ratios(case: u64, ctx: Context<'_>) -> [f64; GENERAL.len()] {
    let mut stream = Stream::replicate(case, 2);
    let n = (8.0 * 5000f64.powf(stream.uniform().powi(2))) as usize;
    let x = shape(stream.below(SHAPES), n, case);
    let densities = any_bandwidths(&x, &mut stream);
    if densities.joint.sd_x.min(densities.joint.sd_y) == 0.0 {
        return [0.0; GENERAL.len()];
    }
    let counts = vec![1.0; densities.a.len()];
    let mut workspace = Workspace::default();
    let mut on_grid = |mesh| workspace.integrate(densities, Origin::Counted(&counts), mesh, ctx);
    let Some(Estimate { value: exact, .. }) = on_grid(REFERENCE).unwrap() else {
        return [0.0; GENERAL.len()];
    };
    // A shared axis has another step than the lag would choose. The longest is the hard case.
    let step_ratio =
        [1.0, *SHARED_STEPS.start(), *SHARED_STEPS.end(), *SHARED_STEPS.end()][stream.below(4)];
    GENERAL.map(|mesh| {
        let mesh = Mesh { spacing: mesh.spacing * step_ratio, ..mesh };
        let Some(Estimate { value, error }) = on_grid(mesh).unwrap() else { return 0.0 };
        (value - exact).abs() / error.max(1e-12)
    })
}

fn worst_ratios(cases: Range<u64>, ctx: Context<'_>) -> [f64; GENERAL.len()] {
    let mut worst = [0.0; GENERAL.len()];
    for case in cases {
        for (worst, ratio) in worst.iter_mut().zip(error_ratios(case, ctx)) {
            *worst = ratio.max(*worst);
        }
    }
    worst
}

/// A hard shape, or one that hides its valleys: behind a few values between its clusters, or by having
/// only a small second one.
fn any_series(case: u64, stream: &mut Stream) -> Vec<f64> {
    let n = (16.0 * (smooth::MAX_LENGTH as f64 / 16.0).powf(stream.uniform())) as usize;
    let mut x = shape(stream.below(SHAPES), n, case);
    let ((low, high), proportion) = (extremes(&x), stream.uniform());
    let (disguise, distance) = (stream.below(3), stream.uniform());
    for value in &mut x {
        match disguise {
            0 if stream.uniform() < 0.4 * proportion => {
                *value = low + (high - low) * stream.uniform()
            }
            1 if stream.uniform() < 0.12 * proportion => *value = high + (high - low) * distance,
            _ => {}
        }
    }
    x
}

/// The largest error over its bound among the lags that the coarsest mesh suits, in turn and at once.
fn smooth_error_ratio(case: u64, ctx: Context<'_>) -> Option<f64> {
    let mut stream = Stream::replicate(case, 3);
    let x = standardized(&any_series(case, &mut stream)).ok()?.0;
    let h = reference::univariate(x.len());
    let smooth = Smooth::of(&x, Widths { joint: reference::bivariate(x.len()), marginal: h })?;
    let is_covered = |one: &Densities<'_>| {
        [one.joint.sd_x, one.joint.sd_y].iter().all(|&sd| smooth.covers(one.a.len(), sd))
    };
    let by_lag = (1..=MAX_LAGS).map(|lag| with_reference_bandwidth(&x, lag));
    let by_lag = Vec::from_iter(by_lag.take_while(is_covered));
    by_lag.first()?;

    let sds: (Vec<_>, Vec<_>) = by_lag.iter().map(|one| (one.joint.sd_x, one.joint.sd_y)).unzip();
    let sides = [&sds.0, &sds.1].map(|joint| Side { values: &x, slots: None, joint, marginal: h });
    let lags = 1..by_lag.len() as i64 + 1;
    let at_once = lagged::integrate(&mut LaggedGrid::default(), sides, lags, ctx).unwrap();

    let (mut workspace, mut worst) = (Workspace::default(), 0.0);
    let longest = Mesh { spacing: MESHES[0].spacing * SHARED_STEPS.end(), ..MESHES[0] };
    for (lane, densities) in by_lag.into_iter().enumerate() {
        let counts = vec![1.0; densities.a.len()];
        let mut on_grid =
            |mesh| workspace.integrate(densities, Origin::Counted(&counts), mesh, ctx).unwrap();
        let exact = on_grid(MESHES[4])?.value;
        for Estimate { value, error } in
            on_grid(longest).into_iter().chain(at_once.map(|all| all[lane]))
        {
            worst = ((value - exact).abs() / error).max(worst);
        }
    }
    Some(worst)
}

/// Also the number of cases that count.
fn worst_smooth_ratio(cases: Range<u64>, ctx: Context<'_>) -> (f64, usize) {
    let ratios = Vec::from_iter(cases.filter_map(|case| smooth_error_ratio(case, ctx)));
    (extremes(&ratios).1, ratios.len())
}

#[test]
fn the_coarsest_mesh_keeps_its_bound_on_every_kernel() {
    for (ctx, first) in Context::each_kernel().zip((0..).step_by(100)) {
        let (worst, count) = worst_smooth_ratio(first..first + 100, ctx);
        assert!(count > 30 && worst <= 1.0, "{worst} among {count}, {:?}", ctx.isa);
    }
}

/// Its constants were chosen on the cases below 130,000.
#[test]
#[ignore = "takes minutes"]
fn the_coarsest_mesh_keeps_its_bound_on_cases_that_had_no_part_in_it() {
    let (worst, count) = worst_smooth_ratio(200_000..260_000, Context::for_test());
    println!("the worst error over its bound, among {count} series: {worst:.2}");
    assert!(worst <= 1.0);
}

#[test]
fn every_mesh_keeps_its_bound_on_every_kernel() {
    for (ctx, first) in Context::each_kernel().zip((0..).step_by(100)) {
        let worst = worst_ratios(first..first + 100, ctx);
        assert!(worst.iter().all(|&ratio| ratio > 0.0 && ratio <= 1.0), "{worst:?}, {:?}", ctx.isa);
    }
}

/// The constants were chosen on the cases below 50,000.
#[test]
#[ignore = "takes minutes"]
fn the_bounds_hold_on_cases_that_had_no_part_in_them() {
    let worst = worst_ratios(100_000..130_000, Context::for_test());
    println!("the worst error over its bound, by mesh: {worst:.2?}");
    assert!(worst.iter().all(|&ratio| ratio <= 1.0));
}
