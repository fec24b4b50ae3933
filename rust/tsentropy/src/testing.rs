//! Helpers for the unit tests.

use proptest::test_runner::{Config, RngSeed};

use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::Sample;
use crate::numeric::linear::solve_positive;
use crate::numeric::moments::dot;
use crate::statistic::Statistic;

/// A property test of this many cases, the same on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    // Under emulation, `scripts/check-arm` asks for fewer.
    let asked = std::env::var("PROPTEST_CASES").ok().and_then(|count| count.parse().ok());
    Config {
        cases: asked.unwrap_or(cases),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 16,
        ..Config::default()
    }
}

pub(crate) fn normal_noise(n: usize, seed: u64) -> Vec<f64> {
    let mut stream = Stream::replicate(seed, 0);
    (0..n).map(|_| stream.normal()).collect()
}

pub(crate) fn evaluate<S: Statistic>(
    statistic: &S,
    sample: Sample<'_>,
    ctx: Context<'_>,
) -> Vec<f64> {
    crate::driver::observe(statistic, sample, ctx).unwrap().values
}

pub(crate) const SHAPES: usize = 21;

/// Series that are hard for a cubature or a bandwidth search, by number.
pub(crate) fn shape(number: usize, n: usize, seed: u64) -> Vec<f64> {
    let mut stream = Stream::replicate(seed, 1);
    let knob = stream.uniform();
    let mut last = stream.uniform();
    let next = |t: usize| {
        let z = stream.normal();
        let u = stream.uniform();
        last = match number {
            0 => z,
            1 => z / ((0..3).map(|_| stream.normal().powi(2)).sum::<f64>() / 3.0).sqrt(),
            2 => z.exp(),
            3 => z / stream.normal(),
            4 => u,
            5 => (0.5 + 0.49 * knob) * last + z,
            6 => 3.999 * last * (1.0 - last),
            7 => (-u.ln() * (0.5 + 3.0 * knob)).floor(),
            8 => f64::from(u < 0.1 + 0.4 * knob),
            9 => f64::from(u < 0.5) + 0.2 * knob * knob * z,
            10 => (u * 4.0).floor() + 0.01 * z,
            11 => z * f64::from(u > 0.5 + 0.4 * knob),
            12 => z + f64::from(t == n / 2) * 10f64.powf(1.0 + 5.0 * knob),
            13 => (t as f64 * (0.1 + knob)).sin(),
            14 => (t % 3) as f64 + 0.3 * knob * z,
            15 => (u * (2.0 + 5.0 * knob).floor()).floor() + 0.1 * knob * z,
            16 if last > 0.0 => (0.5 + 1.2 * knob).copysign(z) + 0.05 * z,
            16 => z,
            17 => ((u * 2.0).floor() * 2.0 + (last * 4.0).floor() % 2.0 + stream.uniform()) / 4.0,
            18 => (last + (0.1 + 0.2 * knob).copysign(z) + 1.0) % 1.0,
            19 => z + f64::from(u < 0.1) * (3.0 + 6.0 * knob),
            _ => (z * (2.0 + 10.0 * knob)).round(),
        };
        last
    };
    (0..n).map(next).collect()
}

/// Those of least squares, by the normal equations.
pub(crate) fn slopes(design: &[Vec<f64>], y: &[f64]) -> Vec<f64> {
    let matrix = design.iter().flat_map(|a| design.iter().map(|b| dot(a, b))).collect();
    solve_positive(matrix, design.iter().map(|x| dot(x, y)).collect(), 1e-13).unwrap()
}

pub(crate) fn combination(design: &[Vec<f64>], slopes: &[f64]) -> Vec<f64> {
    (0..design[0].len()).map(|t| design.iter().zip(slopes).map(|(x, b)| b * x[t]).sum()).collect()
}

pub(crate) fn residuals(design: &[Vec<f64>], y: &[f64]) -> Vec<f64> {
    combination(design, &slopes(design, y)).iter().zip(y).map(|(fitted, y)| y - fitted).collect()
}

pub(crate) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).abs() <= tolerance, "{found} for {expected}");
    }
}

pub(crate) fn autoregression(phi: f64, n: usize, seed: u64) -> Vec<f64> {
    let mut values = normal_noise(n, seed);
    (1..n).for_each(|t| values[t] += phi * values[t - 1]);
    values
}

pub(crate) fn rss(design: &[Vec<f64>], y: &[f64]) -> f64 {
    let left = residuals(design, y);
    dot(&left, &left)
}
