//! Likelihood cross-validation: minus the mean log of each observation's leave-one-out density.
//!
//! A lone outlier at distance D forces a bandwidth of at least D / √n. That belongs to the method.

use super::cloud::{Cloud, Whitening};
use super::expansion::{Curve, Surface};
use super::search;
use super::standard::{Bivariate, Floor, Univariate};
use crate::Result;
use crate::base::execution::Context;
use crate::kernel::gaussian_sums::{Line, Monomials, Plane, Radial};
use crate::numeric::linear::Sym2;

fn isotropic<M: Monomials>(cloud: &Cloud, variance: f64, ctx: Context<'_>) -> Result<Curve> {
    let log_density = |log_factor, sums| Curve::of_sums::<M>(sums, variance).log(log_factor);
    Ok(cloud.leave_one_out::<M, 3, _>(Whitening::isotropic(variance), ctx, log_density)? * -1.0)
}

pub(super) fn univariate(data: &Univariate, ctx: Context<'_>) -> Result<f64> {
    search::univariate(data, Floor::Resolution, ctx, |variance| {
        isotropic::<Line>(&data.cloud, variance, ctx)
    })
}

pub(super) fn bivariate(data: &Bivariate, ctx: Context<'_>) -> Result<Sym2> {
    let cloud = &data.cloud;
    search::bivariate(
        data,
        Floor::Resolution,
        ctx,
        |variance| isotropic::<Radial>(cloud, variance, ctx),
        |w, directions| {
            let whitening = Whitening::of(w);
            let changes = directions.map(|direction| whitening.matrix(direction));
            let log_density =
                |log_factor, sums| Surface::of_sums(sums, whitening, &changes).log(log_factor);
            Ok(cloud.leave_one_out::<Plane, 9, _>(whitening, ctx, log_density)? * -1.0)
        },
    )
}
