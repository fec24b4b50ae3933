//! One part of a test of change: its statistic, and the breaks to report if it rejects.

use super::result::{Change, ChangePart};
use crate::base::error::require;
use crate::base::execution::Context;
use crate::settings::CHANGE;
use crate::statistic::change::{Dates, Entry, interval};
use crate::trend::{Memory, Signal, regimes};
use crate::{Error, Result};

/// The fewest rows of a part. Two regimes must fit into them with room to choose a date.
const MIN_ROWS: usize = 24;

pub(super) struct Finding {
    pub(super) part: ChangePart,
    pub(super) entry: Entry,
    pub(super) changes: Vec<Change>,
    /// Whether a smooth trend fits better than the breaks.
    pub(super) is_gradual: bool,
    /// Whether it has clear breaks, and none is near the caller's date.
    pub(super) is_elsewhere: bool,
}

/// The rows of a part.
#[derive(Clone)]
pub(super) struct Timing {
    /// That of each among the values of the target.
    pub(super) positions: Vec<u32>,
    pub(super) times: Vec<f64>,
    pub(super) dates: Dates,
    /// The positions of the target that come after a gap.
    after_gaps: Vec<usize>,
    /// The caller's date, as a row and as a position.
    given: Option<(usize, usize)>,
}

impl Timing {
    /// `times` are those of every value of the target, and `at` is the caller's date among them.
    pub(super) fn new(positions: Vec<u32>, times: &[f64], at: Option<usize>) -> Result<Self> {
        let rows = positions.len();
        if rows < MIN_ROWS {
            return Err(Error::degenerate(format!(
                "the data is too short: {rows} complete row(s) are too few to show a change; pass at least \
                 {MIN_ROWS}, with the lags that they need"
            )));
        }
        let given =
            at.map(|at| (positions.partition_point(|&position| (position as usize) < at), at));
        if let Some((row, _)) = given {
            let wanted = format_args!(
                "a date with at least {} complete rows on either side",
                CHANGE.min_regime
            );
            let found = format_args!("one with {row} before it and {} from it on", rows - row);
            require(row.min(rows - row) >= CHANGE.min_regime, "at", wanted, found)?;
        }
        Ok(Self {
            times: positions.iter().map(|&position| times[position as usize]).collect(),
            dates: Dates::new(rows, given.map(|(row, _)| row)),
            after_gaps: (1..times.len()).filter(|&at| times[at] - times[at - 1] > 1.0).collect(),
            positions,
            given,
        })
    }

    /// The caller's date, or else the rows that were `found`.
    pub(super) fn reported(&self, found: Vec<usize>) -> Vec<usize> {
        self.given.map_or(found, |(row, _)| vec![row])
    }

    /// Whether the caller gave a date, and it is far from all the rows that were `found`.
    pub(super) fn is_far_from(&self, found: &[usize]) -> bool {
        let is_far = |given: usize| {
            found.iter().all(|row| row.abs_diff(given) > self.dates.batches.min_rows())
        };
        self.given.is_some_and(|(row, _)| is_far(row))
    }

    pub(super) fn given_position(&self) -> Option<usize> {
        self.given.map(|(_, position)| position)
    }

    pub(super) fn position(&self, row: usize) -> usize {
        self.positions[row] as usize
    }

    /// A change at each of the `breaks` of a `signal`. It has no lag or estimates as yet.
    pub(super) fn changes(
        &self,
        part: ChangePart,
        (signal, memory): (&Signal, Memory),
        breaks: &[usize],
        ctx: Context<'_>,
    ) -> Result<Vec<Change>> {
        let change = |number: usize| {
            let (position, interval) = match self.given {
                Some((_, position)) => (position, None),
                None => {
                    let (first, last) = interval(signal, (breaks, number), memory, ctx)?;
                    // Nothing tells apart the times between two rows. A gap has no position, so the
                    // interval then opens before it.
                    let opening = self.position(first - 1) + 1;
                    let is_after_gap = self.after_gaps.binary_search(&opening).is_ok();
                    let interval = (opening - usize::from(is_after_gap), self.position(last));
                    (self.position(breaks[number]), Some(interval))
                }
            };
            Ok(Change { part, position, interval, lag: None, estimates: None })
        };
        (0..breaks.len()).map(change).collect()
    }
}

/// Gives each of the `changes` the estimates of the regimes on either side of it.
pub(super) fn set_estimates(changes: &mut [Change], by_regime: &[f64]) {
    for (change, pair) in changes.iter_mut().zip(by_regime.windows(2)) {
        change.estimates = Some((pair[0], pair[1]));
    }
}

/// An `estimate` from the `values` of each regime.
pub(super) fn by_regime(
    values: &[f64],
    breaks: &[usize],
    estimate: impl Fn(&[f64]) -> f64,
) -> Vec<f64> {
    regimes(breaks, values.len()).into_iter().map(|rows| estimate(&values[rows])).collect()
}
