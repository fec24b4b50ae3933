//! Partialling z out of the source x and the target y, by double selection (Belloni, Chernozhukov and
//! Hansen 2014), and the transforms of the residuals that the parts compare.
//!
//! An omitted term of z correlates the two residuals only as far as it affects *both*. So a term enters
//! if it predicts either, and one that is omitted is weak in both.

use super::blocks::needed_length;
use super::fit::{Fit, FitWarning, Hypothesis, Target, Variables, by_row};
use super::lack_of_fit::Cells;
use super::part::Part;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::{dot, sum_pairs};
use crate::numeric::scores::{normal_scores, shocks, sizes, standardized_with_floor};
use crate::numeric::ties::merge_near_ties;
use crate::regression::{Column, Input, LocationScale, Panel, Regression, Selection, product};
use crate::settings::{CONDITIONAL, REGRESSION};

/// That the target of a regression is independent of its source, given its candidate columns.
pub(crate) struct Independence<'a> {
    pub(crate) panel: &'a Panel,
    pub(crate) regression: Regression,
    /// The columns that are most likely to change the effect of the source, the likeliest first.
    pub(crate) moderators: Vec<Column>,
    /// The model of the target that has the source in it too.
    pub(crate) unrestricted: &'a LocationScale,
}

/// Of a selection whose responses are the shock and the size of y, and then those of x.
fn lacks_fit(selection: &Selection<'_>) -> Result<bool> {
    let mut columns = selection.leading(CONDITIONAL.neighbour_columns, 0);
    if columns.is_empty() {
        columns = selection.leading(0, CONDITIONAL.default_neighbour_columns);
    }
    let scores: Vec<_> = columns.iter().map(|&k| selection.frame.values(Input::Score(k))).collect();
    let cells = Cells::new(&scores, selection.ctx)?;
    let (of_y, of_x) = selection.responses.split_at(2);
    Ok(of_x.iter().zip(of_y).any(|(x, y)| cells.account_for_covariance(&x.residuals, &y.residuals)))
}

impl Independence<'_> {
    /// Its own moderators, cut down or filled up by the ranked `predictors` of y.
    fn chosen_moderators(&self, predictors: &[Column]) -> Vec<Column> {
        let mut moderators = self.moderators.clone();
        if moderators.len() > CONDITIONAL.max_moderators {
            let rank = |column: &Column| predictors.iter().position(|other| other == column);
            moderators.sort_by_key(|column| rank(column).unwrap_or(usize::MAX));
            moderators.truncate(CONDITIONAL.max_moderators);
        }
        for &column in predictors {
            if moderators.len() < CONDITIONAL.min_moderators && !moderators.contains(&column) {
                moderators.push(column);
            }
        }
        moderators
    }

    /// The `shock` of x times the normal score of each moderator.
    fn products(&self, shock: &[f64], selection: &Selection<'_>) -> Vec<(Part, Vec<f64>)> {
        let column = |number: usize| self.regression.candidates[number].column;
        let predictors =
            Vec::from_iter(selection.ranked(|gain| gain.target).into_iter().map(column));
        let interaction = |moderator| {
            let values = product(shock, &selection.frame.scores(moderator));
            (Part::Product, standardized_with_floor(values))
        };
        self.chosen_moderators(&predictors).into_iter().map(interaction).collect()
    }

    /// Those of the unrestricted model, unless the `selection` without x fits better. As a proxy for z, x
    /// can lead the search astray.
    fn best_residuals(&self, selection: &Selection<'_>) -> Vec<f64> {
        let with_x = by_row(selection, &self.unrestricted.residuals);
        let without_x = selection.studentized_residuals();
        let excess = |with: f64, without: f64| {
            if with.is_nan() { 0.0 } else { with * with - without * without }
        };
        if sum_pairs(&with_x, &without_x, excess) > 0.0 { without_x } else { with_x }
    }

    /// Selects terms for the means of y and x, and then for their shocks and sizes.
    fn search(
        &self,
        selection: &mut Selection<'_>,
    ) -> Result<(Option<Variables>, Vec<FitWarning>)> {
        let ctx = selection.ctx;
        let linear_rss = self.regression.select_mean(selection)?;
        let (y, x) = (&selection.responses[0], &selection.responses[1]);
        if y.is_fitted_exactly() || x.is_fitted_exactly() {
            return Ok((None, Vec::new()));
        }
        let is_deterministic = y.rss() < REGRESSION.deterministic_rss_ratio * linear_rss;
        let is_unexplained =
            x.rss() > CONDITIONAL.unexplained_proportion * dot(&x.initial, &x.initial);
        let mut x = if is_unexplained { x.initial.clone() } else { x.residuals.clone() };
        merge_near_ties(&mut x, ctx)?;

        let y = Target::new(selection, self.best_residuals(selection), self.unrestricted);
        let (shock, size) = (shocks(&x), sizes(&x));
        selection.set_responses(&[&y.shock, &y.size], &[&shock, &size])?;
        self.regression.select_variance(selection)?;

        let (of_y, of_x) = selection.responses.split_at(2);
        let mut block_length: f64 = 1.0;
        for (y, x) in of_y.iter().zip(of_x) {
            block_length = block_length.max(needed_length(&y.residuals, &x.residuals, ctx)?);
        }
        let mut transforms = self.products(&shock, selection);
        transforms.extend([
            (Part::Slope, shock.clone()),
            (Part::Bend, size.clone()),
            (Part::Fine, normal_scores(&x, ctx)?),
            (Part::Variance, size),
            (Part::Leverage, shock),
        ]);

        let mut warnings = Vec::new();
        warnings.extend(is_deterministic.then_some(FitWarning::Deterministic));
        warnings.extend(selection.is_saturated.then_some(FitWarning::Saturated));
        warnings.extend(lacks_fit(selection)?.then_some(FitWarning::LackOfFit));
        Ok((Some(Variables { y, x: transforms, block_length }), warnings))
    }
}

impl Hypothesis for Independence<'_> {
    fn panel(&self) -> &Panel {
        self.panel
    }

    fn regression(&self) -> &Regression {
        &self.regression
    }

    fn unrestricted(&self) -> &LocationScale {
        self.unrestricted
    }

    fn fit(&self, ctx: Context<'_>) -> Result<Fit> {
        let (selection, (variables, mut warnings), is_imputed) =
            self.regression.select(self.panel, |selection| self.search(selection), ctx)?;
        warnings.extend(is_imputed.then_some(FitWarning::Imputed));
        let mut determinants = Vec::new();
        if variables.is_none() && selection.responses[1].is_fitted_exactly() {
            let predictors = selection.ranked(|gain| gain.source).into_iter();
            determinants.extend(predictors.map(|number| self.regression.candidates[number].column));
        }
        let mut fit = Fit::new(self, selection, variables, warnings);
        fit.summary.determinants = determinants;
        Ok(fit)
    }
}
