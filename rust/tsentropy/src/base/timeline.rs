//! When the values of a series were observed.

use std::ops::Range;

use crate::Result;
use crate::base::error::require;

/// Times lie within this of zero, so that no difference of two overflows.
const MAX_TIME: i64 = 1 << 61;

/// Values that follow one another with no gap.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) segment: usize,
    /// The time of its first value.
    pub(crate) start: i64,
    pub(crate) len: usize,
}

impl Run {
    pub(crate) fn end(self) -> i64 {
        self.start + self.len as i64
    }
}

/// The time of each value of a series, in whole steps, and the segment that it belongs to.
///
/// A lag is a distance in time, and no pair or history reaches from one segment into another. Only
/// the runs of consecutive times are stored, so a long gap costs no memory.
///
/// ```
/// use tsentropy::{Series, Timeline};
///
/// let timeline = Timeline::new([0, 1, 2, 4, 5, 1_000_000_000])?;
/// let x = Series::categorical(["dry", "wet", "wet", "dry", "dry", "wet"])?.at(timeline)?;
/// assert_eq!(x.timeline().missing(), 999_999_995);
/// # Ok::<(), tsentropy::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Timeline {
    runs: Vec<Run>,
}

impl Timeline {
    /// One record, observed at these times.
    ///
    /// # Errors
    /// Unless the times increase, and lie within 2⁶¹ of zero.
    pub fn new(times: impl IntoIterator<Item = i64>) -> Result<Self> {
        Self::of_segments([times])
    }

    /// Trials of one process, each with its times. Two series are paired segment by segment.
    ///
    /// # Errors
    /// As for [`new`](Self::new), in each segment.
    pub fn of_segments<T: IntoIterator<Item = i64>>(
        segments: impl IntoIterator<Item = T>,
    ) -> Result<Self> {
        let mut timeline = Self::default();
        for (segment, times) in segments.into_iter().enumerate() {
            let mut previous = -MAX_TIME;
            for time in times {
                let valid = previous < time && time < MAX_TIME;
                require(valid, "a time", "after the one before, and within 2^61 of zero", time)?;
                timeline.push(segment, time);
                previous = time;
            }
        }
        Ok(timeline)
    }

    /// The times 0 to `n` - 1.
    pub(crate) fn consecutive(n: usize) -> Self {
        Self { runs: vec![Run { segment: 0, start: 0, len: n }] }
    }

    /// Adds a value after all the others.
    pub(crate) fn push(&mut self, segment: usize, time: i64) {
        match self.runs.last_mut() {
            Some(run) if run.segment == segment && run.end() == time => run.len += 1,
            _ => self.runs.push(Run { segment, start: time, len: 1 }),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.runs.clear();
    }

    pub(crate) fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub(crate) fn runs_by_segment(&self) -> impl Iterator<Item = &[Run]> {
        self.runs.chunk_by(|earlier, later| earlier.segment == later.segment)
    }

    /// The number of values.
    pub fn n(&self) -> usize {
        self.runs.iter().map(|run| run.len).sum()
    }

    /// The time of each value in turn.
    pub fn times(&self) -> impl Iterator<Item = i64> {
        self.runs.iter().flat_map(|run| run.start..run.end())
    }

    /// The same as real numbers.
    pub(crate) fn real_times(&self) -> Vec<f64> {
        self.times().map(|time| time as f64).collect()
    }

    /// For each time at which three or more segments have a value, the positions of those. Two values are
    /// always equally far from their mean.
    pub(crate) fn positions_by_time(&self) -> Vec<Vec<u32>> {
        let mut timed = Vec::from_iter(self.times().zip(0..));
        timed.sort_unstable();
        let shared = timed.chunk_by(|a, b| a.0 == b.0).filter(|at_once| at_once.len() > 2);
        shared.map(|at_once| at_once.iter().map(|&(_, position)| position).collect()).collect()
    }

    /// The positions of the values of each segment that has any.
    pub fn segments(&self) -> Vec<Range<usize>> {
        let mut segments = Vec::new();
        let mut start = 0;
        for runs in self.runs_by_segment() {
            let end = start + runs.iter().map(|run| run.len).sum::<usize>();
            segments.push(start..end);
            start = end;
        }
        segments
    }

    /// The steps from the first value of each segment to its last, both included.
    fn spans(&self) -> impl Iterator<Item = u64> {
        self.runs_by_segment().map(|runs| runs[runs.len() - 1].end().abs_diff(runs[0].start))
    }

    /// The number of steps without a value, between the first and the last of each segment.
    pub fn missing(&self) -> u64 {
        self.spans().fold(0, u64::saturating_add) - self.n() as u64
    }

    pub(crate) fn longest_span(&self) -> u64 {
        self.spans().max().unwrap_or(0)
    }

    /// The positions of the most values that follow one another with no gap.
    pub(crate) fn longest_run(&self) -> Range<usize> {
        let (mut longest, mut start) = (0..0, 0);
        for run in &self.runs {
            if run.len > longest.len() {
                longest = start..start + run.len;
            }
            start += run.len;
        }
        longest
    }

    /// Whether there is no gap, and one segment.
    pub(crate) fn is_unbroken(&self) -> bool {
        self.runs.len() <= 1
    }

    pub(crate) fn is_segmented(&self) -> bool {
        self.runs.first().map(|run| run.segment) != self.runs.last().map(|run| run.segment)
    }

    /// How many histories of `length` values are complete.
    pub(crate) fn histories(&self, length: usize) -> usize {
        self.runs.iter().map(|run| (run.len + 1).saturating_sub(length)).sum()
    }

    /// The timeline of the values at the increasing `positions`.
    pub(crate) fn select(&self, positions: &[u32]) -> Self {
        let mut selected = Self::default();
        let mut wanted = positions.iter().map(|&position| position as usize).peekable();
        let mut first = 0;
        for run in &self.runs {
            while let Some(position) = wanted.next_if(|&position| position < first + run.len) {
                selected.push(run.segment, run.start + (position - first) as i64);
            }
            first += run.len;
        }
        selected
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_counts_gaps_and_histories_within_segments() {
        let timeline = Timeline::of_segments([vec![3, 4, 5, 9], vec![], vec![10, 11]]).unwrap();
        assert_eq!(timeline.segments(), [0..4, 4..6]);
        assert_eq!((timeline.n(), timeline.missing(), timeline.longest_span()), (6, 3, 7));
        assert_eq!([1, 2, 3, 4].map(|length| timeline.histories(length)), [6, 3, 1, 0]);
        assert_eq!(timeline.select(&[1, 3, 4]).times().collect::<Vec<_>>(), [4, 9, 10]);
    }

    #[test]
    fn times_must_increase_and_be_moderate() {
        for times in [[1, 1], [2, 1], [0, i64::MAX], [i64::MIN, 0]] {
            assert!(Timeline::new(times).is_err());
        }
    }
}
