//! Random swaps under the Metropolis rule, tracking autocorrelations in O(lags) each.
//!
//! Only plain multiplications and additions in a fixed order decide a swap, so every instruction
//! set makes the same decisions.

use std::sync::LazyLock;

use super::aligned::Aligned;
use super::lanes::PADDING;
use super::lanes::{F32, Simd, Vector};
use crate::base::isa::Isa;
use crate::base::random::Stream;

const POSITION_BITS: u32 = 27;
const LEVEL_BITS: u32 = 10;
const MAGNITUDE: f32 = f32::from_bits(u32::MAX >> 1);

/// Quantiles of the exponential law. A rise in cost is accepted if it is below the temperature
/// times a random one of them, which is Metropolis's rule without a logarithm per trial.
static LEVELS: LazyLock<[f32; 1 << LEVEL_BITS]> = LazyLock::new(|| {
    std::array::from_fn(|i| -libm::log((i as f64 + 0.5) / f64::from(1 << LEVEL_BITS)) as f32)
});

/// Counts of swaps.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) tried: u64,
    pub(crate) accepted: u64,
}

/// One trial's two positions and its draw from [`LEVELS`], all cut from one random word.
struct Proposal {
    i: usize,
    j: usize,
    level: usize,
}

impl Proposal {
    #[inline(always)]
    fn new(bits: u64, n: usize) -> Self {
        let position =
            |bits: u64| (((bits % (1 << POSITION_BITS)) * n as u64) >> POSITION_BITS) as usize;
        let level = (bits >> (64 - LEVEL_BITS)) as usize;
        Self { i: position(bits), j: position(bits >> POSITION_BITS), level }
    }
}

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
    /// For each lag that counts, the bits of a number but for its sign; then zeros.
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
            counted: (0..width).map(|k| if k < lags { MAGNITUDE } else { 0.0 }).collect(),
            spike: (0..2 * width + 1).map(|k| f32::from(k == width)).collect(),
        }
    }

    /// Sets the arrangement's values and exact misses, which clears accumulated rounding.
    pub(crate) fn load(&mut self, values: &[f64], misses: &[f64]) {
        let n = values.len();
        for (t, &value) in values.iter().enumerate() {
            self.forward[t] = value as f32;
            self.backward[n - 1 - t] = value as f32;
        }
        let current = self.misses.get(2 * self.counted.len());
        current.fill(0.0);
        for (slot, &miss) in current.iter_mut().zip(misses) {
            *slot = miss as f32;
        }
    }

    /// Runs until either count reaches its `limit`. The cost is the largest miss or, with `RMS`, their
    /// root mean square.
    pub(crate) fn run<const RMS: bool>(
        &mut self,
        isa: Isa,
        temperature: f32,
        limit: Tally,
        stream: &mut Stream,
    ) -> Tally {
        dispatch!(isa, |simd| self.run_with::<_, RMS>(simd, temperature, limit, stream))
    }

    #[inline(always)]
    fn run_with<S: Simd, const RMS: bool>(
        &mut self,
        simd: S,
        temperature: f32,
        limit: Tally,
        stream: &mut Stream,
    ) -> Tally {
        let Self { order, forward, backward, counted, spike, misses, lags } = self;
        let n = order.len();
        let levels = &*LEVELS;
        let lanes = F32::<S>::LANES;
        // Slices of one known length, taken once, keep loads and most bounds checks out of the loop.
        let middle = counted.len();
        let width = lags.next_multiple_of(lanes) as u32 as usize;
        let (forward, backward) = (&mut forward[..n + width], &mut backward[..n + width]);
        let (order, counted, spike) = (&mut order[..], &counted[..width], &spike[..]);
        let (first, second) = misses.get(2 * middle).split_at_mut(middle);
        let (mut current, mut trial) = (&mut first[..width], &mut second[..width]);
        // Numbers of 32 bits cannot overflow in a sum, so each window takes one check.
        let window = |start: usize| start as u32 as usize..start as u32 as usize + width;

        let largest = current[..*lags].iter().fold(0.0, |cost, miss| miss.abs().max(cost));
        let mut cost = if RMS { root_mean_square(&current[..*lags]) } else { largest };
        let mut done = Tally::default();
        while done.tried < limit.tried && done.accepted < limit.accepted {
            done.tried += 1;
            let Proposal { i, j, level } = Proposal::new(stream.bits(), n);
            let change = forward[j] - forward[i];
            if change == 0.0 {
                continue;
            }
            let swap = Swap {
                change,
                after_i: &forward[window(i + 1)],
                after_j: &forward[window(j + 1)],
                before_i: &backward[window(n - i)],
                before_j: &backward[window(n - j)],
                own_lag: &spike[window((middle + 1).saturating_sub(i.abs_diff(j)))],
            };
            let largest = swap.misses(simd, current, counted, trial);
            let trial_cost = if RMS { root_mean_square(&trial[..*lags]) } else { largest };
            if trial_cost <= cost + temperature * levels[level] {
                std::mem::swap(&mut current, &mut trial);
                order.swap(i, j);
                forward.swap(i, j);
                backward.swap(n - 1 - i, n - 1 - j);
                cost = trial_cost;
                done.accepted += 1;
            }
        }
        // The next run looks for the current misses in the first half.
        trial.copy_from_slice(current);
        done
    }
}

/// Summed in eight strands, whatever the width of a vector.
#[inline(always)]
fn root_mean_square(misses: &[f32]) -> f32 {
    let (whole, rest) = misses.as_chunks::<8>();
    let mut strands = [0.0; 8];
    for chunk in whole {
        for (sum, miss) in strands.iter_mut().zip(chunk) {
            *sum += miss * miss;
        }
    }
    let mut sum = 0.0;
    for strand in strands {
        sum += strand;
    }
    for miss in rest {
        sum += miss * miss;
    }
    (sum / misses.len() as f32).sqrt()
}

/// What swapping x_i and x_j touches. Each slice has an entry per lag k, from 1.
struct Swap<'a> {
    /// x_j - x_i.
    change: f32,
    /// x_(i+k) and x_(j+k).
    after_i: &'a [f32],
    after_j: &'a [f32],
    /// x_(i-k) and x_(j-k).
    before_i: &'a [f32],
    before_j: &'a [f32],
    /// One at k = |i - j|, and zero elsewhere.
    own_lag: &'a [f32],
}

impl Swap<'_> {
    /// Writes the misses after the swap into `trial`, and gives the largest in magnitude.
    ///
    /// r_k moves by (x_j - x_i) [(x_(i+k) + x_(i-k)) - (x_(j+k) + x_(j-k))]. Both brackets count the
    /// product x_i x_j, which does not change, so at its lag that part is taken out again.
    #[inline(always)]
    fn misses<S: Simd>(&self, simd: S, current: &[f32], counted: &[f32], trial: &mut [f32]) -> f32 {
        let Self { after_i, after_j, before_i, before_j, own_lag, .. } = *self;
        let lanes = F32::<S>::LANES;
        let change = F32::splat(simd, self.change);
        let minus_change = F32::splat(simd, -self.change);
        let mut worst = F32::splat(simd, 0.0);
        let at_i = after_i.chunks_exact(lanes).zip(before_i.chunks_exact(lanes));
        let at_j = after_j.chunks_exact(lanes).zip(before_j.chunks_exact(lanes));
        let by_lag = own_lag.chunks_exact(lanes).zip(counted.chunks_exact(lanes));
        let misses = current.chunks_exact(lanes).zip(trial.chunks_exact_mut(lanes));
        let each = at_i.zip(at_j).zip(by_lag.zip(misses));
        for ((at_i, at_j), ((own_lag, counted), (current, trial))) in each {
            let around_i = F32::load(simd, at_i.0) + F32::load(simd, at_i.1);
            let around_j = F32::load(simd, at_j.0) + F32::load(simd, at_j.1);
            // This product is exact, so fusing it changes no bit.
            let shift =
                F32::load(simd, own_lag).mul_add(minus_change, around_i - around_j) * change;
            let miss = F32::load(simd, current) + shift;
            miss.store(trial);
            worst = worst.max(miss.and(F32::load(simd, counted)));
        }
        worst.largest()
    }
}
