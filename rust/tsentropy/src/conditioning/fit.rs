//! One fit of x and y on z: its rows, its terms, and what is left of the two.

use super::basis::Basis;
use super::curves::product;
use super::groups::Groups;
use super::selection::Selection;
use super::targets::EXACT_FIT;
use super::variable::{Column, Role};
use crate::base::execution::Context;
use crate::base::pairing::gather;
use crate::numeric::moments::dot;
use crate::numeric::scores::{normal_scores, scaled, shocks, sizes};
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
    /// What is left of both changes so slowly that the rows make too few independent blocks.
    Memory,
}

impl Doubt {
    pub(crate) const ALL: [Self; 4] = [Self::Gaps, Self::Crowded, Self::Noiseless, Self::Memory];
}

/// The residuals of y and of x, as the statistic sees them. Each has an entry per row.
pub(crate) struct Views {
    pub(crate) y_shock: Vec<f64>,
    pub(crate) y_size: Vec<f64>,
    pub(crate) x_shock: Vec<f64>,
    pub(crate) x_size: Vec<f64>,
    pub(crate) x_score: Vec<f64>,
    /// The shock of x times the score of each partner.
    pub(crate) products: Vec<Vec<f64>>,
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

    /// Whether there are two rows for each coefficient that must be fitted, and a few more.
    fn are_enough(&self, positions: &[u32]) -> bool {
        let fitted = self.z.iter().filter(|column| column.is_fitted()).count();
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
            let kept = fit.helpful.iter().map(|&index| self.having(&self.z[index], &fit.positions));
            match { kept }.find(|kept| kept.len() < fit.positions.len()) {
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
        let fitted = self.z.iter().filter(|column| column.is_fitted()).count();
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

    fn products(&self, x_shock: &[f64], helpful: &[usize], slots: &[u32]) -> Vec<Vec<f64>> {
        let mut partners = self.partners.clone();
        if partners.len() > MOST_PARTNERS {
            partners
                .sort_by_key(|index| helpful.iter().position(|i| i == index).unwrap_or(usize::MAX));
            partners.truncate(MOST_PARTNERS);
        }
        for &index in helpful {
            if partners.len() < FEWEST_PARTNERS && !partners.contains(&index) {
                partners.push(index);
            }
        }
        partners
            .iter()
            .map(|&index| scaled(product(x_shock, &self.z[index].scores(slots))))
            .collect()
    }

    fn fit_rows(&self, positions: Vec<u32>, ctx: Context<'_>) -> Result<Conditioned> {
        let mut slots = Vec::new();
        gather(self.slots, &positions, &mut slots);
        let mut selection = Selection::new(&self.z, &slots, self.groups.select(&positions), ctx);
        selection.aim_at(vec![self.y.values(&slots)], vec![self.x.values(&slots)])?;
        let whole_x = selection.targets.left[1].clone();
        let left_by_lines = selection.fit_means()?;

        let [y, x] = [0, 1].map(|target| std::mem::take(&mut selection.targets.left[target]));
        let is_exact = dot(&y, &y).min(dot(&x, &x)) <= EXACT_FIT * slots.len() as f64;
        let x = if dot(&x, &x) > MOSTLY_ITS_OWN * dot(&whole_x, &whole_x) { whole_x } else { x };
        if !is_exact {
            selection.aim_at(vec![shocks(&y), sizes(&y)], vec![shocks(&x), sizes(&x)])?;
            selection.fit_spreads()?;
        }

        let Selection { basis, help, is_crowded, .. } = selection;
        let mut helpful: Vec<usize> = (0..help.len()).filter(|&i| help[i].to_y > 0.0).collect();
        helpful.sort_by(|&i, &j| help[j].to_y.total_cmp(&help[i].to_y));
        let is_used = |i: usize| help[i].to_either() > 0.0 || self.z[i].is_fitted();
        let is_used = (0..help.len()).map(is_used).collect();
        if is_exact {
            let doubts = Vec::new();
            return Ok(Conditioned { positions, basis, views: None, is_used, doubts, helpful });
        }

        let is_noiseless = dot(&y, &y) < NOISELESS * left_by_lines[0];
        let doubts =
            [is_crowded.then_some(Doubt::Crowded), is_noiseless.then_some(Doubt::Noiseless)];
        let x_shock = shocks(&x);
        let views = Views {
            y_shock: shocks(&y),
            y_size: sizes(&y),
            x_size: sizes(&x),
            x_score: normal_scores(&x, ctx)?,
            products: self.products(&x_shock, &helpful, &slots),
            x_shock,
        };
        let doubts = doubts.into_iter().flatten().collect();
        Ok(Conditioned { positions, basis, views: Some(views), is_used, doubts, helpful })
    }
}
