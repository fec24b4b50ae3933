//! Gaussian kernel sums by B-spline binning: the spline, and the filter that turns it into the kernel.
//!
//! A spline's support is the number of cells that one value has weight in, and one more than its degree.

use std::f64::consts::TAU;
use std::ops::Range;

use super::lanes::{HALF_LOG2_E, Real, Simd, Vector};

pub(super) const MAX_SUPPORT: usize = 12;
/// A row of [`Pieces`]: room for a window that starts anywhere in its group.
const PIECE_LENGTH: usize = 24;
/// The terms of the [`deconvolution`] that count in double precision, and in single.
const MAX_TERMS: usize = 9;
const SINGLE_TERMS: usize = 5;

/// The sds by which the nodes stop short of the kernels' cut-off. Beyond the nodes only the square
/// of a kernel's root is lost, whereas its cut-off loses a product with other roots.
const SHORTFALL: f64 = 1.05;

/// `[p][first + j]` is the coefficient of the offset's p-th power in the weight of cell j.
pub(super) type Pieces<T> = [[T; PIECE_LENGTH]; MAX_SUPPORT];

/// A Gaussian kernel along one axis.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Gaussian {
    /// In steps.
    pub(crate) sd: f64,
    /// Where it is cut off, in sds.
    pub(crate) cutoff: f64,
}

impl Gaussian {
    /// What the filter must add to the variance of the spline.
    pub(super) fn filter_variance(self, support: usize) -> f64 {
        self.sd * self.sd - support as f64 / 12.0
    }

    /// The steps that the filter must reach. The spline covers the rest of the way, as the cells
    /// that count most at a node divide its distance from the value in the ratio of the two
    /// variances.
    pub(super) fn filter_radius(self, support: usize) -> usize {
        (self.cutoff * self.filter_variance(support) / self.sd) as usize + 1
    }

    /// The nodes at which its sum over so many cells counts, lengthened to a `multiple`.
    pub(super) fn nodes(self, n_cells: usize, support: usize, multiple: usize) -> Range<isize> {
        let beyond_values = (self.cutoff - SHORTFALL) * self.sd;
        let beyond_cells = beyond_values as isize + 2 - (support / 2) as isize;
        to_multiple_of(multiple, -beyond_cells..n_cells as isize + beyond_cells)
    }
}

/// Lengthens `nodes` evenly at both ends.
pub(super) fn to_multiple_of(multiple: usize, nodes: Range<isize>) -> Range<isize> {
    let count = nodes.len().next_multiple_of(multiple);
    let start = nodes.start - ((count - nodes.len()) / 2) as isize;
    start..start + count as isize
}

/// The filter's weight at a `distance` in steps. The `precision` is the reciprocal of its variance.
///
/// Binning has already smoothed by the spline. So the filter is a Gaussian with what is left of the
/// kernel's variance, times the Hermite series that cancels the spline's higher cumulants.
#[inline(always)]
pub(super) fn filter_weight<S: Simd, T: Real>(
    distance: T::Vector<S>,
    precision: T::Vector<S>,
    support: usize,
) -> T::Vector<S> {
    let simd = distance.simd();
    let square = distance * distance * precision;
    let mut sum = T::Vector::<S>::constant(simd, 0.0);
    let (mut lower, mut hermite) = (sum, T::Vector::<S>::constant(simd, 1.0));
    let mut scale = (precision * T::Vector::<S>::constant(simd, 1.0 / TAU)).sqrt();
    let terms = if T::IS_SINGLE { SINGLE_TERMS } else { MAX_TERMS };
    for (term, &coefficient) in DECONVOLUTIONS[support][..terms].iter().enumerate() {
        let signed = if term % 2 == 0 { coefficient } else { -coefficient };
        sum = hermite.mul_add(scale * T::Vector::<S>::constant(simd, signed), sum);
        scale = scale * precision;
        // He_(n+2) = (z² - 2n - 1) He_n - n (n - 1) He_(n-2).
        let n = 2.0 * term as f64;
        let raised = (square - T::Vector::<S>::constant(simd, 2.0 * n + 1.0)) * hermite;
        (lower, hermite) =
            (hermite, raised - lower * T::Vector::<S>::constant(simd, n * (n - 1.0)));
    }
    (square * T::Vector::<S>::constant(simd, HALF_LOG2_E)).exp2_in_full() * sum
}

/// A filtered sum can be just below zero, far from any value.
#[inline(always)]
pub(super) fn root<S: Simd, T: Real>(simd: S, sum: T::Vector<S>) -> T::Vector<S> {
    sum.max(T::Vector::<S>::constant(simd, 0.0)).sqrt()
}

/// By the Cox-de Boor recursion, with the first cell at place `first` of each row.
pub(super) const fn pieces(support: usize, first: usize) -> Pieces<f64> {
    let mut pieces = [[0.0; PIECE_LENGTH]; MAX_SUPPORT];
    pieces[0][first] = 1.0;
    let mut degree = 1;
    while degree < support {
        // At offset t, cell j gets ((t + degree - j) w(j - 1) + (j + 1 - t) w(j)) / degree.
        let lower = pieces;
        let mut j = 0;
        while j <= degree {
            let (before, own) = (first + j - 1, first + j);
            let mut p = 0;
            while p <= degree {
                let mut term =
                    (degree - j) as f64 * lower[p][before] + (j + 1) as f64 * lower[p][own];
                if p > 0 {
                    term += lower[p - 1][before] - lower[p - 1][own];
                }
                pieces[p][own] = term / degree as f64;
                p += 1;
            }
            j += 1;
        }
        degree += 1;
    }
    pieces
}

/// The two-scale relation: a spline with a step `factor` times as long is the sum of consecutive splines
/// with these weights.
pub(super) fn refinement_mask(support: usize, factor: usize) -> Vec<f64> {
    let mut mask = vec![factor as f64];
    for _ in 0..support {
        let moving_mean = |end: usize| {
            let window = &mask[(end + 1).saturating_sub(factor)..mask.len().min(end + 1)];
            window.iter().sum::<f64>() / factor as f64
        };
        mask = (0..mask.len() + factor - 1).map(moving_mean).collect();
    }
    mask
}

/// By support.
const DECONVOLUTIONS: [[f64; MAX_TERMS]; MAX_SUPPORT + 1] = {
    let mut series = [[0.0; MAX_TERMS]; MAX_SUPPORT + 1];
    let mut support = 1;
    while support <= MAX_SUPPORT {
        series[support] = deconvolution(support);
        support += 1;
    }
    series
};

/// The spectrum of a Gaussian with the spline's variance, over the spline's, as a series in ω².
/// The spline's spectrum is sinc(ω / 2) to the power `support`.
const fn deconvolution(support: usize) -> [f64; MAX_TERMS] {
    // The series of -ln sinc(ω / 2), without the ω² / 24 that the variance accounts for. The
    // coefficient of ω^(2k) is |B_2k| / (2k (2k)!), with Bernoulli's numbers B.
    const LOGARITHM: [f64; MAX_TERMS] = [
        0.0,
        0.0,
        1.0 / 2_880.0,
        1.0 / 181_440.0,
        1.0 / 9_676_800.0,
        1.0 / 479_001_600.0,
        691.0 / 15_692_092_416_000.0,
        1.0 / 1_046_139_494_400.0,
        3_617.0 / 170_729_965_486_080_000.0,
    ];
    // The exponential e of a series l follows from e' = l' e.
    let mut series = [0.0; MAX_TERMS];
    series[0] = 1.0;
    let mut n = 1;
    while n < MAX_TERMS {
        let mut k = 1;
        while k <= n {
            series[n] += (support * k) as f64 * LOGARITHM[k] * series[n - k] / n as f64;
            k += 1;
        }
        n += 1;
    }
    series
}
