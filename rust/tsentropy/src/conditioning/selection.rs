//! Choosing the terms of z that help to predict any of a few targets.

use super::basis::Basis;
use super::curves::{self, Landmarks, Terms};
use super::groups::Groups;
use super::targets::{Help, Targets};
use super::variable::{Column, Role};
use crate::Result;
use crate::base::execution::Context;
use crate::kernel::projection::take_off;

/// Terms are fitted if they lower the AIC of a target by more than this.
const MARGIN: f64 = 4.0;
/// From this fall in the AIC on, a shape is plain, and a richer one is tried too.
const PLAIN: f64 = 10.0;
/// The terms of one fit, beyond those that it must have.
pub(crate) const MOST_TERMS: usize = 200;
/// A fit keeps this many rows for each term.
const ROWS_PER_TERM: usize = 3;
/// The mean is gone over again while a pass leaves less than this share of some target's squares,
/// as weak terms show only once the strong are out.
const WORTH_ANOTHER_PASS: f64 = 0.8;
const MOST_PASSES: usize = 3;
/// The breaks of one column that are sought for one target, in one pass.
const MOST_BREAKS: usize = 4;
/// The columns whose products are tried: the most helpful, and then the first.
const MOST_HELPFUL: usize = 4;
const MOST_PAIRED: usize = 7;

pub(super) struct Selection<'a> {
    columns: &'a [Column<'a>],
    /// The slot of each row.
    slots: &'a [u32],
    pub(super) basis: Basis,
    pub(super) targets: Targets,
    /// That of all the terms of each column.
    pub(super) help: Vec<Help>,
    most_terms: usize,
    /// Whether terms that plainly help y were refused for want of room.
    pub(super) is_crowded: bool,
    ctx: Context<'a>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(
        columns: &'a [Column<'a>],
        slots: &'a [u32],
        groups: Groups,
        ctx: Context<'a>,
    ) -> Self {
        let fitted = columns.iter().filter(|column| column.is_fitted()).count();
        let affordable = (slots.len() - groups.count()) / ROWS_PER_TERM;
        Self {
            columns,
            slots,
            basis: Basis::new(groups),
            targets: Targets::new(Vec::new(), 0, ctx.isa),
            help: vec![Help::default(); columns.len()],
            most_terms: affordable.min(fitted + MOST_TERMS),
            is_crowded: false,
            ctx,
        }
    }

    pub(super) fn aim_at(&mut self, of_y: Vec<Vec<f64>>, of_x: Vec<Vec<f64>>) -> Result<()> {
        let count = of_y.len();
        let mut left: Vec<Vec<f64>> = of_y.into_iter().chain(of_x).collect();
        self.basis.take_out(&mut left, self.ctx)?;
        self.targets = Targets::new(left, count, self.ctx.isa);
        Ok(())
    }

    fn help_of(&self, terms: &[Vec<f64>]) -> Help {
        self.targets.help(terms, self.slots.len().saturating_sub(self.basis.rank()))
    }

    /// Whether a column is one of the many far lags, and has not helped so far.
    fn is_long_shot(&self, index: usize) -> bool {
        self.columns[index].role == Role::Distant && self.help[index].to_either() == 0.0
    }

    fn margin(&self, index: usize) -> f64 {
        if self.is_long_shot(index) { 2.0 * MARGIN } else { MARGIN }
    }

    /// Fits `terms`, which are made of the columns `sources`, if they help by more than `margin`.
    /// Gives the help, where it passes the margin.
    fn offer_above(&mut self, margin: f64, terms: Terms, sources: &[usize]) -> Result<Help> {
        let first = self.basis.directions.len();
        self.basis.extend(terms, self.ctx)?;
        let help = self.help_of(&self.basis.directions[first..]);

        let has_room = self.basis.directions.len() <= self.most_terms;
        if help.to_either() <= margin || !has_room {
            self.is_crowded |= !has_room && help.to_y > PLAIN;
            self.basis.directions.truncate(first);
            return Ok(Help::default());
        }
        self.targets.take_off(&self.basis.directions[first..]);
        let counted = |fall: f64| if fall > margin.max(MARGIN) { fall } else { 0.0 };
        let help = Help { to_y: counted(help.to_y), to_x: counted(help.to_x) };
        sources.iter().for_each(|&source| self.help[source] += help);
        Ok(help)
    }

    fn offer(&mut self, terms: Terms, sources: &[usize]) -> Result<Help> {
        let margin = sources.iter().map(|&source| self.margin(source)).fold(0.0, f64::max);
        self.offer_above(margin, terms, sources)
    }

    /// Fits straight lines, the most helpful first, so that no column stands in for a neighbour.
    fn fit_lines(&mut self) -> Result<()> {
        let mut lines: Terms =
            self.columns.iter().map(|column| column.values(self.slots)).collect();
        self.basis.take_out(&mut lines, self.ctx)?;
        loop {
            let surplus =
                |index| Ok(self.help_of(&lines[index..=index]).to_either() - self.margin(index));
            let surpluses = self.ctx.serial().map(lines.len(), surplus)?;
            // Of equals, the first is taken.
            let best =
                (0..lines.len()).rev().max_by(|&i, &j| surpluses[i].total_cmp(&surpluses[j]));
            let Some(best) = best else { return Ok(()) };
            if self.offer(vec![self.columns[best].values(self.slots)], &[best])?.to_either() == 0.0
            {
                return Ok(());
            }
            let direction = &self.basis.directions[self.basis.directions.len() - 1];
            take_off(self.ctx.isa, direction, &mut lines);
        }
    }

    fn fit_remaining_lines(&mut self) -> Result<()> {
        let first = self.basis.directions.len();
        let fitted = self.columns.iter().filter(|column| column.is_fitted());
        self.basis.extend(fitted.map(|column| column.values(self.slots)).collect(), self.ctx)?;
        self.targets.take_off(&self.basis.directions[first..]);
        Ok(())
    }

    /// The columns, the most helpful first and otherwise in their own order.
    fn ranked(&self) -> Vec<usize> {
        let mut ranked: Vec<usize> = (0..self.columns.len()).collect();
        ranked.sort_by(|&i, &j| self.help[j].to_either().total_cmp(&self.help[i].to_either()));
        ranked
    }

    /// The pairs of columns to try together, and whether each is of two leading ones.
    fn pairs(&self) -> Vec<([usize; 2], bool)> {
        let helpful = self.ranked().into_iter().filter(|&index| self.help[index].to_either() > 0.0);
        let mut paired: Vec<usize> = helpful.take(MOST_HELPFUL).collect();
        for index in 0..self.columns.len() {
            if paired.len() < MOST_PAIRED && !paired.contains(&index) {
                paired.push(index);
            }
        }
        let mut pairs = Vec::new();
        for (place, &later) in paired.iter().enumerate() {
            let is_leading = place < MOST_HELPFUL;
            pairs.extend(paired[..place].iter().map(|&earlier| ([earlier, later], is_leading)));
        }
        pairs
    }

    /// Offers breaks in the line of a column, for as long as they plainly help.
    fn fit_breaks(&mut self, index: usize, values: &[f64]) -> Result<()> {
        for target in 0..self.targets.left.len() {
            for _ in 0..MOST_BREAKS {
                let place = curves::likeliest_break(values, &self.targets.left[target], self.ctx)?;
                let terms = curves::broken_line(values, place);
                if self.offer_above(PLAIN, terms, &[index])?.to_either() == 0.0 {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Offers ever finer splines of a column whose simplest curve has helped by `bent`.
    fn fit_curve(
        &mut self,
        index: usize,
        values: &[f64],
        landmarks: &Landmarks,
        mut bent: Help,
    ) -> Result<()> {
        if self.is_long_shot(index) {
            return Ok(());
        }
        bent += self.offer(curves::spline(values, landmarks, 0), &[index])?;
        // A short wave can pass between the coarsest knots unseen, so a column that is in every fit
        // gets the next spline in any case.
        if bent.to_either() > 0.0 {
            self.fit_breaks(index, values)?;
        } else if !self.columns[index].is_fitted() {
            return Ok(());
        }
        for fineness in 1..curves::FINENESSES {
            // Where x and y share a curve, a fine error of it is shared too. So the fit goes a step
            // beyond what AIC can see.
            let margin = if bent.to_both() > PLAIN { -1.0 } else { MARGIN };
            let help =
                self.offer_above(margin, curves::spline(values, landmarks, fineness), &[index])?;
            if help.to_either() == 0.0 {
                break;
            }
            bent += help;
        }
        Ok(())
    }

    fn fit_bends(&mut self) -> Result<()> {
        for index in self.ranked() {
            let column = self.columns[index];
            let values = column.values(self.slots);
            let bent = self.offer(vec![curves::product(&values, &values)], &[index])?;
            self.fit_curve(index, &values, &column.variable.values.landmarks, bent)?;
        }
        Ok(())
    }

    fn fit_interactions(&mut self) -> Result<()> {
        for (pair, is_leading) in self.pairs() {
            let [a, b] = pair.map(|index| self.columns[index].values(self.slots));
            let mut help = self.offer(vec![curves::product(&a, &b)], &pair)?;
            if is_leading || help.to_either() > 0.0 {
                help += self.offer(curves::regimes(&a, &b), &pair)?;
            }
            if help.to_either() > PLAIN {
                self.offer(curves::surface(&a, &b), &pair)?;
            }
        }
        Ok(())
    }

    /// Fits the means of the targets, on the columns' own scale.
    pub(super) fn fit_means(&mut self) -> Result<Vec<f64>> {
        self.fit_lines()?;
        self.fit_remaining_lines()?;
        let left_by_lines = self.targets.squares();
        for _ in 0..MOST_PASSES {
            let before = self.targets.squares();
            self.fit_bends()?;
            self.fit_interactions()?;
            let after = self.targets.squares();
            if after.iter().zip(before).all(|(&after, before)| after >= WORTH_ANOTHER_PASS * before)
            {
                break;
            }
            self.fit_lines()?;
        }
        Ok(left_by_lines)
    }

    /// Fits targets that have no heavy tail, such as the sizes of residuals, on the columns' scores.
    pub(super) fn fit_spreads(&mut self) -> Result<()> {
        for index in self.ranked() {
            let column = self.columns[index];
            let scores = column.scores(self.slots);
            let mut bent = self.offer(vec![curves::magnitude(&scores)], &[index])?;
            if !self.is_long_shot(index) {
                bent += self.offer(vec![scores.clone()], &[index])?;
            }
            self.fit_curve(index, &scores, &column.variable.scores.landmarks, bent)?;
        }
        for (pair, is_leading) in self.pairs() {
            let [a, b] = pair.map(|index| self.columns[index].scores(self.slots));
            let help = self.offer(vec![curves::product(&a, &b)], &pair)?;
            if is_leading || help.to_either() > 0.0 {
                self.offer(curves::regimes(&a, &b), &pair)?;
            }
        }
        Ok(())
    }
}
