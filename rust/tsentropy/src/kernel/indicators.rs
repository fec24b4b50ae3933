//! Contingency tables of a few categories, from a bit mask of the times at which each occurs.

use crate::base::isa::Isa;
use crate::numeric::ROUNDER;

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

/// One mask per category, each followed by a word of zeros.
#[derive(Default)]
pub(crate) struct Indicators {
    bits: Vec<u64>,
    words: usize,
}

impl Indicators {
    pub(crate) fn load(&mut self, isa: Isa, codes: &[u32], categories: usize) {
        self.words = codes.len().div_ceil(64) + 1;
        self.bits.clear();
        self.bits.resize(categories * self.words, 0);
        let (whole, rest) = codes.as_chunks::<64>();
        let mut last = [u32::MAX; 64];
        last[..rest.len()].copy_from_slice(rest);
        dispatch!(
            isa,
            |_simd| for (mask, code) in self.bits.chunks_exact_mut(self.words).zip(0..) {
                for (word, chunk) in mask.iter_mut().zip(whole) {
                    *word = matches(chunk, code);
                }
                mask[whole.len()] = matches(&last, code);
            }
        );
    }

    /// Writes how often each category occurs.
    pub(crate) fn totals(&self, isa: Isa, totals: &mut [u32]) {
        dispatch!(isa, |_simd| {
            for (total, mask) in totals.iter_mut().zip(self.bits.chunks_exact(self.words)) {
                *total = mask.iter().map(|word| word.count_ones()).sum();
            }
        });
    }

    /// Sets `table[i * strides[0] + j * strides[1]]` to the number of times that category i is
    /// followed, `lag` steps on, by category j of `later`. `shifted` is working memory.
    pub(crate) fn tabulate(
        &self,
        isa: Isa,
        (later, lag): (&Self, usize),
        strides: [usize; 2],
        table: &mut [u32],
        shifted: &mut Vec<u64>,
    ) {
        let skipped = lag / 64;
        let shift = lag % 64;
        shifted.resize(self.words - 1 - skipped, 0);
        dispatch!(isa, |_simd| for (j, mask) in later.bits.chunks_exact(self.words).enumerate() {
            let neighbours = mask[skipped..].iter().zip(&mask[skipped + 1..]);
            for (word, (low, high)) in shifted.iter_mut().zip(neighbours) {
                *word = low >> shift | high << 1 << (63 - shift);
            }
            for (i, mask) in self.bits.chunks_exact(self.words).enumerate() {
                let mut count = 0;
                for (earlier, later) in mask.iter().zip(&*shifted) {
                    count += u64::from((earlier & later).count_ones());
                }
                table[i * strides[0] + j * strides[1]] = count as u32;
            }
        });
    }
}

#[inline(always)]
fn matches(codes: &[u32; 64], code: u32) -> u64 {
    let mut halves = [0u32; 2];
    for (half, codes) in halves.iter_mut().zip(codes.as_chunks::<32>().0) {
        for (bit, &other) in codes.iter().enumerate() {
            *half |= u32::from(other == code) << bit;
        }
    }
    u64::from(halves[0]) | u64::from(halves[1]) << 32
}
