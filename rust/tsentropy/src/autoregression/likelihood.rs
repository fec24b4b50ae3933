//! Exact Gaussian maximum likelihood of a stationary autoregression and its mean.
//!
//! The parameters are the inverse tanh of the reflection coefficients, so every value is
//! stationary. The data enters through its lagged products, so an evaluation costs O(p²).

use super::{Candidate, EXACT_FIT, LaggedProducts, burg, step_up};
use crate::Result;
use crate::execution::Context;
use crate::numeric::moments::dot;

/// tanh of this is 1 - 2e-8. A deterministic series would drive a parameter to infinity.
const LARGEST_PARAMETER: f64 = 9.2;
const DIFFERENCE_STEP: f64 = 1e-5;
const MOST_ITERATIONS: usize = 200;

struct Likelihood<'a> {
    y: &'a [f64],
    /// Σ y_{t-i} y_{t-j} and Σ y_{t-i} over t ≥ p, for i and j from 0 to p.
    products: Vec<Vec<f64>>,
    sums: Vec<f64>,
}

impl Likelihood<'_> {
    /// The model with the mean and the variance profiled out.
    fn at(&self, parameters: &[f64]) -> Candidate {
        let (n, p) = (self.y.len(), parameters.len());
        let reflections: Vec<f64> = parameters
            .iter()
            .map(|t| libm::tanh(t.clamp(-LARGEST_PARAMETER, LARGEST_PARAMETER)))
            .collect();
        // Weighted sums of u², uw and w², for the prediction error u - μw.
        let (mut uu, mut uw, mut ww, mut log_determinant) = (0.0, 0.0, 0.0, 0.0);
        let mut coefficients: Vec<f64> = Vec::with_capacity(p);
        for t in 0..p {
            let precision: f64 = reflections[t..].iter().map(|k| 1.0 - k * k).product();
            let u = self.y[t]
                - coefficients
                    .iter()
                    .zip(self.y[..t].iter().rev())
                    .map(|(a, y)| a * y)
                    .sum::<f64>();
            let w = 1.0 - coefficients.iter().sum::<f64>();
            (uu, uw, ww) = (uu + precision * u * u, uw + precision * u * w, ww + precision * w * w);
            log_determinant -= libm::log(precision);
            step_up(&mut coefficients, reflections[t]);
        }
        let filter: Vec<f64> =
            std::iter::once(1.0).chain(coefficients.iter().map(|a| -a)).collect();
        let w: f64 = filter.iter().sum();
        uu += self.products.iter().zip(&filter).map(|(row, f)| f * dot(row, &filter)).sum::<f64>();
        uw += w * dot(&self.sums, &filter);
        ww += w * w * (n - p) as f64;
        let mean = if ww > 0.0 { uw / ww } else { 0.0 };
        let variance = ((uu - mean * uw) / n as f64).max(EXACT_FIT);
        Candidate {
            coefficients,
            variance,
            mean,
            intercept: 0.0,
            deviance: n as f64 * libm::log(variance) + log_determinant,
        }
    }

    fn objective(&self, parameters: &[f64]) -> f64 {
        self.at(parameters).deviance / self.y.len() as f64
    }

    fn gradient(&self, parameters: &[f64], ctx: Context<'_>) -> Result<Vec<f64>> {
        ctx.serial().map(parameters.len(), |j| {
            let moved = |by: f64| {
                let mut moved = parameters.to_vec();
                moved[j] += by;
                self.objective(&moved)
            };
            Ok((moved(DIFFERENCE_STEP) - moved(-DIFFERENCE_STEP)) / (2.0 * DIFFERENCE_STEP))
        })
    }

    /// BFGS with backtracking.
    fn maximise(&self, mut parameters: Vec<f64>, ctx: Context<'_>) -> Result<Candidate> {
        let p = parameters.len();
        let mut inverse: Vec<Vec<f64>> =
            (0..p).map(|i| (0..p).map(|j| 0.5 * f64::from(i == j)).collect()).collect();
        let (mut value, mut gradient) =
            (self.objective(&parameters), self.gradient(&parameters, ctx)?);
        for _ in 0..MOST_ITERATIONS {
            let uphill: Vec<f64> = inverse.iter().map(|row| dot(row, &gradient)).collect();
            let descent = (0..30).map(|halvings| 0.5f64.powi(halvings)).find_map(|length| {
                let trial: Vec<f64> =
                    parameters.iter().zip(&uphill).map(|(t, d)| t - length * d).collect();
                let lower = self.objective(&trial);
                (lower < value - 1e-4 * length * dot(&uphill, &gradient).abs())
                    .then_some((trial, lower))
            });
            let Some((trial, lower)) = descent else { break };
            let next_gradient = self.gradient(&trial, ctx)?;
            let difference =
                |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>();
            update_inverse(
                &mut inverse,
                &difference(&trial, &parameters),
                &difference(&next_gradient, &gradient),
            );
            (parameters, value, gradient) = (trial, lower, next_gradient);
            if dot(&gradient, &gradient) < 1e-16 {
                break;
            }
        }
        Ok(self.at(&parameters))
    }
}

fn update_inverse(inverse: &mut [Vec<f64>], step: &[f64], change: &[f64]) {
    let curvature = dot(step, change);
    if curvature <= 0.0 {
        return;
    }
    let image: Vec<f64> = inverse.iter().map(|row| dot(row, change)).collect();
    let gain = 1.0 + dot(change, &image) / curvature;
    for (i, row) in inverse.iter_mut().enumerate() {
        for (j, entry) in row.iter_mut().enumerate() {
            *entry +=
                (gain * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature;
        }
    }
}

/// As for least squares, saturated orders are left out: their likelihood has no upper bound.
pub(super) fn models(y: &[f64], max_order: usize, ctx: Context<'_>) -> Result<Vec<Candidate>> {
    let start = burg::reflections(y, max_order.min((y.len() - 2) / 2), ctx)?;
    let start: Vec<f64> = start
        .iter()
        .map(|&k| libm::atanh(k).clamp(-LARGEST_PARAMETER, LARGEST_PARAMETER))
        .collect();
    let lagged = LaggedProducts::new(y, start.len(), ctx)?;
    ctx.serial().map(start.len() + 1, |p| {
        let products =
            (0..=p).map(|i| (0..=p).map(|j| lagged.product(p, i, j)).collect()).collect();
        let sums = (0..=p).map(|i| lagged.sum(p, i)).collect();
        Likelihood { y, products, sums }.maximise(start[..p].to_vec(), ctx)
    })
}
