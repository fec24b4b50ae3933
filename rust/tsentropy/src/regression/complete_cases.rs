//! Missing values: which rows a regression is fitted to, and whether they are enough.

use super::model_frame::{Candidate, Inclusion};
use super::panel::Panel;
use super::rows::Rows;
use super::selection::Selection;
use super::specification::Regression;
use crate::base::execution::Context;
use crate::settings::REGRESSION;
use crate::{Error, Result};

impl Regression {
    /// Whether the source is at a lag that demeaning would bias.
    pub(crate) fn needs_forward_demeaning(&self, panel: &Panel) -> bool {
        let first_biased_lag = panel.series[self.target].fixed_effects.first_biased_lag;
        self.source.is_some_and(|source| source.lag >= first_biased_lag)
    }

    fn forced_count(&self) -> usize {
        let is_further = |one: &&Candidate| one.is_forced() && !self.controls.contains(&one.column);
        self.controls.len() + self.candidates.iter().filter(is_further).count()
    }

    fn are_enough(&self, panel: &Panel, rows: &Rows) -> bool {
        let effects = panel.fixed_effects(self.target, &rows.positions);
        // Forward demeaning gives no weight to the first and the last row of a group.
        let lost = if self.needs_forward_demeaning(panel) { effects.count() } else { 0 };
        let forced = self.forced_count();
        rows.len().saturating_sub(effects.rank() + lost)
            >= forced + forced.max(REGRESSION.min_residual_dof)
    }

    /// The rows that have the source, the controls and the required columns; and the forced ones, if most do.
    pub(crate) fn initial_rows(&self, panel: &Panel) -> Result<Rows> {
        let columns = |inclusion| {
            let included = self.candidates.iter().filter(move |one| one.inclusion == inclusion);
            included.map(|one| one.column)
        };
        let observed = |rows: Rows, column| panel.observed(&rows, column);
        let required =
            columns(Inclusion::Required).chain(self.source).chain(self.controls.iter().copied());
        let usable = required.fold(panel.rows(self.target), observed);
        let complete = columns(Inclusion::Forced).fold(usable.clone(), observed);

        let most = REGRESSION.complete_case_proportion * usable.len() as f64;
        if complete.len() as f64 >= most && self.are_enough(panel, &complete) {
            Ok(complete)
        } else if self.are_enough(panel, &usable) {
            Ok(usable)
        } else {
            Err(self.too_few_rows(panel, usable.len()))
        }
    }

    /// The same, but with optional columns in place of the forced ones if the rows are too few for those.
    pub(crate) fn affordable(&self, panel: &Panel) -> Self {
        let mut regression = self.clone();
        if self.initial_rows(panel).is_err() {
            let forced =
                regression.candidates.iter_mut().filter(|c| c.inclusion == Inclusion::Forced);
            forced.for_each(|candidate| candidate.inclusion = Inclusion::Optional);
        }
        regression
    }

    fn too_few_rows(&self, panel: &Panel, rows: usize) -> Error {
        let forced = self.forced_count();
        let (place, remedy) = match self.source.map_or(0, |source| source.lag) {
            0 => (String::new(), "fewer columns"),
            lag => {
                (format!(" at lag {lag}"), "nearer lags (a lower max_lag), or less to condition on")
            }
        };
        let groups = match panel.series[self.target].fixed_effects.count() {
            1 => String::new(),
            count => format!(", in {count} segments or phases of a season,"),
        };
        let overlap = if rows == 0 { "series whose times overlap, " } else { "" };
        Error::degenerate(format!(
            "the data is too short: {rows} complete row(s){place}{groups} are too few to condition on \
             {forced} column(s); pass {overlap}more rows, or {remedy}"
        ))
    }

    /// Runs a `search`, and runs it again without the rows that lack the best incomplete predictor of
    /// the target, until there is none. Where a predictor is imputed, another column could be its
    /// proxy; but dropping every incomplete row at the start would leave none for a dozen lags.
    ///
    /// Gives the last selection, its outcome, and whether too few rows forced a predictor to be
    /// imputed.
    pub(crate) fn select<'a, T>(
        &'a self,
        panel: &'a Panel,
        search: impl Fn(&mut Selection<'a>) -> Result<T>,
        ctx: Context<'a>,
    ) -> Result<(Selection<'a>, T, bool)> {
        let mut rows = self.initial_rows(panel)?;
        let min_rows = (REGRESSION.min_row_proportion * rows.len() as f64) as usize;
        loop {
            let mut selection = self.start(panel, rows, ctx)?;
            let outcome = search(&mut selection)?;

            let used = &selection.frame.rows;
            let predictors = selection.ranked(|gain| gain.target).into_iter();
            let mut observed = predictors.map(|k| panel.observed(used, self.candidates[k].column));
            match observed.find(|kept| kept.len() < used.len()) {
                Some(kept) if kept.len() >= min_rows && self.are_enough(panel, &kept) => {
                    rows = kept
                }
                incomplete => return Ok((selection, outcome, incomplete.is_some())),
            }
        }
    }
}
