//! The fast algorithms against direct sums and integrals of the definitions.

use proptest::prelude::*;

use super::cramer::Algorithm;
use super::*;
use crate::Distribution;
use crate::base::random::Stream;
use crate::testing::{SHAPES, assert_close, evaluate, normal_noise, seeded, shape};

fn statistic(
    len: usize,
    dim: usize,
    statistics: &[RankStatistic],
    distribution: Option<Distribution>,
) -> RankBds {
    RankBds {
        len,
        dim,
        statistics: statistics.to_vec(),
        delta: 0.3,
        distribution: distribution.map(KnownDistribution::Named),
        priority: (0..len as u32).collect(),
    }
}

/// The distances of each pair of windows.
fn distances(w: &Windows) -> Vec<Vec<f64>> {
    let pair = |i: usize, j: usize| {
        (0..w.dim).map(|k| (w.values[i + k] - w.values[j + k]).abs()).collect()
    };
    (0..w.n).flat_map(|i| (0..i).map(move |j| pair(i, j))).collect()
}

fn naive_t(w: &Windows) -> f64 {
    let a: Vec<Vec<f64>> = distances(w)
        .iter()
        .map(|d| d.iter().map(|&d| 1.0 - w.known.distance_cdf(d)).collect())
        .collect();
    let minima = |p: &Vec<f64>| {
        a.iter().map(|q| p.iter().zip(q).map(|(p, q)| p.min(*q)).product::<f64>()).sum::<f64>()
    };
    let linear: f64 = a.iter().map(|p| p.iter().map(|a| a - a * a / 2.0).product::<f64>()).sum();
    w.n as f64
        * (a.iter().map(minima).sum::<f64>() / w.n_pairs().powi(2) - 2.0 * linear / w.n_pairs()
            + 3f64.powi(-(w.dim as i32)))
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn every_algorithm_and_kernel_gives_the_same_t(n in 8usize..110, dim in 2usize..6, seed: u64) {
        let windows =
            statistic(n, dim, &[], None).windows(&normal_noise(n, seed), Context::for_test())?;
        let expected = naive_t(&windows);
        for ctx in Context::each_kernel() {
            prop_assert!((cramer::by(Algorithm::Divide, &windows, ctx)? - expected).abs() < 1e-12);
        }
        if n.pow(dim as u32) < 50_000_000 {
            prop_assert!(
                (cramer::by(Algorithm::Grid, &windows, Context::for_test())? - expected).abs()
                    < 1e-12
            );
        }
    }

    #[test]
    fn every_kernel_counts_rank_distances(n in 8usize..90, dim in 2usize..7, seed: u64) {
        let x = normal_noise(n, seed);
        let rank_i = statistic(n, dim, &[RankStatistic::I], None);
        let expected =
            pairs::integral_over_pairs(&rank_i.windows(&x, Context::for_test())?, Context::for_test())?;
        for ctx in Context::each_kernel() {
            prop_assert!((evaluate(&rank_i, Sample::single(&x), ctx)[0] - expected).abs() < 1e-12);
        }
    }

    #[test]
    fn a_sweep_gives_what_the_pairs_give(n in 200usize..400, delta in 0.001f64..0.999, number in 0..SHAPES, seed: u64) {
        use RankStatistic::{I, M, S, Studentised};
        let x = shape(number, n, seed);
        // M needs the counts of all pairs, and the others then use those.
        let [swept, counted] = [&[S, Studentised, I][..], &[S, Studentised, I, M]].map(|statistics| {
            evaluate(&RankBds { delta, ..statistic(n, 2, statistics, None) }, Sample::single(&x), Context::for_test())
        });
        assert_close(&swept, &counted[..3], 1e-10);
    }

    #[test]
    fn the_starred_statistics_are_as_defined(n in 8usize..120, dim in 2usize..6, number in 0..SHAPES, seed: u64) {
        let (x, starred) = (shape(number, n, seed), statistic(n, dim, &[RankStatistic::MStar, RankStatistic::TStar], None));
        let w = starred.windows(&x, Context::for_test())?;
        let at = |j: usize| starred::at(&w, j as f64 / (n + 1) as f64, &mut Vec::new()).abs();

        let folded = |t: usize| w.values[t].min(1.0 - w.values[t]);
        let kernel = |s: usize, t: usize| {
            let (x, y) = (folded(s).min(folded(t)), folded(s).max(folded(t)));
            1.0 / 6.0 + (x + y) / 3.0 + x * y * (1.0 - y) - x.powi(3) - 2.0 * y.powi(3) / 3.0 + (x.powi(4) + y.powi(4)) / 3.0
        };
        let products = |i: usize| (0..n).map(|j| (0..dim).map(|k| kernel(i + k, j + k)).product::<f64>()).sum::<f64>();
        let q = Vec::from_iter(w.values.iter().map(|u| 7.0 / 30.0 + u / 2.0 - u.powi(3) + u.powi(4) / 2.0));
        let t_star = 4.0 / n as f64 * (0..n).map(products).sum::<f64>() - 8.0 * n as f64 * w.mean_product(&q)
            + 4.0 * n as f64 / 3f64.powi(dim as i32);
        let expected = [(1..=n).map(at).fold(0.0, f64::max), t_star];
        assert_close(&evaluate(&starred, Sample::single(&x), Context::for_test()), &expected, 1e-11);
    }

    #[test]
    fn the_supremum_is_that_of_the_sorted_values(
        n in 6usize..120,
        grain in prop_oneof![Just(1e9), Just(2.0)],
        scale in 0.2f64..9.0,
        seed: u64,
    ) {
        let x: Vec<f64> =
            normal_noise(n, seed).iter().map(|z| scale * (z * grain).round() / grain).collect();
        let known = statistic(n, 3, &[RankStatistic::M], Some(Distribution::Normal));
        let w = known.windows(&x, Context::for_test())?;
        let mut v: Vec<f64> = distances(&w)
            .iter()
            .map(|d| w.known.distance_cdf(d.iter().copied().fold(0.0, f64::max)).powi(3))
            .collect();
        v.sort_by(f64::total_cmp);
        let jumps = v
            .iter()
            .enumerate()
            .flat_map(|(i, v)| [i, i + 1].map(|count| (count as f64 / w.n_pairs() - v).abs()));
        let found = evaluate(&known, Sample::single(&x), Context::for_test())[0];
        prop_assert!((found - w.root_n() * jumps.fold(0.0, f64::max)).abs() < 1e-12);
    }
}

#[test]
fn known_distributions_match_the_midpoint_rule_in_g() {
    use RankStatistic::{I, IStar, MStar, T, TStar};
    const STEPS: usize = 500;
    for &named in Distribution::ALL {
        let distribution = KnownDistribution::Named(named);
        let mut stream = Stream::replicate(5, 0);
        let x: Vec<f64> = (0..9).map(|_| distribution.draw(&mut stream)).collect();
        let known = statistic(9, 2, &[I, IStar, MStar, T, TStar], Some(named));
        let w = known.windows(&x, Context::for_test()).unwrap();
        let grid: Vec<(f64, f64)> = (0..STEPS)
            .map(|i| (i as f64 + 0.5) / STEPS as f64)
            .map(|p| (p, distribution.distance_quantile(p)))
            .collect();
        let apart = distances(&w);
        let naive = |(p, s): (f64, f64), (q, t): (f64, f64)| {
            w.root_n()
                * (apart.iter().filter(|d| d[0] <= s && d[1] <= t).count() as f64 / 28.0 - p * q)
        };
        let starred = |(p, s): (f64, f64), (q, t): (f64, f64)| {
            2.0 * w.root_n()
                * (x.windows(2)
                    .map(|v| distribution.mass_near(v[0], s) * distribution.mass_near(v[1], t))
                    .sum::<f64>()
                    / 8.0
                    - p * q)
        };
        let mean =
            |f: &dyn Fn((f64, f64)) -> f64| grid.iter().map(|&s| f(s)).sum::<f64>() / STEPS as f64;
        let expected = [
            (mean(&|s| naive(s, s)), 2e-3),
            (mean(&|s| starred(s, s)), 2e-5),
            (grid.iter().map(|&s| starred(s, s).abs()).fold(0.0, f64::max), 1e-3),
            (mean(&|s| mean(&|t| naive(s, t).powi(2))), 1e-3),
            (mean(&|s| mean(&|t| starred(s, t).powi(2))), 2e-5),
        ];
        let found = evaluate(&known, Sample::single(&x), Context::for_test());
        for (found, (expected, rule_error)) in found.iter().zip(expected) {
            assert!((found - expected).abs() < rule_error, "{named}: {found} for {expected}");
        }
    }
}

#[test]
fn distances_of_draws_follow_g() {
    for &named in Distribution::ALL {
        let distribution = KnownDistribution::Named(named);
        let mut stream = Stream::replicate(6, 0);
        let gaps: Vec<f64> = (0..40_000)
            .map(|_| (distribution.draw(&mut stream) - distribution.draw(&mut stream)).abs())
            .collect();
        for p in [0.1, 0.5, 0.9] {
            let s = distribution.distance_quantile(p);
            assert!((distribution.distance_cdf(s) - p).abs() < 1e-14);
            assert!((gaps.iter().filter(|&&gap| gap <= s).count() as f64 / 4e4 - p).abs() < 0.01);
        }
    }
}
