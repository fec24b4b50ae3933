//! A function of each value, compiled for the instruction set.

use crate::base::isa::Isa;

/// For a short `function` without branches or calls, such as a square root, which compilers vectorise.
pub(crate) fn mapped(isa: Isa, values: &[f64], function: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut results = values.to_vec();
    dispatch!(isa, |_simd| for value in &mut results {
        *value = function(*value);
    });
    results
}
