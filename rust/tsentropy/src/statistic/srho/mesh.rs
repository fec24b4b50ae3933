//! The resolutions of the dense grid, from the coarsest to the finest, and their error bounds.

use super::pairs::Estimate;

/// One resolution of the dense grid.
///
/// Its error is at most `aliasing_factor` R + `relative_error` S + `weight_error` √S +
/// `absolute_error`, where R is the [aliasing indicator](crate::simd::aliasing). The other terms
/// cover what that cannot see: a valley that runs at an odd angle, the cut-off, and the error of
/// the kernels' weights. The constants are empirical. The `calibration` study beside this file
/// holds them against a far finer grid, on the hardest shapes known to us.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Mesh {
    /// The step, in sds of the joint kernel.
    pub(super) spacing: f64,
    /// Where the kernels are cut off, in sds.
    pub(super) cutoff: f64,
    pub(super) is_double: bool,
    /// No finer tolerance is worth trying.
    pub(super) finest_tol: f64,
    pub(super) aliasing_factor: f64,
    pub(super) relative_error: f64,
    pub(super) weight_error: f64,
    pub(super) absolute_error: f64,
}

pub(super) const MESHES: [Mesh; 5] = [
    // Only for a series without deep valleys, as `smooth.rs` judges.
    Mesh {
        spacing: 0.58,
        cutoff: 5.0,
        is_double: false,
        finest_tol: 1e-3,
        aliasing_factor: 0.07,
        relative_error: 3e-4,
        weight_error: 5e-6,
        absolute_error: 5e-8,
    },
    Mesh {
        spacing: 0.5,
        cutoff: 5.5,
        is_double: false,
        finest_tol: 5e-4,
        aliasing_factor: 0.15,
        relative_error: 3.5e-4,
        weight_error: 1e-5,
        absolute_error: 5e-8,
    },
    Mesh {
        spacing: 0.38,
        cutoff: 6.3,
        is_double: false,
        finest_tol: 5e-5,
        aliasing_factor: 0.08,
        relative_error: 3e-5,
        weight_error: 1.6e-6,
        absolute_error: 1e-10,
    },
    Mesh {
        spacing: 0.26,
        cutoff: 7.7,
        is_double: true,
        finest_tol: 5e-7,
        aliasing_factor: 0.06,
        relative_error: 3e-7,
        weight_error: 4e-9,
        absolute_error: 0.0,
    },
    Mesh {
        spacing: 0.17,
        cutoff: 8.7,
        is_double: true,
        finest_tol: 5e-9,
        aliasing_factor: 0.006,
        relative_error: 3e-9,
        weight_error: 7e-11,
        absolute_error: 1e-12,
    },
];

/// Beyond this many values the two coarsest grids save little, as binning the pairs takes the time,
/// and S can be too small for their error.
const LONG: usize = 30_000;

/// The coarsest, for a series without deep valleys.
pub(super) const SMOOTH_MESH: Mesh = MESHES[0];
/// The coarsest for any other that is not long.
const SHORT_MESH: Mesh = MESHES[1];

/// In sds of the joint kernel.
const MAX_SMOOTH_GAP: f64 = 1.4;

impl Mesh {
    /// Those worth trying for `tol` on `n` values, the cheapest first.
    pub(super) fn to_try(tol: f64, n: usize, is_smooth: bool) -> &'static [Self] {
        let is_too_coarse = |mesh: &Self| match n > LONG {
            true => [SMOOTH_MESH, SHORT_MESH].contains(mesh),
            false => *mesh == SMOOTH_MESH && !is_smooth,
        };
        let meshes = &MESHES[MESHES.partition_point(is_too_coarse)..];
        &meshes[meshes.partition_point(|mesh| tol < mesh.finest_tol)..]
    }

    /// Whether it is worth trying on tied values that lie so many kernel sds apart. The valleys between
    /// those farther apart are mostly too sharp for half an sd.
    pub(super) fn suits_gap(self, gap: f64) -> bool {
        self != SHORT_MESH || gap <= MAX_SMOOTH_GAP
    }

    pub(super) fn estimate(self, value: f64, aliasing: f64) -> Estimate {
        let unseen =
            self.relative_error * value + self.weight_error * value.sqrt() + self.absolute_error;
        Estimate { value, error: self.aliasing_factor * aliasing + unseen }
    }
}
