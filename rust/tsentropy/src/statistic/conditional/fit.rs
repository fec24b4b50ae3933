//! What the fit of a hypothesis leaves for its tables.

use super::part::Part;
use crate::Result;
use crate::base::execution::Context;
use crate::numeric::scores::{orthogonal_size, shocks};
use crate::regression::{Column, LeastSquares, LocationScale, Panel, Regression, Selection};

/// A null hypothesis about a target y, a source x at one lag, and conditioning variables z.
pub(crate) trait Hypothesis: Sync {
    fn panel(&self) -> &Panel;

    /// Of y on z.
    fn regression(&self) -> &Regression;

    /// The model of y that has x in it too.
    fn unrestricted(&self) -> &LocationScale;

    fn fit(&self, ctx: Context<'_>) -> Result<Fit>;
}

/// Why a rejection may be false.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FitWarning {
    /// A predictor of y was imputed, as too few rows have it.
    Imputed,
    /// The model reached its largest size.
    Saturated,
    /// The residual of y may be all approximation error.
    Deterministic,
    /// Rows that are neighbours in z have correlated residuals.
    LackOfFit,
    /// Both residuals are so autocorrelated that the rows make too few independent blocks.
    Persistent,
}

impl FitWarning {
    pub(crate) const ALL: [Self; 5] =
        [Self::Imputed, Self::Saturated, Self::Deterministic, Self::LackOfFit, Self::Persistent];
}

/// What a result reports of a fit.
#[derive(Clone)]
pub(crate) struct FitSummary {
    pub(crate) rows: usize,
    /// The rows less the coefficients.
    pub(crate) dof: usize,
    /// The columns of z that are in the model.
    pub(crate) conditioned_on: Vec<Column>,
    /// Whether z determines x or y exactly, so that x can add nothing.
    pub(crate) is_exact: bool,
    /// If it determines x, the columns that do.
    pub(crate) determinants: Vec<Column>,
    pub(crate) warnings: Vec<FitWarning>,
}

/// The transforms of y. Each has an entry per row.
pub(super) struct Target {
    pub(super) residual: Vec<f64>,
    /// Its conditional sd, but for a factor.
    pub(super) sd: Vec<f64>,
    pub(super) shock: Vec<f64>,
    /// That of the residual of a model whose mean may depend on x. It is zero, its mean, in a row that
    /// has none.
    pub(super) size: Vec<f64>,
}

/// The entries of a selection's rows, from those of every value of its target.
pub(super) fn by_row(selection: &Selection<'_>, by_position: &[f64]) -> Vec<f64> {
    selection.frame.rows.positions.iter().map(|&at| by_position[at as usize]).collect()
}

impl Target {
    /// From the first response of a `selection`, which is not fitted exactly. Its size is that of the
    /// `flexible` residual of each row, which may be NaN.
    pub(super) fn new(
        selection: &Selection<'_>,
        flexible: Vec<f64>,
        unrestricted: &LocationScale,
    ) -> Self {
        let mut size = flexible;
        let known: Vec<f64> = size.iter().copied().filter(|value| !value.is_nan()).collect();
        let has_sizes = known.len() > 1 && known.iter().any(|&value| value != 0.0);
        let mut sizes = if has_sizes { orthogonal_size(&known) } else { Vec::new() }.into_iter();
        for value in &mut size {
            *value = if value.is_nan() { 0.0 } else { sizes.next().unwrap_or(0.0) };
        }
        let residual = selection.responses[0].residuals.clone();
        Self { sd: by_row(selection, &unrestricted.sd), shock: shocks(&residual), size, residual }
    }
}

pub(super) struct Variables {
    pub(super) y: Target,
    /// The transforms of x, each with the part that it serves.
    pub(super) x: Vec<(Part, Vec<f64>)>,
    /// The rows that a block of the bootstrap should have.
    pub(super) block_length: f64,
}

pub(crate) struct Fit {
    /// The position of each row among the `n` values of y.
    pub(super) positions: Vec<u32>,
    pub(super) n: usize,
    pub(super) least_squares: LeastSquares,
    pub(super) demeans_forward: bool,
    /// None if the fit is exact.
    pub(super) variables: Option<Variables>,
    pub(crate) summary: FitSummary,
}

impl Fit {
    pub(super) fn new(
        hypothesis: &impl Hypothesis,
        selection: Selection<'_>,
        variables: Option<Variables>,
        warnings: Vec<FitWarning>,
    ) -> Self {
        let (panel, regression) = (hypothesis.panel(), hypothesis.regression());
        let rows = selection.frame.rows.len();
        let summary = FitSummary {
            rows,
            dof: rows.saturating_sub(selection.fit.rank()),
            conditioned_on: selection.used_columns(),
            is_exact: variables.is_none(),
            determinants: Vec::new(),
            warnings,
        };
        Self {
            positions: selection.frame.rows.positions,
            n: panel.rows(regression.target).len(),
            least_squares: selection.fit,
            demeans_forward: regression.needs_forward_demeaning(panel),
            variables,
            summary,
        }
    }
}
