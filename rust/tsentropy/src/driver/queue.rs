//! Handing the rows of a matrix out to threads, in order, until one fails.

use std::slice::ChunksMut;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

/// Consecutive rows, for one thread to fill.
pub(super) struct Batch<'a> {
    /// The replicate that the first row is for.
    pub(super) first: usize,
    pub(super) rows: &'a mut [f64],
}

struct Failure {
    /// The first replicate of its batch.
    first: usize,
    error: Error,
}

struct State<'a> {
    remaining: ChunksMut<'a, f64>,
    next_row: usize,
    failures: Vec<Failure>,
}

pub(super) struct Queue<'a> {
    rows_per_batch: usize,
    state: Mutex<State<'a>>,
}

impl<'a> Queue<'a> {
    pub(super) fn new(matrix: &'a mut [f64], width: usize, rows_per_batch: usize) -> Self {
        let remaining = matrix.chunks_mut(rows_per_batch * width);
        let state = State { remaining, next_row: 0, failures: Vec::new() };
        Self { rows_per_batch, state: Mutex::new(state) }
    }

    fn state(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The next batch, unless all are taken or one has failed.
    pub(super) fn take(&self) -> Option<Batch<'a>> {
        let mut state = self.state();
        if !state.failures.is_empty() {
            return None;
        }
        let batch = Batch { first: state.next_row, rows: state.remaining.next()? };
        state.next_row += self.rows_per_batch;
        Some(batch)
    }

    /// Records that the batch which starts at replicate `first` has failed.
    pub(super) fn fail(&self, first: usize, error: Error) {
        self.state().failures.push(Failure { first, error });
    }

    /// The error of the earliest batch to fail. Every batch before it has run to its end, so the
    /// number of threads does not change it.
    pub(super) fn outcome(&self) -> Result<()> {
        match self.state().failures.iter().min_by_key(|failure| failure.first) {
            Some(earliest) => Err(earliest.error.clone()),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_come_in_order_until_one_fails_and_the_earliest_error_wins() {
        let mut matrix = [0.0; 20];
        let queue = Queue::new(&mut matrix, 2, 3);
        let taken = [(); 3].map(|()| queue.take().map(|batch| (batch.first, batch.rows.len())));
        assert_eq!(taken, [Some((0, 6)), Some((3, 6)), Some((6, 6))]);
        assert_eq!(queue.outcome(), Ok(()));

        queue.fail(6, Error::Cancelled);
        queue.fail(3, Error::Constant);
        assert!(queue.take().is_none());
        assert_eq!(queue.outcome(), Err(Error::Constant));
    }
}
