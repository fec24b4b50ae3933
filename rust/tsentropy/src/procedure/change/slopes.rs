//! The parts that are about the effect of lagged values: a link, or a series' serial dependence.

use super::finding::{Finding, set_estimates};
use super::regimes::{residuals_to_test, slopes_by_regime};
use super::result::{Change, ChangePart};
use super::terms::{Residuals, Term, terms};
use crate::base::error::unless_undefined;
use crate::base::execution::Context;
use crate::regression::{Panel, Regression, first_largest};
use crate::statistic::change::{Entry, SlopeChange};
use crate::trend::{Memory, Search};
use crate::{Error, Result};

/// The terms of every lag.
pub(super) struct Slopes<'a> {
    panel: &'a Panel,
    terms: Vec<Term>,
    ctx: Context<'a>,
}

/// The breaks of one term.
struct Breaks {
    changes: Vec<Change>,
    rows: Vec<usize>,
    /// What they take off BIC.
    gain: f64,
    is_gradual: bool,
    is_elsewhere: bool,
}

impl<'a> Slopes<'a> {
    /// From a regression for each lag. A farther one that has too few rows is left out. It comes
    /// with the residuals to test.
    pub(super) fn new(
        (regressions, panel): (&[Regression], &'a Panel),
        flexible: Residuals,
        ctx: Context<'a>,
    ) -> Result<(Self, Residuals)> {
        regressions[0].initial_rows(panel)?;
        let of_lag =
            |k: usize| unless_undefined(terms((&regressions[k], panel), &flexible, ctx.serial()));
        let mut terms =
            Vec::from_iter(ctx.map(regressions.len(), of_lag)?.into_iter().flatten().flatten());
        if terms.is_empty() {
            return Err(Error::degenerate(
                "the conditioning variables determine x exactly, so it has no link that could \
                 change; leave out the given series that it is a function of",
            ));
        }
        let total: f64 = terms.iter().map(|term| term.weight).sum();
        terms.iter_mut().for_each(|term| term.weight /= total);
        let residuals = residuals_to_test(&mut terms, panel, flexible, ctx)?;
        Ok((Self { panel, terms, ctx }, residuals))
    }

    pub(super) fn farthest_lag(&self) -> usize {
        self.terms.iter().map(|term| term.lag).max().unwrap_or(0)
    }

    fn breaks(&self, part: ChangePart, term: &Term, residuals: &Residuals) -> Result<Breaks> {
        let (timing, signal, ctx) = (&residuals.timing, &residuals.signal(&term.values), self.ctx);
        let batches = timing.dates.batches;
        let search = Search { signal, batches, memory: Memory::None, noise_breaks: &[], ctx };
        let candidates = search.candidates()?;
        let found = search.dates(&candidates.steps);
        let is_elsewhere = candidates.gain_of_steps() > 0.0 && timing.is_far_from(&found);
        let rows = timing.reported(found);
        let mut changes = timing.changes(part, (signal, Memory::None), &rows, ctx)?;
        changes.iter_mut().for_each(|change| change.lag = Some(term.lag));
        if term.is_linear {
            let positions = Vec::from_iter(changes.iter().map(|change| change.position as u32));
            set_estimates(&mut changes, &slopes_by_regime(term, self.panel, &positions, ctx)?);
        }
        Ok(Breaks {
            changes,
            rows,
            gain: candidates.gain_of_steps(),
            is_gradual: candidates.is_gradual(),
            is_elsewhere,
        })
    }

    fn statistic(terms: &[&Term], residuals: &Residuals) -> SlopeChange {
        let weighted = terms.iter().map(|term| (residuals.signal(&term.values), term.weight));
        SlopeChange::new(weighted, &residuals.timing.dates)
    }

    /// Of the terms of one `part`; None if it has none. It gives the positions of the breaks that
    /// BIC finds clear too, and takes those out of the `residuals`.
    ///
    /// The term with the strongest evidence is dated first, and then the next, for as long as its
    /// breaks are clear.
    pub(super) fn finding(
        &self,
        part: ChangePart,
        residuals: &mut Residuals,
    ) -> Result<Option<(Finding, Vec<usize>)>> {
        let is_own = |term: &&Term| {
            part == ChangePart::Dependence || term.is_linear == (part == ChangePart::Linear)
        };
        let mut terms = Vec::from_iter(self.terms.iter().filter(is_own));
        if terms.is_empty() {
            return Ok(None);
        }
        let entry = Entry::Slope(Self::statistic(&terms, residuals));
        let (mut dated, mut clear) = (Vec::<Breaks>::new(), Vec::new());
        // What a linear model leaves of a large change would pass for a change in any other shape.
        terms.retain(|term| term.is_linear || !residuals.has_regimes());
        while let Some(best) = first_largest(&Self::statistic(&terms, residuals).evidence()) {
            let term = terms.remove(best);
            let breaks = self.breaks(part, term, residuals)?;
            let is_clear = residuals.timing.given_position().is_none()
                && breaks.gain + 2.0 * libm::log(term.weight) > 0.0;
            if !is_clear {
                dated.extend(dated.is_empty().then_some(breaks));
                break;
            }
            clear.extend(breaks.rows.iter().map(|&row| residuals.timing.position(row)));
            residuals.allow_for(&term.values, &breaks.rows);
            dated.push(breaks);
        }
        residuals.allow_for_regimes();

        let finding = Finding {
            part,
            entry,
            is_gradual: matches!(&dated[..], [only] if only.is_gradual),
            is_elsewhere: dated.iter().any(|one| one.is_elsewhere),
            changes: dated.into_iter().flat_map(|one| one.changes).collect(),
        };
        Ok(Some((finding, clear)))
    }
}
