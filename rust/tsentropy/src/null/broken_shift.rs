//! Circular shifts of a series with gaps or segments.
//!
//! Each segment turns by itself. Its gaps stay where they are if they can: two series often share
//! them, and moving them leaves the replicates fewer pairs than the data, and so a larger S_rho. But
//! values that turn past a gap change their distances in time, and a cycle that both series remember
//! would be lost. Where there is such memory, the short gaps turn with the values.

use super::draw::Draw;
use super::model::Generator;
use crate::Result;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::Sample;
use crate::base::timeline::Timeline;
use crate::numeric::moments::{centre_each, standardized};
use crate::numeric::pairwise;

/// A longer gap is an outage, and never turns.
pub(crate) const LONGEST_TURNING_GAP: i64 = 3;
/// Gaps turn if the products of the two series' autocorrelations, from lag 2 on, add up to this.
const LONG_MEMORY: f64 = 0.25;
/// The farthest lag of that sum, which reaches a year of weeks.
const FARTHEST: usize = 60;

fn autocorrelations(values: &[f64], timeline: &Timeline, ctx: Context<'_>) -> Result<Vec<f64>> {
    let mut centred = standardized(values)?.0;
    centre_each(&mut centred, &timeline.segments());
    let max_lag = FARTHEST.min(timeline.longest_span() as usize / 4);
    pairwise::autocorrelations(&centred, timeline, max_lag, ctx)
}

/// The longest gap that turns. A series that is alone keeps all its gaps in place.
fn longest_turning_gap(data: Sample<'_>, ctx: Context<'_>) -> Result<i64> {
    let Some((y, times)) = data.y.zip(data.times) else { return Ok(0) };
    let of_x = autocorrelations(data.x, times.x, ctx)?;
    let of_y = autocorrelations(y, times.y, ctx)?;
    let memory: f64 = of_x.iter().zip(of_y).skip(2).map(|(a, b)| a * b).sum();
    Ok(if memory > LONG_MEMORY { LONGEST_TURNING_GAP } else { 0 })
}

/// The places of one segment that take part in a turn.
pub(super) struct Ring {
    segment: usize,
    times: Vec<i64>,
    /// NaN in a gap.
    values: Vec<f64>,
}

impl Ring {
    /// The rings of the last series of `data`, which has this `timeline`.
    pub(super) fn all(
        data: Sample<'_>,
        timeline: &Timeline,
        ctx: Context<'_>,
    ) -> Result<Vec<Self>> {
        let longest = longest_turning_gap(data, ctx)?;
        let mut observed = data.last().iter();
        let mut rings = Vec::new();
        for runs in timeline.runs_by_segment() {
            let mut ring = Self { segment: runs[0].segment, times: Vec::new(), values: Vec::new() };
            let mut gap_start = runs[0].start;
            for run in runs {
                if run.start - gap_start <= longest {
                    ring.times.extend(gap_start..run.start);
                    ring.values.resize(ring.times.len(), f64::NAN);
                }
                ring.times.extend(run.start..run.end());
                ring.values.extend(observed.by_ref().take(run.len));
                gap_start = run.end();
            }
            rings.push(ring);
        }
        Ok(rings)
    }

    /// The rotations, and those of the reverse.
    pub(super) fn arrangements(&self) -> usize {
        2 * self.times.len()
    }

    fn turn(&self, arrangement: usize, turned: &mut Vec<f64>) {
        let (head, tail) = self.values.split_at(arrangement % self.values.len());
        let start = turned.len();
        turned.extend(tail.iter().chain(head));
        if arrangement >= self.values.len() {
            turned[start..].reverse();
        }
    }
}

pub(super) struct BrokenShifts<'a> {
    pub(super) data: Sample<'a>,
    pub(super) rings: Vec<Ring>,
    /// Those of a lone ring, by replicate. Several rings draw theirs.
    pub(super) arrangements: Vec<u32>,
}

impl Generator for BrokenShifts<'_> {
    fn draw(
        &self,
        index: usize,
        stream: &mut Stream,
        _: Context<'_>,
        out: &mut Draw,
    ) -> Result<()> {
        let turned = out.last_series(self.data);
        for ring in &self.rings {
            let arrangement = match self.arrangements.len() {
                0 => stream.below(ring.arrangements()),
                count => self.arrangements[index % count] as usize,
            };
            ring.turn(arrangement, turned);
        }
        if turned.len() == self.data.last().len() {
            return Ok(());
        }

        let mut values = out.y.iter();
        for ring in &self.rings {
            for (&time, value) in ring.times.iter().zip(values.by_ref()) {
                if !value.is_nan() {
                    out.moved.push(ring.segment, time);
                }
            }
        }
        out.y.retain(|value| !value.is_nan());
        Ok(())
    }
}
