//! A fitted model: its terms, coefficients, residuals and predictions, in the data's units.

use std::collections::HashSet;

use super::least_squares::Coefficients;
use super::panel::{Column, Panel};
use super::selection::Selection;
use super::specification::Regression;
use super::terms::{Basis, Input, Term};
use crate::base::error::{require, require_between};
use crate::base::format::{lagged_name, significant_digits};
use crate::base::isa::Isa;
use crate::base::memory;
use crate::numeric::moments::{Units, mean};
use crate::{Error, Execution, Result, limits};

/// One term of a [`FittedModel`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FittedTerm {
    /// Such as `x[t-1]`, `spline(x[t-2], 5 knots)`, `threshold(x[t-2], 3.25)` or
    /// `product(x[t-1], y[t-1])`. An `index` is the fitted value of the terms before it.
    pub name: String,
    /// The columns that it is a function of; none for a function of an index.
    pub columns: Vec<Column>,
    /// One for each basis function, and zero for one that is collinear with earlier ones. That of a
    /// linear term is in the data's units, but is the column's slope only if it is in no other term.
    /// The rest multiply functions of standardised columns, so read their effect from
    /// [`FittedModel::predict`].
    pub coefficients: Vec<f64>,
    term: Term,
    is_kept: Vec<bool>,
}

/// The outcome of a [`Regression`]. [The module](super) has an example.
///
/// Its units are those of [`Series::values`](crate::Series::values), which are seasonally adjusted if
/// the series is. Each segment counts as shifted to the mean of its whole series.
#[derive(Debug, Clone)]
pub struct FittedModel {
    terms: Vec<FittedTerm>,
    positions: Vec<usize>,
    residuals: Vec<f64>,
    // The same model for standardised variables.
    coefficients: Coefficients,
    indexes: Vec<Coefficients>,
    column_units: Vec<Units>,
    target_units: Units,
}

fn name(term: &Term, selection: &Selection<'_>, units: &[Units]) -> String {
    let frame = &selection.frame;
    let input_name = |input: &Input| match *input {
        Input::Value(number) | Input::Score(number) => {
            let Column { series, lag, .. } = frame.candidates[number].column;
            lagged_name(&frame.panel.series[series].name, lag)
        }
        Input::Index(number) => format!("index {}", number + 1),
    };
    let inputs = term.inputs.iter().map(input_name).collect::<Vec<_>>().join(", ");
    // A threshold is a value of the last input.
    let in_units = |value: f64| {
        let value =
            term.candidates().last().map_or(value, |k| units[k].origin + units[k].sd * value);
        significant_digits(value, 10)
    };
    match term.basis {
        Basis::Linear => inputs,
        Basis::Square => format!("square({inputs})"),
        Basis::Absolute => format!("absolute({inputs})"),
        Basis::Sigmoid => format!("sigmoid({inputs})"),
        Basis::Even => format!("even({inputs})"),
        Basis::Jump(value) => format!("jump({inputs}, {})", in_units(value)),
        Basis::Kink(value) => format!("kink({inputs}, {})", in_units(value)),
        Basis::BoundedProduct => format!("bounded_product({inputs})"),
        Basis::Spline(ref knots) => format!("spline({inputs}, {} knots)", knots.len()),
        Basis::Threshold(value) => format!("threshold({inputs}, {})", in_units(value)),
        Basis::Switch(value) => format!("switch({inputs}, {})", in_units(value)),
        Basis::Product => format!("product({inputs})"),
        Basis::SmoothTransition => format!("smooth_transition({inputs})"),
        Basis::TensorProduct => format!("tensor_product({inputs})"),
    }
}

impl Regression {
    /// Selects terms for the conditional mean of the target, and fits them by least squares. The model
    /// has at most a third as many coefficients as rows.
    ///
    /// # Errors
    /// If a series or a lag is not in the panel, a column is repeated or is the target at lag 0, or
    /// there are too few complete rows.
    pub fn fit(&self, panel: &Panel, execution: &Execution<'_>) -> Result<FittedModel> {
        require_between("the target's number", self.target, 0, panel.series.len() - 1)?;
        let cost = Self::cost(panel.axis.slots[self.target].len(), self.candidates.len());
        limits::check_time(cost.seconds, "pass fewer columns, or shorter series")?;
        let mut seen = HashSet::from([Column::new(self.target, 0)]);
        for column in self.candidates.iter().map(|candidate| candidate.column) {
            require_between("a column's series", column.series, 0, panel.series.len() - 1)?;
            require_between("a lag in this panel", column.lag, 0, panel.max_lag)?;
            let found = format_args!("series {} at lag {} twice", column.series, column.lag);
            require(seen.insert(column), "the columns", "distinct, and not the target", found)?;
        }
        memory::ensure(cost.bytes)?;
        execution.run(0.0, |ctx| match self.select(panel, |s| self.select_mean(s), ctx)? {
            (selection, _, false) => Ok(FittedModel::new(&selection, self.target)),
            _ => Err(Error::degenerate(
                "a candidate that improves the fit is missing in nearly all rows; leave it out, or \
                 add it with on() to use only the rows that have it",
            )),
        })
    }
}

impl Coefficients {
    fn apply(&self, regressors: &[Vec<f64>], rows: usize) -> Vec<f64> {
        let mut values = vec![self.intercept; rows];
        for (slope, regressor) in self.slopes.iter().zip(regressors) {
            values.iter_mut().zip(regressor).for_each(|(value, x)| *value += slope * x);
        }
        values
    }
}

impl FittedModel {
    /// From a selection of mean terms whose first response is the series `target`.
    fn new(selection: &Selection<'_>, target: usize) -> Self {
        let Selection { frame, fit, responses, .. } = selection;
        let units = |column| frame.panel.variable(column).units;
        let column_units: Vec<Units> =
            frame.candidates.iter().map(|one| units(one.column)).collect();
        let target_units = units(Column::new(target, 0));
        let mut coefficients = fit.coefficients(&responses[0].on_q);
        coefficients.intercept += mean(&frame.column(Column::new(target, 0)));

        let mut slopes = coefficients.slopes.iter();
        let fitted_term = |(term, is_kept): &(Term, Vec<bool>)| {
            let scale = match (&term.basis, term.inputs[0]) {
                (Basis::Linear, Input::Value(number)) => target_units.sd / column_units[number].sd,
                _ => target_units.sd,
            };
            let mut next = || slopes.next().map_or(0.0, |slope| slope * scale);
            FittedTerm {
                name: name(term, selection, &column_units),
                columns: term.candidates().map(|number| frame.candidates[number].column).collect(),
                coefficients: is_kept.iter().map(|&kept| if kept { next() } else { 0.0 }).collect(),
                term: term.clone(),
                is_kept: is_kept.clone(),
            }
        };
        Self {
            terms: selection.terms.iter().map(fitted_term).collect(),
            positions: frame.rows.positions.iter().map(|&position| position as usize).collect(),
            residuals: responses[0].residuals.iter().map(|e| e * target_units.sd).collect(),
            indexes: frame.indexes.iter().map(|index| index.coefficients.clone()).collect(),
            coefficients,
            column_units,
            target_units,
        }
    }

    /// The terms, in the order in which they entered. They are chosen to predict, and are not tested.
    pub fn terms(&self) -> &[FittedTerm] {
        &self.terms
    }

    /// The position of each row of the fit among the observed values of the target. Their
    /// [`Timeline`](crate::Timeline) has their times.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The residual of each row.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The conditional mean of the target at new values. `columns` has the values of each column of
    /// the regression, in the order in which they were added. Outside the data, or in a combination
    /// of values that it lacks, a nonlinear term can be far off.
    ///
    /// With several intercepts it uses their mean. To predict for one segment, shift each column by the
    /// mean of its series less that of the segment, and shift the prediction back likewise.
    ///
    /// # Errors
    /// Unless every column is there, with the same number of finite values; or if a prediction
    /// overflows.
    pub fn predict(&self, columns: &[impl AsRef<[f64]>]) -> Result<Vec<f64>> {
        let count = self.column_units.len();
        let wanted = format_args!("that of the regression, {count}");
        require(columns.len() == count, "the number of columns", wanted, columns.len())?;
        let rows = columns.first().map_or(1, |column| column.as_ref().len());
        for column in columns.iter().map(AsRef::as_ref) {
            let wanted = format_args!("that of the first, {rows}");
            require(column.len() == rows, "the length of each column", wanted, column.len())?;
            let odd = column.iter().find(|value| !value.is_finite());
            require(odd.is_none(), "a value to predict at", "finite", odd.unwrap_or(&0.0))?;
        }

        let mut regressors = Vec::new();
        for FittedTerm { term, is_kept, .. } in &self.terms {
            let values = |input: &Input| match *input {
                Input::Value(number) => {
                    let Units { origin, sd } = self.column_units[number];
                    columns[number].as_ref().iter().map(|value| (value - origin) / sd).collect()
                }
                Input::Index(number) => self.indexes[number].apply(&regressors, rows),
                Input::Score(_) => unreachable!("no mean term is in normal scores"),
            };
            let functions =
                term.basis.evaluate(&Vec::from_iter(term.inputs.iter().map(values)), Isa::Portable);
            regressors.extend(functions.into_iter().zip(is_kept).filter(|f| *f.1).map(|f| f.0));
        }
        let mut predicted = self.coefficients.apply(&regressors, rows);
        self.target_units.restore(&mut predicted);
        if predicted.iter().all(|value| value.is_finite()) {
            return Ok(predicted);
        }
        Err(Error::degenerate("a prediction overflows; pass values nearer to those of the data"))
    }
}
