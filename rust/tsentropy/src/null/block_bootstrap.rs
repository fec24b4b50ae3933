//! Null hypothesis: the two series are independent, and each depends on its own past over less
//! than a block.

use super::{Draw, Generator};
use crate::Result;
use crate::error::require_between;
use crate::execution::Context;
use crate::numeric::moments::{dot, standardized};
use crate::numeric::ranks::tally;
use crate::random::Stream;
use crate::series::Sample;

/// Categories have no autocorrelation, so the indicators of this many of the commonest stand in.
const INDICATORS: usize = 5;

pub(super) struct BlockBootstrap<'a> {
    /// Each series with its block length.
    series: Vec<(&'a [f64], usize)>,
}

impl<'a> BlockBootstrap<'a> {
    pub(super) fn new(
        data: Sample<'a>,
        length: Option<usize>,
        categorical: bool,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let with_length = |series: &'a [f64]| {
            let length = match length {
                Some(length) => {
                    require_between("block_length", length, 1, series.len() - 1).map(|()| length)
                }
                None if categorical => categorical_length(series, ctx),
                None => politis_white(series, ctx),
            };
            Ok((series, length?))
        };
        Ok(Self {
            series: std::iter::once(data.x)
                .chain(data.y)
                .map(with_length)
                .collect::<Result<_>>()?,
        })
    }
}

fn categorical_length(codes: &[f64], ctx: Context<'_>) -> Result<usize> {
    let mut categories = tally(codes, ctx)?;
    categories.sort_by(|a, b| b.1.total_cmp(&a.1));
    categories.iter().take(INDICATORS).try_fold(1, |longest, &(category, _)| {
        let indicator: Vec<f64> = codes.iter().map(|&code| f64::from(code == category)).collect();
        Ok(politis_white(&indicator, ctx)?.max(longest))
    })
}

/// Politis and White's (2004) length for moving blocks, (3 G² n / 2 g²)^(1/3), where g and G are
/// flat-top estimates of Σ ρ_k and Σ |k| ρ_k.
fn politis_white(series: &[f64], ctx: Context<'_>) -> Result<usize> {
    let ((z, _), n) = (standardized(series)?, series.len() as f64);
    let run = libm::log10(n).sqrt().max(5.0) as usize;
    let most = (n.sqrt().ceil() as usize + run).min(z.len() - 1);
    let negligible = 2.0 * (libm::log10(n) / n).sqrt();
    // The window is twice the last lag before the first run of negligible autocorrelations.
    let (mut rho, mut window, mut quiet) = (vec![1.0], None, 0);
    while rho.len() <= window.unwrap_or(most) {
        ctx.check()?;
        let lag = rho.len();
        rho.push(dot(&z, &z[lag..]) / (n - 1.0));
        quiet = if rho[lag].abs() < negligible { quiet + 1 } else { 0 };
        if quiet == run && window.is_none() {
            window = Some((2 * (lag - run).max(1)).min(most));
        }
    }
    let window = window.unwrap_or(most);
    let tapered = |k: usize| 2.0 * rho[k] * (2.0 * (1.0 - k as f64 / window as f64)).min(1.0);
    let spectrum = 1.0 + (1..=window).map(tapered).sum::<f64>();
    let moment: f64 = (1..=window).map(|k| k as f64 * tapered(k)).sum();
    let length = libm::cbrt(1.5 * n * (moment / spectrum).powi(2));
    Ok((length.min(3.0 * n.sqrt()).min(n / 3.0).ceil() as usize).max(1))
}

impl Generator for BlockBootstrap<'_> {
    fn draw(&self, _: usize, stream: &mut Stream, _: Context<'_>, out: &mut Draw) -> Result<()> {
        for (&(series, length), out) in self.series.iter().zip([&mut out.x, &mut out.y]) {
            out.clear();
            while out.len() < series.len() {
                let start = stream.below(series.len() - length + 1);
                out.extend_from_slice(&series[start..][..length.min(series.len() - out.len())]);
            }
        }
        Ok(())
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        ["block_length_x", "block_length_y"]
            .into_iter()
            .zip(self.series.iter().map(|series| series.1))
            .collect()
    }
}
