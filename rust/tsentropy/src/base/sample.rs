//! What a statistic or a null model is given, and what it says that it can take.

use super::series::Series;
use crate::{Error, Result};

/// One series, or two of the same length: the data or a replicate of it.
///
/// Its parts are private so that it can gain others, such as gaps, segments or conditioning
/// columns. A statistic or a null model never meets one that its [`Accepts`] does not name.
#[derive(Debug, Clone, Copy)]
pub struct Sample<'a> {
    pub(crate) x: &'a [f64],
    pub(crate) y: Option<&'a [f64]>,
    pub(crate) categorical: bool,
}

impl<'a> Sample<'a> {
    /// One series of numbers that are known to be finite.
    pub(crate) fn single(x: &'a [f64]) -> Self {
        Self { x, y: None, categorical: false }
    }

    /// The sample of `x` alone, or of `x` and `y`.
    ///
    /// # Errors
    /// If the two differ in length, or only one is categorical.
    pub fn of(x: &'a Series, y: Option<&'a Series>) -> Result<Self> {
        if let Some(y) = y {
            if x.values().len() != y.values().len() {
                return Err(Error::LengthMismatch { x: x.values().len(), y: y.values().len() });
            }
            if x.is_categorical() != y.is_categorical() {
                return Err(Error::incompatible(
                    "one series is categorical and the other is not; make both categorical, \
                     binning the numbers if they have many values",
                ));
            }
        }
        Ok(Self { x: x.values(), y: y.map(Series::values), categorical: x.is_categorical() })
    }

    /// The first series. Its values are finite, but in a replicate they may all be equal.
    pub fn x(&self) -> &'a [f64] {
        self.x
    }

    /// The second series, if there are two.
    pub fn y(&self) -> Option<&'a [f64]> {
        self.y
    }

    /// The length of each series, which is at least [`Series::MIN_LENGTH`].
    pub fn n(&self) -> usize {
        self.x.len()
    }

    /// Whether the values are the codes of categories: whole numbers from 0.
    pub fn is_categorical(&self) -> bool {
        self.categorical
    }
}

/// The kinds of [`Sample`] that a statistic or a null model can take. The driver refuses any other.
///
/// Each kind is opted into, so a kind that a later release adds never reaches code written without
/// it in mind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Accepts {
    pairs: bool,
    categories: bool,
}

impl Accepts {
    /// One complete, unbroken series of numbers.
    pub const ONE_SERIES: Self = Self { pairs: false, categories: false };

    /// Also two series.
    #[must_use]
    pub const fn and_pairs(self) -> Self {
        Self { pairs: true, ..self }
    }

    /// Also categories.
    #[must_use]
    pub const fn and_categories(self) -> Self {
        Self { categories: true, ..self }
    }

    /// Refuses a sample that `taker`, such as "the sieve null", cannot take.
    pub(crate) fn check(self, sample: Sample<'_>, taker: &str) -> Result<()> {
        if sample.y.is_some() && !self.pairs {
            let reason = format!("{taker} has no form for two series; leave out y");
            return Err(Error::incompatible(reason));
        }
        if sample.categorical && !self.categories {
            let reason = format!("{taker} has no categorical form; pass numbers");
            return Err(Error::incompatible(reason));
        }
        Ok(())
    }
}
