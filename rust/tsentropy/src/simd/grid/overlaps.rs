//! Reading a band of x cells from the table's groups, whose windows overlap.

use std::ops::Range;

use super::precision::{BAND, Precision};
use crate::simd::lanes::{Simd, Vector};

/// The most groups whose windows reach into one band, in either precision.
const GROUPS_PER_BAND: usize = 5;
/// The room that must follow the last window, as a vector is read across the end of one.
pub(super) const SPARE_WINDOWS: usize = 2;

/// The windows lie as `[group][y cell][x cell in the window]`.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) groups: usize,
    /// The y cells that each group has room for.
    pub(super) stride: usize,
}

/// What each group has of one vector of x cells, along a range of y cells.
pub(super) struct Overlaps<'a, S: Simd, T: Precision> {
    /// Each starts at the first of those x cells, even if that is outside the group's window.
    parts: [&'a [T]; GROUPS_PER_BAND],
    /// Ones for the x cells that are inside it. All zero for a group that does not reach the band.
    masks: [T::Vector<S>; GROUPS_PER_BAND],
}

impl<'a, S: Simd, T: Precision> Overlaps<'a, S, T> {
    /// For the vector at this `lane` of a `band`, and the y `cells`.
    #[inline(always)]
    pub(super) fn new(
        simd: S,
        windows: &'a [T],
        layout: Layout,
        band: usize,
        lane: usize,
        cells: &Range<usize>,
    ) -> Self {
        const { assert!((T::WINDOW + BAND - 1).div_ceil(T::GROUP) <= GROUPS_PER_BAND) };
        // Ones for the places in a window, after a band of zeros.
        let mut in_window = [T::default(); 4 * BAND];
        in_window[BAND..][..T::WINDOW].fill(T::narrowed(1.0));

        let length = cells.len() * T::WINDOW;
        let mut parts = [&windows[..length]; GROUPS_PER_BAND];
        let mut masks = [T::Vector::splat(simd, T::default()); GROUPS_PER_BAND];
        let band_end = (band + 1) * BAND;
        let first_group = (band * BAND + 1).saturating_sub(T::WINDOW).div_ceil(T::GROUP);
        for k in 0..GROUPS_PER_BAND {
            let group = first_group + k;
            if group < layout.groups && group * T::GROUP < band_end {
                // The vector's place in the window, counted from a band before it.
                let place = band_end + lane - group * T::GROUP;
                let window = (group * layout.stride + cells.start) * T::WINDOW;
                parts[k] = &windows[window + place - BAND..][..length];
                masks[k] = T::Vector::load(simd, &in_window[place..]);
            }
        }
        Self { parts, masks }
    }

    /// The sum over the groups, at this `place` among the y cells.
    #[inline(always)]
    pub(super) fn sum(&self, simd: S, place: usize) -> T::Vector<S> {
        let mut sum = T::Vector::splat(simd, T::default());
        for k in 0..GROUPS_PER_BAND {
            let part = T::Vector::load(simd, &self.parts[k][place * T::WINDOW..]);
            sum = part.mul_add(self.masks[k], sum);
        }
        sum
    }
}
