//! Selection, least squares and prediction, against plain implementations on the normal equations.

use std::sync::atomic::AtomicUsize;

use proptest::prelude::*;

use super::criterion::{Centred, Moments, robust_aic};
use super::spline::natural_spline;
use super::terms::{Basis, Term};
use super::*;
use crate::base::execution::Context;
use crate::numeric::moments::{centre, dot, mean, sd, standardized};
use crate::numeric::scores::shocks;
use crate::testing::{
    assert_close, autoregression, combination, normal_noise, residuals, seeded, slopes,
};
use crate::{Error, Execution, Series};

type Matrix = Vec<Vec<f64>>;

fn panel(series: &[&[f64]], max_lag: usize) -> Panel {
    let series: Vec<Series> =
        series.iter().map(|values| Series::with_gaps(values).unwrap()).collect();
    Panel::new(&series, max_lag, &Execution::default()).unwrap()
}

/// The model of the first series on the others, at lag 0.
fn fit(series: &[&[f64]]) -> FittedModel {
    let regression = Regression::of(0).on((1..series.len()).map(|number| Column::new(number, 0)));
    regression.fit(&panel(series, 0), &Execution::default()).unwrap()
}

fn names(model: &FittedModel) -> Vec<&str> {
    model.terms().iter().map(|term| term.name.as_str()).collect()
}

/// The gain of adding `regressors` to a `design` that has a constant, as the manual defines it. Each
/// leave-one-out residual comes from a fit without its row.
fn plain_gain(design: &[Vec<f64>], regressors: &[Vec<f64>], y: &[f64]) -> f64 {
    let e = residuals(design, y);
    let wider = [design, regressors].concat();
    let x: Vec<f64> = e.iter().zip(residuals(&wider, y)).map(|(e, left)| e - left).collect();
    let dof = (y.len() - wider.len()) as f64;
    let gain = |r_squared: f64| -dof * (1.0 - r_squared).ln() - 2.0 * regressors.len() as f64;
    let r_squared = dot(&x, &x) / dot(&e, &e);
    if gain(r_squared) <= 0.0 {
        return gain(r_squared);
    }
    let left_out =
        |t: usize| e[t] - x[t] * (dot(&x, &e) - x[t] * e[t]) / (dot(&x, &x) - x[t] * x[t]);
    let sandwich: f64 = (0..y.len()).map(|t| (x[t] * left_out(t)).powi(2)).sum();
    let classical = dot(&x, &x) * dot(&e, &e) / y.len() as f64;
    let autocorrelation = |v: &[f64]| dot(v, &v[1..]) / dot(v, v);
    let rho = (autocorrelation(&x) * autocorrelation(&e)).clamp(0.0, 0.8);
    gain(r_squared / ((1.0 + rho) / (1.0 - rho) * (sandwich / classical).max(1.0)))
}

/// The basis functions of a term at one row, from the table in the manual.
fn plain_basis(basis: &Basis, inputs: &[f64]) -> Vec<f64> {
    let s = |v: f64| v / (1.0 + v * v).sqrt();
    let abs = |v: f64| (0.5 + v * v).sqrt();
    let four = |v: f64| [v, abs(v), s(3.0 * v).powi(2), s(3.0 * v)];
    let (a, b) = (inputs[0], inputs[inputs.len() - 1]);
    match basis {
        Basis::Linear | Basis::Product => vec![inputs.iter().product()],
        Basis::Square => vec![a * a],
        Basis::Absolute => vec![abs(a)],
        Basis::Sigmoid => vec![s(a)],
        Basis::Even => vec![abs(a), s(a).powi(2)],
        Basis::BoundedProduct => vec![s(a) * s(b)],
        Basis::Jump(c) => vec![if a > *c { 1.0 } else { -1.0 }],
        Basis::Kink(c) => vec![(a - c).abs()],
        Basis::Threshold(c) => vec![if a > *c { 1.0 } else { -1.0 }, (a - c).abs()],
        Basis::Switch(c) => [1.0, a].map(|value| if b > *c { value } else { -value }).to_vec(),
        Basis::Spline(knots) => {
            let last = knots.len() - 1;
            let cube = |k: usize| (a - knots[k]).abs().powi(3);
            let d = |k: usize| (cube(k) - cube(last)) / (knots[last] - knots[k]);
            (0..last - 1).map(|k| d(k) - d(last - 1)).collect()
        }
        Basis::SmoothTransition => {
            vec![a * s(b), b * s(a), a * s(b).powi(2), b * s(a).powi(2), abs(a) * abs(b)]
        }
        Basis::TensorProduct => four(a).iter().flat_map(|f| four(b).map(|g| f * g)).collect(),
    }
}

/// The same for every row of the `inputs`, by function.
fn plain_regressors(basis: &Basis, inputs: &[&[f64]]) -> Matrix {
    let of_row = |t| plain_basis(basis, &inputs.iter().map(|x| x[t]).collect::<Vec<_>>());
    let by_row: Matrix = (0..inputs[0].len()).map(of_row).collect();
    (0..by_row[0].len()).map(|k| by_row.iter().map(|row| row[k]).collect()).collect()
}

/// Targets that call for each kind of term, as functions of three columns.
const SURFACES: [fn(f64, f64, f64) -> f64; 7] = [
    |a, b, _| 2.0 * a - b,
    |a, _, _| (3.0 * a).sin(),
    |a, b, _| b + if a > 0.4 { 3.0 } else { 0.0 },
    |a, b, c| a * b + c * c,
    |a, b, c| 3.0 * (a + b + c).tanh(),
    |a, b, c| a * b * c,
    |a, b, _| if b > 0.0 { 2.0 * a } else { -a },
];

/// The target and three columns, none of them in standard units.
fn surface_data(number: usize, n: usize, seed: u64) -> [Vec<f64>; 4] {
    let [a, b, c, e] = [0, 1, 2, 3].map(|k| normal_noise(n, 4 * seed + k));
    let y = (0..n).map(|t| SURFACES[number](a[t], b[t], c[t]) + 0.3 * e[t]).collect();
    let in_units = |values: Vec<f64>, origin: f64, unit: f64| {
        values.iter().map(|v| origin + unit * v).collect()
    };
    [
        in_units(y, 100.0, 10.0),
        in_units(a, -3.0, 0.01),
        in_units(b, 0.0, 1.0),
        in_units(c, 7.0, 50.0),
    ]
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn least_squares_solves_the_normal_equations(split in 4..40usize, seed in 0..1000u64) {
        let ctx = Context::for_test();
        let y = normal_noise(50, seed + 9);
        let segments = Series::segments([&y[..split], &y[split..]])?;
        let regressors: Matrix = (0..4).map(|k| normal_noise(50, seed + k)).collect();
        let mut fit = LeastSquares::new(fixed_effects::FixedEffects::of(&segments));
        let offered = [&regressors[..2], &regressors[..1], &[vec![2.0; 50]], &regressors[2..]].concat();
        prop_assert_eq!(fit.extend(offered, ctx)?, [true, true, false, false, true, true]);
        prop_assert_eq!(fit.rank(), 6);

        let dummy = |first| (0..50).map(|t| f64::from((t < split) == first)).collect();
        let dummies = [true, false].map(dummy);
        let design = [&regressors[..], &dummies].concat();
        assert_close(&fit.residuals(&y, ctx)?, &residuals(&design, &y), 1e-10);
        let on_q: Vec<f64> = fit.q.iter().map(|direction| dot(direction, &y)).collect();
        assert_close(&fit.coefficients(&on_q).slopes, &slopes(&design, &y)[..4], 1e-10);
    }

    #[test]
    fn the_criterion_follows_its_definition(phi in 0.0..0.98, slope in 0.0..1.0, seed in 0..1000u64) {
        let (mut x, e) = (autoregression(phi, 80, seed), autoregression(phi, 80, seed + 1));
        let mut y: Vec<f64> = x.iter().zip(e).map(|(x, e)| slope * x + (0.2 + x.abs()) * e).collect();
        centre(&mut x);
        centre(&mut y);
        for ctx in Context::each_kernel() {
            let centred = |values| Centred { values, moments: Moments::of(values, ctx.isa) };
            let (of_x, of_y) = (centred(&x), centred(&y));
            let expected = plain_gain(&[vec![1.0; 80]], &[x.clone()], &y);
            assert_close(&[robust_aic(&[of_x], of_y, 78, ctx.isa)], &[expected], 1e-8);
        }
    }

    /// Every decision of a double selection among terms of each kind.
    #[test]
    fn a_term_enters_if_it_gains_enough_for_either_response(number in 0..7usize, seed in 0..1000u64) {
        let [y, a, b, c] = surface_data(number, 150, seed).map(|v| standardized(&v).unwrap().0);
        let noise = normal_noise(150, seed + 5000);
        let x: Vec<f64> = c.iter().zip(noise).map(|(c, e)| c.abs() + e).collect();
        let panel = panel(&[&y, &a, &b, &c], 0);
        let regression = Regression::of(0).candidates((1..4).map(|series| Column::new(series, 0)));
        let mut selection = regression.start(&panel, panel.rows(0), Context::for_test()).unwrap();
        selection.set_responses(&[&y], &[&x])?;

        let [of_a, of_b, of_c] = [0, 1, 2].map(Input::Value);
        let mut design = vec![vec![1.0; 150]];
        for term in [
            Basis::Linear.of(&[of_a]),
            Basis::Absolute.of(&[of_c]),
            Basis::Product.of(&[of_a, of_b]),
            Basis::Threshold(0.4).of(&[of_a]),
            selection.frame.spline(of_a, 0),
            Basis::Square.of(&[of_c]),
            Basis::Product.of(&[of_a, of_b, of_c]),
            Basis::SmoothTransition.of(&[of_b, of_c]),
            Basis::Linear.of(&[of_b]),
        ] {
            let inputs: Vec<&[f64]> = term.candidates().map(|k| &[&a, &b, &c][k][..]).collect();
            let regressors = plain_regressors(&term.basis, &inputs);
            let gains = [&y, &x].map(|response| plain_gain(&design, &regressors, response));
            let found = selection.offer(4.0, term)?;
            let counted = gains.map(|gain| if gain > 4.0 { gain } else { 0.0 });
            assert_close(&[found.target, found.source], &counted, 1e-5);
            if gains.iter().any(|&gain| gain > 4.0) {
                design.extend(regressors);
            }
            prop_assert_eq!(selection.fit.rank(), design.len());
        }
        assert_close(&selection.responses[0].residuals, &residuals(&design, &y), 1e-7);
        assert_close(&selection.responses[1].residuals, &residuals(&design, &x), 1e-7);
    }

    #[test]
    fn linear_terms_enter_best_first(phi in 0.0..0.9, seed in 0..1000u64) {
        let (x, e) = (autoregression(phi, 126, seed), normal_noise(126, seed + 1));
        let mut y = vec![f64::NAN; 6];
        y.extend((6..126).map(|t| 0.4 * x[t - 2] - 0.9 * x[t - 5] + e[t]));
        let panel = panel(&[&y, &x], 6);
        let regression = Regression::of(0).candidates((1..=6).map(|lag| Column::new(1, lag)));
        let mut selection = regression.start(&panel, panel.rows(0), Context::for_test()).unwrap();
        selection.set_responses(&[&y[6..]], &[])?;
        let terms: Vec<Term> = (0..6).map(|k| Basis::Linear.of(&[Input::Value(k)])).collect();
        selection.offer_best_first(&terms, |_, _| 4.0)?;

        let (mut design, mut expected) = (vec![vec![1.0; 120]], Vec::new());
        let lagged = |k: usize| x[5 - k..125 - k].to_vec();
        loop {
            let gain = |k: usize| (plain_gain(&design, &[lagged(k)], &y[6..]), k);
            let gains = (0..6).filter(|k| !expected.contains(k)).map(gain);
            let gains = gains.filter(|&(gain, _)| gain > 4.0);
            let Some((_, best)) = gains.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            design.push(lagged(best));
            expected.push(best);
        }
        let found = Vec::from_iter(selection.terms.iter().flat_map(|(term, _)| term.candidates()));
        prop_assert!(!expected.is_empty());
        prop_assert_eq!(found, expected);
    }

    /// The selected terms are rebuilt from their definitions, on the data followed by new rows, and
    /// fitted by the normal equations.
    #[test]
    fn predictions_are_those_of_a_plain_refit(number in 0..7usize, seed in 0..1000u64) {
        let n = 300;
        let [y, columns @ ..] = surface_data(number, n + 20, seed);
        let y = &y[..n];
        let panel = panel(&[y, &columns[0][..n], &columns[1][..n], &columns[2][..n]], 0);
        let regression = Regression::of(0).on((1..4).map(|series| Column::new(series, 0)));
        let ctx = Context::for_test();
        let (selection, ..) = regression.select(&panel, |s| regression.select_mean(s), ctx)?;

        let standard = |values: &Vec<f64>| {
            let (centre, scale) = (mean(&values[..n]), sd(&values[..n]));
            values.iter().map(|value| (value - centre) / scale).collect::<Vec<_>>()
        };
        let on_data = |design: &Matrix| design.iter().map(|x| x[..n].to_vec()).collect::<Matrix>();
        let mut design = vec![vec![1.0; n + 20]];
        for (term, is_kept) in &selection.terms {
            let input = |input: &Input| match *input {
                Input::Index(k) => {
                    let count = selection.frame.indexes[k].coefficients.slopes.len();
                    let earlier = design[..=count].to_vec();
                    standard(&combination(&earlier, &slopes(&on_data(&earlier), y)))
                }
                Input::Value(k) | Input::Score(k) => standard(&columns[k]),
            };
            let inputs: Matrix = term.inputs.iter().map(input).collect();
            let inputs: Vec<&[f64]> = inputs.iter().map(Vec::as_slice).collect();
            let functions = plain_regressors(&term.basis, &inputs);
            design.extend(functions.into_iter().zip(is_kept).filter(|f| *f.1).map(|f| f.0));
        }
        let expected = combination(&design, &slopes(&on_data(&design), y));

        let model = regression.fit(&panel, &Execution::default())?;
        let predicted = model.predict(&columns)?;
        // The normal equations of splines lose half the digits.
        assert_close(&predicted, &expected, 1e-3 * sd(y));
        let fitted: Vec<f64> = y.iter().zip(model.residuals()).map(|(y, e)| y - e).collect();
        assert_close(&predicted[..n], &fitted, 1e-8 * sd(y));
    }
}

#[test]
fn the_search_finds_each_kind_of_term_and_predicts_new_rows() {
    let kinds = ["spline(series 1[t]", "threshold(series 1[t]", "product(series"];
    let kinds = kinds.into_iter().chain([
        "spline(index",
        "product(series 1[t], series 2[t], series 3[t])",
        "switch(series 1[t], series 2[t]",
    ]);
    for (number, kind) in (1..).zip(kinds) {
        let [y, a, b, c] = surface_data(number, 1500, 1);
        let model = fit(&[&y[..1000], &a[..1000], &b[..1000], &c[..1000]]);
        assert!(
            names(&model).iter().any(|name| name.contains(kind)),
            "{kind}: {:?}",
            names(&model)
        );

        let predicted = model.predict(&[&a[1000..], &b[1000..], &c[1000..]]).unwrap();
        let errors: Vec<f64> = predicted.iter().zip(&y[1000..]).map(|(p, y)| p - y).collect();
        // The noise has a variance of 9. The rest is the signal, of which nine tenths must be
        // predicted.
        let missed = dot(&errors, &errors) / 500.0 - 9.0;
        assert!(missed < 0.1 * (sd(&y).powi(2) - 9.0), "{kind}: {missed}");
    }
}

#[test]
fn slopes_and_thresholds_are_in_the_units_of_the_data() {
    let [y, a, b, c] = surface_data(0, 400, 1);
    let model = fit(&[&y, &a, &b, &c]);
    assert_eq!(names(&model), ["series 1[t]", "series 2[t]", "series 3[t]"]);
    let found: Vec<f64> = model.terms().iter().map(|term| term.coefficients[0]).collect();
    assert_close(&found, &slopes(&[vec![1.0; 400], a, b, c], &y)[1..], 1e-5);
    assert_eq!(model.terms()[1].columns, [Column::new(2, 0)]);

    let [y, a, b, _] = surface_data(2, 2000, 1);
    let model = fit(&[&y, &a, &b]);
    let threshold =
        names(&model).into_iter().find_map(|name| name.strip_prefix("threshold(series 1[t], "));
    let threshold: f64 = threshold.unwrap().trim_end_matches(')').parse().unwrap();
    assert!((threshold - (-3.0 + 0.004)).abs() < 1e-3, "{threshold}");
}

#[test]
fn segments_have_their_own_intercepts_and_no_lag_crosses_a_gap() {
    let (x, e) = (normal_noise(300, 1), normal_noise(300, 2));
    let shift = |t: usize| if t < 100 { 50.0 } else { -20.0 };
    let y: Vec<f64> = (0..300).map(|t| shift(t) + 2.0 * x[t.max(1) - 1] + e[t]).collect();
    let mut x = x;
    x[150] = f64::NAN;
    let series = [&y, &x].map(|values| Series::segments([&values[..100], &values[100..]]).unwrap());
    let panel = Panel::new(&series, 3, &Execution::default()).unwrap();
    let regression = Regression::of(0).candidates([Column::new(1, 1), Column::new(1, 3)]);
    let model = regression.fit(&panel, &Execution::default()).unwrap();

    let rows: Vec<usize> = (0..300).filter(|t| ![0, 100, 151].contains(t)).collect();
    assert_eq!((names(&model), model.positions()), (vec!["series 1[t-1]"], &rows[..]));
    let column = |value: &dyn Fn(usize) -> f64| rows.iter().map(|&t| value(t)).collect::<Vec<_>>();
    let design = [column(&|t| x[t - 1]), column(&|_| 1.0), column(&shift)];
    let y = column(&|t| y[t]);
    assert_close(model.residuals(), &residuals(&design, &y), 1e-9);
    assert_close(&model.terms()[0].coefficients, &slopes(&design, &y)[..1], 1e-9);
    let at_the_mean = model.predict(&[[mean(&design[0])], [0.0]]).unwrap();
    assert_close(&at_the_mean, &[mean(series[0].values())], 0.05);
}

#[test]
fn a_segment_is_predicted_at_values_that_are_shifted_to_the_whole_mean() {
    let [y, a, ..] = surface_data(1, 600, 1);
    let shifted = |values: &[f64], by: f64| Vec::from_iter(values.iter().map(|value| value + by));
    let segments =
        |values: &[f64], by: f64| [shifted(&values[..300], by), shifted(&values[300..], -by)];
    let (of_y, of_a) = (segments(&y, 40.0), segments(&a, 0.02));
    let series = [&of_y, &of_a].map(|segments| Series::segments(segments).unwrap());
    let panel = Panel::new(&series, 0, &Execution::default()).unwrap();
    let model =
        Regression::of(0).on([Column::new(1, 0)]).fit(&panel, &Execution::default()).unwrap();

    let predicted = model.predict(&[shifted(&of_a[0], mean(&a) - mean(&of_a[0]))]).unwrap();
    let predicted = shifted(&predicted, mean(&of_y[0]) - mean(&y));
    let fitted = of_y[0].iter().zip(model.residuals()).map(|(y, e)| y - e);
    // They differ by the segment's own intercept, less the mean one.
    let differences: Vec<f64> = fitted.zip(predicted).map(|(fitted, p)| fitted - p).collect();
    assert!(model.terms().len() > 1 && sd(&differences) < 1e-7 && differences[0].abs() < 1.0);
}

#[test]
fn splines_are_cached_within_the_budget() {
    let mut x = normal_noise(100, 1);
    x[40] = f64::NAN;
    let panel = panel(&[&x], 5);
    let scores = &panel.variable(Column::new(0, 0)).scores;
    // It holds one spline of three knots on 110 slots.
    let budget = AtomicUsize::new(4000);
    for (middle, is_kept) in [(0.0, true), (0.0, true), (0.5, false), (0.0, true)] {
        let knots = [-1.0, middle, 1.0];
        let expected = is_kept.then(|| natural_spline(&scores.by_slot, &knots));
        assert_eq!(scores.cached_spline(&knots, &budget).as_deref(), expected.as_ref());
    }
    assert_eq!(budget.into_inner(), 4000 - 3 * 110 * 8);
}

#[test]
fn bad_requests_get_errors() {
    let run = Execution::default();
    let [y, a, ..] = surface_data(1, 200, 1);
    let panel = panel(&[&y, &a], 2);
    for (target, series, lag) in [(2, 1, 1), (0, 2, 1), (0, 1, 3), (0, 0, 0)] {
        let outcome = Regression::of(target).on([Column::new(series, lag)]).fit(&panel, &run);
        assert!(matches!(outcome, Err(Error::InvalidArgument { .. })), "{outcome:?}");
    }
    let repeated = Regression::of(0).on([Column::new(1, 1); 2]).fit(&panel, &run);
    assert!(repeated.unwrap_err().to_string().contains("distinct"));
    let error = |late: usize, regression: Regression| {
        let mut a = a.clone();
        a[..late].fill(f64::NAN);
        let y: Vec<f64> = a
            .iter()
            .zip(&y)
            .map(|(a, y)| if a.is_nan() { 0.001 * y } else { 300.0 * (a + 3.0) })
            .collect();
        regression.fit(&self::panel(&[&y, &a], 2), &run).unwrap_err().to_string()
    };
    assert!(error(190, Regression::of(0).on([Column::new(1, 0)])).contains("too short"));
    assert!(
        error(180, Regression::of(0).candidates([Column::new(1, 0)]))
            .contains("missing in nearly all")
    );
    let unequal = [Series::segments(y.chunks(50)).unwrap(), Series::new(a.clone()).unwrap()];
    assert!(
        Panel::new(&unequal, 1, &run).is_err_and(|error| error.to_string().contains("segments"))
    );
    assert!(Panel::new(&[], 1, &run).is_err());
    assert!(Panel::new(&[Series::categorical("abracadabra".chars()).unwrap()], 1, &run).is_err());

    let model =
        Regression::of(0).on([Column::new(1, 0), Column::new(1, 1)]).fit(&panel, &run).unwrap();
    assert!(model.predict(&[[-3.0], [-3.0]]).is_ok());
    for columns in
        [&[&[1.0][..]][..], &[&[1.0], &[1.0, 2.0]], &[&[f64::NAN], &[1.0]], &[&[1e300], &[1.0]]]
    {
        assert!(model.predict(columns).is_err(), "{columns:?}");
    }
    let constant = Regression::of(0).fit(&panel, &run).unwrap();
    assert_close(&constant.predict(&[[0.0]; 0]).unwrap(), &[mean(&y)], 1e-9);
}

/// The selected and the other series, of a pool in this order, for the first series of the `panel`.
fn screened(panel: &Panel, pool: &[usize]) -> [Vec<usize>; 2] {
    let optional =
        |&series| Candidate { column: Column::new(series, 0), inclusion: Inclusion::Optional };
    let pool: Vec<Candidate> = pool.iter().map(optional).collect();
    let found = Regression::of(0).screen(panel, &pool, Context::for_test()).unwrap();
    [found.selected, found.others].map(|columns| columns.iter().map(|c| c.series).collect())
}

#[test]
fn screening_finds_a_line_a_wave_and_a_variance_effect_in_any_order_of_the_pool() {
    let (n, runs) = (600, 20);
    let mut irrelevant = 0;
    for seed in 0..runs {
        let mut series: Matrix = (0..12).map(|k| normal_noise(n, 12 * seed + k)).collect();
        let target = |t: usize| {
            let noise = (0.3 + 0.7 * series[9][t].abs()) * series[0][t];
            0.5 * series[2][t] + (4.0 * series[6][t]).sin() + noise
        };
        series[0] = (0..n).map(target).collect();
        let panel = panel(&Vec::from_iter(series.iter().map(Vec::as_slice)), 0);
        let found = screened(&panel, &Vec::from_iter(1..12));
        assert!([2, 6, 9].iter().all(|series| found[0].contains(series)), "{found:?}");
        irrelevant += found[0].len() - 3;

        let mut all = found.concat();
        all.sort_unstable();
        assert_eq!(all, Vec::from_iter(1..12));
        assert_eq!(screened(&panel, &Vec::from_iter((1..12).rev())), found);
        assert_eq!(screened(&panel, &[7, 2, 11, 9, 4, 1, 6, 10, 3, 8, 5]), found);
    }
    // Of the eight in each run, less than a tenth.
    assert!(irrelevant < 16, "{irrelevant}");
}

#[test]
fn collinear_columns_are_those_with_a_part_in_the_target_the_largest_first() {
    let [a, b, c, e] = [1, 2, 3, 4].map(|seed| normal_noise(200, seed));
    let found = |noise: f64| {
        let y: Vec<f64> = (0..200).map(|t| 1.0 - a[t] + 3.0 * c[t] + noise * e[t]).collect();
        let regression = Regression::of(0).on((1..4).map(|series| Column::new(series, 0)));
        regression.collinear_columns(&panel(&[&y, &a, &b, &c], 0), Context::for_test()).unwrap()
    };
    assert_eq!(found(0.0), [Column::new(3, 0), Column::new(1, 0)]);
    assert_eq!(found(0.1), []);
}

fn location_scale(y: &[f64], x: &[f64]) -> LocationScale {
    let regression = Regression::of(0).on([Column::new(1, 0)]);
    regression.location_scale(&panel(&[y, x], 0), Context::for_test()).unwrap()
}

#[test]
fn location_scale_studentises_the_residuals_and_leaves_each_row_out_of_its_own_sd() {
    // A binary column allows only one model of the mean, and one of the sd.
    let n = 300;
    let x: Vec<f64> = (0..n).map(|t| f64::from(t % 3 == 0)).collect();
    let noise = normal_noise(n, 1);
    let y: Vec<f64> = (0..n).map(|t| 2.0 * x[t] + (1.0 + 2.0 * x[t]) * noise[t]).collect();
    let model = location_scale(&y, &x);

    let design = [vec![1.0; n], x.clone()];
    let centred = residuals(&design[..1], &x);
    let complement = |t: usize| 1.0 - centred[t] * centred[t] / dot(&centred, &centred);
    let e = residuals(&design, &standardized(&y).unwrap().0);
    let studentised: Vec<f64> = (0..n).map(|t| e[t] / complement(t).sqrt()).collect();
    assert_close(&model.residuals, &studentised, 1e-9);

    let absolute: Vec<f64> = shocks(&studentised).into_iter().map(f64::abs).collect();
    let deviations = residuals(&design[..1], &absolute);
    let left_out = |t: usize| {
        let slope = (dot(&centred, &deviations) - centred[t] * deviations[t])
            / (dot(&centred, &centred) - centred[t] * centred[t]);
        1.0 + slope * centred[t] / mean(&absolute)
    };
    assert_close(&model.sd, &Vec::from_iter((0..n).map(left_out)), 1e-9);
    assert!(!model.is_deterministic);
}

#[test]
fn location_scale_does_not_take_a_curved_mean_for_a_changing_variance() {
    let n = 2000;
    let [x, e] = [1, 2].map(|seed| normal_noise(n, seed));
    let model = |scale: &dyn Fn(f64) -> f64| {
        let y: Vec<f64> = (0..n).map(|t| 2.0 * x[t] * x[t] + scale(x[t]) * e[t]).collect();
        location_scale(&y, &x)
    };
    let correlation = |a: &[f64], b: &[f64]| {
        dot(&standardized(a).unwrap().0, &standardized(b).unwrap().0) / (n - 1) as f64
    };
    let constant = model(&|_| 1.0);
    assert!(correlation(&constant.residuals, &e) > 0.99);
    assert_close(&constant.sd, &vec![1.0; n], 1e-9);

    let scale = |x: f64| 0.5 + x.abs();
    let truth: Vec<f64> = x.iter().map(|&x| scale(x)).collect();
    assert!(correlation(&model(&scale).sd, &truth) > 0.9);
    assert!(model(&|_| 1e-3).is_deterministic);
}

#[test]
fn location_scale_has_no_residual_at_a_gap_or_in_an_exact_fit() {
    let [mut x, y] = [1, 2].map(|seed| normal_noise(100, seed));
    let exact = location_scale(&Vec::from_iter(x.iter().map(|x| 1.0 - 2.0 * x)), &x);
    assert!(exact.residuals.iter().all(|e| e.is_nan()));
    assert_eq!(exact.sd, [1.0; 100]);

    x[40] = f64::NAN;
    let model = location_scale(&y, &x);
    assert_eq!(Vec::from_iter((0..100).filter(|&t| model.residuals[t].is_nan())), [40]);
    assert_eq!(model.sd[40], 1.0);
}
