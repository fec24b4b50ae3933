//! The model frame: the candidate columns on the rows of one fit, and the regressors made from them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::least_squares::Coefficients;
use super::panel::{Column, Panel};
use super::rows::Rows;
use super::spline::Knots;
use super::terms::{Basis, Input, Term};
use super::variable::Scaled;
use crate::base::isa::Isa;

/// How a column enters a model. Its nonlinear terms are always subject to selection.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Inclusion {
    /// Its linear term is forced in, and a row that lacks it is dropped.
    Required,
    /// Its linear term is forced in. A missing value is imputed, unless the column predicts the target.
    Forced,
    /// The same, but its linear term is subject to selection too.
    Optional,
    /// The same, for one of many far lags. Its first term needs a larger gain, and cannot be a spline.
    Distant,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Candidate {
    pub(crate) column: Column,
    pub(crate) inclusion: Inclusion,
}

impl Candidate {
    pub(crate) fn is_forced(&self) -> bool {
        matches!(self.inclusion, Inclusion::Required | Inclusion::Forced)
    }
}

/// A linear combination of regressors that serves as an input of later terms.
pub(super) struct SingleIndex {
    pub(super) values: Vec<f64>,
    pub(super) knots: Knots,
    pub(super) coefficients: Coefficients,
}

enum Located<'a> {
    Lagged(&'a Scaled, usize),
    Index(&'a SingleIndex),
}

/// The columns that a term adds to the design matrix.
pub(super) enum Regressors {
    Owned(Vec<Vec<f64>>),
    /// These slots of a spline that the panel keeps.
    Shared(Arc<Vec<Vec<f64>>>, Range<usize>),
}

impl Regressors {
    pub(super) fn slices(&self) -> Vec<&[f64]> {
        match self {
            Self::Owned(columns) => columns.iter().map(Vec::as_slice).collect(),
            Self::Shared(basis, slots) => basis.iter().map(|all| &all[slots.clone()]).collect(),
        }
    }

    pub(super) fn into_owned(self) -> Vec<Vec<f64>> {
        match self {
            Self::Owned(columns) => columns,
            shared => shared.slices().into_iter().map(<[f64]>::to_vec).collect(),
        }
    }
}

pub(crate) struct ModelFrame<'a> {
    pub(super) panel: &'a Panel,
    pub(super) candidates: &'a [Candidate],
    pub(crate) rows: Rows,
    pub(super) indexes: Vec<SingleIndex>,
    pub(super) isa: Isa,
}

impl ModelFrame<'_> {
    /// Any column of the panel, standardised.
    pub(crate) fn column(&self, column: Column) -> Vec<f64> {
        self.rows.lagged(&self.panel.variable(column).standardized.by_slot, column.lag)
    }

    /// The same as normal scores.
    pub(crate) fn scores(&self, column: Column) -> Vec<f64> {
        self.rows.lagged(&self.panel.variable(column).scores.by_slot, column.lag)
    }

    fn locate(&self, input: Input) -> Located<'_> {
        let variable = |number: usize| self.panel.variable(self.candidates[number].column);
        match input {
            Input::Value(k) => {
                Located::Lagged(&variable(k).standardized, self.candidates[k].column.lag)
            }
            Input::Score(k) => Located::Lagged(&variable(k).scores, self.candidates[k].column.lag),
            Input::Index(k) => Located::Index(&self.indexes[k]),
        }
    }

    /// Copied only if the rows have gaps.
    fn borrowed(&self, input: Input) -> Cow<'_, [f64]> {
        match self.locate(input) {
            Located::Lagged(scaled, lag) => match self.rows.unbroken(lag) {
                Some(slots) => scaled.by_slot[slots].into(),
                None => self.rows.lagged(&scaled.by_slot, lag).into(),
            },
            Located::Index(index) => index.values[..].into(),
        }
    }

    pub(crate) fn values(&self, input: Input) -> Vec<f64> {
        self.borrowed(input).into_owned()
    }

    /// The spline of an input at this `resolution`.
    pub(super) fn spline(&self, input: Input, resolution: u32) -> Term {
        let (Located::Lagged(Scaled { knots, .. }, _) | Located::Index(SingleIndex { knots, .. })) =
            self.locate(input);
        Basis::Spline(knots.choose(self.rows.len(), resolution)).of(&[input])
    }

    pub(super) fn regressors(&self, term: &Term) -> Regressors {
        if let (Basis::Spline(knots), Located::Lagged(scaled, lag)) =
            (&term.basis, self.locate(term.inputs[0]))
            && let Some(basis) = scaled.cached_spline(knots, &self.panel.spline_budget)
        {
            return match self.rows.unbroken(lag) {
                Some(slots) => Regressors::Shared(basis, slots),
                None => {
                    Regressors::Owned(basis.iter().map(|all| self.rows.lagged(all, lag)).collect())
                }
            };
        }
        let inputs = Vec::from_iter(term.inputs.iter().map(|&input| self.borrowed(input)));
        Regressors::Owned(term.basis.evaluate(&inputs, self.isa))
    }
}
