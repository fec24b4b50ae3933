//! S = (1 / 2N) Σ_t (1 - √(f_a f_b / f_ab))² at the pairs, each counting in its own density.

use super::pairs::Densities;
use crate::Result;
use crate::base::execution::Context;
use crate::kernel::gaussian_sums::{EXACT, Line, Points, Radial, around_each};

pub(super) fn estimate(densities: Densities<'_>, ctx: Context<'_>) -> Result<f64> {
    let Densities { a, b, h_a, h_b, joint } = densities;
    let n = a.len();
    let (slope, conditional_sd) = densities.conditional();
    let line =
        |values: &[f64], h: f64| Points::new(values.iter().map(|value| [value / h, 0.0, 1.0]));
    let along_a = line(a, h_a);
    let along_b = line(b, h_b);
    let plane = Points::new(
        a.iter().zip(b).map(|(a, b)| [a / joint.sd_x, (b - slope * a) / conditional_sd, 1.0]),
    );
    let scale = (joint.sd_x / h_a) * (conditional_sd / h_b) / n as f64;
    let block = (2_000_000 / n).max(1);
    let sums = ctx.map(n.div_ceil(block), |index| {
        let rows = index * block..n.min((index + 1) * block);
        let marginal = |points| {
            around_each::<Line, 1, EXACT>(ctx.isa, points, rows.clone(), f64::INFINITY, 0.0)
        };
        let both =
            around_each::<Radial, 1, EXACT>(ctx.isa, &plane, rows.clone(), f64::INFINITY, 0.0);
        let others = marginal(&along_a).into_iter().zip(marginal(&along_b)).zip(both);
        let ratios =
            others.map(|(([f_a], [f_b]), [f_ab])| scale * (f_a + 1.0) * (f_b + 1.0) / (f_ab + 1.0));
        Ok(ratios.map(|ratio| (1.0 - ratio.sqrt()).powi(2)).sum::<f64>())
    })?;
    Ok(sums.iter().sum::<f64>() / (2 * n) as f64)
}
