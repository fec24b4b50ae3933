//! Whether the coarsest [`Mesh`](super::mesh::Mesh) suits a series.
//!
//! Nearly all the error of a coarse grid arises in the valleys between clusters of values, where the root
//! of the density bends sharply. Without them it is some twenty times smaller.

use std::ops::RangeInclusive;

use super::dense::Widths;
use super::mesh::SMOOTH_MESH;
use crate::simd::lagged::Axis;

/// Two neighbouring steps are a deep valley if they hold less than this proportion of all values, and
/// less than the next of those on their smaller side.
const VALLEY_OF_ALL: f64 = 0.03;
const VALLEY_OF_SIDE: f64 = 0.4;
/// A side with less than this proportion of the values is too light to matter.
const MIN_SIDE: f64 = 0.025;
/// On a longer series the mesh saves little, and has not been calibrated.
pub(super) const MAX_LENGTH: usize = 2000;
/// The joint bandwidths for which a verdict holds, over the one that it was reached with.
const LIKE_WIDTHS: RangeInclusive<f64> = 0.75..=1.33;

/// A series without a deep valley, for kernels of about one width.
#[derive(Clone, Copy)]
pub(super) struct Smooth {
    joint: f64,
    n: usize,
}

fn has_deep_valley(histogram: &[usize]) -> bool {
    let n = histogram.iter().sum::<usize>() as f64;
    let mut below: f64 = 0.0;
    for bins in histogram.windows(2) {
        let within = (bins[0] + bins[1]) as f64;
        let side = below.min(n - below - within);
        if side >= MIN_SIDE * n && within < (VALLEY_OF_ALL * n).min(VALLEY_OF_SIDE * side) {
            return true;
        }
        below += bins[0] as f64;
    }
    false
}

impl Smooth {
    /// For `values` in units of their sd, and the `widths` of the reference rule.
    pub(super) fn of(values: &[f64], widths: Widths) -> Option<Self> {
        let histogram = || Axis::new(values, None, widths.step(SMOOTH_MESH)).histogram();
        let is_smooth = values.len() <= MAX_LENGTH && !has_deep_valley(&histogram());
        is_smooth.then_some(Self { joint: widths.joint, n: values.len() })
    }

    /// Whether that holds for so many `pairs` of its values, and their `joint` bandwidth. A few of them can
    /// form clusters where the whole series has none.
    pub(super) fn covers(self, pairs: usize, joint: f64) -> bool {
        2 * pairs >= self.n && LIKE_WIDTHS.contains(&(joint / self.joint))
    }
}
