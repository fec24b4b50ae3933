//! The kernel weights of a variable at a few nodes, and their residuals on z.

use super::part::Part;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::mean;
use crate::regression::LeastSquares;
use crate::settings::CONDITIONAL;

/// In bandwidths. Closer nodes would only repeat each other.
const NODE_SPACING: f64 = 1.4;

/// Evenly spaced nodes about zero, with a Gaussian kernel.
#[derive(Clone, Copy)]
struct Grid {
    nodes: usize,
    spacing: f64,
    bandwidth: f64,
}

impl Grid {
    /// So many nodes that they span ±`CONDITIONAL.grid_limit` and are little more than a `bandwidth`
    /// apart.
    fn new(bandwidth: f64) -> Self {
        let span = 2.0 * CONDITIONAL.grid_limit;
        let intervals = (span / (NODE_SPACING * bandwidth)).round().max(1.0);
        Self { nodes: intervals as usize + 1, spacing: span / intervals, bandwidth }
    }

    /// By node, the weight of each value. Those of one value add up to one.
    fn weights(self, values: &[f64], ctx: Context<'_>) -> Result<Vec<Vec<f64>>> {
        let steepness = (self.spacing / self.bandwidth).powi(2);
        let decay = libm::exp(-steepness);
        let middle = self.nodes / 2;
        let middle_place = middle as f64 - 0.5 * (self.nodes - 1) as f64;

        // From the middle node outwards, each ratio of neighbouring kernel values is the one before
        // times `decay`. That takes one exponential. The values are winsorised, so nothing overflows.
        let ratio_up = |&value: &f64| {
            libm::exp(steepness * (winsorized(value) / self.spacing - middle_place - 0.5))
        };
        let up = Vec::from_iter(values.iter().map(ratio_up));
        let down = Vec::from_iter(up.iter().map(|up| decay / up));
        let mut by_node = vec![vec![1.0; values.len()]];
        for (ratios, count) in [(down, middle), (up, self.nodes - 1 - middle)] {
            by_node.reverse();
            let mut factor = 1.0;
            for _ in 0..count {
                ctx.check()?;
                let nearer = by_node[by_node.len() - 1].iter().zip(&ratios);
                by_node.push(nearer.map(|(kernel, ratio)| kernel * (ratio * factor)).collect());
                factor *= decay;
            }
        }

        let mut totals = vec![0.0; values.len()];
        for kernels in &by_node {
            totals.iter_mut().zip(kernels).for_each(|(total, kernel)| *total += kernel);
        }
        let per_unit = Vec::from_iter(totals.iter().map(|total| 1.0 / total));
        for kernels in &mut by_node {
            kernels.iter_mut().zip(&per_unit).for_each(|(kernel, factor)| *kernel *= factor);
        }
        Ok(by_node)
    }
}

fn winsorized(value: f64) -> f64 {
    value.clamp(-CONDITIONAL.winsor_limit, CONDITIONAL.winsor_limit)
}

pub(super) struct Node {
    /// Its mean weight: p.
    pub(super) marginal: f64,
    /// Its residuals are this column of them, times the factor.
    pub(super) column: usize,
    pub(super) factor: f64,
}

pub(super) struct KernelWeights {
    pub(super) nodes: Vec<Node>,
    /// By column, the residual of each row's weight over the mean weight: r / p.
    pub(super) residuals: Vec<Vec<f64>>,
}

impl KernelWeights {
    /// Of standardised `values`, on two nodes. A table of two such variables measures their covariance.
    pub(super) fn linear(values: &[f64], fit: &LeastSquares, ctx: Context<'_>) -> Result<Self> {
        Self::binned(values.iter().copied().map(winsorized), fit, ctx)
    }

    /// The same without winsorising, which would move the mean of a skewed variable with its variance.
    pub(super) fn of_mean(values: &[f64], fit: &LeastSquares, ctx: Context<'_>) -> Result<Self> {
        Self::binned(values.iter().copied(), fit, ctx)
    }

    /// By linear binning between two nodes at ±`CONDITIONAL.winsor_limit`. The weights of a row add up to
    /// one, so the residuals of the lower node are a multiple of those of the upper.
    fn binned(
        values: impl Iterator<Item = f64>,
        fit: &LeastSquares,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let of_upper = values.map(|v| 0.5 + 0.5 * v / CONDITIONAL.winsor_limit).collect();
        let mut weights = Self::new(vec![of_upper], fit, ctx)?;
        let upper = weights.nodes[0].marginal;
        let lower = (1.0 - upper).max(f64::EPSILON);
        weights.nodes.insert(0, Node { marginal: lower, column: 0, factor: -upper / lower });
        Ok(weights)
    }

    /// Of the transform of x in a `part`.
    pub(super) fn of_part(
        part: Part,
        values: &[f64],
        fit: &LeastSquares,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let bandwidth = match part {
            Part::Fine => CONDITIONAL.fine_bandwidth,
            Part::Coarse => CONDITIONAL.coarse_bandwidth,
            _ => return Self::linear(values, fit, ctx),
        };
        Self::new(Grid::new(bandwidth).weights(values, ctx)?, fit, ctx)
    }

    /// From the weights by node.
    fn new(mut residuals: Vec<Vec<f64>>, fit: &LeastSquares, ctx: Context<'_>) -> Result<Self> {
        // The weight of a node that is far from all values can underflow.
        let mean_weight = |weights: &Vec<f64>| mean(weights).max(f64::MIN_POSITIVE);
        let marginal: Vec<f64> = residuals.iter().map(mean_weight).collect();
        for (weights, per_unit) in residuals.iter_mut().zip(marginal.iter().map(|p| 1.0 / p)) {
            weights.iter_mut().for_each(|weight| *weight *= per_unit);
        }
        fit.partial_out(&mut residuals, ctx)?;
        let node = |(column, marginal)| Node { marginal, column, factor: 1.0 };
        Ok(Self { nodes: marginal.into_iter().enumerate().map(node).collect(), residuals })
    }

    /// Multiplies the residuals of each row by its entry of `factors`.
    pub(super) fn scale_rows(&mut self, factors: &[f64]) {
        for residuals in &mut self.residuals {
            residuals.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
        }
    }

    /// For each row, Σ r² / p over the nodes.
    pub(super) fn squared_residuals(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.residuals[0].len()];
        for (column, residuals) in self.residuals.iter().enumerate() {
            let nodes = self.nodes.iter().filter(|node| node.column == column);
            let p: f64 = nodes.map(|node| node.marginal * node.factor * node.factor).sum();
            squares.iter_mut().zip(residuals).for_each(|(sum, value)| *sum += p * value * value);
        }
        squares
    }
}
