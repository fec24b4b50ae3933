//! From the rows of a regression to the data of an effect.

use crate::base::execution::Context;
use crate::numeric::scores::orthogonal_size;
use crate::regression::{Column, LocationScale, Panel, Regression, Rows};
use crate::settings::EXPLAIN;
use crate::statistic::effect::{Data, Predictor, Role};
use crate::{Error, Result};

/// A column is left out if the rows that lack it are over this share of those that are left.
const MAX_LOSS: f64 = 0.5;
/// The fewest rows that a shape is fitted to.
const MIN_ROWS: usize = 15;

/// A target, with the model of its mean and sd on all that may predict it.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) panel: &'a Panel,
    /// Its number there, and the name of each series.
    pub(crate) series: usize,
    pub(crate) names: &'a [String],
    pub(crate) unrestricted: &'a LocationScale,
    pub(crate) ctx: Context<'a>,
}

/// The lags of a source, by their part in the model of a mean.
#[derive(Clone, Default)]
pub(crate) struct SourceLags {
    /// Those that may be nonlinear, the likeliest first.
    pub(crate) focal: Vec<Column>,
    /// Those that have only a line.
    pub(crate) linear: Vec<Column>,
    /// The rest of those that were tested.
    pub(crate) other: Vec<Column>,
}

pub(super) fn by_row(by_position: &[f64], rows: &Rows) -> Vec<f64> {
    rows.positions.iter().map(|&position| by_position[position as usize]).collect()
}

impl Target<'_> {
    /// The `rows` that have some `columns`. Those that too few have are dropped, except the first.
    pub(super) fn complete(&self, mut rows: Rows, columns: &mut Vec<Column>) -> Result<Rows> {
        let mut is_first = true;
        columns.retain(|&column| {
            let kept = self.panel.observed(&rows, column);
            let needed = ((1.0 - MAX_LOSS) * rows.len() as f64).max(2.0 * MIN_ROWS as f64);
            let is_kept = std::mem::take(&mut is_first)
                || kept.len() == rows.len()
                || kept.len() as f64 >= needed;
            if is_kept {
                rows = kept;
            }
            is_kept
        });
        if rows.len() < MIN_ROWS {
            return Err(Error::degenerate(format!(
                "the data is too short: {} complete row(s) are too few to estimate a shape; pass more rows, \
                 or nearer lags",
                rows.len()
            )));
        }
        Ok(rows)
    }

    /// Those that have a residual.
    pub(crate) fn fitted_rows(&self) -> Rows {
        let mut has_residual = vec![false; self.panel.slot_count()];
        let all = self.panel.rows(self.series);
        for (&slot, residual) in all.slots.iter().zip(&self.unrestricted.residuals) {
            has_residual[slot as usize] = !residual.is_nan();
        }
        all.observed_at(&has_residual, 0)
    }

    /// The reciprocal of each row's sd.
    pub(super) fn weights(&self, rows: &Rows) -> Vec<f64> {
        by_row(&self.unrestricted.sd, rows).into_iter().map(f64::recip).collect()
    }

    pub(super) fn predictors(
        &self,
        columns: &[Column],
        role: Role,
        rows: &Rows,
    ) -> Result<Vec<Predictor>> {
        let named = columns.iter().map(|&column| (self.names[column.series].as_str(), column));
        named.map(|column| Predictor::of_column(self.panel, column, role, rows, self.ctx)).collect()
    }

    /// For an effect on the mean.
    pub(super) fn of_values(
        &self,
        rows: &Rows,
        nuisance: Vec<Vec<f64>>,
        predictors: Vec<Predictor>,
    ) -> Data {
        let variable = self.panel.variable(Column::new(self.series, 0));
        Data {
            response: rows.lagged(&variable.standardized.by_slot, 0),
            unit: variable.units.sd,
            groups: self.panel.fixed_effects(self.series, &rows.positions),
            nuisance,
            predictors,
            other_lags: Vec::new(),
        }
    }

    /// For an effect on the variance.
    pub(super) fn of_residuals(
        &self,
        rows: &Rows,
        nuisance: Vec<Vec<f64>>,
        predictors: Vec<Predictor>,
    ) -> Data {
        Data {
            response: by_row(&self.unrestricted.residuals, rows),
            ..self.of_values(rows, nuisance, predictors)
        }
    }

    /// For the effect of a source's `lags` on the mean, beyond the terms that a `regression` selects. It gives the
    /// weights of the rows too.
    pub(crate) fn link_in_mean(
        &self,
        regression: &Regression,
        lags: &SourceLags,
        mut moderators: Vec<Column>,
    ) -> Result<(Data, Vec<f64>)> {
        let (mut selection, ..) =
            regression.select(self.panel, |s| regression.select_mean(s), self.ctx)?;
        let mut columns = [&lags.focal[..], &lags.linear].concat();
        let rows = self.complete(selection.frame.rows.clone(), &mut columns)?;
        let (focals, linear): (Vec<Column>, Vec<Column>) =
            columns.iter().partition(|column| lags.focal.contains(column));
        moderators.truncate(EXPLAIN.max_moderators);
        moderators.retain(|&column| self.panel.observed(&rows, column).len() == rows.len());
        if rows.len() < selection.frame.rows.len() {
            selection = regression.start(self.panel, rows.clone(), self.ctx)?;
            regression.select_mean(&mut selection)?;
        }

        let mut nuisance = selection.fit.directions().to_vec();
        nuisance.extend(moderators.iter().map(|&column| selection.frame.column(column)));
        let mut predictors = self.predictors(&focals, Role::Focal, &rows)?;
        predictors.extend(self.predictors(&moderators, Role::Moderator, &rows)?);
        predictors.extend(self.predictors(&linear, Role::Linear, &rows)?);
        let lagged = |&column: &Column| {
            rows.lagged(&self.panel.variable(column).standardized.by_slot, column.lag)
        };
        let other_lags = lags.other.iter().map(lagged).collect();
        Ok((
            Data { other_lags, ..self.of_values(&rows, nuisance, predictors) },
            self.weights(&rows),
        ))
    }

    /// The same for the effect of some `focals` on the variance.
    pub(crate) fn link_in_variance(
        &self,
        regression: &Regression,
        mut focals: Vec<Column>,
    ) -> Result<Data> {
        let rows = self.complete(self.fitted_rows(), &mut focals)?;
        let sizes = orthogonal_size(&by_row(&self.unrestricted.residuals, &rows));
        let mut selection = regression.start(self.panel, rows.clone(), self.ctx)?;
        selection.set_responses(&[&sizes], &[])?;
        regression.select_variance(&mut selection)?;
        let predictors = self.predictors(&focals, Role::Focal, &rows)?;
        Ok(self.of_residuals(&rows, selection.fit.directions().to_vec(), predictors))
    }
}
