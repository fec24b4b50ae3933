//! The rows of a regression: the observations of its target that it is fitted to.

use std::ops::Range;

/// In order of time. A slot is one step of a [`SharedAxis`](crate::base::shared_axis::SharedAxis).
#[derive(Debug, Clone)]
pub(crate) struct Rows {
    /// The position of each row among the values of the target.
    pub(crate) positions: Vec<u32>,
    pub(crate) slots: Vec<u32>,
}

impl Rows {
    /// A row for every value of a series, which lie in these `slots`.
    pub(crate) fn all(slots: &[u32]) -> Self {
        Self { positions: (0..slots.len() as u32).collect(), slots: slots.to_vec() }
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len()
    }

    /// The rows for which the slot `lag` steps earlier `is_observed`.
    pub(crate) fn observed_at(&self, is_observed: &[bool], lag: usize) -> Self {
        let is_kept = |slot: u32| is_observed[slot as usize - lag];
        if self.slots.iter().all(|&slot| is_kept(slot)) {
            return self.clone();
        }
        let rows = self.positions.iter().zip(&self.slots);
        let (positions, slots) = rows.filter(|&(_, &slot)| is_kept(slot)).unzip();
        Self { positions, slots }
    }

    /// The slots `lag` steps before theirs, if no step between them is missing.
    pub(super) fn unbroken(&self, lag: usize) -> Option<Range<usize>> {
        let span = *self.slots.first()? as usize..*self.slots.last()? as usize + 1;
        (span.len() == self.len()).then(|| span.start - lag..span.end - lag)
    }

    /// For each row, the entry of a series `lag` steps earlier.
    pub(crate) fn lagged<T: Copy + Into<f64>>(&self, by_slot: &[T], lag: usize) -> Vec<f64> {
        match self.unbroken(lag) {
            Some(span) => by_slot[span].iter().map(|&v| v.into()).collect(),
            None => self.slots.iter().map(|&slot| by_slot[slot as usize - lag].into()).collect(),
        }
    }
}
