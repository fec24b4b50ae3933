//! Random streams. The cipher comes from a crate; every mapping from its bits to draws is ours
//! and is pinned by tests, so that no dependency update can change a published p-value.

use std::sync::LazyLock;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Draws that belong to a whole call. They count down from the last stream, which no replicate
/// reaches.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    ShiftOrder = 0,
    RankTies = 1,
    PvalueTies = 2,
    Pilot = 3,
}

/// The random numbers of one replicate, which are the same in every release and on every machine.
///
/// It is ChaCha8 keyed by the seed, with the replicate's index as the stream number.
pub struct Stream {
    cipher: ChaCha8Rng,
    /// Words are taken from the cipher a batch at a time, which is quicker than one by one.
    batch: [[u8; 8]; BATCH],
    used: usize,
}

const BATCH: usize = 32;

impl Stream {
    pub(crate) fn replicate(seed: u64, index: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut cipher = ChaCha8Rng::from_seed(key);
        cipher.set_stream(index);
        Self { cipher, batch: [[0; 8]; BATCH], used: BATCH }
    }

    pub(crate) fn shared(seed: u64, purpose: Purpose) -> Self {
        Self::replicate(seed, u64::MAX - purpose as u64)
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        if self.used >= BATCH {
            self.refill();
        }
        let word = self.batch[self.used % BATCH];
        self.used += 1;
        u64::from_le_bytes(word)
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.cipher.fill_bytes(self.batch.as_flattened_mut());
        self.used = 0;
    }

    /// Uniform on `0..bound`, without bias, by Lemire's multiply-and-reject.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let [index] = self.below_each([bound as u64]);
        index
    }

    /// Independent uniform indices from one 64-bit word. The product of the bounds must fit in it.
    #[inline]
    fn below_each<const K: usize>(&mut self, bounds: [u64; K]) -> [usize; K] {
        let product: u64 = bounds.iter().product();
        loop {
            let mut rest = self.bits();
            let indices = bounds.map(|bound| {
                let wide = u128::from(rest) * u128::from(bound);
                rest = wide as u64;
                (wide >> 64) as usize
            });
            if rest >= product || rest >= product.wrapping_neg() % product {
                return indices;
            }
        }
    }

    /// Uniform on the open interval (0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        ((self.bits() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Fisher and Yates's shuffle. Short ranges share a word, as the cipher is the main cost.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        let left = self.shuffle_down::<T, 2, { 1 << 14 }>(items);
        let left = self.shuffle_down::<T, 4, 4>(left);
        self.shuffle_down::<T, 1, 1>(left);
    }

    /// Settles the last `K` items at a time, until at most `UNTIL` are left, and gives those.
    #[inline(never)]
    fn shuffle_down<'a, T, const K: usize, const UNTIL: usize>(
        &mut self,
        mut left: &'a mut [T],
    ) -> &'a mut [T] {
        while left.len() > UNTIL {
            let count = left.len();
            let picks = self.below_each::<K>(std::array::from_fn(|k| (count - k) as u64));
            for (k, pick) in picks.into_iter().enumerate() {
                left.swap(count - 1 - k, pick);
            }
            left = &mut left[..count - K];
        }
        left
    }

    /// A standard normal draw by Marsaglia and Tsang's ziggurat.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        let edges = &*ZIGGURAT;
        loop {
            let bits = self.bits();
            let layer = (bits % LAYERS as u64) as usize;
            let x = ((bits as i64 >> 11) as f64 + 0.5) / (1u64 << 52) as f64 * edges[layer];
            if x.abs() < edges[layer + 1] {
                return x;
            }
            if layer == 0 {
                return self.normal_tail().copysign(x);
            }
            let floor = bell(edges[layer]);
            let ceiling = bell(edges[layer + 1]);
            if floor + self.uniform() * (ceiling - floor) < bell(x) {
                return x;
            }
        }
    }

    #[cold]
    fn normal_tail(&mut self) -> f64 {
        loop {
            let beyond = -libm::log(self.uniform()) / TAIL_START;
            if -2.0 * libm::log(self.uniform()) > beyond * beyond {
                return TAIL_START + beyond;
            }
        }
    }
}

const LAYERS: usize = 256;
/// The tail's start and the layers' common area, which make 256 layers close at the mode.
const TAIL_START: f64 = 3.654_152_885_361_009;
const LAYER_AREA: f64 = 4.928_673_233_99e-3;

fn bell(x: f64) -> f64 {
    libm::exp(-0.5 * x * x)
}

/// The half-width of each layer, from the base up.
static ZIGGURAT: LazyLock<[f64; LAYERS + 1]> = LazyLock::new(|| {
    let mut edges = [0.0; LAYERS + 1];
    edges[0] = LAYER_AREA / bell(TAIL_START);
    edges[1] = TAIL_START;
    for i in 2..LAYERS {
        edges[i] = (-2.0 * libm::log(LAYER_AREA / edges[i - 1] + bell(edges[i - 1]))).sqrt();
    }
    edges
});

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::numeric::normal;

    #[test]
    fn the_cipher_is_chacha8() {
        // The published keystream of ChaCha8 under the zero key and nonce.
        let first = [0x3e, 0x00, 0xef, 0x2f, 0x89, 0x5f, 0x40, 0xd6];
        assert_eq!(Stream::replicate(0, 0).bits().to_le_bytes(), first);
    }

    #[test]
    fn shuffles_are_uniform() {
        let mut counts = HashMap::new();
        let mut stream = Stream::replicate(1, 0);
        for _ in 0..144_000 {
            let mut items = [0, 1, 2, 3, 4, 5];
            stream.shuffle(&mut items);
            *counts.entry(items).or_insert(0.0) += 1.0;
        }
        let chi_square: f64 = counts.values().map(|c: &f64| (c - 200.0).powi(2) / 200.0).sum();
        assert_eq!(counts.len(), 720);
        assert!((600.0..840.0).contains(&chi_square), "{chi_square} on 719 degrees of freedom");
    }

    #[test]
    fn normal_draws_follow_the_law_into_the_tails() {
        let mut stream = Stream::replicate(2, 0);
        let draws: Vec<f64> = (0..2_000_000).map(|_| stream.normal()).collect();
        for cut in [-4.0, -3.7, -3.0, -1.0, -0.1, 0.0, 0.2, 2.0, 3.7, 4.0] {
            let p = normal::cdf(cut);
            let share = draws.iter().filter(|&&d| d <= cut).count() as f64 / 2e6;
            assert!((share - p).abs() < 4.0 * (p * (1.0 - p) / 2e6).sqrt(), "at {cut}");
        }
    }
}
