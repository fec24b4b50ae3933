//! The integral within a tolerance, by the cheapest rule whose error is small enough.

use super::dense::{self, Origin, Shared, Trapezoid, Widths};
use super::grade::Grade;
use super::levels::{Levels, Merged};
use super::pairs::Densities;
use super::sparse;
use crate::Result;
use crate::base::execution::Context;
use crate::base::pairing::Kept;

/// What all the lags of a series share.
#[derive(Default)]
pub(super) struct Prepared {
    levels: Levels,
    shared: Shared,
    length: usize,
}

impl Prepared {
    /// `typical` are the widths that every lag's kernels will be near, if those are known.
    pub(super) fn set(
        &mut self,
        values: &[f64],
        typical: Option<Widths>,
        is_upright: bool,
        tol: f64,
        ctx: Context<'_>,
    ) -> Result<()> {
        self.length = values.len();
        self.levels.find(values);
        self.shared.clear();
        match (typical, Grade::to_try(tol, self.length, false).next()) {
            (Some(widths), Some(grade)) => {
                self.shared.place(values, widths, grade, is_upright, ctx)
            }
            _ => Ok(()),
        }
    }
}

/// Working memory for one lag at a time.
#[derive(Default)]
pub(super) struct Workspace {
    merged: Merged,
    dense: dense::Workspace,
}

impl Workspace {
    /// The integral within max(`tol` S, 1e-12). `series` holds the series of each coordinate, and the
    /// part of it that is paired.
    pub(super) fn integrate(
        &mut self,
        densities: Densities<'_>,
        series: [(&Prepared, Kept<'_>); 2],
        tol: f64,
        ctx: Context<'_>,
    ) -> Result<f64> {
        let [(x, in_x), (y, in_y)] = series;
        let is_tied = x.levels.is_tied && y.levels.is_tied;
        let (pairs, origin) = if is_tied {
            let (distinct, counts) =
                self.merged.of(densities, [(&x.levels, &in_x), (&y.levels, &in_y)], ctx)?;
            (distinct, Origin::Counted(counts))
        } else {
            (densities, Origin::Series([(&x.shared, in_x), (&y.shared, in_y)]))
        };

        let mut guess = None;
        for grade in Grade::to_try(tol, x.length, is_tied) {
            let Some(Trapezoid { value, ripple }) =
                self.dense.integrate(pairs, origin.clone(), grade, ctx)?
            else {
                break;
            };
            if grade.estimate(value, ripple).is_within(tol) {
                return Ok(value.min(1.0));
            }
            guess = Some(value);
        }
        sparse::integrate(densities, tol, guess, ctx)
    }
}
