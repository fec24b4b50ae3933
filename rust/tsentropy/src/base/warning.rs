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
            Self::Pairing { reason } => f.write_str(reason),
        }
    }
}
