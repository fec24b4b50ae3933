//! One fit of x and y on z: its rows, its terms, and what is left of the two.

use super::basis::Basis;
use super::groups::Groups;
use super::leftover::Cells;
use super::selection::Selection;
use super::targets::{EXACT_FIT, Help};
use super::variable::{Column, Role};
use super::views::Views;
use crate::base::execution::Context;
use crate::base::pairing::gather;
use crate::numeric::moments::dot;
use crate::{Error, Result};

/// A fit has this many rows, beyond its levels and the columns that it must fit.
const FEWEST_ROWS: usize = 12;
/// If the complete rows are this share of all, no other is used.
const NEARLY_ALL: f64 = 0.8;
/// A fit keeps at least one in this many of the rows that it began with.
const THINNEST: usize = 8;
/// If curves leave less than this share of what straight lines do, y has hardly any noise.
const NOISELESS: f64 = 0.02;
/// If z leaves this share of the variance of x, x is viewed as it is. An effect is most likely a
/// function of x itself, which the error of a fit would blur.
const MOSTLY_ITS_OWN: f64 = 0.7;
/// The columns of z that x is multiplied by: at least and at most.
const FEWEST_PARTNERS: usize = 2;
const MOST_PARTNERS: usize = 4;
/// The columns in which rows are neighbours: the helpful ones, or else the first.
const MOST_NEIGHBOURLY: usize = 4;
const FEWEST_NEIGHBOURLY: usize = 3;

/// Is y independent of x once z is known?
pub(crate) struct Problem<'a> {
    pub(crate) x: Column<'a>,
    pub(crate) y: Column<'a>,
    /// Those that are most likely to matter come first.
    pub(crate) z: Vec<Column<'a>>,
    /// The columns of z that are most likely to change the effect of x.
    pub(crate) partners: Vec<usize>,
    /// The slot of each value of y, and their groups.
    pub(crate) slots: &'a [u32],
    pub(crate) groups: &'a Groups,
    /// Whether the groups' levels must be taken from x [without foresight](Groups::without_foresight).
    pub(crate) no_foresight: bool,
}

/// Why a fit may have left some of z in both x and y.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// Too few rows have a column that helps to predict y.
    Gaps,
    /// There is no room for all the terms that help.
    Crowded,
    /// What is left of y may be all error of the curves.
    Noiseless,
    /// Rows that are neighbours in z have like residuals.
    Leftover,
    /// What is left of both changes so slowly that the rows make too few independent blocks.
    Memory,
}

impl Doubt {
    pub(crate) const ALL: [Self; 5] =
        [Self::Gaps, Self::Crowded, Self::Noiseless, Self::Leftover, Self::Memory];
}

pub(crate) struct Conditioned {
    /// The position among the values of y of each row.
    pub(crate) positions: Vec<u32>,
    pub(crate) basis: Basis,
    /// None if z fixes x or y exactly, so that x can add nothing.
    pub(crate) views: Option<Views>,
    /// Whether any term of each column of z was fitted.
    pub(crate) is_used: Vec<bool>,
    pub(crate) doubts: Vec<Doubt>,
    /// The columns that help to predict y, the best first.
    helpful: Vec<usize>,
}

impl Problem<'_> {
    /// Those of the `positions` at which the column has a value.
    fn having(&self, column: &Column<'_>, positions: &[u32]) -> Vec<u32> {
        positions.iter().copied().filter(|&at| column.is_at(self.slots[at as usize])).collect()
    }

    fn with_role(&self, role: Role, positions: Vec<u32>) -> Vec<u32> {
        let columns = self.z.iter().filter(|column| column.role == role);
        columns.fold(positions, |positions, column| self.having(column, &positions))
    }

    fn n_fitted(&self) -> usize {
        self.z.iter().filter(|column| column.is_fitted()).count()
    }

    /// Whether there are two rows for each coefficient that must be fitted, and a few more.
    fn are_enough(&self, positions: &[u32]) -> bool {
        let fitted = self.n_fitted();
        let spent_per_group = if self.no_foresight { 2 } else { 1 };
        let free =
            positions.len().saturating_sub(spent_per_group * self.groups.select(positions).count());
        free >= fitted + fitted.max(FEWEST_ROWS)
    }

    fn first_rows(&self) -> Vec<u32> {
        let all: Vec<u32> = (0..self.slots.len() as u32).collect();
        let usable = self.with_role(Role::Required, self.having(&self.x, &all));
        let complete = self.with_role(Role::Fitted, usable.clone());
        let are_most = complete.len() as f64 >= NEARLY_ALL * usable.len() as f64;
        if are_most && self.are_enough(&complete) { complete } else { usable }
    }

    pub(crate) fn require_enough_rows(&self) -> Result<()> {
        let positions = self.first_rows();
        if self.are_enough(&positions) { Ok(()) } else { Err(self.too_few_rows(positions.len())) }
    }

    /// Where a column is missing, x may stand in for it. So the rows that lack one are left out if it
    /// helps to predict y. Leaving out all incomplete rows would leave none for a dozen lags.
    pub(crate) fn fit(&self, ctx: Context<'_>) -> Result<Conditioned> {
        self.require_enough_rows()?;
        let mut positions = self.first_rows();
        let fewest = positions.len() / THINNEST;
        loop {
            let mut fit = self.fit_rows(positions, ctx)?;
            let is_incomplete = |kept: &Vec<u32>| kept.len() < fit.positions.len();
            let rows_with = |&index: &usize| self.having(&self.z[index], &fit.positions);
            match fit.helpful.iter().map(rows_with).find(is_incomplete) {
                None => return Ok(fit),
                Some(kept) if kept.len() >= fewest && self.are_enough(&kept) => positions = kept,
                Some(_) => {
                    fit.doubts.push(Doubt::Gaps);
                    return Ok(fit);
                }
            }
        }
    }

    fn too_few_rows(&self, rows: usize) -> Error {
        let fitted = self.n_fitted();
        let (place, remedy) = match self.x.lag {
            0 => (String::new(), "fewer columns"),
            lag => (format!(" at lag {lag}"), "a lower max_lag, or less to condition on"),
        };
        let groups = match self.groups.count() {
            1 => String::new(),
            count => format!(", in {count} segments or steps of a season,"),
        };
        Error::degenerate(format!(
            "the data is too short: {rows} complete row(s){place}{groups} are too few to condition on \
             {fitted} column(s); pass more rows, or {remedy}"
        ))
    }

    /// The caller's partners, the `helpful` first if they are too many, and others if too few.
    fn chosen_partners(&self, helpful: &[usize]) -> Vec<usize> {
        let mut partners = self.partners.clone();
        if partners.len() > MOST_PARTNERS {
            let place = |index: &usize| helpful.iter().position(|other| other == index);
            partners.sort_by_key(|index| place(index).unwrap_or(usize::MAX));
            partners.truncate(MOST_PARTNERS);
        }
        for &index in helpful {
            if partners.len() < FEWEST_PARTNERS && !partners.contains(&index) {
                partners.push(index);
            }
        }
        partners
    }

    /// Fits the means of x and y, and then their spreads. Gives None if z fixes either.
    fn views(
        &self,
        selection: &mut Selection<'_>,
        doubts: &mut Vec<Doubt>,
    ) -> Result<Option<Views>> {
        let slots = selection.slots;
        selection.aim_at(vec![self.y.values(slots)], vec![self.x.values(slots)])?;
        let whole_x = selection.targets.left[1].clone();
        let left_by_lines = selection.fit_means()?;
        let (y, x) = (&selection.targets.left[0], &selection.targets.left[1]);
        if dot(y, y).min(dot(x, x)) <= EXACT_FIT * slots.len() as f64 {
            return Ok(None);
        }
        doubts.extend((dot(y, y) < NOISELESS * left_by_lines[0]).then_some(Doubt::Noiseless));

        let is_mostly_its_own = dot(x, x) > MOSTLY_ITS_OWN * dot(&whole_x, &whole_x);
        let mut views = Views::new(if is_mostly_its_own { &whole_x } else { x }, y, selection.ctx)?;
        let of_y = vec![views.y_shock.clone(), views.y_size.clone()];
        selection.aim_at(of_y, vec![views.x_shock.clone(), views.x_size.clone()])?;
        selection.fit_spreads()?;
        doubts.extend(selection.is_crowded.then_some(Doubt::Crowded));
        doubts.extend(has_leftover(selection)?.then_some(Doubt::Leftover));

        for partner in self.chosen_partners(&selection.helpful(|help| help.to_y)) {
            views.add_product(&self.z[partner].scores(slots));
        }
        Ok(Some(views))
    }

    fn fit_rows(&self, positions: Vec<u32>, ctx: Context<'_>) -> Result<Conditioned> {
        let mut slots = Vec::new();
        gather(self.slots, &positions, &mut slots);
        let mut selection = Selection::new(&self.z, &slots, self.groups.select(&positions), ctx);
        let mut doubts = Vec::new();
        let views = self.views(&mut selection, &mut doubts)?;

        let helpful = selection.helpful(|help| help.to_y);
        let is_used =
            |(column, help): (&Column, &Help)| column.is_fitted() || help.to_either() > 0.0;
        let is_used = self.z.iter().zip(&selection.help).map(is_used).collect();
        Ok(Conditioned { positions, basis: selection.basis, views, is_used, doubts, helpful })
    }
}

/// Of a fit whose targets are the shock and the size of y, and then those of x.
fn has_leftover(selection: &Selection<'_>) -> Result<bool> {
    let mut chosen = selection.leading(MOST_NEIGHBOURLY, 0);
    if chosen.is_empty() {
        chosen = selection.leading(0, FEWEST_NEIGHBOURLY);
    }
    let scores = |index: usize| selection.columns[index].scores(selection.slots);
    let cells = Cells::new(&chosen.into_iter().map(scores).collect::<Vec<_>>(), selection.ctx)?;
    let (of_y, of_x) = selection.targets.left.split_at(2);
    Ok(of_x.iter().zip(of_y).any(|(x, y)| cells.explain(x, y)))
}
