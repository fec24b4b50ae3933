//! The integral within a tolerance, by the cheapest rule whose error is small enough.

use super::dense::{self, Origin, Shared, Widths};
use super::mesh::Mesh;
use super::pairs::Densities;
use super::sparse;
use super::ties::{Merged, Support};
use crate::Result;
use crate::bandwidth::JointBandwidth;
use crate::base::execution::Context;
use crate::base::pairing::Kept;

/// What all the lags of a series share: its distinct values if every series is tied, else its axis.
#[derive(Default)]
pub(super) struct Prepared {
    is_tied: bool,
    support: Support,
    shared: Shared,
}

impl Prepared {
    /// For pairs of tied series.
    pub(super) fn find_distinct(&mut self, values: &[f64]) {
        self.is_tied = true;
        self.support.find(values);
    }

    /// For any others. `typical` are the widths that every lag's kernels will be near, if those are known.
    pub(super) fn place(
        &mut self,
        values: &[f64],
        typical: Option<Widths>,
        is_diagonal: bool,
        accuracy: Accuracy,
        ctx: Context<'_>,
    ) -> Result<()> {
        self.is_tied = false;
        self.shared.clear();
        match (typical, accuracy.meshes.first()) {
            (Some(widths), Some(&mesh)) => {
                self.shared.place(values, widths, mesh, is_diagonal, ctx)
            }
            _ => Ok(()),
        }
    }
}

/// A tolerance, and the dense grids that might meet it.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    tol: f64,
    pub(super) meshes: &'static [Mesh],
}

impl Accuracy {
    /// For series of `n` values.
    pub(super) fn new(tol: f64, n: usize, is_smooth: bool) -> Self {
        Self { tol, meshes: Mesh::to_try(tol, n, is_smooth) }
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
        Accuracy { tol, meshes }: Accuracy,
        ctx: Context<'_>,
    ) -> Result<f64> {
        let [(x, in_x), (y, in_y)] = series;
        let mut gap = 0.0;
        let (pairs, origin) = if x.is_tied {
            let JointBandwidth { sd_x, sd_y, .. } = densities.joint;
            gap = (x.support.central_gap() / sd_x).max(y.support.central_gap() / sd_y);
            let (distinct, counts) =
                self.merged.of(densities, [(&x.support, &in_x), (&y.support, &in_y)], ctx)?;
            (distinct, Origin::Counted(counts))
        } else {
            (densities, Origin::Series([(&x.shared, in_x), (&y.shared, in_y)]))
        };

        let mut guess = None;
        for &mesh in meshes.iter().filter(|mesh| mesh.suits_gap(gap)) {
            let Some(estimate) = self.dense.integrate(pairs, origin.clone(), mesh, ctx)? else {
                break;
            };
            if estimate.is_within(tol) {
                return Ok(estimate.value.min(1.0));
            }
            guess = Some(estimate.value);
        }
        sparse::integrate(densities, tol, guess, ctx)
    }
}
