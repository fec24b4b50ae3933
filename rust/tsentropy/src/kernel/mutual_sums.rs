//! The sums of [`gaussian_sums`](super::gaussian_sums) around every point at once.
//!
//! All the monomials are even, so one exponential serves both points of a pair.

use super::aligned::Aligned;
use super::gaussian_sums::Points;
use super::lanes::{HALF_LOG2_E, PADDING, Real, Simd, Vector};
use super::monomials::{Monomials, Quadratics};
use super::twice::Twice;
use crate::Result;
use crate::base::execution::Context;

/// The degree of the exponential's polynomial that is exact to rounding in single precision.
pub(crate) const SINGLE: usize = 5;
/// The degree with an error of 2e-14.
pub(crate) const DOUBLE: usize = 9;

type Wide<S, T> = Twice<<T as Real>::Vector<S>>;

const MOST_LANES: usize = 2 * PADDING;
/// The rows are dealt out to strands, which threads can share. Each strand has sums of its own, and
/// their number depends on the points alone, so that any threads give the same bits.
const POINTS_PER_STRAND: usize = 512;
const MOST_STRANDS: usize = 16;
/// In single precision no Gaussian is taken below 2 to this power, as subnormal numbers are slow.
pub(super) const LEAST_EXPONENT: f64 = -60.0;

/// The points about their middle, by column, with weightless padding at the end.
pub(super) struct Columns<T> {
    pub(super) u: Vec<T>,
    pub(super) v: Vec<T>,
    pub(super) weight: Vec<T>,
    /// Zeros and then ones, to leave out the lanes up to a point's own.
    steps: [T; 2 * MOST_LANES],
    /// Ones around a zero, to leave out its own lane.
    notch: [T; 2 * MOST_LANES],
}

impl<T: Real> Columns<T> {
    pub(super) fn new(points: &Points) -> Self {
        // Only single precision gains from the shift. It would round off the bulk beside a far outlier.
        let [u, v] = if T::IS_SINGLE {
            points.bounds().map(|(low, high)| 0.5 * (low + high))
        } else {
            [0.0; 2]
        };
        let column = |coordinate: usize, origin: f64| {
            let mut column = vec![T::default(); points.len().next_multiple_of(MOST_LANES)];
            for (i, entry) in column[..points.len()].iter_mut().enumerate() {
                *entry = T::narrowed(points.get(i)[coordinate] - origin);
            }
            column
        };
        let steps = std::array::from_fn(|lane| T::narrowed(f64::from(lane >= MOST_LANES)));
        let notch = std::array::from_fn(|lane| T::narrowed(f64::from(lane != MOST_LANES)));
        Self { u: column(0, u), v: column(1, v), weight: column(2, 0.0), steps, notch }
    }

    /// Ones, but for a zero in this `lane`.
    #[inline(always)]
    pub(super) fn all_but(&self, lane: usize) -> &[T] {
        &self.notch[MOST_LANES - lane..]
    }

    /// Gives the sums around point `i` from the points after it and before `end`, and adds its own terms
    /// to theirs. `theirs` is `[vector of points][monomial][lane]`.
    #[inline(always)]
    fn add_row<S: Simd, M: Monomials, const K: usize, const DEGREE: usize>(
        &self,
        simd: S,
        i: usize,
        end: usize,
        theirs: &mut [T],
    ) -> [Wide<S, T>; K] {
        let lanes = Wide::<S, T>::LANES;
        let one = Wide::<S, T>::constant(simd, 1.0);
        let among = i / lanes * lanes..end.next_multiple_of(lanes);
        let us = self.u[among.clone()].chunks_exact(lanes);
        let vs = self.v[among.clone()].chunks_exact(lanes);
        let weights = self.weight[among.clone()].chunks_exact(lanes);
        let theirs = theirs[among.start * K..among.end * K].chunks_exact_mut(lanes * K);
        let own_u = Wide::<S, T>::splat(simd, self.u[i]);
        let own_v = Wide::<S, T>::splat(simd, self.v[i]);
        let own_weight = Wide::<S, T>::splat(simd, self.weight[i]);

        let mut own = [Wide::<S, T>::constant(simd, 0.0); K];
        let mut is_later = Wide::<S, T>::load(simd, &self.steps[MOST_LANES - 1 - i % lanes..]);
        for (((u, v), weight), theirs) in us.zip(vs).zip(weights).zip(theirs) {
            let (u, v) = (Wide::<S, T>::load(simd, u) - own_u, Wide::<S, T>::load(simd, v) - own_v);
            let d = Quadratics::of::<S, T, M>(u, v);
            let mut exponent = d.square * Wide::<S, T>::constant(simd, HALF_LOG2_E);
            if T::IS_SINGLE {
                exponent = exponent.max(Wide::<S, T>::constant(simd, LEAST_EXPONENT));
            }
            let mut terms = [exponent.exp2::<DEGREE>() * is_later; K];
            is_later = one;
            for k in 1..K {
                let (lower, factor) = M::factors(k, &terms, d);
                terms[k] = lower * factor;
            }
            let weight = Wide::<S, T>::load(simd, weight);
            for k in 0..K {
                own[k] = terms[k].mul_add(weight, own[k]);
                terms[k].accumulate(own_weight, &mut theirs[k * lanes..]);
            }
        }
        own
    }

    /// What the `rows` and the points after them add to each other's sums.
    #[inline(always)]
    fn strand<S: Simd, M: Monomials, const K: usize, const DEGREE: usize>(
        &self,
        simd: S,
        points: &Points,
        rows: impl Iterator<Item = usize>,
        reach: f64,
        ctx: Context<'_>,
    ) -> Result<Vec<[f64; K]>> {
        let lanes = Wide::<S, T>::LANES;
        let mut from_earlier = Aligned::<T>::default();
        let from_earlier = from_earlier.get(self.u.len() * K);
        let mut sums = vec![[0.0; K]; points.len()];
        let mut near = points.near(0, reach);
        for i in rows {
            ctx.check()?;
            points.advance(&mut near, i, reach);
            let from_later = self.add_row::<S, M, K, DEGREE>(simd, i, near.end, from_earlier);
            for k in 0..K {
                sums[i][k] = from_later[k].sum().into();
            }
        }
        for (i, sums) in sums.iter_mut().enumerate() {
            let of_vector = &from_earlier[i / lanes * lanes * K..][..lanes * K];
            for k in 0..K {
                sums[k] += of_vector[k * lanes + i % lanes].into();
            }
        }
        Ok(sums)
    }
}

/// For each point i, Σ over j ≠ i with the weights of j. Points beyond `reach` in u may be left out.
pub(crate) fn around_all<T: Real, M: Monomials, const K: usize, const DEGREE: usize>(
    points: &Points,
    reach: f64,
    ctx: Context<'_>,
) -> Result<Vec<[f64; K]>> {
    let columns = Columns::<T>::new(points);
    let count = points.len().div_ceil(POINTS_PER_STRAND).min(MOST_STRANDS);
    let mut strands = ctx.map(count, |strand| {
        let rows = (strand..points.len()).step_by(count);
        dispatch!(ctx.isa, |simd| columns.strand::<_, M, K, DEGREE>(simd, points, rows, reach, ctx))
    })?;
    let mut totals = strands.swap_remove(0);
    for strand in strands {
        for (total, sum) in totals.as_flattened_mut().iter_mut().zip(strand.as_flattened()) {
            *total += sum;
        }
    }
    Ok(totals)
}

/// At each of the `targets` on a line, the sum of the Gaussians of the unweighted `sources`.
pub(crate) fn around_others(
    sources: &Points,
    targets: &Points,
    ctx: Context<'_>,
) -> Result<Vec<f64>> {
    let positions = Columns::<f64>::new(targets).u;
    let mut sums = vec![0.0; positions.len()];
    for source in 0..sources.len() {
        ctx.check()?;
        dispatch!(ctx.isa, |simd| add_bell(simd, sources.get(source)[0], &positions, &mut sums));
    }
    sums.truncate(targets.len());
    Ok(sums)
}

#[inline(always)]
fn add_bell<S: Simd>(simd: S, centre: f64, positions: &[f64], sums: &mut [f64]) {
    let lanes = Wide::<S, f64>::LANES;
    for (positions, sums) in positions.chunks_exact(lanes).zip(sums.chunks_exact_mut(lanes)) {
        let u = Wide::<S, f64>::load(simd, positions) - Wide::<S, f64>::splat(simd, centre);
        let gaussian = (u * u * Wide::<S, f64>::splat(simd, HALF_LOG2_E)).exp2::<DOUBLE>();
        (Wide::<S, f64>::load(simd, sums) + gaussian).store(sums);
    }
}
