//! Signs in the data that a test will not hold its level, or will reject for a spurious reason.
//!
//! The constants were chosen on simulations of their own. `benches/level.py` and
//! `benches/linearity.py` measure what each warning catches, and how often it is a false alarm.

pub(crate) mod additive_outliers;
pub(crate) mod cointegration;
pub(crate) mod filling;
pub(crate) mod filtering;
pub(crate) mod gaussianity;
mod head;
pub(crate) mod leverage;
pub(crate) mod normal_limit;
pub(crate) mod persistence;
pub(crate) mod rounding;
pub(crate) mod segment_scales;
pub(crate) mod stationarity;
pub(crate) mod wraparound;
