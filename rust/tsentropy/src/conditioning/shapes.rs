//! The shapes that a fit is offered, and in what order.

use super::curves::{self, Landmarks};
use super::selection::{MARGIN, PLAIN, Selection};
use super::targets::Help;
use crate::Result;
use crate::numeric::moments::standardized;

/// The mean is gone over again while a pass leaves less than this share of some target's squares,
/// as weak terms show only once the strong are out.
const WORTH_ANOTHER_PASS: f64 = 0.8;
const MOST_PASSES: usize = 3;
/// The breaks of one column that are sought for one target, in one pass.
const MOST_BREAKS: usize = 4;
/// The columns whose products are tried: the most helpful, and then the first.
const MOST_HELPFUL: usize = 4;
const MOST_PAIRED: usize = 7;

/// Values that the targets may follow along a curve.
struct Axis<'a> {
    values: &'a [f64],
    landmarks: &'a Landmarks,
    /// The column that they are, if they are one.
    sources: &'a [usize],
}

impl Selection<'_> {
    fn ranked(&self) -> Vec<usize> {
        self.leading(usize::MAX, usize::MAX)
    }

    /// The pairs of columns to try together, and whether each is of two leading ones.
    fn pairs(&self) -> Vec<([usize; 2], bool)> {
        let paired = self.leading(MOST_HELPFUL, MOST_PAIRED);
        let mut pairs = Vec::new();
        for (place, &later) in paired.iter().enumerate() {
            let is_leading = place < MOST_HELPFUL;
            pairs.extend(paired[..place].iter().map(|&earlier| ([earlier, later], is_leading)));
        }
        pairs
    }

    /// Offers breaks in a line, for as long as they plainly help.
    fn fit_breaks(&mut self, axis: &Axis<'_>) -> Result<()> {
        for target in 0..self.targets.left.len() {
            for _ in 0..MOST_BREAKS {
                let place =
                    curves::likeliest_break(axis.values, &self.targets.left[target], self.ctx)?;
                let terms = curves::broken_line(axis.values, place);
                if self.offer_above(PLAIN, terms, axis.sources)?.to_either() == 0.0 {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Offers ever finer splines, after coarser curves that have helped by `bent`.
    fn refine(&mut self, axis: &Axis<'_>, mut bent: Help) -> Result<()> {
        if bent.to_either() > 0.0 {
            self.fit_breaks(axis)?;
        }
        for fineness in 1..curves::FINENESSES {
            // Where x and y share a curve, a fine error of it is shared too. So the fit goes a step
            // beyond what AIC can see.
            let margin = if bent.to_both() > PLAIN { f64::NEG_INFINITY } else { MARGIN };
            let terms = curves::spline(axis.values, axis.landmarks, fineness);
            let help = self.offer_above(margin, terms, axis.sources)?;
            if help.to_either() == 0.0 {
                break;
            }
            bent += help;
        }
        Ok(())
    }

    /// Offers the curves of a column, whose simplest has helped by `bent`.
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
        if bent.to_either() > 0.0 || self.columns[index].is_fitted() {
            self.refine(&Axis { values, landmarks, sources: &[index] }, bent)?;
        }
        Ok(())
    }

    /// Offers curves of each target's fitted values, for when several columns act through their sum.
    fn fit_links(&mut self) -> Result<()> {
        if self.helpful(Help::to_either).len() < 2 {
            return Ok(());
        }
        for fitted in self.targets.fitted() {
            let Ok((values, _)) = standardized(&fitted) else { continue };
            let landmarks = Landmarks::of(&values, self.ctx)?;
            let bent = self.offer_above(PLAIN, curves::spline(&values, &landmarks, 0), &[])?;
            if bent.to_either() > 0.0 {
                self.refine(&Axis { values: &values, landmarks: &landmarks, sources: &[] }, bent)?;
            }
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

    /// Offers the product of every three of the leading columns.
    fn fit_triples(&mut self) -> Result<()> {
        let leading = self.leading(MOST_HELPFUL, MOST_HELPFUL);
        for third in 2..leading.len() {
            for second in 1..third {
                for first in 0..second {
                    let triple = [first, second, third].map(|place| leading[place]);
                    let [a, b, c] = triple.map(|index| self.columns[index].values(self.slots));
                    let term = curves::product(&curves::product(&a, &b), &c);
                    self.offer_above(PLAIN, vec![term], &triple)?;
                }
            }
        }
        Ok(())
    }

    fn fit_interactions(&mut self) -> Result<()> {
        let pairs = self.pairs();
        let rank = self.basis.rank();
        let mut helps = Vec::new();
        for (pair, _) in &pairs {
            let [a, b] = pair.map(|index| self.columns[index].values(self.slots));
            helps.push(self.offer(vec![curves::product(&a, &b)], pair)?);
        }
        self.fit_triples()?;
        // The curve of one sum takes far fewer terms than a surface for each pair in it.
        if self.basis.rank() > rank {
            self.fit_links()?;
        }
        for ((pair, is_leading), mut help) in pairs.into_iter().zip(helps) {
            let [a, b] = pair.map(|index| self.columns[index].values(self.slots));
            if is_leading || help.to_either() > 0.0 {
                help += self.offer(curves::regimes(&a, &b), &pair)?;
            }
            if help.to_either() > PLAIN {
                self.offer(curves::surface(&a, &b), &pair)?;
            }
        }
        Ok(())
    }

    /// Fits the means of the targets, on the columns' own scale. Gives the squares of each that
    /// straight lines leave.
    pub(super) fn fit_means(&mut self) -> Result<Vec<f64>> {
        self.fit_lines()?;
        self.fit_remaining_lines()?;
        let left_by_lines = self.targets.squares();
        self.fit_links()?;
        for _ in 0..MOST_PASSES {
            let before = self.targets.squares();
            self.fit_bends()?;
            self.fit_interactions()?;
            let has_fallen = |(after, before): (f64, f64)| after < WORTH_ANOTHER_PASS * before;
            if !self.targets.squares().into_iter().zip(before).any(has_fallen) {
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
        self.fit_links()?;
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
