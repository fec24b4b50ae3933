//! Likelihood cross-validation: minus the mean log of each observation's leave-one-out density.
//!
//! A lone outlier at distance D forces a bandwidth of at least D / √n. That belongs to the method.

use std::marker::PhantomData;

use super::cloud::{Cloud, Whitening};
use super::expansion::{Curve, Directions, Surface};
use super::search;
use super::standard::{Bivariate, Floor, Univariate};
use crate::Result;
use crate::base::execution::Context;
use crate::kernel::monomials::{Line, Monomials, Plane, Radial, Upright};
use crate::numeric::linear::Sym2;

/// The criterion for isotropic kernels.
struct Isotropic<'a, M> {
    cloud: &'a Cloud,
    /// The variances of the scan's first knots, and the criterion there.
    knots: Vec<(f64, Curve)>,
    monomials: PhantomData<M>,
}

impl<'a, M: Monomials> Isotropic<'a, M> {
    /// For a scan with this many knots in each halving of the variance.
    fn new(cloud: &'a Cloud, per_octave: usize, ctx: Context<'_>) -> Result<Self> {
        let mut knots = Vec::new();
        for knot in 0..per_octave {
            let mut variance =
                search::LARGEST_VARIANCE * (-(knot as f64) / per_octave as f64).exp2();
            for mean in cloud.leave_one_out_by_octave::<M, _>(variance, ctx, Self::log_density)? {
                knots.push((variance, mean * -1.0));
                variance *= 0.5;
            }
        }
        Ok(Self { cloud, knots, monomials: PhantomData })
    }

    fn log_density(variance: f64, log_factor: f64, sums: [f64; 3]) -> Curve {
        Curve::of_sums::<M>(sums, variance).log(log_factor)
    }

    fn at(&self, variance: f64, ctx: Context<'_>) -> Result<Curve> {
        let known = self.knots.iter().find(|(knot, _)| (knot / variance - 1.0).abs() < 1e-12);
        if let Some(&(_, curve)) = known {
            return Ok(curve);
        }
        let log_density = |log_factor, sums| Self::log_density(variance, log_factor, sums);
        let whitening = Whitening::isotropic(variance);
        Ok(self.cloud.leave_one_out::<M, 3, _>(whitening, ctx, log_density)? * -1.0)
    }
}

fn general(
    data: &Bivariate,
    w: Sym2,
    directions: &Directions,
    ctx: Context<'_>,
) -> Result<Surface> {
    let whitening = Whitening::of(w);
    let changes = directions.map(|direction| whitening.matrix(direction));
    let log_density =
        |log_factor, sums| Surface::of_sums(sums, whitening, &changes).log(log_factor);
    let mean = if data.diagonal {
        let of_upright = |log_factor, sums| log_density(log_factor, Upright::in_plane(sums));
        data.cloud.leave_one_out::<Upright, 6, _>(whitening, ctx, of_upright)?
    } else {
        data.cloud.leave_one_out::<Plane, 9, _>(whitening, ctx, log_density)?
    };
    Ok(mean * -1.0)
}

pub(super) fn univariate(data: &Univariate, ctx: Context<'_>) -> Result<f64> {
    let isotropic = Isotropic::<Line>::new(&data.cloud, search::KNOTS_ON_LINE, ctx)?;
    search::univariate(data, Floor::Resolution, ctx, |variance| isotropic.at(variance, ctx))
}

pub(super) fn bivariate(data: &Bivariate, ctx: Context<'_>) -> Result<Sym2> {
    let isotropic = Isotropic::<Radial>::new(&data.cloud, search::KNOTS_IN_PLANE, ctx)?;
    search::bivariate(
        data,
        Floor::Resolution,
        ctx,
        |variance| isotropic.at(variance, ctx),
        |w, directions| general(data, w, directions, ctx),
    )
}
