//! A linear regression with all its coefficients free in each regime, as in Chow's test.

use std::ops::Range;

use crate::Result;
use crate::base::execution::Context;
use crate::numeric::linear::{Cholesky, subtract_fit};
use crate::numeric::moments::dot;
use crate::settings::CHANGE;
use crate::trend::regimes;

/// A regressor that the earlier ones leave less of is collinear, as a step is within a regime.
const COLLINEAR: f64 = 1e-9;
/// The fewest rows of a regime for each coefficient.
const ROWS_PER_COEFFICIENT: usize = 3;

pub(crate) struct SplitRegression<'a> {
    /// The first is a constant. The last is the one whose slope is in question.
    pub(crate) regressors: Vec<&'a [f64]>,
    pub(crate) target: &'a [f64],
}

/// The sums of products of the regressors, and then the target, with each other: a square matrix by
/// rows.
type CrossProducts = Vec<f64>;

fn cross_products(columns: &[&[f64]], rows: Range<usize>) -> CrossProducts {
    let of_pair = |a: &[f64], b: &[f64]| dot(&a[rows.clone()], &b[rows.clone()]);
    columns.iter().flat_map(|a| columns.iter().map(|b| of_pair(a, b))).collect()
}

/// The least-squares slopes of the last variable of some `products` on the others, and its RSS.
fn solved(products: &[f64]) -> (Vec<f64>, f64) {
    let size = products.len().isqrt();
    let (of_regressors, of_target) = products.split_at(size * (size - 1));
    let matrix = of_regressors.chunks(size).flat_map(|row| &row[..size - 1]).copied().collect();
    let slopes = Cholesky::solve_skipping(matrix, of_target[..size - 1].to_vec(), COLLINEAR);
    let rss = of_target[size - 1] - dot(&slopes, &of_target[..size - 1]);
    (slopes, rss)
}

/// Those of the last of the `columns` on the others, in each regime.
fn residuals(columns: &[&[f64]], breaks: &[usize]) -> Vec<f64> {
    let (last, others) = columns.split_last().expect("there is a constant");
    let mut residuals = last.to_vec();
    for rows in regimes(breaks, last.len()) {
        let slopes = solved(&cross_products(columns, rows.clone())).0;
        let own = Vec::from_iter(others.iter().map(|column| &column[rows.clone()]));
        subtract_fit(&mut residuals[rows], &own, &slopes);
    }
    residuals
}

impl SplitRegression<'_> {
    fn columns(&self) -> Vec<&[f64]> {
        [&self.regressors[..], &[self.target]].concat()
    }

    pub(crate) fn residuals(&self, breaks: &[usize]) -> Vec<f64> {
        residuals(&self.columns(), breaks)
    }

    /// The last regressor less its regression on the others, in each regime.
    pub(crate) fn partialled(&self, breaks: &[usize]) -> Vec<f64> {
        residuals(&self.regressors, breaks)
    }

    /// The slope on the last regressor in each regime. One that is too short for them all has only
    /// the constant beside it.
    pub(crate) fn slopes(&self, breaks: &[usize]) -> Vec<f64> {
        let (all, count) = (self.columns(), self.regressors.len());
        let few = [all[0], all[count - 1], all[count]];
        let slope = |rows: Range<usize>| {
            let columns = if rows.len() >= ROWS_PER_COEFFICIENT * count { &all[..] } else { &few };
            solved(&cross_products(columns, rows)).0[columns.len() - 2]
        };
        regimes(breaks, self.target.len()).into_iter().map(slope).collect()
    }

    /// With its residual variance on its degrees of freedom, and the penalty of its breaks alone.
    pub(crate) fn bic(&self, breaks: &[usize]) -> f64 {
        let (n, count) = (self.target.len() as f64, self.regressors.len() as f64);
        let residuals = self.residuals(breaks);
        let dof = n - count * (breaks.len() + 1) as f64;
        let variance = dot(&residuals, &residuals) / dof.max(0.0);
        n * libm::log(variance) + breaks.len() as f64 * (2.0 * libm::log(n) + CHANGE.bic_margin)
    }

    /// The date that splits some `rows` best, by least squares. Each round searches a finer grid
    /// around the best date of the last.
    fn best_date(&self, rows: Range<usize>, shortest: usize) -> Option<usize> {
        let columns = self.columns();
        let total = cross_products(&columns, rows.clone());
        let mut dates = rows.start + shortest..(rows.end + 1).saturating_sub(shortest);
        loop {
            let stride = dates.len().div_ceil(CHANGE.max_dates).max(1);
            let (mut before, mut end) = (vec![0.0; total.len()], rows.start);
            let with_rss = |date: usize| {
                let further = cross_products(&columns, std::mem::replace(&mut end, date)..date);
                before.iter_mut().zip(further).for_each(|(sum, value)| *sum += value);
                let after = Vec::from_iter(total.iter().zip(&before).map(|(all, part)| all - part));
                (date, solved(&before).1 + solved(&after).1)
            };
            let (best, _) =
                dates.clone().step_by(stride).map(with_rss).min_by(|a, b| a.1.total_cmp(&b.1))?;
            if stride == 1 {
                return Some(best);
            }
            dates =
                dates.start.max((best + 1).saturating_sub(stride))..dates.end.min(best + stride);
        }
    }

    /// The first row of each new regime, by binary segmentation for as long as BIC falls.
    pub(crate) fn breaks(&self, min_rows: usize, ctx: Context<'_>) -> Result<Vec<usize>> {
        let shortest = min_rows.max(ROWS_PER_COEFFICIENT * self.regressors.len());
        let (mut breaks, mut lowest) = (Vec::new(), self.bic(&[]));
        while breaks.len() < CHANGE.max_breaks {
            ctx.check()?;
            let with_one_more = |rows: Range<usize>| {
                let mut more = [&breaks[..], &[self.best_date(rows, shortest)?]].concat();
                more.sort_unstable();
                Some((self.bic(&more), more))
            };
            let tried = regimes(&breaks, self.target.len()).into_iter().filter_map(with_one_more);
            match tried.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((bic, more)) if bic < lowest => (lowest, breaks) = (bic, more),
                _ => break,
            }
        }
        Ok(breaks)
    }
}
