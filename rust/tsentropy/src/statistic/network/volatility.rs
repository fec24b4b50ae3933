//! The regressors that stand for ARCH and GARCH: functions of a model's own earlier residuals.

use crate::numeric::scores::{shocks, sizes, standardized_with_floor};
use crate::regression::{Rows, log_volatilities, product};

/// Each is by slot, standardised, and zero where there is no residual. Their values at lag 1 are used.
#[derive(Default)]
pub(super) struct Volatility(Vec<Vec<f64>>);

impl Volatility {
    /// From the `residuals` of these `rows`, on an axis of so many slots.
    pub(super) fn new(residuals: &[f64], rows: &Rows, slot_count: usize) -> Self {
        let (shock, size) = (shocks(residuals), sizes(residuals));
        let mut functions = Vec::from(log_volatilities(residuals));
        functions.extend([product(&size, &size), product(&shock, &size), shock, size]);
        let by_slot = |values: Vec<f64>| {
            let mut by_slot = vec![0.0; slot_count];
            for (&slot, value) in rows.slots.iter().zip(standardized_with_floor(values)) {
                by_slot[slot as usize] = value;
            }
            by_slot
        };
        Self(functions.into_iter().map(by_slot).collect())
    }

    pub(super) fn regressors(&self, rows: &Rows) -> Vec<Vec<f64>> {
        self.0.iter().map(|by_slot| rows.lagged(by_slot, 1)).collect()
    }
}
