//! The functions of a lagged source whose coefficients are tested, and their weights.
//!
//! A term gets more weight if it matters over the whole record. Its total score is independent of
//! the bridge that its cumulative scores form, so that leaves the level as it is, and many lags
//! cost little power.

use std::f64::consts::PI;

use super::finding::Timing;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::linear::subtract_fit;
use crate::numeric::moments::{dot, sum_pairs};
use crate::numeric::normal;
use crate::regression::{Basis, Column, LocationScale, Panel, Regression, Selection, product};
use crate::settings::CHANGE;
use crate::trend::{Signal, regimes};

/// A function of the source adds nothing if the others leave it a lower mean square.
const NO_RESIDUAL: f64 = 1e-8;

pub(super) struct Term {
    /// Of the target on what is known without the source.
    pub(super) regression: Regression,
    pub(super) lag: usize,
    pub(super) is_linear: bool,
    /// In each row, its residual in that regression. It is 0 where a column is missing.
    pub(super) values: Vec<f64>,
    pub(super) weight: f64,
}

/// The residuals of the model that has the link in it, on the rows that have one.
#[derive(Clone)]
pub(super) struct Residuals {
    pub(super) timing: Timing,
    pub(super) values: Vec<f64>,
    /// The reciprocal of each row's variance.
    precision: Vec<f64>,
    /// Those of a linear model with breaks, if that fits better.
    by_regime: Option<Vec<f64>>,
}

impl Residuals {
    pub(super) fn new(model: &LocationScale, times: &[f64], at: Option<usize>) -> Result<Self> {
        let positions = (0..times.len()).filter(|&position| !model.residuals[position].is_nan());
        let values = Vec::from_iter(positions.clone().map(|position| model.residuals[position]));
        let precision =
            Vec::from_iter(positions.clone().map(|position| model.sd[position].powi(-2)));
        let timing = Timing::new(positions.map(|position| position as u32).collect(), times, at)?;
        let mut residuals = Self { timing, values, precision, by_regime: None };
        residuals.rescale();
        Ok(residuals)
    }

    /// Gives the weighted residuals a mean square of 1.
    fn rescale(&mut self) {
        let total = sum_pairs(&self.values, &self.precision, |e, precision| e * e * precision);
        let scale = self.values.len() as f64 / total.max(NO_RESIDUAL * NO_RESIDUAL);
        self.precision.iter_mut().for_each(|one| *one *= scale);
    }

    /// With other values at some `positions`: those of a `constant` model, and those of one
    /// `by_regime`.
    pub(super) fn replaced(
        mut self,
        positions: &[u32],
        constant: &[f64],
        by_regime: &[f64],
    ) -> Self {
        let mut later = self.values.clone();
        for (number, position) in positions.iter().enumerate() {
            if let Ok(row) = self.timing.positions.binary_search(position) {
                (self.values[row], later[row]) = (constant[number], by_regime[number]);
            }
        }
        self.by_regime = Some(later);
        self.rescale();
        self
    }

    pub(super) fn has_regimes(&self) -> bool {
        self.by_regime.is_some()
    }

    /// Turns to the residuals of the model by regime, if there is one.
    pub(super) fn allow_for_regimes(&mut self) {
        if let Some(values) = self.by_regime.take() {
            self.values = values;
            self.rescale();
        }
    }

    /// That of a `term`, by weighted least squares.
    pub(super) fn signal(&self, term: &[f64]) -> Signal {
        let instrument = product(term, &self.precision);
        let (scores, weights) = (product(&instrument, &self.values), product(&instrument, term));
        Signal { scores, weights, times: self.timing.times.clone() }
    }

    /// Fits a coefficient of a `term` in each regime.
    pub(super) fn allow_for(&mut self, term: &[f64], breaks: &[usize]) {
        let signal = self.signal(term);
        for rows in regimes(breaks, term.len()) {
            let coefficient = signal.coefficient(rows.clone());
            subtract_fit(&mut self.values[rows.clone()], &[&term[rows]], &[coefficient]);
        }
        self.rescale();
    }

    /// Some `values` at their `own` positions, on these rows instead.
    pub(super) fn aligned(&self, own: &[u32], values: &[f64]) -> Vec<f64> {
        let at = |position| own.binary_search(position).map_or(0.0, |row| values[row]);
        self.timing.positions.iter().map(at).collect()
    }

    /// The posterior probability that a `term` helps to predict the `target`, at these prior `odds`.
    fn weight(&self, term: &[f64], target: &[f64], odds: f64) -> f64 {
        let instrument = product(term, &self.precision);
        let robust = sum_pairs(&instrument, &self.values, |z, e| (z * e).powi(2));
        let variance = robust.max(dot(&instrument, term));
        let squared_z = dot(&instrument, target).powi(2) / variance.max(f64::MIN_POSITIVE);
        1.0 / (1.0 + libm::exp(0.5 * (CHANGE.half_weight_score - squared_z)) / odds)
    }
}

/// A line, a bowl, two waves and the product with the latest target, each with its prior weight.
fn shapes(selection: &Selection<'_>, source: Column, target: usize) -> Vec<(Vec<f64>, f64)> {
    let (line, scores) = (selection.frame.column(source), selection.frame.scores(source));
    let bowl = Basis::Absolute.of_values(&[0]).evaluate(|_| line.clone()).remove(0);
    let wave =
        |turns: f64| Vec::from_iter(scores.iter().map(|&z| libm::cos(turns * PI * normal::cdf(z))));
    let interaction = product(&scores, &selection.frame.scores(Column::new(target, 1)));
    let rare = [wave(3.0), wave(4.0), interaction].map(|values| (values, CHANGE.rare_shape_weight));
    [(line, 1.0), (bowl, 1.0)].into_iter().chain(rare).collect()
}

/// Those of the source of a `regression`. Each is orthogonal to its linear terms, and to the
/// simpler shapes.
pub(super) fn terms(
    (regression, panel): (&Regression, &Panel),
    residuals: &Residuals,
    ctx: Context<'_>,
) -> Result<Vec<Term>> {
    let source = regression.source.expect("a link has a source");
    let selection = regression.linear(panel, ctx)?;
    let (mut functions, priors): (Vec<_>, Vec<_>) =
        shapes(&selection, source, regression.target).into_iter().unzip();
    selection.fit.partial_out(&mut functions, ctx)?;
    let positions = &selection.frame.rows.positions;
    let target = residuals.aligned(positions, &selection.responses[0].residuals);

    let (mut terms, mut simpler) = (Vec::new(), Vec::<Vec<f64>>::new());
    for (number, (mut function, prior)) in functions.into_iter().zip(priors).enumerate() {
        let slopes =
            Vec::from_iter(simpler.iter().map(|other| dot(other, &function) / dot(other, other)));
        subtract_fit(&mut function, &simpler, &slopes);
        if dot(&function, &function) > NO_RESIDUAL * function.len() as f64 {
            let values = residuals.aligned(positions, &function);
            let odds = prior / libm::pow(source.lag as f64, CHANGE.lag_exponent);
            let weight = residuals.weight(&values, &target, odds);
            terms.push(Term {
                regression: regression.clone(),
                lag: source.lag,
                is_linear: number == 0,
                values,
                weight,
            });
            simpler.push(function);
        }
    }
    Ok(terms)
}
