//! The vector sums, the lattice and the quick search against the definitions.

use proptest::prelude::*;

use super::cloud::{Cloud, EXACT_POINTS, Whitening};
use super::standard::Floor;
use super::*;
use crate::kernel::gaussian_sums::Plane;
use crate::numeric::moments::standardized;
use crate::numeric::ranks::tally_pairs;
use crate::testing::{SHAPES, seeded, shape};

/// The cross-validation criterion at h, up to constants.
fn plain_criterion(selector: Selector, x: &[f64], h: f64) -> f64 {
    let n = x.len() as f64;
    let exponents = |i: usize| {
        let others = x.iter().enumerate().filter(move |(j, _)| *j != i);
        others.map(move |(_, other)| -0.5 * ((x[i] - other) / h).powi(2))
    };
    let term = |i: usize| match selector {
        Selector::Mlcv => {
            let top = exponents(i).fold(f64::MIN, f64::max);
            h.ln() - top - exponents(i).map(|e| (e - top).exp()).sum::<f64>().ln()
        }
        _ => {
            let wide = 1.0 + exponents(i).map(|e| (0.5 * e).exp()).sum::<f64>();
            (wide / 2f64.sqrt() - 2.0 * exponents(i).map(f64::exp).sum::<f64>()) / h
        }
    };
    (0..x.len()).map(term).sum::<f64>() / n
}

/// The first local minimum of the scan over 2 / 1.05^j, refined by trisection.
fn plain_search(criterion: impl Fn(f64) -> f64, floor: f64) -> Option<f64> {
    let scan = (0..).map(|j| 2.0 / 1.05f64.powi(j)).take_while(|&h| h >= floor);
    let scan: Vec<_> = scan.map(|h| (h, criterion(h))).collect();
    let dip = scan.windows(3).find(|f| f[1].1 < f[0].1 && f[1].1 <= f[2].1)?;
    let (mut low, mut high) = (dip[2].0, dip[0].0);
    for _ in 0..24 {
        let third = (high - low) / 3.0;
        if criterion(low + third) < criterion(high - third) { high -= third } else { low += third }
    }
    Some(low)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn cross_validation_finds_the_minimum_of_the_plain_scan(
        number in 0..SHAPES,
        selector in prop_oneof![Just(Selector::Mlcv), Just(Selector::Lscv)],
        seed: u64,
    ) {
        let Ok((x, _)) = standardized(&shape(number, 50, seed)) else { return Ok(()) };
        let floor = Univariate::new(&x, Context::for_test())?.scales.floor(Floor::Resolution);
        let fallback = Selector::PlugIn.univariate(&x, Context::for_test())?.hypot(floor);
        let expected =
            plain_search(|h| plain_criterion(selector, &x, h), floor).unwrap_or(fallback);
        for ctx in Context::each_kernel() {
            let found = selector.univariate(&x, ctx)?;
            prop_assert!((found / expected - 1.0).abs() < 1e-3, "{found} for {expected}");
        }
    }
}

#[test]
fn pair_sums_follow_the_definition_with_and_without_the_lattice() {
    for (number, n, tol) in [(1, 150, 1e-6), (20, 150, 1e-6), (1, EXACT_POINTS + 200, 2e-4)] {
        let x = shape(number, n, 1);
        let a = &x[1..];
        let b = &x[..n - 1];
        let mut expected = [0.0; 4];
        for (i, j) in (0..a.len()).flat_map(|i| (0..a.len()).map(move |j| (i, j))) {
            let (u, v) = ((a[i] - a[j]) / 0.5, (b[i] - b[j]) / 0.5);
            let kernel = (-0.5 * (u * u + v * v)).exp() / (a.len() as f64).powi(2);
            for (sum, monomial) in expected.iter_mut().zip([1.0, u * u, u * v, v * v]) {
                *sum += kernel * monomial;
            }
        }
        for ctx in Context::each_kernel() {
            let cloud = Cloud::new(tally_pairs(a, b, ctx).unwrap());
            let found = cloud.pair_means::<Plane, 4>(Whitening::isotropic(0.25), ctx).unwrap();
            let close = |k: usize| (found[k] - expected[k]).abs() < tol * expected[0];
            assert!((0..4).all(close), "{found:?} for {expected:?}");
        }
    }
}

#[test]
fn the_lattice_moves_a_bandwidth_by_under_half_a_percent() {
    let ctx = Context::for_test();
    for number in [0, 1, 2, 19] {
        // One more point, a hair from another, switches the lattice on. Its exact twin does not.
        let (x, _) = standardized(&shape(number, EXACT_POINTS + 1, 2)).unwrap();
        let [exact, binned] = [0.0, 1e-9].map(|hair| {
            let [a, b] = [&x[1..], &x[..EXACT_POINTS]].map(|c| [c, &[c[0] + hair]].concat());
            [Selector::Mlcv, Selector::Lscv, Selector::Scv, Selector::PlugIn].map(|selector| {
                let joint = selector.bivariate(&a, &b, true, ctx).unwrap();
                [selector.univariate(&a, ctx).unwrap(), joint.sd_x, joint.sd_y]
            })
        });
        let pairs = || exact.as_flattened().iter().zip(binned.as_flattened());
        assert!(pairs().all(|(e, b)| (b / e - 1.0).abs() < 5e-3), "{binned:?} for {exact:?}");
        assert!(pairs().any(|(e, b)| (b / e - 1.0).abs() > 1e-7), "the lattice was not used");
    }
}
