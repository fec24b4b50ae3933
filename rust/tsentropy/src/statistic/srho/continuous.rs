//! S_rho of continuous data, from Gaussian kernel estimates.
//!
//! The marginal densities are estimated from the paired values, with bandwidths chosen from the
//! whole series. The joint density's bandwidth is chosen at each lag from the pairs.

use std::ops::Range;

use super::gaussian::{self, NonlinearityStatistic};
use super::{Densities, Method, SrhoOptions, dense, paired, sparse, summation};
use crate::bandwidth::{BandwidthChoice, JointBandwidth, Selector, reference};
use crate::error::require;
use crate::execution::Context;
use crate::numeric::moments::{mean, rescale, sd, sum_of, sum_pairs};
use crate::series::Sample;
use crate::statistic::{Cost, Statistic};
use crate::{Error, Result, limits};

/// How far from the data's sd a fixed bandwidth may be.
const BANDWIDTH_RANGE: f64 = 1e9;

pub(crate) struct ContinuousSrho {
    n: usize,
    lags: Vec<i64>,
    bandwidth: BandwidthChoice,
    diagonal: bool,
    method: Method,
    tol: f64,
    form: NonlinearityStatistic,
    /// The reference rule's factor at each lag.
    factors: Vec<f64>,
}

/// A series in units of its sd, with what all lags share.
#[derive(Default)]
struct Column {
    values: Vec<f64>,
    /// The sd in the units of the data.
    unit: f64,
    mean: f64,
    h: f64,
    axis: dense::Axis,
}

#[derive(Default)]
pub(crate) struct Scratch {
    columns: [Column; 2],
    grid: dense::Workspace,
}

impl Column {
    fn load(&mut self, series: &[f64]) -> Result<()> {
        self.unit = rescale(series, &mut self.values)?.sd;
        self.mean = mean(&self.values);
        Ok(())
    }

    /// The sd of a stretch, from the few values that it leaves out.
    fn sd_of(&self, kept: &Range<usize>) -> f64 {
        let (n, len) = (self.values.len() as f64, kept.len() as f64);
        let (mut sum, mut squares) = (0.0, 0.0);
        for left_out in [&self.values[..kept.start], &self.values[kept.end..]] {
            sum += sum_of(left_out, |v| v - self.mean);
            squares += sum_of(left_out, |v| (v - self.mean).powi(2));
        }
        let remaining = n - 1.0 - squares - sum * sum / len;
        // If they held nearly all the variance, the subtraction has cancelled.
        if remaining > 0.01 * n {
            (remaining / (len - 1.0)).sqrt()
        } else {
            sd(&self.values[kept.clone()])
        }
    }

    fn autocorrelation(&self, lag: usize) -> f64 {
        let product = |a, b| (a - self.mean) * (b - self.mean);
        sum_pairs(&self.values, &self.values[lag..], product) / (self.values.len() - 1) as f64
    }

    /// A fixed bandwidth in this column's units.
    fn in_units(&self, bandwidth: f64) -> Result<f64> {
        let ratio = bandwidth / self.unit;
        let requirement = "in the units of the data, within a factor of 1e9 of its sd";
        require(
            (1.0 / BANDWIDTH_RANGE..=BANDWIDTH_RANGE).contains(&ratio),
            "a fixed bandwidth",
            requirement,
            bandwidth,
        )?;
        Ok(ratio)
    }
}

impl ContinuousSrho {
    pub(crate) fn new(
        n: usize,
        lags: &[i64],
        options: &SrhoOptions,
        form: NonlinearityStatistic,
    ) -> Result<Self> {
        let SrhoOptions { diagonal, method, tol, .. } = *options;
        let bandwidth = options.bandwidth.unwrap_or(Selector::Reference.into());
        if let BandwidthChoice::Fixed(fixed) = bandwidth {
            fixed.validate()?;
        }
        if method == Method::Summation {
            limits::check_length(n, limits::LENGTH_ALL_PAIRS, "use method \"integral\"")?;
        }
        let factors =
            lags.iter().map(|&lag| reference::bivariate(paired(n, lag).0.len())).collect();
        Ok(Self { n, lags: lags.to_vec(), bandwidth, diagonal, method, tol, form, factors })
    }

    fn is_reference(&self) -> bool {
        self.diagonal && self.bandwidth == Selector::Reference.into()
    }

    /// Prepares the series as the first (`side` 0) or second coordinate of the pairs.
    fn prepare(
        &self,
        column: &mut Column,
        series: &[f64],
        side: usize,
        ctx: Context<'_>,
    ) -> Result<()> {
        column.load(series)?;
        // The joint bandwidth that every lag will be near, if that is known.
        let typical = match self.bandwidth {
            BandwidthChoice::Selected(selector) => {
                column.h = selector.univariate(&column.values, ctx)?;
                self.is_reference().then(|| reference::bivariate(self.n))
            }
            BandwidthChoice::Fixed(fixed) => {
                column.h = column.in_units([fixed.h_x, fixed.h_y()][side])?;
                Some(column.in_units([fixed.joint().sd_x, fixed.joint().sd_y][side])?)
            }
        };
        column.axis.clear();
        if let Some(joint_sd) =
            typical.filter(|_| self.method == Method::Integral && self.tol >= dense::FINEST_TOL)
        {
            column.axis.lay(&column.values, column.h, joint_sd, ctx)?;
        }
        Ok(())
    }

    fn at_lag(
        &self,
        entry: usize,
        (x, y): (&Column, &Column),
        grid: &mut dense::Workspace,
        ctx: Context<'_>,
    ) -> Result<f64> {
        let lag = self.lags[entry];
        let (in_x, in_y) = paired(self.n, lag);
        let (a, b) = (&x.values[in_x.clone()], &y.values[in_y.clone()]);
        let joint = match self.bandwidth {
            BandwidthChoice::Fixed(fixed) => fixed.joint().scaled(1.0 / x.unit, 1.0 / y.unit),
            BandwidthChoice::Selected(selector) => {
                let (sd_a, sd_b) = (x.sd_of(&in_x), y.sd_of(&in_y));
                if sd_a.min(sd_b) < 1e-100 {
                    return Err(Error::degenerate(format!(
                        "the values paired at lag {lag} are constant, as the series varies only \
                         near its ends; lower max_lag"
                    )));
                }
                match self.is_reference() {
                    true => JointBandwidth::diagonal(
                        self.factors[entry] * sd_a,
                        self.factors[entry] * sd_b,
                    ),
                    false => selector.bivariate(a, b, self.diagonal, ctx)?,
                }
            }
        };
        let densities = Densities { a, b, h_a: x.h, h_b: y.h, joint };
        let srho = match self.method {
            Method::Summation => summation::estimate(densities, ctx)?,
            Method::Integral => match grid.integrate(
                densities,
                [(&x.axis, in_x), (&y.axis, in_y)],
                self.tol,
                ctx,
            )? {
                Some(estimate) if estimate.is_within(self.tol) => estimate.value,
                rough => sparse::integrate(
                    densities,
                    self.tol,
                    rough.map(|estimate| estimate.value),
                    ctx,
                )?,
            },
        };
        Ok(match self.form {
            NonlinearityStatistic::Srho => srho,
            NonlinearityStatistic::Trho => {
                (srho - gaussian::of_correlation(x.autocorrelation(lag as usize))).powi(2)
            }
            NonlinearityStatistic::Excess => {
                srho - gaussian::of_correlation(gaussian::smoothed_correlation(densities))
            }
        })
    }
}

impl Statistic for ContinuousSrho {
    type Scratch = Scratch;

    fn width(&self) -> usize {
        self.lags.len()
    }

    fn cost(&self) -> Cost {
        let n = self.n as f64;
        let selection = match self.bandwidth {
            BandwidthChoice::Selected(selector) => selector.seconds(self.n),
            BandwidthChoice::Fixed(_) => 0.0,
        };
        let (estimate, bytes) = match self.method {
            Method::Summation => (3e-9 * n * n, 100),
            Method::Integral if self.tol >= dense::FINEST_TOL && self.is_reference() => {
                (3e-6 + 7e-9 * n, 48)
            }
            Method::Integral => (3e-8 * n * self.tol.log10().clamp(-10.0, -3.0).powi(2), 160),
        };
        Cost {
            seconds: (selection + estimate) * (self.lags.len() + 1) as f64,
            bytes: bytes * self.n + (1 << 20),
        }
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let Scratch { columns: [x, y], grid } = scratch;
        self.prepare(x, sample.x, 0, ctx)?;
        // Only a fixed bandwidth can treat one series differently in its two roles.
        let fixed = matches!(self.bandwidth, BandwidthChoice::Fixed(_));
        let columns = match sample.y.or(fixed.then_some(sample.x)) {
            Some(series) => self.prepare(y, series, 1, ctx).map(|()| (&*x, &*y))?,
            None => (&*x, &*x),
        };
        let mut outcome = Ok(());
        let mut record = |slot: &mut f64, value: Result<f64>| match value {
            Ok(value) => *slot = value,
            Err(error)
                if outcome
                    .as_ref()
                    .err()
                    .is_none_or(|first: &Error| first.is_undefined() && !error.is_undefined()) =>
            {
                outcome = Err(error)
            }
            Err(_) => {}
        };
        if ctx.threads > 1 {
            let values = ctx.map(out.len(), |entry| {
                Ok(self.at_lag(entry, columns, &mut dense::Workspace::default(), ctx))
            })?;
            out.iter_mut().zip(values).for_each(|(slot, value)| record(slot, value));
        } else {
            for (entry, slot) in out.iter_mut().enumerate() {
                ctx.check()?;
                record(slot, self.at_lag(entry, columns, grid, ctx));
            }
        }
        outcome
    }
}
