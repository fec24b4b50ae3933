//! Random swaps under the Metropolis rule, tracking autocorrelations in O(lags) each.
//!
//! Only plain multiplications and additions in a fixed order decide a swap, so every instruction
//! set makes the same decisions.

use std::sync::LazyLock;

use super::lanes::{Aligned, F32, Simd};
use super::{Isa, PADDING};
use crate::random::Stream;

const POSITION_BITS: u32 = 27;
const LEVEL_BITS: u32 = 10;

/// Quantiles of the exponential law. A rise in cost is accepted if it is below the temperature
/// times a random one of them, which is Metropolis's rule without a logarithm per trial.
static LEVELS: LazyLock<[f32; 1 << LEVEL_BITS]> = LazyLock::new(|| {
    std::array::from_fn(|i| -libm::log((i as f64 + 0.5) / f64::from(1 << LEVEL_BITS)) as f32)
});

/// An arrangement of a series whose squares sum to one, and how far it is from the target.
pub(crate) struct Chain {
    /// Which original value is at each position.
    pub(crate) order: Vec<u32>,
    lags: usize,
    /// The arrangement and its reverse, each followed by zeros.
    forward: Vec<f32>,
    backward: Vec<f32>,
    /// Autocorrelation less target, at lags 1 and up: the current ones, then a trial's.
    misses: Aligned<f32>,
    /// One for each lag that counts, then zeros.
    counted: Vec<f32>,
    /// Zeros with a one in the middle, read at an offset to pick out one lag.
    spike: Vec<f32>,
}

impl Chain {
    pub(crate) fn new(n: usize, lags: usize) -> Self {
        let width = lags.next_multiple_of(PADDING);
        Self {
            order: (0..n as u32).collect(),
            lags,
            forward: vec![0.0; n + width],
            backward: vec![0.0; n + width],
            misses: Aligned::default(),
            counted: (0..width).map(|k| f32::from(k < lags)).collect(),
            spike: (0..2 * width + 1).map(|k| f32::from(k == width)).collect(),
        }
    }

    /// Sets the arrangement's values and exact misses, which clears accumulated rounding.
    pub(crate) fn load(&mut self, values: &[f64], misses: &[f64]) {
        self.forward.iter_mut().zip(values).for_each(|(slot, &value)| *slot = value as f32);
        self.backward
            .iter_mut()
            .zip(values.iter().rev())
            .for_each(|(slot, &value)| *slot = value as f32);
        let current = self.misses.get(2 * self.counted.len());
        current.iter_mut().zip(misses).for_each(|(slot, &miss)| *slot = miss as f32);
    }

    /// Runs until `trials` are made or `wanted` are accepted, and gives both counts.
    pub(crate) fn run(
        &mut self,
        isa: Isa,
        temperature: f32,
        (trials, wanted): (u64, u64),
        stream: &mut Stream,
    ) -> (u64, u64) {
        dispatch!(isa, |simd| self.run_with(simd, temperature, (trials, wanted), stream))
    }

    #[inline(always)]
    fn run_with<S: Simd>(
        &mut self,
        simd: S,
        temperature: f32,
        (trials, wanted): (u64, u64),
        stream: &mut Stream,
    ) -> (u64, u64) {
        let Self { order, forward, backward, counted, spike, misses, lags } = self;
        let (n, levels, lanes) = (order.len(), &*LEVELS, F32::<S>::LANES);
        let (forward, backward, spike) = (&mut forward[..], &mut backward[..], &spike[..]);
        let (middle, width) = (counted.len(), lags.next_multiple_of(lanes));
        let (current, trial) = misses.get(2 * middle).split_at_mut(middle);
        let (current, trial, counted) =
            (&mut current[..width], &mut trial[..width], &counted[..width]);
        let mut cost = current[..*lags].iter().fold(0.0, |cost, miss| miss.abs().max(cost));
        let (mut tried, mut accepted) = (0, 0);
        while tried < trials && accepted < wanted {
            tried += 1;
            let bits = stream.bits();
            let position =
                |bits: u64| (((bits % (1 << POSITION_BITS)) * n as u64) >> POSITION_BITS) as usize;
            let (i, j) = (position(bits), position(bits >> POSITION_BITS));
            let change = forward[j] - forward[i];
            if change == 0.0 {
                continue;
            }
            let [after_i, after_j] = [&forward[i + 1..][..width], &forward[j + 1..][..width]];
            let [before_i, before_j] = [&backward[n - i..][..width], &backward[n - j..][..width]];
            // The product x_i x_j itself does not change, though both sums count it.
            let spike = &spike[(middle + 1).saturating_sub(i.abs_diff(j))..][..width];
            let (step, mut worst) = (F32::splat(simd, change), F32::splat(simd, 0.0));
            // With one length for all the slices and this test, the loop has no bounds checks.
            let mut k = 0;
            while k < width && width - k >= lanes {
                let around_i = F32::load(simd, &after_i[k..]) + F32::load(simd, &before_i[k..]);
                let around_j = F32::load(simd, &after_j[k..]) + F32::load(simd, &before_j[k..]);
                let shift = (around_i - around_j - step * F32::load(simd, &spike[k..])) * step;
                let miss =
                    (F32::load(simd, &current[k..]) + shift) * F32::load(simd, &counted[k..]);
                miss.store(&mut trial[k..]);
                worst = worst.max(miss.abs());
                k += lanes;
            }
            let worst = worst.largest();
            if worst <= cost + temperature * levels[(bits >> (64 - LEVEL_BITS)) as usize] {
                for (to, from) in current.chunks_exact_mut(lanes).zip(trial.chunks_exact(lanes)) {
                    F32::load(simd, from).store(to);
                }
                order.swap(i, j);
                forward.swap(i, j);
                backward.swap(n - 1 - i, n - 1 - j);
                (cost, accepted) = (worst, accepted + 1);
            }
        }
        (tried, accepted)
    }
}
