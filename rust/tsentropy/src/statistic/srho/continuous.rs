//! S_rho of continuous data, from Gaussian kernel estimates.
//!
//! The marginal densities are estimated from the paired values, with bandwidths chosen from the
//! whole series. The joint density's bandwidth is chosen at each lag from the pairs.

use std::ops::Range;

use super::dense::Widths;
use super::gaussian::{self, NonlinearityStatistic};
use super::integral::{self, Accuracy};
use super::mesh::SMOOTH_MESH;
use super::options::{Method, SrhoOptions};
use super::pairs::{Densities, paired};
use super::{lagged, summation, ties};
use crate::bandwidth::{BandwidthChoice, JointBandwidth, Selector, reference};
use crate::base::cost::Cost;
use crate::base::error::require;
use crate::base::execution::Context;
use crate::base::pairing::{Kept, Pairing, Pairs, gather};
use crate::base::sample::{Accepts, Sample};
use crate::numeric::moments::{mean, rescale, sd, sum_of, sum_pairs};
use crate::simd::lagged::{LaggedGrid, MAX_LAGS};
use crate::statistic::lag_pairing::{LagPairing, MIN_PAIRS, too_few_pairs};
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
    accuracy: Accuracy,
    form: NonlinearityStatistic,
    /// The reference rule's factor at each lag of an unbroken series.
    factors: Vec<f64>,
    /// The factor that those of all lags are near.
    typical_factor: f64,
    pairing: LagPairing,
}

/// A series in units of its sd, with what all lags share.
#[derive(Default)]
struct Column {
    /// "x" or "y", if there are two series.
    role: Option<&'static str>,
    values: Vec<f64>,
    /// The sd in the units of the data.
    unit: f64,
    mean: f64,
    h: f64,
    /// The joint bandwidth that every lag will be near, if that is known.
    typical_joint: Option<f64>,
    for_integral: integral::Prepared,
    marginal_sums: Vec<f64>,
}

/// Copies of the complete pairs at one lag.
#[derive(Default)]
struct Gathered {
    pairs: Pairs,
    values: [Vec<f64>; 2],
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

/// One coordinate of the pairs at one lag.
struct Paired<'a> {
    column: &'a Column,
    kept: Kept<'a>,
    values: &'a [f64],
}

impl<'a> Paired<'a> {
    fn into_part(self) -> summation::Part<'a> {
        let Self { column, kept, .. } = self;
        summation::Part { series: &column.values, sums: &column.marginal_sums, kept }
    }

    fn sd(&self) -> f64 {
        match &self.kept {
            Kept::Contiguous(kept) => self.column.sd_of(kept),
            Kept::Scattered(_) => sd(self.values),
        }
    }
}

fn densities<'a>([a, b]: &[Paired<'a>; 2], joint: JointBandwidth) -> Densities<'a> {
    Densities { a: a.values, b: b.values, h_a: a.column.h, h_b: b.column.h, joint }
}

/// The error for a `coordinate` that is constant over the pairs at `lag`.
fn constant_pairs(lag: i64, coordinate: &Paired<'_>) -> Error {
    let of = coordinate.column.role.map_or(String::new(), |role| format!(" of {role}"));
    let (place, remedy) = match coordinate.kept {
        Kept::Contiguous(_) => ("near its ends", "lower max_lag"),
        Kept::Scattered(_) => (
            "where it has no partner at that lag",
            "lower max_lag, or use a stretch with fewer gaps",
        ),
    };
    Error::degenerate(format!(
        "the values{of} paired at lag {lag} are constant, as the series varies only {place}; {remedy}"
    ))
}

/// The two coordinates of the pairs at `lag`. Only gaps or segments need copies.
fn pairs_at<'a>(
    lag: i64,
    columns: [&'a Column; 2],
    pairing: Option<&Pairing>,
    gathered: &'a mut Gathered,
) -> Result<[Paired<'a>; 2]> {
    let [x, y] = columns;
    let Some(pairing) = pairing else {
        let (in_x, in_y) = paired(x.values.len(), lag);
        let contiguous = |column: &'a Column, kept: Range<usize>| Paired {
            column,
            values: &column.values[kept.clone()],
            kept: Kept::Contiguous(kept),
        };
        return Ok([contiguous(x, in_x), contiguous(y, in_y)]);
    };
    let Gathered { pairs, values: [a, b] } = gathered;
    pairing.pair(lag, pairs);
    if pairs.len() < MIN_PAIRS {
        return Err(too_few_pairs(lag, pairs.len()));
    }
    gather(&x.values, &pairs.in_x, a);
    gather(&y.values, &pairs.in_y, b);
    Ok([
        Paired { column: x, kept: Kept::Scattered(&pairs.in_x), values: a },
        Paired { column: y, kept: Kept::Scattered(&pairs.in_y), values: b },
    ])
}

impl Column {
    /// The sd of a range, from the few values that it leaves out.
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

    /// From the pairs of this series at `lag`. The divisor is that of the whole series, less what
    /// gaps take.
    fn autocorrelation(&self, lag: usize, earlier: &[f64], later: &[f64]) -> f64 {
        let product = |a, b| (a - self.mean) * (b - self.mean);
        sum_pairs(earlier, later, product) / (earlier.len() + lag - 1) as f64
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
            accuracy: Accuracy::new(tol, n),
            form,
            factors,
            typical_factor,
            pairing,
        })
    }

    fn is_reference(&self) -> bool {
        self.diagonal && self.bandwidth == Selector::Reference.into()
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
        side: usize,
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
        Ok(())
    }

    /// Prepares it for one lag at a time.
    fn prepare(&self, column: &mut Column, all_tied: bool, ctx: Context<'_>) -> Result<()> {
        match self.method {
            Method::Summation => {
                column.marginal_sums = summation::marginal_sums(&column.values, column.h, ctx)?
            }
            Method::Integral if all_tied => column.for_integral.find_distinct(&column.values),
            Method::Integral => {
                let widths = column.typical_joint.map(|joint| Widths { joint, marginal: column.h });
                let Column { for_integral, values, .. } = column;
                for_integral.place(values, widths, self.is_diagonal(), self.accuracy, ctx)?;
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
        let srho = match self.method {
            Method::Summation => {
                summation::estimate(densities, [a.into_part(), b.into_part()], ctx)?
            }
            Method::Integral => {
                let series = [(&x.for_integral, a.kept), (&y.for_integral, b.kept)];
                integral.integrate(densities, series, self.accuracy, ctx)?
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

    /// Whether [`at_once`](Self::at_once) can serve.
    fn may_take_lags_at_once(&self) -> bool {
        let are_consecutive = self.lags.windows(2).all(|pair| pair[1] == pair[0] + 1);
        let is_loose = self.accuracy.tol >= SMOOTH_MESH.finest_tol;
        self.method == Method::Integral && self.is_reference() && is_loose && are_consecutive
    }

    /// The entries from the `first`, of up to [`MAX_LAGS`] lags at once. It leaves out those whose error
    /// is too large, and all if one is undefined or they are quicker in turn.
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
            // Few pairs can form clusters where the whole series has none.
            if 2 * pairs[0].values.len() < columns[0].values.len().max(columns[1].values.len()) {
                return Ok(entries);
            }
            let Ok(joint) = self.joint_bandwidth(first + lane, &pairs, ctx) else {
                return Ok(entries);
            };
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
            if estimate.is_within(self.accuracy.tol) {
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
        let (estimate, bytes) = match (self.method, self.accuracy.meshes.first()) {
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
        let last = usize::from(second.is_some());
        for (side, series) in [sample.x].into_iter().chain(second).enumerate() {
            columns[side].role = sample.y.and(Some(["x", "y"][side]));
            self.set(&mut columns[side], series, side, ctx)?;
        }
        let pairing = self.pairing.of(sample)?;
        let pairing = pairing.as_deref();
        let all_tied = ties::is_tied(sample.x) && sample.y.is_none_or(ties::is_tied);

        let mut found = Vec::new();
        if self.may_take_lags_at_once() && !all_tied {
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
                self.prepare(column, all_tied, ctx)?;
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
