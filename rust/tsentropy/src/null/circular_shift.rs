//! Null hypothesis: the two series are independent, whatever their own dependence.
//!
//! The n rotations of y and of its reverse form a group, so the test is exact for circular series.
//! None is left out: dropping the small shifts spoils the level, and without the reversals a real
//! peak, seen again at other lags, costs power.

use super::{Draw, Generator};
use crate::Result;
use crate::execution::Context;
use crate::random::{Purpose, Stream};
use crate::series::Sample;

pub(super) struct CircularShift<'a> {
    data: Sample<'a>,
    /// Below n a rotation; from n on a rotation of the reverse.
    arrangements: Vec<u32>,
}

impl<'a> CircularShift<'a> {
    pub(super) fn new(data: Sample<'a>, seed: u64, count: usize) -> Self {
        let mut arrangements: Vec<u32> = (1..2 * data.x.len() as u32).collect();
        // Shuffling from the front makes a short run the start of a longer one.
        let mut stream = Stream::shared(seed, Purpose::ShiftOrder);
        for i in 0..count {
            let pick = i + stream.below(arrangements.len() - i);
            arrangements.swap(i, pick);
        }
        arrangements.truncate(count);
        Self { data, arrangements }
    }
}

impl Generator for CircularShift<'_> {
    fn draw(&self, index: usize, _: &mut Stream, _: Context<'_>, out: &mut Draw) -> Result<()> {
        let (series, arrangement) =
            (self.data.y.unwrap_or(self.data.x), self.arrangements[index] as usize);
        let (head, tail) = series.split_at(arrangement % series.len());
        let out = out.last_series(self.data);
        out.extend(tail.iter().chain(head));
        if arrangement >= series.len() {
            out.reverse();
        }
        Ok(())
    }
}
