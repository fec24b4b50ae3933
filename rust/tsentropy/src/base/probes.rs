//! A quick look at a series.

/// At most `count` evenly spaced values, in increasing order. NaN and infinity are left out.
pub(super) fn sorted_probes(values: &[f64], count: usize) -> Vec<f64> {
    // An odd stride does not keep to one phase of the common seasons.
    let stride = values.len().div_ceil(count) | 1;
    let mut probes = Vec::with_capacity(count);
    probes.extend(values.iter().step_by(stride).filter(|value| value.is_finite()));
    probes.sort_unstable_by(f64::total_cmp);
    probes
}
