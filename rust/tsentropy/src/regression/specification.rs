//! A regression before it is fitted: its target and its candidate columns.

use super::model_frame::{Candidate, Inclusion, ModelFrame};
use super::panel::{Column, Panel};
use super::rows::Rows;
use super::search::{select_mean_terms, select_variance_terms};
use super::selection::Selection;
use super::time_terms::{DeterministicTerms, TimeTerms};
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::settings::REGRESSION;

/// Which series of a [`Panel`] is regressed on which columns. [The module](super) has an example.
#[derive(Debug, Clone, PartialEq)]
pub struct Regression {
    pub(crate) target: usize,
    /// In double selection, the column that is regressed on the candidates beside the target.
    pub(crate) source: Option<Column>,
    /// Those that are most likely to matter come first.
    pub(crate) candidates: Vec<Candidate>,
    /// Columns with a linear term and no other. A row that lacks one is dropped.
    pub(crate) controls: Vec<Column>,
    /// The gain that admits an ordinary term.
    pub(crate) min_gain: f64,
    /// Whether it has the deterministic terms of its target and source, if the panel has any.
    pub(crate) allows_for_time: bool,
}

impl Regression {
    /// Of series number `target`, on an intercept for each segment or phase of its season.
    pub fn of(target: usize) -> Self {
        Self {
            target,
            source: None,
            candidates: Vec::new(),
            controls: Vec::new(),
            min_gain: REGRESSION.min_aic_gain,
            allows_for_time: true,
        }
    }

    /// Adds columns that have a linear term, unless they are collinear with others. A row that lacks
    /// one is dropped.
    #[must_use]
    pub fn on(self, columns: impl IntoIterator<Item = Column>) -> Self {
        self.with(columns, Inclusion::Required)
    }

    /// Adds columns that enter only if they improve the fit. A row that lacks one that does is dropped.
    #[must_use]
    pub fn candidates(self, columns: impl IntoIterator<Item = Column>) -> Self {
        self.with(columns, Inclusion::Optional)
    }

    pub(crate) fn with(
        mut self,
        columns: impl IntoIterator<Item = Column>,
        inclusion: Inclusion,
    ) -> Self {
        self.candidates.extend(columns.into_iter().map(|column| Candidate { column, inclusion }));
        self
    }

    /// Adds those of the `columns` that it lacks, and gives the others the stricter inclusion.
    pub(crate) fn including(
        mut self,
        columns: impl IntoIterator<Item = Column>,
        inclusion: Inclusion,
    ) -> Self {
        for column in columns {
            match self.candidates.iter_mut().find(|candidate| candidate.column == column) {
                Some(candidate) => candidate.inclusion = candidate.inclusion.min(inclusion),
                None => self.candidates.push(Candidate { column, inclusion }),
            }
        }
        self
    }

    /// Of one fit. Each column brings a dozen regressors, and each of those is
    /// orthogonalised against all that have entered.
    pub(crate) fn cost(rows: usize, columns: usize) -> Cost {
        let seconds_per_row = 2e-6 + 5e-9 * columns as f64 * (columns as f64 + 20.0);
        let vectors = 2 * columns + REGRESSION.max_regressors.min(20 * columns) + 60;
        Cost::per_value(rows, seconds_per_row, vectors * size_of::<f64>())
    }

    /// Makes the target, and any source, the responses of a `selection`.
    pub(super) fn set_responses(&self, selection: &mut Selection<'_>) -> Result<()> {
        let target = selection.frame.column(Column::new(self.target, 0));
        // Nothing is left of a source that is among the controls.
        let source = self.source.filter(|source| !self.controls.contains(source));
        let source = source.map(|column| selection.frame.column(column));
        selection.set_responses(&[&target], source.as_deref().as_slice())
    }

    /// Selects terms for the means of the target and of any source. Gives the residual sum of squares of
    /// the target on the linear terms alone.
    pub(crate) fn select_mean(&self, selection: &mut Selection<'_>) -> Result<f64> {
        self.set_responses(selection)?;
        select_mean_terms(selection)
    }

    /// The model with the linear terms of the forced columns, and no others.
    pub(crate) fn linear<'a>(
        &'a self,
        panel: &'a Panel,
        ctx: Context<'a>,
    ) -> Result<Selection<'a>> {
        let mut selection = self.start(panel, self.initial_rows(panel)?, ctx)?;
        self.set_responses(&mut selection)?;
        selection.force_linear_terms()?;
        Ok(selection)
    }

    /// The functions of the deterministic terms of one `moment` of the target and of any source.
    fn time_regressors(
        &self,
        frame: &ModelFrame<'_>,
        moment: fn(&DeterministicTerms) -> &TimeTerms,
    ) -> Vec<Vec<f64>> {
        let columns = [Column::new(self.target, 0)].into_iter().chain(self.source);
        let of_column = |Column { series, lag, .. }| {
            let terms = moment(frame.panel.deterministic_terms(series));
            frame.panel.time_regressors((terms, lag), (self.target, &frame.rows))
        };
        columns.filter(|_| self.allows_for_time).flat_map(of_column).collect()
    }

    /// Selects terms for responses such as the sizes of residuals, given the deterministic terms of the scale.
    pub(crate) fn select_variance(&self, selection: &mut Selection<'_>) -> Result<()> {
        selection.force_regressors(self.time_regressors(&selection.frame, |terms| &terms.scale))?;
        select_variance_terms(selection)
    }

    /// The model with only the controls and the deterministic terms of the mean, on these `rows`.
    pub(crate) fn start<'a>(
        &'a self,
        panel: &'a Panel,
        rows: Rows,
        ctx: Context<'a>,
    ) -> Result<Selection<'a>> {
        let frame = ModelFrame {
            panel,
            candidates: &self.candidates,
            rows,
            indexes: Vec::new(),
            isa: ctx.isa,
        };
        let mut controls = self.time_regressors(&frame, |terms| &terms.mean);
        controls.extend(self.controls.iter().map(|&column| frame.column(column)));
        let mut selection = Selection::new(frame, self.target, self.min_gain, ctx);
        selection.fit.extend(controls, ctx)?;
        Ok(selection)
    }
}
