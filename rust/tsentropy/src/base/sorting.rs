//! A radix sort of floats. A comparison sort spends most of its time on branches that it mispredicts.

use std::ops::RangeInclusive;

use super::extremes::extremes;

/// A shorter sort takes less time than its tables, and a longer one could not be cancelled.
const LENGTHS: RangeInclusive<usize> = 64..=1 << 19;
/// There are about 2 to the power of this keys for each value, so that few share one.
const SPARE_BITS: u32 = 6;

/// A key in the high half, and a position in the low one.
type Entry = u64;

/// One stable pass of a counting sort, by so many `bits` of each key from the `lowest`.
fn sorted_by_digit(entries: &[Entry], lowest: u32, bits: u32) -> Vec<Entry> {
    let digit = |entry: Entry| (entry >> (u32::BITS + lowest)) as usize & ((1 << bits) - 1);
    let mut starts = vec![0u32; 1 << bits];
    entries.iter().for_each(|&entry| starts[digit(entry)] += 1);
    let mut before = 0;
    for count in &mut starts {
        (*count, before) = (before, before + *count);
    }
    let mut sorted = vec![0; entries.len()];
    for &entry in entries {
        let next = &mut starts[digit(entry)];
        sorted[*next as usize] = entry;
        *next += 1;
    }
    sorted
}

/// The positions of the `values` in the order of [`f64::total_cmp`], or `None` if they do not suit this
/// sort. The key of a value is its place in their range, and those that share one are then compared.
pub(crate) fn radix_order(values: &[f64]) -> Option<impl Iterator<Item = u32> + use<>> {
    if !LENGTHS.contains(&values.len()) || values.iter().any(|value| value.is_nan()) {
        return None;
    }
    let digit_bits = (values.len().ilog2() + SPARE_BITS).div_ceil(2);
    let (low, high) = extremes(values);
    let per_unit = f64::from((1u32 << (2 * digit_bits)) - 1) / (high - low);
    if !per_unit.is_normal() {
        return None;
    }
    let key = |value: f64| Entry::from(((value - low) * per_unit) as u32) << u32::BITS;
    let entries = Vec::from_iter(values.iter().zip(0..).map(|(&value, at)| key(value) | at));
    let entries = sorted_by_digit(&entries, 0, digit_bits);
    let mut entries = sorted_by_digit(&entries, digit_bits, digit_bits);

    let value = |entry: &Entry| values[*entry as u32 as usize];
    for shared in entries.chunk_by_mut(|a, b| a >> u32::BITS == b >> u32::BITS) {
        if shared.len() > 1 {
            shared.sort_unstable_by(|a, b| value(a).total_cmp(&value(b)));
        }
    }
    Some(entries.into_iter().map(|entry| entry as u32))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{SHAPES, seeded, shape};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn it_gives_the_order_of_a_comparison_sort(
            number in 0..SHAPES,
            n in 64..3000usize,
            seed in 0..1000u64,
            extra in prop::sample::select(vec![0.0, -0.0, 1e-300, 1e12, -1e300]),
        ) {
            let mut values = shape(number, n, seed);
            values.extend([extra, 1.0, 0.0]);
            let order = Vec::from_iter(radix_order(&values).unwrap());
            let found = Vec::from_iter(order.iter().map(|&at| values[at as usize].to_bits()));
            values.sort_by(f64::total_cmp);
            prop_assert_eq!(found, Vec::from_iter(values.iter().map(|value| value.to_bits())));
            prop_assert_eq!(std::collections::BTreeSet::from_iter(order).len(), values.len());
        }
    }

    #[test]
    fn values_without_a_finite_range_are_left_to_a_comparison_sort() {
        for ends in
            [[0.0, 0.0], [f64::NAN, 1.0], [0.0, f64::INFINITY], [f64::MIN, f64::MAX], [0.0, 1e-320]]
        {
            assert!(radix_order(&ends.repeat(50)).is_none());
        }
    }
}
