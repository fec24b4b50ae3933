//! Least squares with fixed effects, by a QR decomposition that grows one regressor at a time
//! (Gram-Schmidt).

use super::fixed_effects::FixedEffects;
use crate::Result;
use crate::base::execution::Context;
use crate::base::isa::Isa;
use crate::numeric::linear::Cholesky;
use crate::numeric::moments::{dot as scalar_dot, mean};
use crate::simd::cross_products::cross_products;
use crate::simd::projection::{dot, project_out, project_out_all};

/// A regressor is collinear if the others leave no more than this proportion of its sum of squares.
const RANK_TOLERANCE: f64 = 1e-10;

/// The normal equations square the condition of a problem. They keep seven digits if the others leave a
/// regressor this proportion of its sum of squares.
const NORMAL_EQUATIONS_TOLERANCE: f64 = 1e-8;

/// Vectors with this many entries in all do not fit the first-level cache, and are projected on all
/// directions at once.
const MANY_ENTRIES: usize = 6000;
/// The regressors that are made orthogonal to all earlier ones together.
const PANEL: usize = 12;
/// The directions between two checks for cancellation.
const DIRECTIONS_PER_CHECK: usize = 48;

/// A floor on 1 - leverage. Below it a residual is mostly rounding error.
const MIN_COMPLEMENT: f64 = 1e-4;

/// An intercept, and a slope on each of the first regressors of a fit.
#[derive(Debug, Clone)]
pub(super) struct Coefficients {
    pub(super) intercept: f64,
    pub(super) slopes: Vec<f64>,
}

/// The demeaned regressors are Q R.
#[derive(Clone)]
pub(crate) struct LeastSquares {
    pub(crate) fixed_effects: FixedEffects,
    /// The orthonormal columns of Q.
    pub(super) q: Vec<Vec<f64>>,
    /// The columns of R, each down to the diagonal.
    r: Vec<Vec<f64>>,
    /// Of each regressor.
    means: Vec<f64>,
}

impl LeastSquares {
    pub(super) fn new(fixed_effects: FixedEffects) -> Self {
        Self { fixed_effects, q: Vec::new(), r: Vec::new(), means: Vec::new() }
    }

    /// The number of coefficients, with the intercepts.
    pub(crate) fn rank(&self) -> usize {
        self.fixed_effects.rank() + self.q.len()
    }

    /// Replaces each of the `vectors` by its residuals, and gives its coefficients on Q. Classical
    /// Gram-Schmidt leaves nearly collinear ones less orthogonal than the modified kind does, unless it
    /// takes two `passes`.
    fn project(
        &self,
        vectors: &mut [Vec<f64>],
        passes: usize,
        ctx: Context<'_>,
    ) -> Result<Vec<Vec<f64>>> {
        vectors.iter_mut().for_each(|values| self.fixed_effects.demean(values));
        let mut on_q = vec![vec![0.0; self.q.len()]; vectors.len()];
        if vectors.iter().map(Vec::len).sum::<usize>() < passes * MANY_ENTRIES {
            for (k, direction) in self.q.iter().enumerate() {
                ctx.check()?;
                project_out(ctx.isa, direction, vectors, |number, entry| on_q[number][k] = entry);
            }
            return Ok(on_q);
        }
        for _ in 0..passes {
            for (k, directions) in self.q.chunks(DIRECTIONS_PER_CHECK).enumerate() {
                ctx.check()?;
                let found = project_out_all(ctx.isa, directions, vectors);
                for (sums, found) in on_q.iter_mut().zip(found.chunks(directions.len())) {
                    let sums = &mut sums[k * DIRECTIONS_PER_CHECK..];
                    sums.iter_mut().zip(found).for_each(|(sum, entry)| *sum += entry);
                }
            }
        }
        Ok(on_q)
    }

    /// Replaces each of the `vectors` by its residuals.
    pub(crate) fn partial_out(&self, vectors: &mut [Vec<f64>], ctx: Context<'_>) -> Result<()> {
        self.project(vectors, 1, ctx).map(drop)
    }

    /// The same for regressors at a `lag`. Where demeaning would bias their covariance with the errors,
    /// they become the weights of forward demeaning.
    pub(crate) fn partial_out_lagged(
        &self,
        vectors: &mut [Vec<f64>],
        lag: usize,
        ctx: Context<'_>,
    ) -> Result<()> {
        self.partial_out(vectors, ctx)?;
        if lag >= self.fixed_effects.first_biased_lag {
            vectors.iter_mut().for_each(|one| self.fixed_effects.forward_demeaning_weights(one));
        }
        Ok(())
    }

    /// The orthonormal columns of Q.
    pub(crate) fn directions(&self) -> &[Vec<f64>] {
        &self.q
    }

    pub(crate) fn residuals(&self, values: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
        let mut residuals = values.to_vec();
        self.partial_out(std::slice::from_mut(&mut residuals), ctx)?;
        Ok(residuals)
    }

    /// 1 - the leverage of each of the `rows`, that of the intercepts aside.
    pub(super) fn leverage_complements(&self, rows: usize) -> Vec<f64> {
        let mut complements = vec![1.0; rows];
        for direction in &self.q {
            complements.iter_mut().zip(direction).for_each(|(left, q)| *left -= q * q);
        }
        complements.into_iter().map(|left| left.max(MIN_COMPLEMENT)).collect()
    }

    /// What further `regressors` would take off the sum of squares of each of these `residuals` of the
    /// fit. It solves the normal equations, in one pass over the rows, and gives `None` if the regressors
    /// are too nearly collinear for that.
    pub(super) fn reductions(
        &self,
        regressors: &[&[f64]],
        residuals: &[&[f64]],
        isa: Isa,
    ) -> Option<Vec<f64>> {
        let constant = self.fixed_effects.only_direction();
        let mut demeaned = Vec::new();
        if constant.is_none() {
            demeaned.extend(regressors.iter().map(|values| values.to_vec()));
            demeaned.iter_mut().for_each(|values| self.fixed_effects.demean(values));
        }
        let raw = regressors;
        let demeaned = Vec::from_iter(demeaned.iter().map(Vec::as_slice));
        let regressors = if constant.is_some() { raw } else { &demeaned };

        let directions = constant.into_iter().chain(self.q.iter().map(Vec::as_slice));
        let others = Vec::from_iter(regressors.iter().chain(residuals).copied().chain(directions));
        let products = cross_products(isa, regressors, &others);
        let rows = Vec::from_iter(products.chunks(others.len()));
        let on_q = |i: usize| &rows[i][regressors.len() + residuals.len()..];

        // Those of the regressors' residuals, with each regressor scaled to a sum of squares of at most 1.
        let count = regressors.len();
        let squares =
            |i: usize| if constant.is_some() { rows[i][i] } else { dot(isa, raw[i], raw[i]) };
        let scales = Vec::from_iter((0..count).map(|i| 1.0 / squares(i).max(1.0).sqrt()));
        let mut matrix = vec![0.0; count * count];
        for i in 0..count {
            for j in 0..=i {
                matrix[i * count + j] =
                    (rows[i][j] - scalar_dot(on_q(i), on_q(j))) * scales[i] * scales[j];
            }
        }
        let reduction = |response: usize| {
            let rhs = (0..count).map(|i| rows[i][count + response] * scales[i]).collect();
            let cholesky = Cholesky::new(matrix.clone(), rhs, 0.0);
            let projections = cholesky.projections();
            let is_sound =
                projections.len() == count && cholesky.least_pivot() > NORMAL_EQUATIONS_TOLERANCE;
            is_sound.then(|| scalar_dot(projections, projections))
        };
        (0..residuals.len()).map(reduction).collect()
    }

    /// Adds the `regressors` that are not collinear with the others, and says which those were.
    pub(super) fn extend(
        &mut self,
        mut regressors: Vec<Vec<f64>>,
        ctx: Context<'_>,
    ) -> Result<Vec<bool>> {
        let mut is_kept = Vec::new();
        for panel in regressors.chunks_mut(PANEL) {
            is_kept.extend(self.add_panel(panel, ctx)?);
        }
        Ok(is_kept)
    }

    fn add_panel(&mut self, regressors: &mut [Vec<f64>], ctx: Context<'_>) -> Result<Vec<bool>> {
        let moments = |values: &Vec<f64>| (mean(values), dot(ctx.isa, values, values));
        let moments: Vec<_> = regressors.iter().map(moments).collect();
        let mut r = self.project(regressors, 2, ctx)?;

        let mut is_kept = vec![false; regressors.len()];
        for (number, (mean, sum_of_squares)) in moments.into_iter().enumerate() {
            ctx.check()?;
            let mut direction = std::mem::take(&mut regressors[number]);
            let rss = dot(ctx.isa, &direction, &direction);
            // The inputs are standardised, so a tiny regressor is rounding error too.
            if rss > RANK_TOLERANCE * sum_of_squares.max(1.0) {
                let scale = 1.0 / rss.sqrt();
                direction.iter_mut().for_each(|value| *value *= scale);
                let later = &mut regressors[number + 1..];
                project_out(ctx.isa, &direction, later, |k, entry| r[number + 1 + k].push(entry));
                r[number].push(rss.sqrt());
                self.q.push(direction);
                self.r.push(std::mem::take(&mut r[number]));
                self.means.push(mean);
                is_kept[number] = true;
            }
        }
        Ok(is_kept)
    }

    /// Keeps only the first `count` regressors.
    pub(super) fn truncate(&mut self, count: usize) {
        self.q.truncate(count);
        self.r.truncate(count);
        self.means.truncate(count);
    }

    /// Q R⁻ᵀ c, where c has these `factors` for the last regressors and 0 for the others. Its dot product
    /// with the response, which has so many `rows`, is that of c with the coefficients.
    pub(super) fn row_weights(&self, factors: &[f64], rows: usize) -> Vec<f64> {
        let first = self.q.len() - factors.len();
        let (mut on_q, mut weights) = (Vec::new(), vec![0.0; rows]);
        for (k, factor) in (first..).zip(factors) {
            let entry = (factor - scalar_dot(&self.r[k][first..k], &on_q)) / self.r[k][k];
            weights.iter_mut().zip(&self.q[k]).for_each(|(weight, q)| *weight += entry * q);
            on_q.push(entry);
        }
        weights
    }

    /// Solves R β = `on_q` by back substitution. The intercept gives the fitted values a mean of zero.
    pub(super) fn coefficients(&self, on_q: &[f64]) -> Coefficients {
        let mut slopes = on_q.to_vec();
        for k in (0..slopes.len()).rev() {
            slopes[k] /= self.r[k][k];
            for j in 0..k {
                slopes[j] -= self.r[k][j] * slopes[k];
            }
        }
        Coefficients { intercept: -scalar_dot(&slopes, &self.means), slopes }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Series;
    use crate::testing::{assert_close, normal_noise, residuals};

    /// Nearly collinear, as the functions of a spline are.
    fn columns(rows: usize, seeds: std::ops::Range<u64>) -> Vec<Vec<f64>> {
        let common = normal_noise(rows, 0);
        let column = |seed| {
            normal_noise(rows, seed).iter().zip(&common).map(|(e, c)| 3.0 + c + 0.01 * e).collect()
        };
        seeds.map(column).collect()
    }

    #[test]
    fn the_normal_equations_give_what_a_longer_fit_takes_off() {
        let ctx = Context::for_test();
        let segments = Series::segments(normal_noise(300, 1).chunks(60)).unwrap();
        for effects in [FixedEffects::one(300), FixedEffects::of(&segments)] {
            let mut fit = LeastSquares::new(effects);
            fit.extend(columns(300, 1..5), ctx).unwrap();
            let before = fit.residuals(&normal_noise(300, 20), ctx).unwrap();
            let further = columns(300, 5..12);
            let slices = Vec::from_iter(further.iter().map(Vec::as_slice));
            let found = fit.reductions(&slices, &[&before], ctx.isa).unwrap();
            assert!(fit.reductions(&[slices[0], slices[0]], &[&before], ctx.isa).is_none());
            assert!(fit.reductions(&[&columns(300, 1..2)[0]], &[&before], ctx.isa).is_none());

            fit.extend(further, ctx).unwrap();
            let after = fit.residuals(&before, ctx).unwrap();
            assert_close(
                &found,
                &[scalar_dot(&before, &before) - scalar_dot(&after, &after)],
                1e-7,
            );
        }
    }

    #[test]
    fn a_large_fit_by_panels_stays_orthogonal_and_leaves_the_plain_residuals() {
        let (ctx, rows) = (Context::for_test(), 2 * MANY_ENTRIES);
        let mut regressors = columns(rows, 1..DIRECTIONS_PER_CHECK as u64 + 20);
        let mut fit = LeastSquares::new(FixedEffects::one(rows));
        assert!(!fit.extend(regressors.clone(), ctx).unwrap().contains(&false));
        for (k, direction) in fit.q.iter().enumerate() {
            assert!(fit.q[..k].iter().all(|other| scalar_dot(direction, other).abs() < 1e-12));
        }
        regressors.push(vec![1.0; rows]);
        let response = normal_noise(rows, 100);
        assert_close(
            &fit.residuals(&response, ctx).unwrap(),
            &residuals(&regressors, &response),
            1e-7,
        );
    }
}
