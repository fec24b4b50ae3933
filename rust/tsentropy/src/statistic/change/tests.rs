//! The statistics of change, against their definitions with a regression at each date.

use std::ops::Range;

use proptest::prelude::*;

use super::*;
use crate::numeric::moments::{centre, dot};
use crate::regression::{TimeTerms, product};
use crate::testing::{assert_close, autoregression, normal_noise, residuals, rss, seeded, slopes};
use crate::trend::{Memory, Noise, Search, Signal};

fn mean_exp(values: impl Iterator<Item = f64>) -> f64 {
    let terms = Vec::from_iter(values.map(f64::exp));
    terms.iter().sum::<f64>() / terms.len() as f64
}

/// The dates of the middle 70% of so many `rows`.
fn candidates(rows: usize) -> Range<usize> {
    let trimmed = (0.15 * rows as f64).ceil() as usize;
    trimmed..rows - trimmed + 1
}

fn signs(n: usize, seed: u64) -> Vec<f32> {
    normal_noise(n, seed).iter().map(|value| value.signum() as f32).collect()
}

/// The dates of a binary segmentation of the `values`, in the order in which it finds them.
fn plain_segmentation(values: &[f64]) -> Vec<usize> {
    let n = values.len();
    let step = |date: usize| Vec::from_iter((0..n).map(|t| f64::from(t >= date)));
    let (mut design, mut edges, mut weak) = (vec![step(0)], vec![0, n], 0);
    while weak < 2 {
        let with_step = |date: usize| rss(&[design.clone(), vec![step(date)]].concat(), values);
        let allowed =
            (0..n).filter(|date| edges.iter().all(|edge: &usize| edge.abs_diff(*date) >= 10));
        let Some(best) = allowed.min_by(|&a, &b| with_step(a).total_cmp(&with_step(b))) else {
            break;
        };
        let statistic = n as f64 * (1.0 - with_step(best) / rss(&design, values));
        design.push(step(best));
        edges.push(best);
        weak = if statistic >= 2.0 * (n as f64).ln() { 0 } else { weak + 1 };
    }
    edges.split_off(2)
}

/// That of a shift in the mean of the `values`, in an autoregression of this `order`.
fn plain_mean_shift(values: &[f64], order: usize) -> f64 {
    let n = values.len();
    let rss_with = |mut design: Vec<Vec<f64>>| {
        design.push(vec![1.0; n - order]);
        design.extend((1..=order).map(|lag| values[order - lag..n - lag].to_vec()));
        rss(&design, &values[order..])
    };
    let ratio =
        |terms| (rss_with(Vec::new()) / rss_with(terms)).powf(0.5 * (n - 2 * order - 1) as f64);

    let step = |&date: &usize| Vec::from_iter((order..n).map(|t| f64::from(t >= date)));
    let one_step = mean_exp(candidates(n).map(|date| ratio(vec![step(&date)]).ln()));
    let times = Vec::from_iter((order..n).map(|t| t as f64));
    let trend = ratio(TimeTerms::spline(&times, 4).trend(&times));
    let dates = plain_segmentation(values);
    let penalised = |count: usize| {
        ratio(dates[..count].iter().map(step).collect()) / (n as f64).powi(count as i32)
    };
    (one_step + 0.002 * trend + (1..=dates.len()).map(penalised).sum::<f64>()).ln()
}

/// The mean over the dates of exp(z² / 2), for these `scores` of a term `z` and the `variance` of
/// their sum.
fn plain_bridge(scores: &[f64], z: &[f64], variance: f64) -> f64 {
    mean_exp(candidates(z.len()).map(|date| {
        let share = dot(&z[..date], &z[..date]) / dot(z, z);
        let bridge = scores[..date].iter().sum::<f64>() - share * scores.iter().sum::<f64>();
        0.5 * bridge * bridge / (variance * share * (1.0 - share))
    }))
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_shift_in_the_mean_is_as_defined(n in 40..80_usize, seed in 0..1000_u64) {
        let (ctx, dates) = (Context::for_test(), Dates::new(n, None));
        let mut values = autoregression(0.8, n, seed);
        centre(&mut values);
        let signal = &Signal::of_mean(values.clone(), vec![0.0; n]);
        let search = Search { signal, batches: dates.batches, memory: Memory::Lags, noise_breaks: &[], ctx };
        let shift = MeanShift::new(&search, &values, &dates).unwrap();
        let is_clear = Noise::is_clear(&values, Memory::Lags, ctx).unwrap();
        let max_order = if is_clear { candidates(n).start / 2 } else { 1 };
        let noise = Noise::dependent(&values, (Memory::Lags, max_order), ctx).unwrap();
        let order = noise.order();
        let observed = shift.observed(ctx).unwrap();
        prop_assert!((observed - plain_mean_shift(&values, order)).abs() < 1e-8);

        let (signs, mut replicate) = (signs(n, seed + 1000), values.clone());
        for t in order..n {
            let forecast = |x: &[f64]| (1..=order).map(|k| noise.coefficients[k - 1] * x[t - k]).sum::<f64>();
            replicate[t] = forecast(&replicate) + f64::from(signs[t]) * (values[t] - forecast(&values));
        }
        let found = shift.replicate(&signs, ctx).unwrap();
        prop_assert!((found - plain_mean_shift(&replicate, order)).abs() < 1e-8);
    }

    #[test]
    fn a_change_of_slope_is_as_defined(n in 40..66_usize, seed in 0..1000_u64) {
        let (e, signs) = (normal_noise(n, seed), signs(n, seed + 1000));
        let terms = [(normal_noise(n, seed + 2000), 0.7), (normal_noise(n, seed + 3000), 0.3)];
        let signal = |z: &[f64]| Signal { scores: product(z, &e), weights: product(z, z), times: vec![0.0; n] };
        let signals = terms.iter().map(|(z, weight)| (signal(z), *weight));
        let change = SlopeChange::new(signals, &Dates::new(n, None));

        let (mut observed, mut replicate) = (0.0, 0.0);
        for (z, weight) in &terms {
            let left = residuals(std::slice::from_ref(z), &e);
            let hc2 = Vec::from_iter((0..n).map(|t| z[t] * left[t] / (1.0 - z[t] * z[t] / dot(z, z)).sqrt()));
            let variance = dot(&hc2, &hc2).max(dot(z, z));
            observed += weight * plain_bridge(&product(z, &e), z, variance);
            let flipped = Vec::from_iter(hc2.iter().zip(&signs).map(|(s, &sign)| s * f64::from(sign)));
            replicate += weight * plain_bridge(&flipped, z, dot(&hc2, &hc2));
        }
        prop_assert!((change.observed() - observed.ln()).abs() < 1e-9);
        prop_assert!((change.replicate(&signs) - replicate.ln()).abs() < 1e-9);
    }
}

#[test]
fn a_split_regression_is_dated_by_least_squares_and_fitted_to_each_regime() {
    let (ones, w, x) = (vec![1.0; 300], autoregression(0.5, 300, 1), autoregression(0.9, 300, 2));
    let mut y = normal_noise(300, 3);
    (0..300).for_each(|t| y[t] += if t < 177 { w[t] } else { 1.0 + 2.0 * x[t] });
    let split = SplitRegression { regressors: vec![&ones, &w, &x], target: &y };
    let design = |rows: Range<usize>| [&ones, &w, &x].map(|one| one[rows.clone()].to_vec());
    let plain = |date: usize| {
        [0..date, date..300].map(|rows| residuals(&design(rows.clone()), &y[rows])).concat()
    };
    let rss_at = |date: usize| dot(&plain(date), &plain(date));
    let best = (15..=285).min_by(|&a, &b| rss_at(a).total_cmp(&rss_at(b))).unwrap();

    assert_eq!(split.breaks(15, Context::for_test()).unwrap(), [best]);
    assert_close(&split.residuals(&[best]), &plain(best), 1e-9);
    let expected = [0..best, best..300].map(|rows| slopes(&design(rows.clone()), &y[rows])[2]);
    assert_close(&split.slopes(&[best]), &expected, 1e-9);
    let early = residuals(&design(0..best)[..2], &x[..best]);
    assert_close(&split.partialled(&[best])[..best], &early, 1e-9);
}

#[test]
fn the_interval_of_a_date_covers_it_and_narrows_as_the_step_grows() {
    let coverage_and_width = |step: f64| {
        let (mut covered, mut width) = (0, 0);
        for seed in 0..200 {
            let mut values = normal_noise(300, seed);
            values[120..].iter_mut().for_each(|value| *value += step);
            let (signal, mut breaks) = (Signal::of_mean(values, vec![0.0; 300]), [150]);
            signal.repartition(&mut breaks, 15);
            let (first, last) =
                interval(&signal, (&breaks, 0), Memory::Lags, Context::for_test()).unwrap();
            covered += usize::from((first..=last).contains(&120));
            width += last - first;
        }
        (covered, width)
    };
    let (small, large) = (coverage_and_width(0.7), coverage_and_width(1.4));
    assert!(small.0 >= 184 && large.0 >= 184, "{small:?}, {large:?}");
    assert!(small.1 > 3 * large.1);
}
