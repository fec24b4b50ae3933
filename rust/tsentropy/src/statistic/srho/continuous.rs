//! S_rho of continuous data, from Gaussian kernel estimates.
//!
//! The marginal densities are estimated from the paired values, with bandwidths chosen from the
//! whole series. The joint density's bandwidth is chosen at each lag from the pairs.

use super::column::{Column, Gathered, Paired, constant_pairs, densities, pairs_at};
use super::dense::Widths;
use super::gaussian::{self, NonlinearityStatistic};
use super::integral::{self, Accuracy};
use super::mesh::SMOOTH_MESH;
use super::options::{Method, SrhoOptions};
use super::pairs::{Densities, paired};
use super::smooth::Smooth;
use super::{lagged, summation, ties};
use crate::bandwidth::{BandwidthChoice, JointBandwidth, Selector, reference};
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::pairing::{Kept, Pairing};
use crate::base::sample::{Accepts, Sample};
use crate::numeric::moments::{mean, rescale};
use crate::simd::lagged::{LaggedGrid, MAX_LAGS};
use crate::statistic::lag_pairing::LagPairing;
use crate::statistic::{Labels, Statistic};
use crate::{Result, limits};

pub(crate) struct ContinuousSrho {
    n: usize,
    lags: Vec<i64>,
    bandwidth: BandwidthChoice,
    diagonal: bool,
    method: Method,
    tol: f64,
    form: NonlinearityStatistic,
    /// The reference rule's factor at each lag of an unbroken series.
    factors: Vec<f64>,
    /// The factor that those of all lags are near.
    typical_factor: f64,
    pairing: LagPairing,
}

/// Working memory for one lag at a time.
#[derive(Default)]
struct Workspace {
    integral: integral::Workspace,
    gathered: Gathered,
}

#[derive(Default)]
pub(crate) struct Scratch {
    columns: [Column; 2],
    workspace: Workspace,
    grid: LaggedGrid,
}

impl ContinuousSrho {
    pub(crate) fn new(
        data: Sample<'_>,
        lags: &[i64],
        options: &SrhoOptions,
        form: NonlinearityStatistic,
    ) -> Result<Self> {
        let n = data.n();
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
        let pairing = LagPairing::new(data, lags)?;
        let typical_pairs =
            pairing.of_data().map_or(n, |pairing| pairing.count(lags[lags.len() * 3 / 4]));
        let typical_factor = reference::bivariate(typical_pairs.max(1));
        let lags = lags.to_vec();
        Ok(Self {
            n,
            lags,
            bandwidth,
            diagonal,
            method,
            tol,
            form,
            factors,
            typical_factor,
            pairing,
        })
    }

    fn is_reference(&self) -> bool {
        self.diagonal && self.bandwidth == Selector::Reference.into()
    }

    fn accuracy(&self, is_smooth: bool) -> Accuracy {
        Accuracy::new(self.tol, self.n, is_smooth)
    }

    /// Whether the joint kernel has no correlation.
    fn is_diagonal(&self) -> bool {
        match self.bandwidth {
            BandwidthChoice::Selected(_) => self.diagonal,
            BandwidthChoice::Fixed(fixed) => fixed.joint().correlation == 0.0,
        }
    }

    /// Sets the series as the first (`side` 0) or second coordinate of the pairs.
    fn set(
        &self,
        column: &mut Column,
        series: &[f64],
        (side, all_tied): (usize, bool),
        ctx: Context<'_>,
    ) -> Result<()> {
        column.unit = rescale(series, &mut column.values)?.sd;
        column.mean = mean(&column.values);
        column.typical_joint = match self.bandwidth {
            BandwidthChoice::Selected(selector) => {
                column.h = selector.univariate(&column.values, ctx)?;
                (selector == Selector::Reference).then_some(self.typical_factor)
            }
            BandwidthChoice::Fixed(fixed) => {
                column.h = column.in_units([fixed.h_x, fixed.h_y()][side])?;
                Some(column.in_units([fixed.joint().sd_x, fixed.joint().sd_y][side])?)
            }
        };
        let is_coarse = self.method == Method::Integral && self.tol >= SMOOTH_MESH.finest_tol;
        let widths = Widths { joint: self.typical_factor, marginal: column.h };
        let may_be_smooth = is_coarse && self.is_reference() && !all_tied;
        column.smooth = may_be_smooth.then(|| Smooth::of(&column.values, widths)).flatten();
        Ok(())
    }

    /// Prepares it for one lag at a time.
    fn prepare(
        &self,
        column: &mut Column,
        all_tied: bool,
        accuracy: Accuracy,
        ctx: Context<'_>,
    ) -> Result<()> {
        match self.method {
            Method::Summation => {
                column.marginal_sums = summation::marginal_sums(&column.values, column.h, ctx)?
            }
            Method::Integral if all_tied => column.for_integral.find_distinct(&column.values),
            Method::Integral => {
                let widths = column.typical_joint.map(|joint| Widths { joint, marginal: column.h });
                let Column { for_integral, values, .. } = column;
                for_integral.place(values, widths, self.is_diagonal(), accuracy, ctx)?;
            }
        }
        Ok(())
    }

    /// H for the pairs at one lag, in the units of the columns.
    fn joint_bandwidth(
        &self,
        entry: usize,
        [a, b]: &[Paired<'_>; 2],
        ctx: Context<'_>,
    ) -> Result<JointBandwidth> {
        let selector = match self.bandwidth {
            BandwidthChoice::Selected(selector) => selector,
            BandwidthChoice::Fixed(fixed) => {
                return Ok(fixed.joint().scaled(1.0 / a.column.unit, 1.0 / b.column.unit));
            }
        };
        let lag = self.lags[entry];
        let sd_a = a.sd();
        let sd_b = b.sd();
        if sd_a.min(sd_b) < 1e-100 {
            return Err(constant_pairs(lag, if sd_a <= sd_b { a } else { b }));
        }
        if self.is_reference() {
            let factor = match a.kept {
                Kept::Contiguous(_) => self.factors[entry],
                Kept::Scattered(kept) => reference::bivariate(kept.len()),
            };
            return Ok(JointBandwidth::diagonal(factor * sd_a, factor * sd_b));
        }
        selector.bivariate(a.values, b.values, self.diagonal, ctx)
    }

    fn at_lag(
        &self,
        entry: usize,
        columns: [&Column; 2],
        pairing: Option<&Pairing>,
        Workspace { integral, gathered }: &mut Workspace,
        ctx: Context<'_>,
    ) -> Result<f64> {
        let lag = self.lags[entry];
        let pairs = pairs_at(lag, columns, pairing, gathered)?;
        let joint = self.joint_bandwidth(entry, &pairs, ctx)?;
        let [x, y] = columns;
        let densities = densities(&pairs, joint);
        let [a, b] = pairs;
        let accuracy = self.accuracy(a.is_smooth(joint.sd_x) && b.is_smooth(joint.sd_y));
        let srho = match self.method {
            Method::Summation => {
                summation::estimate(densities, [a.into_part(), b.into_part()], ctx)?
            }
            Method::Integral => {
                let series = [(&x.for_integral, a.kept), (&y.for_integral, b.kept)];
                integral.integrate(densities, series, accuracy, ctx)?
            }
        };
        Ok(self.in_form(srho, self.gaussian_srho(lag, x, densities)))
    }

    /// The S_rho of the Gaussian pair that the statistic is measured against, if there is one.
    fn gaussian_srho(&self, lag: i64, x: &Column, densities: Densities<'_>) -> f64 {
        let correlation = match self.form {
            NonlinearityStatistic::Srho => return 0.0,
            NonlinearityStatistic::Trho => {
                x.autocorrelation(lag as usize, densities.a, densities.b)
            }
            NonlinearityStatistic::Excess => gaussian::smoothed_correlation(densities),
        };
        gaussian::of_correlation(correlation)
    }

    fn in_form(&self, srho: f64, gaussian_srho: f64) -> f64 {
        let excess = srho - gaussian_srho;
        if self.form == NonlinearityStatistic::Trho { excess * excess } else { excess }
    }

    /// The entries from the `first`, of up to [`MAX_LAGS`] lags at once. It leaves out those whose error
    /// is too large, and all if one is undefined or not smooth, or if they are quicker in turn.
    fn at_once(
        &self,
        first: usize,
        columns: [&Column; 2],
        pairing: Option<&Pairing>,
        (grid, gathered): (&mut LaggedGrid, &mut Gathered),
        ctx: Context<'_>,
    ) -> Result<[Option<f64>; MAX_LAGS]> {
        let count = MAX_LAGS.min(self.lags.len() - first);
        let mut entries = [None; MAX_LAGS];
        let mut joint_sds = [[0.0; MAX_LAGS]; 2];
        let mut gaussian_srhos = [0.0; MAX_LAGS];
        for (lane, &lag) in self.lags[first..][..count].iter().enumerate() {
            let Ok(pairs) = pairs_at(lag, columns, pairing, gathered) else { return Ok(entries) };
            let Ok(joint) = self.joint_bandwidth(first + lane, &pairs, ctx) else {
                return Ok(entries);
            };
            if !(pairs[0].is_smooth(joint.sd_x) && pairs[1].is_smooth(joint.sd_y)) {
                return Ok(entries);
            }
            (joint_sds[0][lane], joint_sds[1][lane]) = (joint.sd_x, joint.sd_y);
            gaussian_srhos[lane] = self.gaussian_srho(lag, columns[0], densities(&pairs, joint));
        }
        let sides = [0, 1].map(|side| lagged::Side {
            values: &columns[side].values,
            slots: pairing.map(|pairing| pairing.slots(side)),
            joint: &joint_sds[side][..count],
            marginal: columns[side].h,
        });
        let lags = self.lags[first]..self.lags[first] + count as i64;
        let estimates = lagged::integrate(grid, sides, lags, ctx)?.into_iter().flatten();
        for (lane, estimate) in estimates.take(count).enumerate() {
            if estimate.is_within(self.tol) {
                entries[lane] = Some(self.in_form(estimate.value.min(1.0), gaussian_srhos[lane]));
            }
        }
        Ok(entries)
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
        let (estimate, bytes) = match (self.method, self.accuracy(false).meshes.first()) {
            (Method::Summation, _) => (6e-10 * n * n, 240),
            (Method::Integral, Some(mesh)) if mesh.is_double => (1e-4 + 4e-8 * n, 300),
            (Method::Integral, Some(_)) if self.is_reference() => (3e-6 + 7e-9 * n, 100),
            (Method::Integral, Some(_)) => (1e-5 + 3e-8 * n, 160),
            (Method::Integral, None) => (3e-6 * n, 160),
        };
        Cost {
            seconds: (selection + estimate) * (self.lags.len() + 1) as f64,
            bytes: bytes * self.n + (1 << 20),
        }
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_pairs().and_gaps()
    }

    fn allows_undefined(&self) -> bool {
        self.pairing.of_data().is_some()
    }

    fn evaluate(
        &self,
        sample: Sample<'_>,
        scratch: &mut Scratch,
        ctx: Context<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let Scratch { columns, workspace, grid } = scratch;
        // Only a fixed bandwidth can treat one series differently in its two roles.
        let is_fixed = matches!(self.bandwidth, BandwidthChoice::Fixed(_));
        let second = sample.y.or(is_fixed.then_some(sample.x));
        let all_tied = ties::is_tied(sample.x) && sample.y.is_none_or(ties::is_tied);
        let last = usize::from(second.is_some());
        for (side, series) in [sample.x].into_iter().chain(second).enumerate() {
            columns[side].role = sample.y.and(Some(["x", "y"][side]));
            self.set(&mut columns[side], series, (side, all_tied), ctx)?;
        }
        let pairing = self.pairing.of(sample)?;
        let pairing = pairing.as_deref();

        let mut found = Vec::new();
        let are_smooth = columns[..=last].iter().all(|column| column.smooth.is_some());
        if are_smooth && self.lags.windows(2).all(|pair| pair[1] == pair[0] + 1) {
            let both = [&columns[0], &columns[last]];
            for first in (0..out.len()).step_by(MAX_LAGS) {
                found.extend(self.at_once(
                    first,
                    both,
                    pairing,
                    (grid, &mut workspace.gathered),
                    ctx,
                )?);
            }
        }
        found.resize(out.len(), None);
        if found.contains(&None) {
            for column in &mut columns[..=last] {
                self.prepare(column, all_tied, self.accuracy(are_smooth), ctx)?;
            }
        }
        let both = [&columns[0], &columns[last]];
        let of_entry = |entry: usize, workspace: &mut Workspace| match found[entry] {
            Some(value) => Ok(value),
            None => self.at_lag(entry, both, pairing, workspace, ctx),
        };
        let by_lag = if ctx.threads > 1 {
            ctx.map(out.len(), |entry| Ok(of_entry(entry, &mut Workspace::default())))?
        } else {
            (0..out.len())
                .map(|entry| ctx.check().and_then(|()| of_entry(entry, workspace)))
                .collect()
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
