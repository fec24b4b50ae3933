//! Estimates of time and memory.

use std::ops::Add;

/// The rough needs of one evaluation or one draw, on one thread.
///
/// They size the thread pool and refuse the absurd. A factor of ten does no harm, and they never
/// change a result.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The processor time.
    pub seconds: f64,
    /// The working memory.
    pub bytes: usize,
}

impl Cost {
    /// This time and working memory.
    pub fn new(seconds: f64, bytes: usize) -> Self {
        Self { seconds, bytes }
    }

    /// This time and working memory for each of `n` observations.
    pub fn per_value(n: usize, seconds: f64, bytes: usize) -> Self {
        Self { seconds: seconds * n as f64, bytes: bytes.saturating_mul(n) }
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let bytes = self.bytes.saturating_add(other.bytes);
        Self { seconds: self.seconds + other.seconds, bytes }
    }
}
