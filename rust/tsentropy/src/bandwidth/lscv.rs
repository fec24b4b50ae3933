//! Least-squares cross-validation: Q(2W) - 2 T(W) / divisor, where Q is the mean of the kernel
//! over all pairs and T its sum over pairs of different observations.

use super::cloud::Cloud;
use super::expansion::{Curve, Expansion, Surface};
use super::search;
use super::standard::{Bivariate, Floor, Univariate};
use crate::Result;
use crate::execution::Context;
use crate::kernel::gaussian_sums::{Line, Monomials, Radial};
use crate::numeric::linear::Sym2;

/// The criterion from Q(2W), Q(W) and the kernel's peak.
fn criterion<const D: usize>(
    n: f64,
    divisor: f64,
    [wide, narrow, peak]: [Expansion<D>; 3],
) -> Expansion<D> {
    wide + (narrow * (n * n) + peak * -n) * (-2.0 / divisor)
}

fn isotropic<M: Monomials>(
    cloud: &Cloud,
    divisor: f64,
    variance: f64,
    ctx: Context<'_>,
) -> Result<Curve> {
    let q = |factor| Curve::pair_mean::<M>(cloud, Curve::power(factor * variance, 1.0), ctx);
    Ok(criterion(cloud.n, divisor, [q(2.0)?, q(1.0)?, Curve::peak::<M>(variance)]))
}

/// The divisor is n² here and n (n - 1) in two dimensions, as in R.
pub(super) fn univariate(data: &Univariate, ctx: Context<'_>) -> Result<f64> {
    let cloud = &data.cloud;
    search::univariate(data, Floor::Resolution, ctx, |variance| {
        isotropic::<Line>(cloud, cloud.n * cloud.n, variance, ctx)
    })
}

pub(super) fn bivariate(data: &Bivariate, ctx: Context<'_>) -> Result<Sym2> {
    let cloud = &data.cloud;
    let divisor = cloud.n * (cloud.n - 1.0);
    search::bivariate(
        data,
        Floor::Resolution,
        ctx,
        |variance| isotropic::<Radial>(cloud, divisor, variance, ctx),
        |w, directions| {
            let q = |factor| Surface::pair_mean(cloud, w, (factor, 0.0), directions, ctx);
            Ok(criterion(cloud.n, divisor, [q(2.0)?, q(1.0)?, Surface::peak(w, 1.0, directions)]))
        },
    )
}
