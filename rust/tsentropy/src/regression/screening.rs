//! Screening: which of many columns bear on a target at all, in its mean or in its variance.
//!
//! The full search offers a dozen terms for each column, and among many irrelevant columns some would
//! enter by chance. Screening offers a few, best first, so the order of the columns does not matter. A
//! term needs a gain of 2 log m among m columns, as in Foster and George's risk inflation criterion.

use super::model_frame::{Candidate, Inclusion};
use super::panel::{Column, Panel, Transform};
use super::selection::{Selection, first_largest};
use super::specification::Regression;
use super::terms::{Basis, Input, Term};
use crate::Result;
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::numeric::scores::sizes;
use crate::settings::REGRESSION;

/// A column is a linear function of others if they leave less than this proportion of its variance.
/// It allows for data that was rounded to a fiftieth of its sd.
const COLLINEAR: f64 = 1e-4;

/// The columns of a pool, in an order that depends only on the data.
#[derive(Default)]
pub(crate) struct Screened {
    /// Those that bear on the target, in order of entry.
    pub(crate) selected: Vec<Column>,
    /// The rest, by their gain for the mean.
    pub(crate) others: Vec<Column>,
}

/// A term of one column of the pool.
struct Offer {
    term: Term,
    column: Column,
    min_gain: f64,
    /// Its latest gain, less the one that it needs.
    excess: f64,
}

/// A line and, for a near value, a coarse and a fine spline and a product with any required column.
fn mean_terms(selection: &Selection<'_>, number: usize) -> Vec<Term> {
    let Candidate { column, inclusion } = selection.frame.candidates[number];
    let mut terms = vec![Basis::Linear.of(&[Input::Value(number)])];
    if inclusion != Inclusion::Distant && column.transform == Transform::Identity {
        terms.extend([0, 1].map(|step| selection.frame.spline(Input::Score(number), step)));
        if selection.frame.candidates[0].inclusion == Inclusion::Required {
            terms.push(Basis::Product.of(&[Input::Score(0), Input::Score(number)]));
        }
    }
    terms
}

/// The absolute value and, for a near column, a line.
fn variance_terms(selection: &Selection<'_>, number: usize) -> Vec<Term> {
    let mut terms = vec![Basis::Absolute.of(&[Input::Score(number)])];
    if selection.frame.candidates[number].inclusion != Inclusion::Distant {
        terms.push(Basis::Linear.of(&[Input::Score(number)]));
    }
    terms
}

/// The `terms` of each candidate from number `first` on.
fn offers(
    selection: &Selection<'_>,
    first: usize,
    terms: fn(&Selection<'_>, usize) -> Vec<Term>,
) -> Vec<Offer> {
    let pool = &selection.frame.candidates[first..];
    let near = pool.iter().filter(|one| one.inclusion != Inclusion::Distant).count();
    let mut offers = Vec::new();
    for (number, &Candidate { column, inclusion }) in (first..).zip(pool) {
        let rivals = if inclusion == Inclusion::Distant { pool.len() } else { near };
        let min_gain = REGRESSION.screening_penalty * libm::log(1.0 + rivals as f64);
        let offer = |term| Offer { term, column, min_gain, excess: 0.0 };
        offers.extend(terms(selection, number).into_iter().map(offer));
    }
    offers
}

/// Admits the best offer until none is good enough, and gives the columns of those that entered.
fn admit(selection: &mut Selection<'_>, offers: &mut Vec<Offer>) -> Result<Vec<Column>> {
    let mut admitted = Vec::new();
    let mut is_full_pass = true;
    loop {
        // Few offers gain by the entry of another, so the failed ones wait until no good one is left.
        for offer in offers.iter_mut().filter(|offer| is_full_pass || offer.excess > 0.0) {
            offer.excess = selection.trial(&offer.term)? - offer.min_gain;
        }
        let excess: Vec<f64> = offers.iter().map(|offer| offer.excess).collect();
        match first_largest(&excess).filter(|&best| excess[best] > 0.0) {
            Some(best) => {
                let Offer { term, column, min_gain, .. } = offers.remove(best);
                let has_entered = selection.offer(min_gain, term)?.larger() > 0.0;
                admitted.extend(has_entered.then_some(column));
                is_full_pass = false;
            }
            None if is_full_pass => return Ok(admitted),
            None => is_full_pass = true,
        }
    }
}

fn without_repeats(columns: impl IntoIterator<Item = Column>) -> Vec<Column> {
    let mut seen = std::collections::HashSet::new();
    columns.into_iter().filter(|&column| seen.insert(column)).collect()
}

impl Selection<'_> {
    /// If the model leaves almost nothing of a source, its second response, the columns that predict that.
    pub(crate) fn determinants_of_source(&self) -> Vec<Column> {
        let rows = self.frame.rows.len() as f64;
        if self.responses.get(1).is_none_or(|source| source.rss() > COLLINEAR * rows) {
            return Vec::new();
        }
        let predictors = self.ranked(|gain| gain.source).into_iter();
        predictors.map(|number| self.frame.candidates[number].column).collect()
    }
}

impl Regression {
    /// Screens a `pool` of optional and distant columns, given the linear terms of the forced ones.
    pub(crate) fn screen(
        &self,
        panel: &Panel,
        pool: &[Candidate],
        ctx: Context<'_>,
    ) -> Result<Screened> {
        if pool.is_empty() {
            return Ok(Screened::default());
        }
        let mut wide = self.affordable(panel);
        wide.candidates.extend(pool);
        let mut selection = wide.linear(panel, ctx)?;
        let mut of_mean = offers(&selection, self.candidates.len(), mean_terms);
        let mut selected = admit(&mut selection, &mut of_mean)?;

        if !selection.responses.iter().any(|response| response.is_fitted_exactly()) {
            let sizes = selection.responses.iter().map(|one| sizes(&one.residuals));
            let sizes: Vec<Vec<f64>> = sizes.collect();
            selection.set_responses(&Vec::from_iter(sizes.iter().map(Vec::as_slice)), &[])?;
            let mut of_variance = offers(&selection, self.candidates.len(), variance_terms);
            selected.extend(admit(&mut selection, &mut of_variance)?);
        }

        let selected = without_repeats(selected);
        of_mean.sort_by(|a, b| b.excess.total_cmp(&a.excess));
        let others = of_mean.iter().map(|offer| offer.column).filter(|c| !selected.contains(c));
        Ok(Screened { others: without_repeats(others), selected })
    }

    /// If the target is a linear function of the forced columns, those with a part in it, the largest
    /// first. Otherwise, or if too few rows are complete to tell, none.
    pub(crate) fn collinear_columns(&self, panel: &Panel, ctx: Context<'_>) -> Result<Vec<Column>> {
        let Some(selection) = unless_undefined(self.linear(panel, ctx))? else {
            return Ok(Vec::new());
        };
        let target = &selection.responses[0];
        if target.rss() > COLLINEAR * target.residuals.len() as f64 {
            return Ok(Vec::new());
        }
        let numbers = selection.terms.iter().flat_map(|(term, _)| term.candidates());
        let slopes = selection.fit.coefficients(&target.on_q).slopes.into_iter().map(f64::abs);
        let mut parts: Vec<(usize, f64)> = numbers.zip(slopes).collect();
        parts.retain(|(_, slope)| slope * slope > COLLINEAR);
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(parts.into_iter().map(|(number, _)| self.candidates[number].column).collect())
    }
}
