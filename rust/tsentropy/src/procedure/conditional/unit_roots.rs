//! The Granger test's warnings of unit roots and of cointegration.

use super::inputs::{Inputs, X, Y};
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::diagnostic::cointegration::Pair;
use crate::diagnostic::stationarity::near_unit_root;
use crate::procedure::wording::{LEVEL, rejects};
use crate::{Moment, Result, TestResult, Warning};

/// An x with a unit root makes a regression on it spurious, though beside a stationary y it seldom
/// does harm. Differences are the remedy, unless the two are cointegrated: then they lose the link.
pub(super) fn warning(
    inputs: &Inputs<'_>,
    (result, moment): (&TestResult, Option<Moment>),
    ctx: Context<'_>,
) -> Result<Option<Warning>> {
    let slope_of = |number: usize| near_unit_root(Sample::of(inputs.series[number], None)?);
    let pair = || Pair::new(inputs.series[X], inputs.series[Y]);
    let [x, y] = [X, Y].map(|number| inputs.names[number].clone());

    let Some(slope) = slope_of(X)? else {
        // Error correction is an effect on the mean.
        if rejects(result) || moment == Some(Moment::Variance) {
            return Ok(None);
        }
        let Some(pair) = pair()? else { return Ok(None) };
        return Ok(pair.are_overdifferenced(ctx)?.then_some(Warning::Overdifferenced { x, y }));
    };
    if result.pvalue.iter().all(|&pvalue| pvalue > LEVEL) && slope_of(Y)?.is_none() {
        return Ok(None);
    }
    Ok(Some(match pair()?.map_or(Ok(None), |pair| pair.slope(ctx))? {
        Some(slope) => Warning::Cointegrated { x, y, slope },
        None => Warning::Wandering { name: x, slope },
    }))
}
