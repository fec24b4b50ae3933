//! Null hypothesis: the series is a linear Gaussian process, so its values and autocorrelations
//! describe it. A surrogate is a permutation with max_k |1.05 r_k - r*_k| below `eps`.
//!
//! Source: Giannerini, Maasoumi and Dagum (2015), *Biometrika* 102, 661-675.

use super::{Draw, Generator};
use crate::error::{require, require_between, require_positive};
use crate::execution::Context;
use crate::kernel::anneal::Chain;
use crate::numeric::moments::{autocorrelations, standardized};
use crate::random::Stream;
use crate::statistic::Cost;
use crate::{Error, Result, limits};

/// A search that starts from a shuffle approaches from below, so the target is set a little high.
const OVERSHOOT: f64 = 1.05;
/// Every surrogate gets the fewest attempts, and more while the trials made stay under the budget.
const FEWEST_ATTEMPTS: usize = 4;
const MOST_ATTEMPTS: usize = 500;
const TRIAL_BUDGET: u64 = 20_000_000;
/// The search sees the data rounded to one part in this of its sd. It is chaotic, and this keeps
/// the rounding error of a change of units from sending it down another path.
const GRAIN: f64 = 16384.0;

options! {
    /// The target and cooling schedule of annealing. The defaults are those of tseriesEntropy.
    pub struct Annealing {
        /// The autocorrelations matched; by default three times the test's largest lag.
        nlag: Option<usize> [into] = None,
        /// The initial temperature.
        temperature: f64 = 0.0015,
        /// The factor by which each stage lowers the temperature.
        factor: f64 = 0.9,
        /// The largest miss allowed in any autocorrelation.
        eps: f64 = 0.05,
        /// A stage ends after n times this many accepted swaps,
        nsuccmax: usize = 30,
        /// or n times this many trials.
        nmax: usize = 300,
        /// The search restarts after 2n times this many trials.
        che: usize = 100_000,
    }
}

impl Annealing {
    fn lags(&self, n: usize, max_lag: usize) -> usize {
        self.nlag.unwrap_or((3 * max_lag).min(n - 1).min(limits::LAG))
    }

    pub(super) fn cost(&self, n: usize, max_lag: usize) -> Result<Cost> {
        limits::check_length(n, limits::LENGTH_ALL_PAIRS, "use the iaaft null")?;
        require_between("nlag", self.lags(n, max_lag), 1, limits::LAG.min(n - 1))?;
        require_positive("temperature", self.temperature)?;
        require_positive("eps", self.eps)?;
        require(self.factor > 0.0 && self.factor < 1.0, "factor", "between 0 and 1", self.factor)?;
        require_between("nsuccmax", self.nsuccmax, 1, 1_000_000)?;
        require_between("nmax", self.nmax, 1, 1_000_000)?;
        require_between("che", self.che, 1, 10_000_000)?;
        let trials = 20.0 * n as f64 * self.nsuccmax.min(self.nmax) as f64;
        Ok(Cost { seconds: trials * (2e-8 + 2e-10 * self.lags(n, max_lag) as f64), bytes: 64 * n })
    }
}

pub(super) struct Annealer<'a> {
    data: &'a [f64],
    schedule: &'a Annealing,
    /// The data centred and rounded, with squares that sum to one.
    unit: Vec<f64>,
    /// From lag 1.
    target: Vec<f64>,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        data: &'a [f64],
        schedule: &'a Annealing,
        max_lag: usize,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let scale = 1.0 / ((data.len() - 1) as f64).sqrt();
        let unit: Vec<f64> =
            standardized(data)?.0.iter().map(|z| (z * GRAIN).round() / GRAIN * scale).collect();
        let rho = autocorrelations(&unit, schedule.lags(data.len(), max_lag), ctx)?;
        Ok(Self { data, schedule, unit, target: rho[1..].iter().map(|r| OVERSHOOT * r).collect() })
    }

    /// Gives the chain its exact state, and returns its cost.
    fn measure(&self, chain: &mut Chain, ctx: Context<'_>) -> Result<f64> {
        let values: Vec<f64> = chain.order.iter().map(|&t| self.unit[t as usize]).collect();
        let rho = autocorrelations(&values, self.target.len(), ctx)?;
        let misses: Vec<f64> =
            rho[1..].iter().zip(&self.target).map(|(r, target)| r - target).collect();
        chain.load(&values, &misses);
        Ok(misses.iter().fold(0.0, |cost, miss| miss.abs().max(cost)))
    }

    /// Cools from a fresh shuffle until the cost is below `eps` or frozen. Gives the last or best
    /// cost, and adds the trials made to `spent`.
    fn attempt(
        &self,
        chain: &mut Chain,
        stream: &mut Stream,
        spent: &mut u64,
        ctx: Context<'_>,
    ) -> Result<f64> {
        let Annealing { mut temperature, factor, eps, nsuccmax, nmax, che, .. } = *self.schedule;
        let (n, lags) = (self.data.len() as u64, self.target.len() as u64);
        let (last_trial, slice) = (*spent + 2 * n * che as u64, (1 << 24) / (lags + 64));
        // Frozen: cold, and no gain of 1% while the temperature halves.
        let patience = (libm::log(0.5) / libm::log(factor)).max(5.0) as usize;
        stream.shuffle(&mut chain.order);
        self.measure(chain, ctx)?;
        let (mut best, mut milestone, mut idle) = (f64::INFINITY, f64::INFINITY, 0);
        // The cost is tested only after a stage. Stopping at the first crossing would leave every
        // surrogate at the edge of the band, less correlated than the data.
        while best >= eps && idle < patience && *spent < last_trial {
            let (mut trials, mut wanted) = (n * nmax as u64, n * nsuccmax as u64);
            while trials > 0 && wanted > 0 {
                ctx.check()?;
                let (tried, accepted) =
                    chain.run(ctx.isa, temperature as f32, (trials.min(slice), wanted), stream);
                (trials, wanted, *spent) = (trials - tried, wanted - accepted, *spent + tried);
            }
            best = best.min(self.measure(chain, ctx)?);
            let cold = trials == 0 && nmax > 3 * nsuccmax || temperature * (n as f64) < 1e-2;
            (milestone, idle) =
                if best < 0.99 * milestone || !cold { (best, 0) } else { (milestone, idle + 1) };
            temperature *= factor;
        }
        Ok(best)
    }
}

impl Generator for Annealer<'_> {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let mut chain = Chain::new(self.data.len(), self.target.len());
        let (mut best_cost, mut spent) = (f64::INFINITY, 0);
        for attempt in 1..=MOST_ATTEMPTS {
            best_cost = best_cost.min(self.attempt(&mut chain, stream, &mut spent, ctx)?);
            if best_cost < self.schedule.eps {
                out.x.clear();
                out.x.extend(chain.order.iter().map(|&t| self.data[t as usize]));
                return Ok(());
            }
            if attempt >= FEWEST_ATTEMPTS && spent > TRIAL_BUDGET {
                break;
            }
        }
        Err(Error::AnnealingFailed { best_cost, eps: self.schedule.eps })
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        vec![("nlag", self.target.len())]
    }
}
