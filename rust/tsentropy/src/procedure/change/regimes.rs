//! Linear regressions with all their coefficients free in each regime.
//!
//! They give the slopes that are reported. They also guard against a large change of slope: the
//! past then tells the regimes apart, and in a flexible model its product with the source absorbs
//! the change.

use super::terms::{Residuals, Term};
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::dot;
use crate::regression::{Column, Panel, Selection};
use crate::statistic::change::SplitRegression;

/// The linear regression of one term.
struct LinearModel<'a> {
    selection: Selection<'a>,
    constant: Vec<f64>,
    /// The source, less its regression on the rest.
    source: Vec<f64>,
}

impl<'a> LinearModel<'a> {
    fn of(term: &'a Term, panel: &'a Panel, ctx: Context<'a>) -> Result<Self> {
        let selection = term.regression.linear(panel, ctx)?;
        let column = selection.frame.column(term.regression.source.expect("a link has a source"));
        let source = selection.fit.residuals(&column, ctx)?;
        Ok(Self { constant: vec![1.0; source.len()], source, selection })
    }

    fn split(&self) -> SplitRegression<'_> {
        let mut regressors = vec![&self.constant[..]];
        regressors.extend(self.selection.fit.directions().iter().map(Vec::as_slice));
        regressors.push(&self.source);
        SplitRegression { regressors, target: &self.selection.responses[0].residuals }
    }

    fn positions(&self) -> &[u32] {
        &self.selection.frame.rows.positions
    }

    /// The first of its rows from each of these `positions` of the target on.
    fn rows_from(&self, positions: &[u32]) -> Vec<usize> {
        positions
            .iter()
            .map(|&start| self.positions().partition_point(|&own| own < start))
            .collect()
    }

    /// The positions of its breaks, and by how much it then has a lower BIC than the `flexible`
    /// model on the same rows. None unless it has breaks and that is positive.
    fn advantage(&self, flexible: &Residuals, ctx: Context<'_>) -> Result<Option<(Vec<u32>, f64)>> {
        let (split, timing) = (self.split(), &flexible.timing);
        let breaks = match timing.given_position() {
            Some(at) => self.rows_from(&[at as u32]),
            None => split.breaks(timing.dates.batches.min_rows(), ctx)?,
        };
        if breaks.is_empty() || breaks.contains(&self.source.len()) {
            return Ok(None);
        }
        let rows = self
            .positions()
            .iter()
            .filter_map(|position| timing.positions.binary_search(position).ok());
        let rival = Vec::from_iter(rows.map(|row| flexible.values[row]));
        let variance = dot(&rival, &rival) / rival.len() as f64;
        let advantage = self.source.len() as f64 * libm::log(variance) - split.bic(&breaks);
        let positions = breaks.iter().map(|&row| self.positions()[row]).collect();
        Ok((advantage > 0.0).then_some((positions, advantage)))
    }
}

/// The residuals to test: the `flexible` ones, or those of the linear model that fits better with
/// breaks. In that case each linear one of the `terms` is made orthogonal to its other regressors
/// within each regime.
pub(super) fn residuals_to_test(
    terms: &mut [Term],
    panel: &Panel,
    flexible: Residuals,
    ctx: Context<'_>,
) -> Result<Residuals> {
    let linear = Vec::from_iter((0..terms.len()).filter(|&number| terms[number].is_linear));
    let model = |k: usize| LinearModel::of(&terms[linear[k]], panel, ctx.serial());
    let found = ctx.map(linear.len(), |k| model(k)?.advantage(&flexible, ctx.serial()))?;
    let found = found.into_iter().enumerate().filter_map(|(k, found)| Some((k, found?)));
    let Some((best, (breaks, _))) = found.max_by(|a, b| a.1.1.total_cmp(&b.1.1)) else {
        return Ok(flexible);
    };

    let best = model(best)?;
    let [constant, by_regime] =
        [&[][..], &breaks].map(|breaks| best.split().residuals(&best.rows_from(breaks)));
    let residuals = flexible.replaced(best.positions(), &constant, &by_regime);
    drop(best);
    for number in linear {
        let model = LinearModel::of(&terms[number], panel, ctx)?;
        let partialled = model.split().partialled(&model.rows_from(&breaks));
        let values = residuals.aligned(model.positions(), &partialled);
        drop(model);
        terms[number].values = values;
    }
    Ok(residuals)
}

/// The slope on the source of a `term` in each regime, in the data's units. Those begin at these
/// `positions`.
pub(super) fn slopes_by_regime(
    term: &Term,
    panel: &Panel,
    positions: &[u32],
    ctx: Context<'_>,
) -> Result<Vec<f64>> {
    let model = LinearModel::of(term, panel, ctx)?;
    let source = term.regression.source.expect("a link has a source");
    let [of_target, of_source] = [Column::new(term.regression.target, 0), source]
        .map(|column| panel.variable(column).units.sd);
    let slopes = model.split().slopes(&model.rows_from(positions));
    Ok(slopes.into_iter().map(|slope| slope * of_target / of_source).collect())
}
