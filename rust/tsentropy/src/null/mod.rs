//! Null models: ways to draw a series that is like the data except in what is being tested.

mod annealing;
mod block_bootstrap;
mod circular_shift;
mod fourier;
mod iaaft;
mod iid;
mod sieve;
mod supplied;

use std::str::FromStr;

pub use annealing::Annealing;
pub use supplied::Surrogates;

use crate::autoregression::ArOptions;
use crate::distribution::Distribution;
use crate::execution::Context;
use crate::random::Stream;
use crate::series::Sample;
use crate::statistic::Cost;
use crate::{Error, Result, limits};

/// A null model with its parameters. Parsing a name gives the model with its defaults.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Null {
    /// Independent observations: each series is shuffled on its own.
    Permutation,
    /// Independent series: y is rotated against x, as it is or reversed in time.
    CircularShift,
    /// Independent series: each is rebuilt from blocks of this length, by default chosen by
    /// Politis and White's rule.
    BlockBootstrap(Option<usize>),
    /// A linear process: a fitted autoregression driven by its resampled residuals.
    Sieve(ArOptions),
    /// The sieve with a normal draw added to each residual.
    SmoothedSieve(ArOptions),
    /// A linear Gaussian process: a fitted autoregression with normal innovations.
    GaussianAr(ArOptions),
    /// A linear process with the data's values: permutations with its autocorrelations.
    Annealing(Annealing),
    /// A linear Gaussian process: the data's periodogram with random phases.
    Fourier,
    /// A monotone function of a linear Gaussian process, with at most this many iterations
    /// (by default 200).
    Iaaft(Option<usize>),
    /// Independent draws from a known distribution.
    Iid(Distribution),
    /// The caller's own surrogates. With two series they replace y.
    Supplied(Surrogates),
}

const NAMES: &[&str] = &[
    "permutation",
    "circular_shift",
    "block_bootstrap",
    "sieve",
    "smoothed_sieve",
    "gaussian_ar",
    "annealing",
    "fourier",
    "iaaft",
];

impl FromStr for Null {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let fit = ArOptions::default;
        let models = [
            Self::Permutation,
            Self::CircularShift,
            Self::BlockBootstrap(None),
            Self::Sieve(fit()),
            Self::SmoothedSieve(fit()),
            Self::GaussianAr(fit()),
            Self::Annealing(Annealing::default()),
            Self::Fourier,
            Self::Iaaft(None),
        ];
        let unknown = || Error::UnknownName { what: "null", name: name.to_owned(), valid: NAMES };
        models.into_iter().find(|null| null.name() == name).ok_or_else(unknown)
    }
}

/// What a test asks of the data, which settles the null models that it can use.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Question {
    SerialIndependence,
    CrossIndependence,
    Linearity,
}

/// What a null model may need to know of the test that uses it.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) question: Question,
    pub(crate) categorical: bool,
    pub(crate) max_lag: usize,
    pub(crate) min_ar_order: usize,
}

impl Null {
    /// The model's name.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Permutation => "permutation",
            Self::CircularShift => "circular_shift",
            Self::BlockBootstrap(_) => "block_bootstrap",
            Self::Sieve(_) => "sieve",
            Self::SmoothedSieve(_) => "smoothed_sieve",
            Self::GaussianAr(_) => "gaussian_ar",
            Self::Annealing(_) => "annealing",
            Self::Fourier => "fourier",
            Self::Iaaft(_) => "iaaft",
            Self::Iid(_) => "iid",
            Self::Supplied(_) => "supplied",
        }
    }

    /// The null hypothesis in words, or an error if this model cannot answer the question.
    pub(crate) fn hypothesis(&self, question: Question) -> Result<&'static str> {
        use Question::{CrossIndependence, Linearity, SerialIndependence};
        let refuse = |test: &str, choices: &str| {
            Err(Error::incompatible(format!(
                "the {} null does not suit a test of {test}; use {choices}",
                self.name()
            )))
        };
        Ok(match (self, question) {
            (Self::Supplied(_), _) => {
                "the series comes from the process that gave the supplied surrogates"
            }
            (Self::Permutation, SerialIndependence) => {
                "the observations are independent and identically distributed"
            }
            (Self::Iid(_), SerialIndependence) => {
                "the observations are independent draws from the given distribution"
            }
            (Self::Permutation, CrossIndependence) => {
                "the two series are independent of each other and of their own past"
            }
            (Self::CircularShift | Self::BlockBootstrap(_), CrossIndependence) => {
                "the two series are independent of each other"
            }
            (Self::Sieve(_) | Self::SmoothedSieve(_), Linearity) => {
                "the series is a linear process with independent innovations"
            }
            (Self::GaussianAr(_) | Self::Annealing(_) | Self::Fourier, Linearity) => {
                "the series is a linear Gaussian process"
            }
            (Self::Iaaft(_), Linearity) => {
                "the series is a monotone function of a linear Gaussian process"
            }
            (_, SerialIndependence) => return refuse("serial independence", "permutation"),
            (_, CrossIndependence) => {
                return refuse(
                    "independence between two series",
                    "circular_shift, block_bootstrap or permutation",
                );
            }
            (_, Linearity) => {
                return refuse(
                    "linearity",
                    "sieve, smoothed_sieve, gaussian_ar, annealing, fourier or iaaft",
                );
            }
        })
    }

    /// How many replicates a request for `wanted` gives on a series of length n.
    pub(crate) fn replicates(&self, wanted: usize, n: usize) -> usize {
        match self {
            Self::CircularShift => wanted.min(2 * n - 1),
            Self::Supplied(surrogates) => surrogates.count(),
            _ => wanted,
        }
    }

    /// Checks the parameters and limits, and gives the cost of one draw.
    pub(crate) fn cost(&self, n: usize, setting: Setting) -> Result<Cost> {
        let linear =
            |seconds: f64, bytes: usize| Cost { seconds: seconds * n as f64, bytes: bytes * n };
        if matches!(self, Self::Fourier | Self::Iaaft(_)) {
            limits::check_length(n, limits::LENGTH_FOURIER, "use a sieve null")?;
        }
        Ok(match self {
            Self::Sieve(fit) | Self::SmoothedSieve(fit) | Self::GaussianAr(fit) => {
                linear(1e-8 + 2e-10 * fit.order_limit(n)? as f64, 16)
            }
            Self::Annealing(schedule) => schedule.cost(n, setting.max_lag)?,
            Self::Fourier => linear(6e-8, 120),
            Self::Iaaft(iterations) => {
                linear(6e-8 * iaaft::iterations(*iterations)?.min(50) as f64, 160)
            }
            _ => linear(4e-9, 16),
        })
    }

    /// Does the work that all draws share.
    pub(crate) fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        setting: Setting,
        (seed, count): (u64, usize),
        ctx: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        let sieve = |fit, innovations| {
            sieve::Sieve::new(data.x, fit, innovations, setting.min_ar_order, ctx)
        };
        Ok(match self {
            Self::Permutation => Box::new(iid::Permutation(data)),
            Self::Iid(law) => Box::new(iid::Known { law: *law, n: data.x.len() }),
            Self::CircularShift => Box::new(circular_shift::CircularShift::new(data, seed, count)),
            Self::BlockBootstrap(length) => Box::new(block_bootstrap::BlockBootstrap::new(
                data,
                *length,
                setting.categorical,
                ctx,
            )?),
            Self::Sieve(fit) => Box::new(sieve(fit, sieve::Innovations::Residuals)?),
            Self::SmoothedSieve(fit) => Box::new(sieve(fit, sieve::Innovations::Smoothed)?),
            Self::GaussianAr(fit) => Box::new(sieve(fit, sieve::Innovations::Normal)?),
            Self::Annealing(schedule) => {
                Box::new(annealing::Annealer::new(data.x, schedule, setting.max_lag, ctx)?)
            }
            Self::Fourier => Box::new(fourier::Fourier::new(data.x, ctx)?),
            Self::Iaaft(iterations) => {
                Box::new(iaaft::Iaaft::new(data.x, iaaft::iterations(*iterations)?, ctx)?)
            }
            Self::Supplied(surrogates) => {
                Box::new(supplied::Supplied::new(data, surrogates, setting.categorical)?)
            }
        })
    }
}

/// The buffers that a replicate is drawn into. One thread reuses them.
#[derive(Default)]
pub(crate) struct Draw {
    pub(crate) x: Vec<f64>,
    /// Empty for one series.
    pub(crate) y: Vec<f64>,
}

impl Draw {
    pub(crate) fn sample(&self) -> Sample<'_> {
        Sample { x: &self.x, y: (!self.y.is_empty()).then_some(&self.y) }
    }

    /// For a model that replaces one series only: keeps x if there is a y, and gives the emptied
    /// buffer of the series to replace.
    fn last_series(&mut self, data: Sample<'_>) -> &mut Vec<f64> {
        self.x.clear();
        self.y.clear();
        if data.y.is_none() {
            return &mut self.x;
        }
        self.x.extend_from_slice(data.x);
        &mut self.y
    }
}

/// A null model prepared for one data set.
pub(crate) trait Generator: Sync {
    /// Replicate number `index`. It must depend on nothing but the index and its stream.
    fn draw(
        &self,
        index: usize,
        stream: &mut Stream,
        ctx: Context<'_>,
        out: &mut Draw,
    ) -> Result<()>;

    /// What was chosen from the data, for the record.
    fn choices(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
    }
}
