//! One series prepared for regressions: standardised and as normal scores, each with its splines.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::spline::{Knots, natural_spline};
use crate::Result;
use crate::base::execution::Context;
use crate::base::shared_axis::SharedAxis;
use crate::numeric::moments::{Units, standardized};
use crate::numeric::scores::normal_scores;
use crate::numeric::ties::merge_near_ties;

/// Some knots, and the functions of their spline by slot.
type CachedSpline = (Vec<f64>, Arc<Vec<Vec<f64>>>);

/// A variable on one of its two scales.
pub(crate) struct Scaled {
    /// A missing value is zero, which imputes the mean.
    pub(crate) by_slot: Vec<f64>,
    pub(super) knots: Knots,
    splines: Mutex<Vec<CachedSpline>>,
}

impl Scaled {
    /// Its spline by slot, which all lags share, if that is kept or the `budget` has the bytes for it.
    pub(super) fn cached_spline(
        &self,
        knots: &[f64],
        budget: &AtomicUsize,
    ) -> Option<Arc<Vec<Vec<f64>>>> {
        let mut splines = self.splines.lock().unwrap_or_else(PoisonError::into_inner);
        let is_new = splines.iter().all(|(own, _)| own != knots);
        let bytes = knots.len() * size_of_val(&self.by_slot[..]);
        if is_new && budget.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok() {
            splines.push((knots.to_vec(), Arc::new(natural_spline(&self.by_slot, knots))));
        }
        splines.iter().find(|(own, _)| own == knots).map(|(_, basis)| Arc::clone(basis))
    }
}

pub(crate) struct Variable {
    pub(crate) standardized: Scaled,
    pub(crate) scores: Scaled,
    pub(crate) units: Units,
}

impl Variable {
    /// From values at the times of a `series` of the axis. Constant ones become zero.
    pub(super) fn new(
        values: &[f64],
        axis: &SharedAxis,
        series: usize,
        ctx: Context<'_>,
    ) -> Result<Self> {
        let (mut standard, units) = match standardized(values) {
            Err(error) if error.is_undefined() => {
                (vec![0.0; values.len()], Units { origin: values[0], sd: 1.0 })
            }
            other => other?,
        };
        merge_near_ties(&mut standard, ctx)?;
        let scaled = |values: &[f64]| -> Result<Scaled> {
            let (by_slot, knots) = (axis.by_slot(series, values)?, Knots::of(values, ctx)?);
            Ok(Scaled { by_slot, knots, splines: Mutex::default() })
        };
        let scores = scaled(&normal_scores(&standard, ctx)?)?;
        Ok(Self { standardized: scaled(&standard)?, scores, units })
    }
}
