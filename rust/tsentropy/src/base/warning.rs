//! Cautions that travel with a result.

use std::fmt;

/// Something a reader of the result should know. The text gives the remedy.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Warning {
    /// The statistic was undefined on some replicates, which were left out.
    DroppedReplicates {
        /// The largest number dropped for any one entry of the statistic.
        dropped: usize,
        /// The number drawn.
        drawn: usize,
    },
    /// Some entries of the statistic are undefined on the data, and are NaN.
    UndefinedStatistic {
        /// The cause and its remedy.
        reason: String,
    },
    /// Equal values were ranked in a random order.
    RandomRanks {
        /// How many values repeat an earlier one.
        repeats: usize,
    },
    /// A test of linearity was run on a series that may be a random walk.
    NearUnitRoot {
        /// The slope of each value on the one before.
        slope: f64,
    },
    /// The chosen statistic, null model and bandwidth are known to work badly together.
    Pairing {
        /// What goes wrong, and what to use.
        reason: &'static str,
    },
    /// A test of linearity that needs Gaussian innovations was run on a series that lacks them.
    NotGaussian,
    /// The series is too short, for its distribution, for an asymptotic test.
    FarFromLimit {
        /// Its length.
        n: usize,
    },
    /// Two series depend on their own past more than their replicates do.
    LostMemory {
        /// The name of the null model.
        null: &'static str,
    },
    /// A rejection rests on a few values that look like errors in the record.
    Misrecorded {
        /// "x" or "y", if there are two.
        series: Option<&'static str>,
        /// Where they are among the series' values, from 0, the most glaring first.
        positions: Vec<usize>,
        /// The value at the first of those, less any season that was taken out.
        value: f64,
        /// The overall p-value once they are corrected, from 99 replicates.
        pvalue: f64,
    },
    /// The values lie on a grid that is coarse beside the innovations.
    CoarseRounding {
        /// The step of the grid, in sds of the innovations.
        step: f64,
    },
    /// There is linear dependence at a lag that the autoregression could not reach.
    MissedLag {
        /// That lag.
        lag: usize,
        /// The largest order tried.
        max_order: usize,
    },
    /// There is linear dependence at a lag for which gaps leave too few complete rows.
    TooFewRows {
        /// That lag.
        lag: usize,
    },
    /// Two series come in stretches that are short beside their memory.
    ShortStretches,
    /// A season, or the level of each segment, was taken out of values with many ties.
    TiesUnderLevels,
    /// A few values multiply the standard deviation.
    Outliers {
        /// The first of them.
        value: f64,
        /// How many there are.
        count: usize,
        /// The position of the first, from 0.
        first: usize,
        /// The sd with them over the sd without.
        factor: f64,
    },
    /// A conditional test rejects, but its fit may have left in what it should have taken out.
    Conditioning {
        /// Where, why, and the remedy.
        reason: String,
    },
    /// The x of a Granger test may be a random walk or a trend.
    Wandering {
        /// What the result calls it.
        name: String,
        /// The slope of each value on the one before.
        slope: f64,
    },
    /// The search for the maximum likelihood of an autoregression ended short of one.
    NotConverged {
        /// The order that was chosen.
        order: usize,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DroppedReplicates { dropped, drawn } => write!(
                f,
                "the statistic is undefined (NaN) on up to {dropped} of {drawn} replicates, which \
                 were dropped; n_usable gives the number behind each p-value, and where the cause \
                 is an empty count or a constant stretch, fewer lags or a wider epsilon leave more"
            ),
            Self::UndefinedStatistic { reason } => write!(f, "{reason}; those entries are NaN"),
            Self::RandomRanks { repeats } => write!(
                f,
                "{repeats} tied value(s) were ranked in a random order drawn from the seed; the \
                 level stays exact, but the statistic depends on the seed, so record it"
            ),
            Self::NearUnitRoot { slope } => write!(
                f,
                "the series cannot be told from a random walk or a trend (its slope on the \
                 previous value is {slope:.3}), and on those a test of linearity rejects far too \
                 often; if it is a price or a level, test its differences"
            ),
            Self::Wandering { name, slope } => write!(
                f,
                "{name} cannot be told from a random walk or a trend (its slope on the previous \
                 value is {slope:.3}), and such a series seems to predict others too often; if the \
                 series are prices or levels, test their differences"
            ),
            Self::NotConverged { order } => write!(
                f,
                "the likelihood fit of an AR({order}) did not converge, so its coefficients are not \
                 the maximum. That happens when a series is very smooth, or has next to no noise \
                 beside a trend or a cycle; fit by the method \"burg\", which needs no search"
            ),
            Self::Conditioning { reason } => f.write_str(reason),
            Self::Pairing { reason } => f.write_str(reason),
            Self::NotGaussian => f.write_str(
                "the residuals of a linear fit are not Gaussian, and then this test can reject a \
                 linear series far too often, the more so the longer it is; use innovation_test, \
                 which holds its level whatever their distribution",
            ),
            Self::FarFromLimit { n } => write!(
                f,
                "{n} values of this distribution are too few for the asymptotic test, which then \
                 rejects too often; use the permutation null, which is exact"
            ),
            Self::LostMemory { null } => write!(
                f,
                "both series depend on their own past more than the {null} null allows for, so it \
                 rejects too often; use independence_test with the circular_shift null"
            ),
            Self::Misrecorded { series, positions, value, pvalue } => write!(
                f,
                "the rejection may rest on {} misrecorded value(s){}: outliers that the next values \
                 do not follow, such as {value:?}, at position(s) {positions:?}, \
                 from 0. With them replaced by what their neighbours predict, the overall \
                 p-value is {pvalue:.2}; check them against the source, and correct those that are \
                 wrong",
                positions.len(),
                series.map_or(String::new(), |role| format!(" of {role}"))
            ),
            Self::CoarseRounding { step } => write!(
                f,
                "the values lie on a grid whose step is {step:.1} times the sd of the innovations, \
                 and a linear series that is rounded so coarsely is often rejected; use the values \
                 before rounding or, if they are counts or categories, ask whether they are \
                 dependent at all, by independence_test for categorical data"
            ),
            Self::MissedLag { lag, max_order } => write!(
                f,
                "there is linear dependence at lag {lag}, which a fit of order up to {max_order} \
                 leaves in, and which the test takes for nonlinearity; raise max_order above that \
                 lag"
            ),
            Self::TooFewRows { lag } => write!(
                f,
                "there is linear dependence at lag {lag}, which the test takes for nonlinearity, \
                 as too few rows are complete to fit it; test a longer stretch with fewer gaps"
            ),
            Self::ShortStretches => f.write_str(
                "both series come in segments, or stretches between gaps, that are short beside \
                 their memory, and then circular shifts reject too often; test the differences \
                 within each instead",
            ),
            Self::TiesUnderLevels => f.write_str(
                "many values are equal, as low counts and dry days are, and once a season or each \
                 segment's level is taken out of those this test rejects too often; test totals \
                 over longer steps, which have fewer ties",
            ),
            Self::Outliers { value, count, first, factor } => write!(
                f,
                "{count} value(s) lie far from all the rest, the first being {value:?} at position \
                 {first}. They multiply the sd by {factor:.0}, which can hide dependence or invent \
                 it; if they are codes for missing values, errors, or a model's first residuals, \
                 make them gaps with Series::with_gaps"
            ),
        }
    }
}
