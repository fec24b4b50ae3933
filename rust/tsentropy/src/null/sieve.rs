//! Null hypothesis: the series is a linear process, which an autoregression approximates.

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting};
use crate::autoregression::ArOptions;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::Sample;
use crate::numeric::moments::{Units, interquartile_range, mean, sd};
use crate::{Error, Result};

/// The burn-in lasts until the slowest root has shrunk the start to this, and its share of the
/// variance to the square of this.
const FORGOTTEN: f64 = 1e-4;
/// Steps between checks for cancellation.
const CHUNK: usize = 1 << 14;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Innovations {
    Residuals,
    Smoothed,
    Normal,
}

#[derive(Debug)]
pub(super) struct Sieve {
    pub(super) fit: ArOptions,
    pub(super) innovations: Innovations,
}

impl NullModel for Sieve {
    fn name(&self) -> &'static str {
        match self.innovations {
            Innovations::Residuals => "sieve",
            Innovations::Smoothed => "smoothed_sieve",
            Innovations::Normal => "gaussian_ar",
        }
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        let words = match self.innovations {
            Innovations::Residuals | Innovations::Smoothed => {
                "the series is a linear process with independent innovations"
            }
            Innovations::Normal => "the series is a linear Gaussian process",
        };
        matches!(question, Question::Linearity | Question::Open).then_some(words)
    }

    fn cost(&self, data: Sample<'_>, _: Setting) -> Result<Cost> {
        let order = self.fit.order_limit(data.n())?;
        Ok(Cost::per_value(data.n(), 1e-8 + 2e-10 * order as f64, 16))
    }

    fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        setting: Setting,
        ctx: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        Ok(Box::new(Recursion::new(data.x, self, setting.min_ar_order, ctx)?))
    }
}

/// The fitted autoregression, ready to run.
struct Recursion {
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
    // Dividing a_j by radius^j divides every root by the radius.
    let mut a: Vec<f64> =
        coefficients.iter().zip(1..).map(|(a, j)| a / libm::pow(radius, f64::from(j))).collect();
    while let Some(reflection) = a.pop() {
        if reflection.is_nan() || reflection.abs() >= 1.0 {
            return false;
        }
        let step_down = |(a, mirror)| (a + reflection * mirror) / (1.0 - reflection * reflection);
        a = a.iter().zip(a.iter().rev()).map(step_down).collect();
    }
    true
}

/// The first of 32, 48, 72, ... steps that is long enough. A root that would need over a hundred
/// times the length of the series cannot be told from a unit root.
fn burn_in(coefficients: &[f64], n: usize) -> Result<usize> {
    let order = coefficients.len();
    let mut steps = 32;
    while steps <= 100 * n + 10_000 {
        let slowest_root = libm::pow(FORGOTTEN, 1.0 / steps as f64);
        if roots_within(coefficients, slowest_root) {
            return Ok(steps + order);
        }
        steps = steps * 3 / 2;
    }
    Err(Error::NonStationary { order })
}

/// Silverman's rule as R's `bw.nrd0` has it.
fn rule_of_thumb(values: &[f64], ctx: Context<'_>) -> Result<f64> {
    let sd = sd(values);
    let quartile_sd = interquartile_range(&ctx.sorted(values)?) / 1.34;
    // Residuals that would be equal but for rounding have no interquartile range.
    let scale = if quartile_sd > 1e-8 * sd { quartile_sd.min(sd) } else { sd };
    Ok(0.9 * scale * libm::pow(values.len() as f64, -0.2))
}

impl Recursion {
    fn new(x: &[f64], model: &Sieve, min_order: usize, ctx: Context<'_>) -> Result<Self> {
        let (fit, units) = model.fit.fit(x, min_order, ctx)?;
        let burn_in = burn_in(&fit.coefficients, x.len())?;
        let mut residuals = fit.residuals;
        let order = fit.coefficients.len();
        let centre = mean(&residuals);
        residuals.iter_mut().for_each(|e| *e -= centre);
        if sd(&residuals) < 1e-7 {
            return Err(Error::degenerate(format!(
                "an AR({order}) model fits the series exactly, so there is nothing random to \
                 resample; remove its trend or fixed cycle, and test what remains"
            )));
        }
        let noise = match model.innovations {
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

    #[inline]
    fn innovation(&self, stream: &mut Stream) -> f64 {
        let residual = match self.residuals.len() {
            0 => 0.0,
            count => self.residuals[stream.below(count)],
        };
        if self.noise == 0.0 { residual } else { residual + self.noise * stream.normal() }
    }

    /// Appends `steps` values to a path that holds at least p.
    fn extend(&self, path: &mut Vec<f64>, steps: usize, stream: &mut Stream) {
        let start = path.len();
        let p = self.reversed.len();
        path.extend((0..steps).map(|_| self.innovation(stream)));
        for t in start..path.len() {
            let mut value = path[t];
            for (a, past) in self.reversed.iter().zip(&path[t - p..t]) {
                value += a * past;
            }
            path[t] = value;
        }
    }
}

impl Generator for Recursion {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let path = &mut out.x;
        let p = self.reversed.len();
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
        self.units.restore(path);
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("ar_order", self.reversed.len())]
    }
}
