//! Null hypothesis: the series is a monotone function of a linear Gaussian process.
//!
//! Schreiber and Schmitz's iteration starts from a shuffle, and imposes the data's Fourier
//! amplitudes and its values in turn. It ends on the values, once a round changes nothing.

use super::fourier::Fourier;
use super::{Draw, Generator};
use crate::Result;
use crate::error::require_between;
use crate::execution::Context;
use crate::random::Stream;

pub(super) fn iterations(most: Option<usize>) -> Result<usize> {
    let most = most.unwrap_or(200);
    require_between("max_iterations", most, 1, 1_000_000).map(|()| most)
}

pub(super) struct Iaaft {
    fourier: Fourier,
    sorted: Vec<f64>,
    /// The sorted values in standard units.
    standard: Vec<f64>,
    iterations: usize,
}

impl Iaaft {
    pub(super) fn new(x: &[f64], iterations: usize, ctx: Context<'_>) -> Result<Self> {
        let (fourier, sorted) = (Fourier::new(x, ctx)?, ctx.sorted(x)?);
        let standard =
            sorted.iter().map(|value| (value - fourier.units.origin) / fourier.units.sd).collect();
        Ok(Self { fourier, sorted, standard, iterations })
    }
}

impl Generator for Iaaft {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let n = self.sorted.len();
        // The time of each rank, beside the filtered value that earned it.
        let mut order: Vec<(f64, u32)> = (0..n as u32).map(|t| (0.0, t)).collect();
        stream.shuffle(&mut order);
        let (mut series, filtered) = (vec![f64::NAN; n], &mut out.x);
        for _ in 0..self.iterations {
            let mut changed = false;
            for (&(_, t), &value) in order.iter().zip(&self.standard) {
                changed |= std::mem::replace(&mut series[t as usize], value) != value;
            }
            if !changed {
                break;
            }
            filtered.clone_from(&series);
            let spectrum = self.fourier.spectrum(filtered)?;
            ctx.check()?;
            self.fourier.with_phases(spectrum, filtered)?;
            order.iter_mut().for_each(|(value, t)| *value = filtered[*t as usize]);
            ctx.sort_by(&mut order, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
        }
        order.iter().zip(&self.sorted).for_each(|(&(_, t), &value)| filtered[t as usize] = value);
        Ok(())
    }
}
