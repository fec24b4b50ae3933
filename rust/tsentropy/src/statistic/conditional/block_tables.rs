//! The contingency tables of one lag: those of the data, and each block's contribution to them,
//! scaled to the variance that the bootstrap should have.

use std::ops::Range;

use super::blocks::Blocks;
use super::fit::{Fit, Target, Variables};
use super::kernel_weights::{KernelWeights, Node};
use super::part::{Moment, Part};
use super::variance::TargetWeights;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::moments::{dot, sd};
use crate::simd::weighted_sum::Matrix;

/// The kernel weights of x carry no information if z leaves them a lower mean square. Those of a
/// binary x in a test of linearity are an example.
const NO_RESIDUAL: f64 = 1e-12;

/// Keeps the correction for leverage finite.
const MAX_LEVERAGE: f64 = 0.5;

/// A cell's excess is p_ab / (p_a p_b) - 1. It is a multiple of a covariance of two columns of residuals,
/// which the cells of a variable with two nodes share.
struct Cell {
    /// p_a p_b, over the number of tables of its part.
    expected: f64,
    covariance: usize,
    factor: f64,
}

struct Covariance {
    observed: f64,
    /// The scaled contribution of each block.
    by_block: Vec<f64>,
}

pub(crate) struct BlockTables {
    /// Each part, and its cells.
    parts: Vec<(Part, Vec<Cell>)>,
    /// Each covariance.
    observed: Vec<f32>,
    /// A row for each sign, with the contribution of its block to each covariance. It is zero for
    /// a sign that no block takes.
    by_sign: Matrix,
    /// The mean and the variance of each part over the replicates.
    pub(super) null_moments: Vec<(f64, f64)>,
    pub(crate) has_short_blocks: bool,
}

/// The covariances of a replicate.
#[derive(Default)]
pub(crate) struct Scratch(Vec<f32>);

/// Builds the tables of a test of one `moment`, or of any dependence.
struct Builder<'a> {
    fit: &'a Fit,
    variables: &'a Variables,
    moment: Option<Moment>,
    blocks: Blocks,
    /// For a test of the mean, the reciprocal of each row's sd.
    row_weights: Vec<f64>,
    ctx: Context<'a>,
}

impl Builder<'_> {
    /// For the parts that respond to this moment.
    fn weights_of_y(&self, responds_to: Moment) -> Result<TargetWeights> {
        let (Target { residual, shock, size, .. }, fit) =
            (&self.variables.y, &self.fit.least_squares);
        if self.moment == Some(Moment::Mean) {
            let unit = sd(residual);
            let standard: Vec<f64> = residual.iter().map(|value| value / unit).collect();
            let mut weights = KernelWeights::of_mean(&standard, fit, self.ctx)?;
            weights.scale_rows(&self.row_weights);
            return Ok(TargetWeights::heteroskedastic(weights));
        }
        let values = if responds_to == Moment::Mean { shock } else { size };
        TargetWeights::homoskedastic(KernelWeights::linear(values, fit, self.ctx)?, fit, self.ctx)
    }

    /// None if z leaves nothing of them.
    fn weights_of_x(&self, part: Part, values: &[f64]) -> Result<Option<KernelWeights>> {
        let fit = &self.fit.least_squares;
        let mut weights = KernelWeights::of_part(part, values, fit, self.ctx)?;
        if weights.squared_residuals().iter().all(|&square| square < NO_RESIDUAL) {
            return Ok(None);
        }
        let weighs_rows = self.moment == Some(Moment::Mean);
        if weighs_rows {
            // The efficient instrument has the weights 1 / sd², and is orthogonal to z.
            weights.scale_rows(&self.row_weights.iter().map(|w| w * w).collect::<Vec<_>>());
            fit.partial_out(&mut weights.residuals, self.ctx)?;
        }
        if self.fit.demeans_forward {
            let effects = &fit.fixed_effects;
            weights.residuals.iter_mut().for_each(|node| effects.forward_demeaning_weights(node));
        }
        if weighs_rows {
            // One of the two factors 1 / sd stands with y.
            weights.scale_rows(&self.variables.y.sd);
        }
        Ok(Some(weights))
    }

    /// The factor on each row in the bootstrap. In a test of the mean it is 1 / (1 - the row's leverage
    /// in `x`), as in the HC3 estimate: a few rows with skewed errors understate their own variance.
    fn leverage_factors(&self, x: &KernelWeights) -> Vec<f64> {
        let squares = x.squared_residuals();
        if self.moment != Some(Moment::Mean) {
            return vec![1.0; squares.len()];
        }
        let per_unit = 1.0 / squares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        squares.iter().map(|square| 1.0 / (1.0 - (square * per_unit).min(MAX_LEVERAGE))).collect()
    }

    /// Its cells. It appends their `covariances`.
    fn table(
        &self,
        y: &TargetWeights,
        x: &KernelWeights,
        covariances: &mut Vec<Covariance>,
    ) -> Result<Vec<Cell>> {
        let rows = self.fit.positions.len() as f64;
        // Residuals are smaller than errors, by the degrees of freedom of the fit.
        let dof_ratio = self.fit.summary.dof as f64 / rows;
        let scale = (y.variance_factor(x, self.blocks.rows.len()) / dof_ratio).sqrt();

        let factors = self.leverage_factors(x);

        let first = covariances.len();
        assert_eq!(y.weights.residuals.len(), 1, "the two nodes of y share one column");
        let of_y = &y.weights.residuals[0];
        let scaled =
            Vec::from_iter(of_y.iter().zip(factors).map(|(r, factor)| r * factor * (scale / rows)));
        for of_x in &x.residuals {
            self.ctx.check()?;
            let of_block = |block: &Range<usize>| dot(&scaled[block.clone()], &of_x[block.clone()]);
            let by_block = self.blocks.rows.iter().map(of_block).collect();
            covariances.push(Covariance { observed: dot(of_y, of_x) / rows, by_block });
        }
        let cell = |of_y: &Node, of_x: &Node| Cell {
            expected: of_y.marginal * of_x.marginal,
            covariance: first + of_x.column,
            factor: of_y.factor * of_x.factor,
        };
        Ok(y.weights.nodes.iter().flat_map(|a| x.nodes.iter().map(move |b| cell(a, b))).collect())
    }

    /// The cells of the tables of a part. Its S_rho is the mean of theirs.
    fn cells(
        &self,
        part: Part,
        y: &TargetWeights,
        covariances: &mut Vec<Covariance>,
    ) -> Result<Vec<Cell>> {
        let mut tables = Vec::new();
        for (_, values) in self.variables.x.iter().filter(|(served, _)| *served == part) {
            if let Some(x) = self.weights_of_x(part, values)? {
                tables.push(self.table(y, &x, covariances)?);
            }
        }
        let count = tables.len() as f64;
        let averaged = |cell: Cell| Cell { expected: cell.expected / count, ..cell };
        Ok(tables.into_iter().flatten().map(averaged).collect())
    }
}

/// To second order S_rho is the quadratic form Σ p_a p_b excess² / 8. These are its mean and its
/// variance, if the blocks have standard normal multipliers.
fn null_moments(cells: &[Cell], covariances: &[Covariance]) -> (f64, f64) {
    let mut weights = vec![0.0; covariances.len()];
    for cell in cells {
        weights[cell.covariance] += cell.expected * cell.factor * cell.factor / 8.0;
    }
    let terms = weights.iter().zip(covariances).filter(|(weight, _)| **weight > 0.0);
    let terms = Vec::from_iter(terms.map(|(weight, covariance)| (weight, &covariance.by_block)));

    let (mut mean, mut variance) = (0.0, 0.0);
    for (number, &(weight, by_block)) in terms.iter().enumerate() {
        let own = weight * dot(by_block, by_block);
        mean += own;
        variance += 2.0 * own * own;
        for &(other_weight, other) in &terms[..number] {
            variance += 4.0 * weight * other_weight * dot(by_block, other).powi(2);
        }
    }
    (mean, variance)
}

impl BlockTables {
    /// For the `parts` of a test of one `moment`, or of any dependence. An exact fit has no tables.
    pub(crate) fn new(
        fit: &Fit,
        (moment, parts): (Option<Moment>, &[Part]),
        n_signs: usize,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let Some(variables) = &fit.variables else {
            let no_cells = parts.iter().map(|&part| (part, Vec::new())).collect();
            return Ok(Self::of_cells(no_cells, &[], &Blocks::default(), n_signs));
        };
        let blocks = Blocks::new(&fit.positions, fit.n, n_signs, variables.block_length);
        let row_weights = variables.y.sd.iter().map(|sd| 1.0 / sd).collect();
        let builder = Builder { fit, variables, moment, blocks, row_weights, ctx };
        let (mut by_part, mut covariances) = (Vec::new(), Vec::new());
        for of_moment in parts.chunk_by(|part, next| part.moment() == next.moment()) {
            let y = builder.weights_of_y(of_moment[0].moment())?;
            for &part in of_moment {
                by_part.push((part, builder.cells(part, &y, &mut covariances)?));
            }
        }
        Ok(Self::of_cells(by_part, &covariances, &builder.blocks, n_signs))
    }

    fn of_cells(
        parts: Vec<(Part, Vec<Cell>)>,
        covariances: &[Covariance],
        blocks: &Blocks,
        n_signs: usize,
    ) -> Self {
        let entries = covariances.iter().enumerate().flat_map(|(column, covariance)| {
            let by_sign = blocks.signs.iter().zip(&covariance.by_block);
            by_sign.map(move |(&sign, &contribution)| (sign, column, contribution as f32))
        });
        Self {
            observed: covariances.iter().map(|covariance| covariance.observed as f32).collect(),
            by_sign: Matrix::new(n_signs, covariances.len(), entries),
            null_moments: parts.iter().map(|(_, cells)| null_moments(cells, covariances)).collect(),
            parts,
            has_short_blocks: blocks.are_too_short,
        }
    }

    /// The S_rho of each part. That of one without a table is zero.
    fn srho<'a>(&'a self, covariances: &'a [f32]) -> impl Iterator<Item = f64> {
        let excess = |cell: &Cell| cell.factor * f64::from(covariances[cell.covariance]);
        self.parts.iter().map(move |(part, cells)| {
            // Volatility clusters, and never alternates. The last cell is that of two high values.
            if *part == Part::Volatility && cells.last().is_some_and(|cell| excess(cell) < 0.0) {
                return 0.0;
            }
            let root_excess = |cell: &Cell| (1.0 + excess(cell)).max(0.0).sqrt() - 1.0;
            0.5 * cells
                .iter()
                .fold(0.0, |sum, cell| sum + cell.expected * root_excess(cell).powi(2))
        })
    }

    pub(super) fn observed(&self) -> impl Iterator<Item = f64> {
        self.srho(&self.observed)
    }

    pub(super) fn replicate<'a>(
        &'a self,
        signs: &[f32],
        Scratch(covariances): &'a mut Scratch,
        ctx: Context<'_>,
    ) -> impl Iterator<Item = f64> + use<'a> {
        self.by_sign.weighted_sum(ctx.isa, signs, covariances);
        self.srho(covariances)
    }
}
