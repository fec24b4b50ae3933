//! Null hypothesis: the series is a linear Gaussian process, so the phases of its Fourier transform
//! are independent and uniform.

use std::f64::consts::TAU;
use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::{Draw, Generator};
use crate::execution::Context;
use crate::numeric::moments::{Units, standardized};
use crate::random::Stream;
use crate::{Error, Result};

/// The transforms for one length, and the amplitudes of the standardised data.
pub(super) struct Fourier {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
    /// Divided by n, which the inverse transform does not do.
    amplitudes: Vec<f64>,
    pub(super) units: Units,
}

fn transform_failed(error: realfft::FftError) -> Error {
    Error::incompatible(format!("the Fourier transform failed ({error}); use another null"))
}

impl Fourier {
    pub(super) fn new(x: &[f64], ctx: Context<'_>) -> Result<Self> {
        let ((mut z, units), mut planner) = (standardized(x)?, RealFftPlanner::new());
        let forward = planner.plan_fft_forward(x.len());
        ctx.check()?;
        let inverse = planner.plan_fft_inverse(x.len());
        ctx.check()?;
        let mut fourier = Self { forward, inverse, amplitudes: Vec::new(), units };
        fourier.amplitudes =
            fourier.spectrum(&mut z)?.iter().map(|term| term.norm() / x.len() as f64).collect();
        Ok(fourier)
    }

    /// Overwrites `series`.
    pub(super) fn spectrum(&self, series: &mut [f64]) -> Result<Vec<Complex<f64>>> {
        let mut spectrum = self.forward.make_output_vec();
        self.forward.process(series, &mut spectrum).map_err(transform_failed)?;
        Ok(spectrum)
    }

    /// Writes the series with the data's amplitudes, zero mean, and the phases of `spectrum`.
    pub(super) fn with_phases(
        &self,
        mut spectrum: Vec<Complex<f64>>,
        out: &mut Vec<f64>,
    ) -> Result<()> {
        let n = self.inverse.len();
        spectrum[0] = Complex::ZERO;
        if n.is_multiple_of(2) {
            // The term at the Nyquist frequency is real: it has a sign for a phase.
            spectrum[n / 2].im = 0.0;
        }
        for (term, &amplitude) in spectrum.iter_mut().zip(&self.amplitudes).skip(1) {
            let norm = term.norm_sqr().sqrt();
            *term = if norm > 0.0 { *term * (amplitude / norm) } else { amplitude.into() };
        }
        out.resize(n, 0.0);
        self.inverse.process(&mut spectrum, out).map_err(transform_failed)
    }
}

impl Generator for Fourier {
    fn draw(&self, _: usize, stream: &mut Stream, _: Context<'_>, out: &mut Draw) -> Result<()> {
        let phases = self.amplitudes.iter().map(|_| libm::sincos(TAU * stream.uniform()));
        self.with_phases(phases.map(|(sin, cos)| Complex::new(cos, sin)).collect(), &mut out.x)?;
        out.x.iter_mut().for_each(|value| *value = self.units.origin + self.units.sd * *value);
        Ok(())
    }
}
