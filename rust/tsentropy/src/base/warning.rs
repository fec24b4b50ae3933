//! The warnings that a result carries.

use std::fmt;

use super::format::{listed, significant_digits};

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
        /// The slope of its regression on its first lag.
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
    /// Two series are more autocorrelated than their replicates are.
    LostMemory {
        /// The name of the null model.
        null: &'static str,
    },
    /// A rejection rests on a few additive outliers, which may be recording errors.
    Misrecorded {
        /// "x" or "y", if there are two.
        series: Option<&'static str>,
        /// Where they are among the series' values, from 0, the most extreme first.
        positions: Vec<usize>,
        /// The value at the first of those, after any seasonal adjustment.
        value: f64,
        /// The overall p-value once they are corrected, from 99 replicates.
        pvalue: f64,
    },
    /// The values lie on a grid that is coarse relative to the innovations.
    CoarseRounding {
        /// The step of the grid, in sds of the innovations.
        step: f64,
    },
    /// There is linear dependence at a lag beyond the largest order of the autoregression.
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
    /// Two series come in segments that are short relative to their autocorrelation time.
    ShortStretches,
    /// A season, or the mean of each segment, was removed from values with many ties.
    TiesUnderLevels,
    /// A few outliers inflate the standard deviation. `Series::with_gaps` takes NaN in their place.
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
    /// A conditional test rejects, but its fit may not have removed all confounding.
    Conditioning {
        /// Where, why, and the remedy.
        reason: String,
    },
    /// The x of a Granger test may be a random walk or a trend.
    Wandering {
        /// What the result calls it.
        name: String,
        /// The slope of its regression on its first lag.
        slope: f64,
    },
    /// The maximum likelihood fit of an autoregression did not converge.
    NotConverged {
        /// The order that was chosen.
        order: usize,
    },
    /// The x of a conditional test is an exact function of other series, and so can add nothing to them.
    Collinear {
        /// What the result calls it.
        name: String,
        /// The same for those series.
        others: Vec<String>,
    },
    /// A series of a panel could not be used, and the rest were analysed without it.
    LeftOut {
        /// What the result calls it.
        name: String,
        /// Why.
        reason: String,
    },
    /// A trend or a break in the mean or the variance explains a rejection.
    Nonstationary {
        /// "x" or "y", if there are two.
        series: Option<&'static str>,
        /// What the result calls it.
        name: String,
        /// What it has, in words.
        cause: String,
        /// Where new regimes begin among its values, from 0.
        positions: Vec<usize>,
        /// What the message calls those, if not by their positions.
        dates: Vec<String>,
        /// The overall p-value without the cause, from 99 replicates, if the test could be repeated.
        pvalue: Option<f64>,
    },
    /// The segments share a mean or a variance at each time, and that explains a rejection.
    Evoked {
        /// What the result calls the series.
        name: String,
        /// As for [`Nonstationary`](Self::Nonstationary).
        pvalue: Option<f64>,
    },
    /// A test of independence or of change was run on a series that may be a random walk.
    Integrated {
        /// What the result calls it.
        name: String,
        /// The slope of its regression on its first lag.
        slope: f64,
    },
    /// Two series that may be random walks move together in the long run.
    Cointegrated {
        /// What the result calls the source.
        x: String,
        /// The same for the target.
        y: String,
        /// The b for which y - b x is stationary.
        slope: f64,
    },
    /// A Granger test does not reject, but its series seem to be the differences of cointegrated ones.
    Overdifferenced {
        /// What the result calls the source.
        x: String,
        /// The same for the target.
        y: String,
    },
    /// Many values seem to be filled in from their neighbours.
    Filled {
        /// What the result calls the series.
        name: String,
        /// Whether they lie on straight lines. Otherwise they repeat the value before.
        is_interpolated: bool,
        /// Their proportion of all values.
        proportion: f64,
    },
    /// A series has next to no power over much of its spectrum.
    Filtered {
        /// What the result calls it.
        name: String,
    },
}

/// What a test gives once a cause is removed, if it could be repeated.
fn without_it(pvalue: Option<f64>) -> String {
    match pvalue {
        Some(pvalue) => {
            format!("That may explain the rejection: without it the p-value is {pvalue:.2}")
        }
        None => "That may be why the test rejects".to_owned(),
    }
}

fn nonstationary(
    cause: String,
    (positions, dates): (&[usize], &[String]),
    pvalue: Option<f64>,
) -> String {
    let numbered = Vec::from_iter(positions.iter().map(|position| format!("position {position}")));
    let (when, remedy) = match listed(if dates.is_empty() { &numbered } else { dates }, "and") {
        dates if dates.is_empty() => {
            (dates, "subtract the trend, or divide by it if it is one in the variance")
        }
        dates => (
            format!(", at {dates}"),
            "test each regime by itself; change_test dates them with intervals",
        ),
    };
    format!("{cause}{when}. {}; {remedy}", without_it(pvalue))
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message("the series"))
    }
}

impl Warning {
    /// The text, in which `subject` names the series that has [outliers](Self::Outliers).
    #[doc(hidden)]
    pub fn message(&self, subject: &str) -> String {
        match self {
            Self::DroppedReplicates { dropped, drawn } => format!(
                "the statistic is undefined (NaN) on up to {dropped} of {drawn} replicates, which \
                 were dropped; n_usable gives the number behind each p-value, and where the cause \
                 is an empty count or a constant stretch, fewer lags or a wider epsilon leave more"
            ),
            Self::UndefinedStatistic { reason } => format!("{reason}; those entries are NaN"),
            Self::RandomRanks { repeats } => format!(
                "{repeats} tied value(s) were ranked in a random order drawn from the seed; the \
                 level stays exact, but the statistic depends on the seed, so record it"
            ),
            Self::NearUnitRoot { slope } => format!(
                "the series cannot be told from a random walk or a trend (its AR(1) coefficient is \
                 {slope:.3}), and on those a test of linearity rejects far too often; if it is a \
                 price or a level, test its differences"
            ),
            Self::Wandering { name, slope } => format!(
                "{name} cannot be told from a random walk or a trend (its AR(1) coefficient is \
                 {slope:.3}), and such a series often predicts others spuriously; if the series are \
                 prices or levels, test their differences"
            ),
            Self::Collinear { name, others } => format!(
                "{name} is an exact or nearly exact function of {}, as a copy or a share of a total is, \
                 so at some or all lags it can add nothing whatever its effect; leave one of them out",
                listed(others, "and")
            ),
            Self::Nonstationary { name, cause, positions, dates, pvalue, .. } => {
                nonstationary(format!("{name} seems to have {cause}"), (positions, dates), *pvalue)
            }
            Self::Evoked { name, pvalue } => format!(
                "the segments of {name} share a course over time, as trials share an evoked response. {}; at \
                 each time, subtract the mean of the segments and, if they are ten or more, divide by their sd",
                without_it(*pvalue)
            ),
            Self::Integrated { name, slope } => format!(
                "{name} cannot be told from a random walk or a trend (its AR(1) coefficient is {slope:.3}), \
                 and this test needs a stationary series; for prices or levels, test the differences"
            ),
            Self::Cointegrated { x, y, slope } => format!(
                "{x} may be a random walk, but {y} seems to be cointegrated with it, and then their \
                 differences can lose the link. Test the error correction of two pandas Series{}: \
                 granger_test(y {} {} * x, y.diff(), given=x.diff(), lags=[1])",
                if x == "x" && y == "y" {
                    String::new()
                } else {
                    format!(", with x for {x} and y for {y}")
                },
                if *slope < 0.0 { "+" } else { "-" },
                significant_digits(slope.abs(), 4)
            ),
            Self::Overdifferenced { x, y } => format!(
                "{x} and {y} seem to be the differences of cointegrated series, in which {y} corrects its \
                 gap to {x}. Differences hide that link; test the levels"
            ),
            Self::Filled { name, is_interpolated, proportion } => format!(
                "{:.0}% of the values of {name} {}. A test takes that for dependence or nonlinearity, and \
                 it shifts the lags of a link; test the original observations at their own step, or set the \
                 filled values to NaN if they are few",
                100.0 * proportion,
                match is_interpolated {
                    true => "lie on the line between their neighbours, as interpolated ones do",
                    false => "repeat the one before, as forward-filled ones do",
                }
            ),
            Self::Filtered { name } => format!(
                "{name} has next to no power over much of its spectrum, as after a steep filter or smooth \
                 interpolation. Its own past then nearly determines it, which hides links and can pass for \
                 nonlinearity; test the unfiltered series or, after a low-pass filter, keep every kth value \
                 so that the cutoff reaches half the new sampling rate"
            ),
            Self::LeftOut { name, reason } => format!("{name} was left out: {reason}"),
            Self::NotConverged { order } => format!(
                "the maximum likelihood fit of an AR({order}) did not converge. That happens when a \
                 series is very smooth, or is a trend or a cycle with almost no noise; fit by the \
                 method \"burg\", which is not iterative"
            ),
            Self::Conditioning { reason } => reason.clone(),
            Self::Pairing { reason } => (*reason).to_owned(),
            Self::NotGaussian => String::from(
                "the residuals of a linear fit are not Gaussian, and then this test can reject a \
                 linear series far too often, the more so the longer it is; use innovation_test, \
                 which holds its level whatever their distribution",
            ),
            Self::FarFromLimit { n } => format!(
                "{n} values of this distribution are too few for the asymptotic test, which then \
                 rejects too often; use the permutation null, which is exact"
            ),
            Self::LostMemory { null } => format!(
                "both series have more serial dependence than the {null} null preserves, so it \
                 rejects too often; use independence_test with the circular_shift null"
            ),
            Self::Misrecorded { series, positions, value, pvalue } => format!(
                "the rejection may rest on {} misrecorded value(s){}: additive outliers, such as \
                 {value:?}, at position(s) {positions:?}, from 0. With them interpolated, the \
                 overall p-value is {pvalue:.2}; check them against the source, and correct those \
                 that are wrong",
                positions.len(),
                series.map_or(String::new(), |role| format!(" of {role}"))
            ),
            Self::CoarseRounding { step } => format!(
                "the values lie on a grid whose step is {step:.1} times the sd of the innovations, \
                 and a linear series that is rounded so coarsely is often rejected; use the values \
                 before rounding or, if they are counts or categories, ask whether they are \
                 dependent at all, by independence_test for categorical data"
            ),
            Self::MissedLag { lag, max_order } => format!(
                "there is linear dependence at lag {lag}, which a fit of order up to {max_order} \
                 omits, and which the test mistakes for nonlinearity; raise max_order above that lag"
            ),
            Self::TooFewRows { lag } => format!(
                "there is linear dependence at lag {lag}, which the test mistakes for nonlinearity, \
                 as too few rows are complete to fit it; test a longer stretch with fewer gaps"
            ),
            Self::ShortStretches => String::from(
                "both series come in segments, or runs between gaps, that are short relative to \
                 their autocorrelation time, and then circular shifts reject too often; test the \
                 differences within each instead",
            ),
            Self::TiesUnderLevels => String::from(
                "many values are equal, as low counts and dry days are, and once a season or each \
                 segment's mean is removed from those this test rejects too often; test totals \
                 over longer steps, which have fewer ties",
            ),
            Self::Outliers { value, count, first, factor } => format!(
                "{subject} has {count} value(s) far from all the rest, the first being {} at \
                 position {first}. They multiply its sd by {}, which can hide dependence or invent \
                 it; if they are codes for missing values, errors, or a model's first residuals, \
                 set them to NaN",
                significant_digits(*value, 10),
                significant_digits(*factor, 3)
            ),
        }
    }
}
