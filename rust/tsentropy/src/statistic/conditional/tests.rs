//! The tables and their replicates, against the definition.

use proptest::prelude::*;

use super::*;
use crate::base::shared_axis::SharedAxis;
use crate::base::timeline::Timeline;
use crate::conditioning::{Conditioned, Groups, Problem, Variable};
use crate::numeric::moments::{dot, mean};
use crate::testing::{SHAPES, evaluate, normal_noise, seeded, shape};

fn fit(x: &[f64], y: &[f64], z: &[f64], ctx: Context<'_>) -> Conditioned {
    let timeline = Timeline::consecutive(x.len());
    let axis = SharedAxis::new(&[&timeline], 0).unwrap();
    let [x, y, z] = [x, y, z].map(|values| Variable::new(values, &axis, 0, ctx).unwrap());
    let problem = Problem {
        x: x.required_at(0),
        y: y.required_at(0),
        z: vec![z.required_at(0)],
        partners: vec![0],
        slots: &axis.slots[0],
        groups: &Groups::of(&timeline, None),
        no_foresight: false,
    };
    problem.fit(ctx).unwrap()
}

/// The mean share of each node, and what the fit leaves of each row's.
fn shares(
    values: &[f64],
    (nodes, pitch, h): (usize, f64, f64),
    fit: &Conditioned,
) -> Vec<(f64, Vec<f64>)> {
    let kernel = |value: f64, node: usize| {
        let place = (node as f64 - (nodes - 1) as f64 / 2.0) * pitch;
        (-0.5 * ((value.clamp(-4.0, 4.0) - place) / h).powi(2)).exp()
    };
    let of_node = |node| {
        let share =
            |&v: &f64| kernel(v, node) / (0..nodes).map(|other| kernel(v, other)).sum::<f64>();
        let shares: Vec<f64> = values.iter().map(share).collect();
        (mean(&shares), fit.basis.residuals(&shares, Context::for_test()).unwrap())
    };
    (0..nodes).map(of_node).collect()
}

/// The S_rho of each part, with each row's product multiplied by its entry of `weights`.
fn plain(fit: &Conditioned, weights: &[f64], scale: impl Fn(usize) -> f64) -> Vec<f64> {
    let views = fit.views.as_ref().unwrap();
    let (wide, narrow) = ((4, 1.5, 2.0), (16, 0.3, 0.22));
    let pairs = [
        (&views.y_shock, &views.x_shock, wide),
        (&views.y_shock, &views.x_size, wide),
        (&views.y_shock, &views.x_score, narrow),
        (&views.y_shock, &views.products[0], wide),
        (&views.y_size, &views.x_size, wide),
        (&views.y_size, &views.x_shock, wide),
    ];
    let srho = |(part, (y, x, grid)): (usize, (&Vec<f64>, &Vec<f64>, _))| {
        let mut sum = 0.0;
        for (p_b, r_b) in shares(y, wide, fit) {
            let weighted: Vec<f64> =
                r_b.iter().zip(weights).map(|(r, weight)| r * weight).collect();
            for (p_a, r_a) in shares(x, grid, fit) {
                let joint = p_a * p_b + scale(part) * dot(&r_a, &weighted) / y.len() as f64;
                sum += (joint.max(0.0).sqrt() - (p_a * p_b).sqrt()).powi(2);
            }
        }
        sum / 2.0
    };
    pairs.into_iter().enumerate().map(srho).collect()
}

fn found(fit: &mut Conditioned, weights: &[f64], ctx: Context<'_>) -> Vec<f64> {
    let n = fit.positions.len();
    let by_lag = vec![Evidence::new(fit, n, false, ctx).unwrap()];
    evaluate(&ConditionalSrho { n_signs: signs_for(n), by_lag }, Sample::single(weights), ctx)
}

fn are_close(found: &[f64], expected: &[f64]) -> bool {
    found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-4 * b + 1e-14)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_data_follows_the_definition(number in 0..SHAPES, n in 40..400usize, seed in 0..1000u64) {
        let (z, noise) = (shape(number, n, seed), normal_noise(n, seed));
        let x: Vec<f64> = shape((number + 3) % SHAPES, n, seed + 1);
        let y: Vec<f64> = (0..n).map(|t| z[t].abs().sqrt() + x[t].tanh() + noise[t]).collect();
        for ctx in Context::each_kernel() {
            let mut fit = fit(&x, &y, &z, ctx);
            prop_assume!(fit.views.is_some());
            let weights: Vec<f64> = (0..=signs_for(n)).map(|place| f64::from(place == 0)).collect();
            let expected = plain(&fit, &vec![1.0; n], |_| 1.0);
            prop_assert!(are_close(&found(&mut fit, &weights, ctx), &expected), "{expected:?}");
        }
    }
}

/// The factor on the flipped products is found from one replicate, and must then fit another.
#[test]
fn a_replicate_flips_whole_blocks_and_scales_them_by_about_one() {
    let (n, ctx) = (512, Context::for_test());
    let mut fit = fit(&normal_noise(n, 1), &normal_noise(n, 2), &normal_noise(n, 3), ctx);
    let [first, second] = [4, 5].map(|seed| {
        let signs: Vec<f64> =
            normal_noise(n / 2, seed).iter().map(|value| value.signum()).collect();
        let by_row: Vec<f64> = signs.iter().flat_map(|&sign| [sign; 2]).collect();
        (found(&mut fit, &[&[0.0], &signs[..]].concat(), ctx), by_row)
    });

    let mut scales = [1.0; 6];
    for _ in 0..5 {
        let expected = plain(&fit, &first.1, |part| scales[part]);
        (0..6).for_each(|part| scales[part] *= (first.0[part] / expected[part]).sqrt());
    }
    assert!(scales.iter().all(|scale| (0.85..1.2).contains(scale)), "{scales:?}");
    assert!(are_close(&second.0, &plain(&fit, &second.1, |part| scales[part])));
}

#[test]
fn the_fit_takes_out_a_jump_and_a_wave_that_both_share() {
    let (n, ctx) = (1000, Context::for_test());
    let z = normal_noise(n, 1);
    let signal: Vec<f64> = z.iter().map(|z| z.signum() + (3.0 * z).sin()).collect();
    let noisy = |seed| {
        signal.iter().zip(normal_noise(n, seed)).map(|(s, e)| s + 0.5 * e).collect::<Vec<_>>()
    };
    let fit = fit(&noisy(2), &noisy(3), &z, ctx);
    let left = fit.basis.residuals(&signal, ctx).unwrap();
    assert!(dot(&left, &left) < 2e-3 * dot(&signal, &signal), "{}", dot(&left, &left));
    assert!(fit.basis.rank() < 60);
}
