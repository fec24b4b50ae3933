//! The search for trends and breaks, against least squares on dummies and against known truths.

use proptest::prelude::*;

use super::*;
use crate::Series;
use crate::base::execution::Context;
use crate::numeric::moments::{mean, sd};
use crate::regression::{FixedEffects, WeightedFit, product};
use crate::testing::{assert_close, autoregression, normal_noise, rss, seeded};

/// The `values` from the row `start` on, and 0 before.
fn from_row(values: &[f64], start: usize) -> Vec<f64> {
    values.iter().enumerate().map(|(row, value)| f64::from(row >= start) * value).collect()
}

/// An AR(1) with a `mean` and an `sd` at each time.
fn record(n: usize, mean: impl Fn(usize) -> f64, sd: impl Fn(usize) -> f64) -> Series {
    let noise = autoregression(0.3, n, 1).into_iter().enumerate();
    Series::new(Vec::from_iter(noise.map(|(t, value)| mean(t) + sd(t) * value))).unwrap()
}

fn found(series: &Series) -> Nonstationarity {
    Nonstationarity::of(series, 1, Context::for_test()).unwrap()
}

fn removed(series: &Series) -> Series {
    found(series).removed(series, Context::for_test()).unwrap().into_owned()
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_gain_of_a_step_is_that_of_a_refit(n in 8..40_usize, seed in 0..1000_u64) {
        let [y, x, log_weights] = [0, 1000, 2000].map(|offset| normal_noise(n, seed + offset));
        let weights = Vec::from_iter(log_weights.iter().map(|value| (0.5 * value).exp()));
        let mut fit = WeightedFit::new(&y, FixedEffects::one(n), weights.clone());
        fit.add(std::slice::from_ref(&x), Context::for_test()).unwrap();

        let (design, y) = (vec![weights.clone(), product(&x, &weights)], product(&y, &weights));
        let with_step = |start| rss(&[design.clone(), vec![from_row(&weights, start)]].concat(), &y);
        let expected = Vec::from_iter((1..n).map(|start| rss(&design, &y) - with_step(start)));
        assert_close(&step_gains(&fit)[1..], &expected, 1e-8);
    }

    #[test]
    fn the_profile_is_the_gain_of_two_slopes_over_one(n in 8..40_usize, seed in 0..1000_u64) {
        let [e, z] = [0, 1000].map(|offset| normal_noise(n, seed + offset));
        let signal = Signal { scores: product(&z, &e), weights: product(&z, &z), times: vec![0.0; n] };
        let constant = rss(std::slice::from_ref(&z), &e);
        let gain = |start| constant - rss(&[z.clone(), from_row(&z, start)], &e);
        assert_close(&signal.profile(0..n)[1..], &Vec::from_iter((1..n).map(gain)), 1e-6);
    }

    #[test]
    fn a_batch_starts_at_a_given_row(before in 10..5000_usize, after in 10..5000_usize) {
        let batches = Batches::split(before + after, before);
        let batch = batches.nearest(before);
        prop_assert_eq!(batches.first_row(batch), before);
        prop_assert!(batch >= 10 && batches.count - batch >= 10);
        prop_assert!(batches.first_row(batches.count) <= before + after);
    }
}

#[test]
fn the_recursion_of_the_noise_undoes_its_residuals() {
    let values = autoregression(0.8, 200, 1);
    for memory in [Memory::Lags, Memory::Volatility] {
        let noise = Noise::dependent(&values, (memory, 4), Context::for_test()).unwrap();
        let shocks = [&values[..noise.order()], &noise.residuals(&values)].concat();
        let mut states = Vec::new();
        let again = Vec::from_iter(shocks.iter().map(|&shock| noise.step(&mut states, shock)));
        assert!(noise.order() > 0);
        assert_close(&again, &values, 1e-10);
    }
}

#[test]
fn stationary_series_seldom_have_a_trend() {
    for phi in [0.0, 0.6, 0.95] {
        let series = |seed| Series::new(autoregression(phi, 400, seed)).unwrap();
        let count = (0..100).filter(|&seed| !found(&series(seed)).is_empty()).count();
        assert!(count <= 4, "{count} of 100 at {phi}");
    }
}

#[test]
fn steps_are_dated_to_the_row_although_the_search_is_in_batches() {
    let series = record(5000, |t| 9.0 * f64::from((1234..3777).contains(&t)), |_| 1.0);
    let terms = found(&series).terms;
    assert_eq!(terms.mean.breaks, [1234.0, 3777.0]);
    assert!(terms.mean.knots.is_empty() && terms.scale.is_empty());
}

#[test]
fn a_ramp_is_a_line_and_a_swell_is_a_spline() {
    let ramp = found(&record(600, |t| t as f64 / 100.0, |_| 1.0)).terms.mean;
    assert_eq!((ramp.knots.len(), ramp.breaks.len()), (2, 0));
    let swell = found(&record(600, |t| 3.0 * (t as f64 / 60.0).sin(), |_| 1.0)).terms.mean;
    assert!(swell.knots.len() > 2 && swell.breaks.is_empty());
}

#[test]
fn a_break_is_dated_in_time_and_not_in_rows() {
    let mut values = record(400, |t| 9.0 * f64::from(t >= 250), |_| 1.0).values().to_vec();
    values[100..150].fill(f64::NAN);
    assert_eq!(found(&Series::with_gaps(values).unwrap()).terms.mean.breaks, [250.0]);
}

#[test]
fn removing_a_shift_in_both_moments_leaves_neither() {
    let is_late = |t: usize| f64::from(t >= 500);
    let rest = removed(&record(1000, |t| 5.0 * is_late(t), |t| 1.0 + 2.0 * is_late(t)));
    let (early, late) = rest.values().split_at(500);
    assert!((mean(early) - mean(late)).abs() < 0.1 * sd(early));
    assert!((sd(early) / sd(late) - 1.0).abs() < 0.15);
    assert!(found(&rest).is_empty());
}

#[test]
fn a_dummy_of_regimes_and_a_line_without_noise_are_left_as_they_are() {
    assert!(found(&record(200, |t| f64::from(t >= 80), |_| 0.0)).is_empty());
    assert!(found(&record(200, |t| t as f64, |_| 0.0)).is_empty());
}

#[test]
fn trials_share_a_mean_or_a_scale_only_if_they_have_one() {
    let trials = |mean: f64, sd: f64| {
        let trial = |seed| {
            let noise = autoregression(0.5, 40, seed).into_iter().enumerate();
            let in_response = |t: usize| f64::from((15..20).contains(&t));
            let value = |(t, e): (usize, f64)| seed as f64 + e + in_response(t) * (mean + sd * e);
            Vec::from_iter(noise.map(value))
        };
        Series::segments((0..30).map(trial)).unwrap()
    };
    assert_eq!(found(&trials(0.0, 0.0)).evoked, [false, false]);
    assert_eq!(found(&trials(2.0, 0.0)).evoked, [true, false]);
    assert!(found(&trials(0.0, 2.0)).evoked[1]);
    assert!(found(&removed(&trials(2.0, 2.0))).is_empty());
}

#[test]
fn a_few_independent_segments_seldom_share_anything() {
    let segments = |seed| Series::segments(autoregression(0.8, 600, seed).chunks(200)).unwrap();
    assert!((0..200).filter(|&seed| found(&segments(seed)).is_evoked()).count() <= 3);
}
