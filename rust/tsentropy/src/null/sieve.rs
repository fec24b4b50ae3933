//! Null hypothesis: the series is a linear process, which an autoregression approximates.

use super::{Draw, Generator};
use crate::autoregression::ArOptions;
use crate::execution::Context;
use crate::numeric::moments::{Units, interquartile_range, mean, sd};
use crate::random::Stream;
use crate::{Error, Result};

/// The burn-in lasts until the slowest root has shrunk the start to this, and its share of the
/// variance to the square of this.
const FORGOTTEN: f64 = 1e-4;
/// Steps between checks for cancellation.
const CHUNK: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Innovations {
    Residuals,
    Smoothed,
    Normal,
}

pub(super) struct Sieve {
    n: usize,
    /// a_p first, to run alongside the past values.
    reversed: Vec<f64>,
    /// Centred, in units of the data's sd. Empty for normal innovations.
    residuals: Vec<f64>,
    /// The sd of the normal part of an innovation.
    noise: f64,
    burn_in: usize,
    units: Units,
}

/// Whether every root of the characteristic polynomial is within `radius`, by the step-down test.
fn roots_within(coefficients: &[f64], radius: f64) -> bool {
    let mut a: Vec<f64> =
        coefficients.iter().zip(1..).map(|(a, j)| a / libm::pow(radius, f64::from(j))).collect();
    while let Some(k) = a.pop() {
        if k.is_nan() || k.abs() >= 1.0 {
            return false;
        }
        a = a
            .iter()
            .zip(a.iter().rev())
            .map(|(a, mirror)| (a + k * mirror) / (1.0 - k * k))
            .collect();
    }
    true
}

/// The first of 32, 48, 72, ... steps that is long enough. A root that would need over a hundred
/// times the length of the series cannot be told from a unit root.
fn burn_in(coefficients: &[f64], n: usize) -> Result<usize> {
    let lengths = std::iter::successors(Some(32), |steps| Some(steps * 3 / 2));
    let mut feasible = lengths.take_while(|&steps| steps <= 100 * n + 10_000);
    let steps = feasible
        .find(|&steps| roots_within(coefficients, libm::pow(FORGOTTEN, 1.0 / steps as f64)));
    steps
        .map(|steps| steps + coefficients.len())
        .ok_or(Error::NonStationary { order: coefficients.len() })
}

/// Silverman's rule as R's `bw.nrd0` has it.
fn rule_of_thumb(values: &[f64], ctx: Context<'_>) -> Result<f64> {
    let (sd, quartile_sd) = (sd(values), interquartile_range(&ctx.sorted(values)?) / 1.34);
    // Residuals that would be equal but for rounding have no interquartile range.
    let scale = if quartile_sd > 1e-8 * sd { quartile_sd.min(sd) } else { sd };
    Ok(0.9 * scale * libm::pow(values.len() as f64, -0.2))
}

impl Sieve {
    pub(super) fn new(
        x: &[f64],
        options: &ArOptions,
        innovations: Innovations,
        min_order: usize,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let (fit, units) = options.fit(x, min_order, ctx)?;
        let burn_in = burn_in(&fit.coefficients, x.len())?;
        let (mut residuals, order) = (fit.residuals, fit.coefficients.len());
        let centre = mean(&residuals);
        residuals.iter_mut().for_each(|e| *e -= centre);
        if sd(&residuals) < 1e-7 {
            return Err(Error::degenerate(format!(
                "an AR({order}) model fits the series exactly, so there is nothing random to \
                 resample; remove its trend or fixed cycle, and test what remains"
            )));
        }
        let noise = match innovations {
            Innovations::Residuals => 0.0,
            Innovations::Smoothed => rule_of_thumb(&residuals, ctx)?,
            Innovations::Normal => {
                residuals.clear();
                fit.variance.sqrt()
            }
        };
        let units = Units { origin: units.origin + fit.mean * units.sd, ..units };
        Ok(Self {
            n: x.len(),
            reversed: fit.coefficients.into_iter().rev().collect(),
            residuals,
            noise,
            burn_in,
            units,
        })
    }

    /// Appends `steps` values to a path that holds at least p.
    fn extend(&self, path: &mut Vec<f64>, steps: usize, stream: &mut Stream) {
        let (start, p) = (path.len(), self.reversed.len());
        path.extend((0..steps).map(|_| {
            let residual = if self.residuals.is_empty() {
                0.0
            } else {
                self.residuals[stream.below(self.residuals.len())]
            };
            if self.noise == 0.0 { residual } else { residual + self.noise * stream.normal() }
        }));
        for t in start..path.len() {
            path[t] = self
                .reversed
                .iter()
                .zip(&path[t - p..t])
                .fold(path[t], |sum, (a, past)| sum + a * past);
        }
    }
}

impl Generator for Sieve {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let (path, p) = (&mut out.x, self.reversed.len());
        path.clear();
        path.reserve(p + self.n);
        path.resize(p, 0.0);
        for done in (0..self.burn_in).step_by(CHUNK) {
            ctx.check()?;
            self.extend(path, CHUNK.min(self.burn_in - done), stream);
            path.drain(..path.len() - p);
        }
        for done in (0..self.n).step_by(CHUNK) {
            ctx.check()?;
            self.extend(path, CHUNK.min(self.n - done), stream);
        }
        path.drain(..p);
        path.iter_mut().for_each(|value| *value = self.units.origin + self.units.sd * *value);
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("ar_order", self.reversed.len())]
    }
}
