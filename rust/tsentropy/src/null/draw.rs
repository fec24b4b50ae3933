//! The buffers that a replicate is drawn into.

use crate::base::sample::{Sample, Times};
use crate::base::timeline::Timeline;

/// Where a [`Generator`](super::Generator) writes a replicate. One thread reuses it.
#[derive(Debug, Default)]
pub struct Draw {
    pub(super) x: Vec<f64>,
    /// Empty for one series.
    pub(super) y: Vec<f64>,
    /// The times of y, if they are not the data's.
    pub(super) moved: Timeline,
}

impl Draw {
    /// For a model that replaces one series: keeps x if `data` has a y, and gives the emptied
    /// buffer of the series to replace.
    pub fn last_series(&mut self, data: Sample<'_>) -> &mut Vec<f64> {
        let [x, y] = self.both_series();
        if data.y.is_none() {
            return x;
        }
        x.extend_from_slice(data.x);
        y
    }

    /// The emptied buffers of x and of y. For one series the second stays empty.
    pub fn both_series(&mut self) -> [&mut Vec<f64>; 2] {
        self.x.clear();
        self.y.clear();
        self.moved.clear();
        [&mut self.x, &mut self.y]
    }

    pub(super) fn has_moved_gaps(&self) -> bool {
        !self.moved.runs().is_empty()
    }

    /// What has been drawn, as a replicate of `data`.
    pub fn sample<'a>(&'a self, data: Sample<'a>) -> Sample<'a> {
        let mut times = data.times;
        if self.has_moved_gaps() {
            times = times.map(|times| Times { y: &self.moved, moved: true, ..times });
        }
        Sample { x: &self.x, y: data.y.map(|_| &self.y[..]), times, ..data }
    }
}
