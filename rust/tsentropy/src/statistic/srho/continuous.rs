//! S_rho of continuous data, from Gaussian kernel estimates.
//!
//! The marginal densities are estimated from the paired values, with bandwidths chosen from the
//! whole series. The joint density's bandwidth is chosen at each lag from the pairs.

use std::ops::Range;

use super::gaussian::{self, NonlinearityStatistic};
use super::options::{Method, SrhoOptions};
use super::pairs::{Densities, paired};
use super::{dense, sparse, summation};
use crate::bandwidth::{BandwidthChoice, JointBandwidth, Selector, reference};
use crate::base::cost::Cost;
use crate::base::error::require;
use crate::base::execution::Context;
use crate::base::sample::{Accepts, Sample};
use crate::numeric::moments::{mean, rescale, sd, sum_of, sum_pairs};
use crate::statistic::{Labels, Statistic};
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
        let n = self.values.len() as f64;
        let len = kept.len() as f64;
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

    /// H for the pairs at one lag, in the units of the columns.
    fn joint_bandwidth(
        &self,
        entry: usize,
        (x, y): (&Column, &Column),
        ctx: Context<'_>,
    ) -> Result<JointBandwidth> {
        let selector = match self.bandwidth {
            BandwidthChoice::Selected(selector) => selector,
            BandwidthChoice::Fixed(fixed) => {
                return Ok(fixed.joint().scaled(1.0 / x.unit, 1.0 / y.unit));
            }
        };
        let lag = self.lags[entry];
        let (in_x, in_y) = paired(self.n, lag);
        let sd_a = x.sd_of(&in_x);
        let sd_b = y.sd_of(&in_y);
        if sd_a.min(sd_b) < 1e-100 {
            return Err(Error::degenerate(format!(
                "the values paired at lag {lag} are constant, as the series varies only near its \
                 ends; lower max_lag"
            )));
        }
        if self.is_reference() {
            let factor = self.factors[entry];
            return Ok(JointBandwidth::diagonal(factor * sd_a, factor * sd_b));
        }
        selector.bivariate(&x.values[in_x], &y.values[in_y], self.diagonal, ctx)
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
        let densities = Densities {
            a: &x.values[in_x.clone()],
            b: &y.values[in_y.clone()],
            h_a: x.h,
            h_b: y.h,
            joint: self.joint_bandwidth(entry, (x, y), ctx)?,
        };
        let srho = match self.method {
            Method::Summation => summation::estimate(densities, ctx)?,
            Method::Integral => {
                let axes = [(&x.axis, in_x), (&y.axis, in_y)];
                match grid.integrate(densities, axes, self.tol, ctx)? {
                    Some(quick) if quick.is_within(self.tol) => quick.value,
                    too_rough => {
                        let guess = too_rough.map(|estimate| estimate.value);
                        sparse::integrate(densities, self.tol, guess, ctx)?
                    }
                }
            }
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

    fn symbol(&self) -> &str {
        match self.form {
            NonlinearityStatistic::Srho => "S_rho",
            NonlinearityStatistic::Trho => "T_rho",
            NonlinearityStatistic::Excess => "excess",
        }
    }

    fn labels(&self) -> Labels {
        Labels::Lags(self.lags.clone())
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

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_pairs()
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
            Some(series) => {
                self.prepare(y, series, 1, ctx)?;
                (&*x, &*y)
            }
            None => (&*x, &*x),
        };
        let by_lag = if ctx.threads > 1 {
            ctx.map(out.len(), |entry| {
                Ok(self.at_lag(entry, columns, &mut dense::Workspace::default(), ctx))
            })?
        } else {
            let in_turn = |entry| ctx.check().and_then(|()| self.at_lag(entry, columns, grid, ctx));
            (0..out.len()).map(in_turn).collect()
        };

        // A lag that is undefined does not stop the others.
        let mut first_undefined = None;
        for (slot, value) in out.iter_mut().zip(by_lag) {
            match value {
                Ok(value) => *slot = value,
                Err(error) if error.is_undefined() => {
                    first_undefined = first_undefined.or(Some(error))
                }
                Err(error) => return Err(error),
            }
        }
        first_undefined.map_or(Ok(()), Err)
    }
}
