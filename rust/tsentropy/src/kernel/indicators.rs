//! Contingency tables of a few categories, from a bit mask of the times at which each occurs.

use super::lanes::Simd;
use crate::base::isa::Isa;
use crate::numeric::ROUNDER;

/// The code of the times beyond the end.
const NO_CATEGORY: u32 = 127;

/// Writes whole numbers as codes, and gives one more than the largest.
pub(crate) fn encode(isa: Isa, series: &[f64], codes: &mut Vec<u32>) -> usize {
    codes.resize(series.len(), 0);
    dispatch!(isa, |_simd| {
        let mut largest = 0;
        for (code, value) in codes.iter_mut().zip(series) {
            *code = (value + ROUNDER).to_bits() as u32;
            largest = largest.max(*code);
        }
        largest as usize + 1
    })
}

/// The masks that are counted in one pass.
const AT_ONCE: usize = 4;

/// A mask for each category but the last, whose counts follow from the totals.
#[derive(Default)]
pub(crate) struct Indicators {
    /// `[category][word]`. Each mask ends with a word of zeros.
    bits: Vec<u64>,
    words: usize,
    masks: usize,
}

impl Indicators {
    /// Also writes how often each category occurs.
    pub(crate) fn load(&mut self, isa: Isa, codes: &[u32], totals: &mut [u32]) {
        self.words = codes.len().div_ceil(64) + 1;
        self.masks = totals.len() - 1;
        self.bits.clear();
        self.bits.resize(self.masks * self.words, 0);
        let (whole, rest) = codes.as_chunks::<64>();
        let mut last = [NO_CATEGORY; 64];
        last[..rest.len()].copy_from_slice(rest);

        totals.fill(0);
        dispatch!(isa, |simd| for word in 0..whole.len() + 1 {
            let codes = whole.get(word).unwrap_or(&last);
            let mut bytes = [[0; 32]; 2];
            for (byte, &code) in bytes.as_flattened_mut().iter_mut().zip(codes) {
                *byte = code as u8;
            }
            for (code, total) in totals[..self.masks].iter_mut().enumerate() {
                let low = simd.matching(&bytes[0], code as u8);
                let high = simd.matching(&bytes[1], code as u8);
                let mask = u64::from(low) | u64::from(high) << 32;
                self.bits[code * self.words + word] = mask;
                *total += mask.count_ones();
            }
        });
        totals[self.masks] = codes.len() as u32 - totals.iter().sum::<u32>();
    }

    /// Sets `table[i * strides[0] + j * strides[1]]` to the number of times that category i is
    /// followed, `lag` steps on, by category j of `later`, if both have masks. `shifted` is working
    /// memory.
    pub(crate) fn tabulate(
        &self,
        isa: Isa,
        (later, lag): (&Self, usize),
        strides: [usize; 2],
        table: &mut [u32],
        shifted: &mut Vec<u64>,
    ) {
        let words = self.words - 1 - lag / 64;
        shifted.resize(later.bits.len(), 0);
        dispatch!(isa, |_simd| {
            shift(&later.bits, lag, shifted);
            for i in 0..self.masks {
                let earlier = &self.mask(i)[..words];
                let row = &mut table[i * strides[0]..];
                let together = later.masks / AT_ONCE * AT_ONCE;
                for j in (0..together).step_by(AT_ONCE) {
                    let counts =
                        count_common::<AT_ONCE>(earlier, &shifted[j * self.words..], self.words);
                    for (k, count) in counts.into_iter().enumerate() {
                        row[(j + k) * strides[1]] = count as u32;
                    }
                }
                for j in together..later.masks {
                    let [count] = count_common(earlier, &shifted[j * self.words..], self.words);
                    row[j * strides[1]] = count as u32;
                }
            }
        });
    }

    #[inline(always)]
    fn mask(&self, category: usize) -> &[u64] {
        &self.bits[category * self.words..][..self.words]
    }
}

/// Moves all the masks back in time by `lag`. The last `lag / 64 + 1` words of each are then junk.
#[inline(always)]
fn shift(masks: &[u64], lag: usize, shifted: &mut [u64]) {
    let (lows, bits) = (masks.get(lag / 64..).unwrap_or_default(), lag % 64);
    let highs = lows.get(1..).unwrap_or_default();
    for (word, (low, high)) in shifted.iter_mut().zip(lows.iter().zip(highs)) {
        *word = low >> bits | high << 1 << (63 - bits);
    }
}

/// The bits that `mask` has in common with each of the first `N` of the `others`, `stride` apart.
#[inline(always)]
fn count_common<const N: usize>(mask: &[u64], others: &[u64], stride: usize) -> [u64; N] {
    let words = mask.len();
    let mut masks = [mask; N];
    for (k, other) in masks.iter_mut().enumerate() {
        *other = &others[k * stride..][..words];
    }
    let mut counts = [0; N];
    for word in 0..words {
        for (count, other) in counts.iter_mut().zip(masks) {
            *count += u64::from((mask[word] & other[word]).count_ones());
        }
    }
    counts
}

/// Σ √count × weight, in four strands on every instruction set. Leaves the counts zero.
pub(crate) fn weighted_roots(isa: Isa, counts: &mut [u32], weights: &[f64]) -> f64 {
    dispatch!(isa, |_simd| {
        let mut strands = [0.0; 4];
        let (whole, rest) = counts.as_chunks::<4>();
        let (whole_weights, rest_weights) = weights.as_chunks::<4>();
        for (counts, weights) in whole.iter().zip(whole_weights) {
            for k in 0..4 {
                strands[k] += f64::from(counts[k] as i32).sqrt() * weights[k];
            }
        }
        for (&count, weight) in rest.iter().zip(rest_weights) {
            strands[0] += f64::from(count).sqrt() * weight;
        }
        counts.fill(0);
        strands.iter().sum()
    })
}
