//! A variable shared out among a few nodes by a Gaussian kernel, less what z says of each share.

use crate::Result;
use crate::base::execution::Context;
use crate::conditioning::Basis;
use crate::numeric::moments::mean;

/// A value beyond this many sds counts as one at it.
const FARTHEST: f64 = 4.0;

/// Evenly spaced nodes about zero. The bandwidth does not shrink with n: a test needs no consistent
/// density, and a narrower kernel would see ever finer errors of the fit.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    nodes: usize,
    pitch: f64,
    bandwidth: f64,
}

pub(super) const WIDE: Grid = Grid { nodes: 4, pitch: 1.5, bandwidth: 2.0 };
pub(super) const NARROW: Grid = Grid { nodes: 16, pitch: 0.3, bandwidth: 0.22 };

impl Grid {
    /// By node, the share of each value. Those of one value add up to one.
    fn share_out(self, values: &[f64], ctx: Context<'_>) -> Result<Vec<Vec<f64>>> {
        let place = |node: usize| (node as f64 - 0.5 * (self.nodes - 1) as f64) * self.pitch;
        let height = |node| libm::exp(-0.5 * (place(node) / self.bandwidth).powi(2));
        let heights: Vec<f64> = (0..self.nodes).map(height).collect();

        let mut by_node = vec![vec![0.0; values.len()]; self.nodes];
        let mut weights = heights.clone();
        for (row, value) in values.iter().enumerate() {
            ctx.check()?;
            // But for a common factor, the kernel at node j is its height times the j-th power of this.
            let ratio =
                libm::exp(value.clamp(-FARTHEST, FARTHEST) * self.pitch / self.bandwidth.powi(2));
            let mut power = 1.0;
            for (weight, height) in weights.iter_mut().zip(&heights) {
                *weight = height * power;
                power *= ratio;
            }
            let per_unit = 1.0 / weights.iter().sum::<f64>();
            by_node.iter_mut().zip(&weights).for_each(|(shares, w)| shares[row] = w * per_unit);
        }
        Ok(by_node)
    }
}

pub(super) struct Shares {
    /// The mean share of each node.
    pub(super) marginal: Vec<f64>,
    /// By node, what the fit leaves of each row's share, over the mean share.
    pub(super) surplus: Vec<Vec<f64>>,
}

impl Shares {
    pub(super) fn new(values: &[f64], grid: Grid, basis: &Basis, ctx: Context<'_>) -> Result<Self> {
        let mut surplus = grid.share_out(values, ctx)?;
        let marginal: Vec<f64> = surplus.iter().map(|shares| mean(shares)).collect();
        for (shares, per_unit) in surplus.iter_mut().zip(marginal.iter().map(|mean| 1.0 / mean)) {
            shares.iter_mut().for_each(|share| *share *= per_unit);
        }
        basis.take_out(&mut surplus, ctx)?;
        Ok(Self { marginal, surplus })
    }

    /// For each row, its squared surplus, averaged over the nodes.
    pub(super) fn squares(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.surplus[0].len()];
        for (surplus, weight) in self.surplus.iter().zip(&self.marginal) {
            squares.iter_mut().zip(surplus).for_each(|(sum, value)| *sum += weight * value * value);
        }
        squares
    }
}
