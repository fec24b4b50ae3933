//! The search: which terms are offered to the selection, and in what order. Simple terms come first,
//! and a richer one is tried where a simpler one has gained.

use super::model_frame::{Inclusion, SingleIndex};
use super::selection::{AicGain, Selection};
use super::spline::Knots;
use super::terms::{Basis, Input, Term, product};
use crate::Result;
use crate::numeric::moments::{centre, standardized};
use crate::numeric::ranks::order;
use crate::numeric::ties::merge_near_ties;
use crate::settings::REGRESSION;

/// Whether a candidate is a distant lag that has gained nothing so far.
fn is_unselected_distant(selection: &Selection<'_>, number: usize) -> bool {
    let is_distant = selection.frame.candidates[number].inclusion == Inclusion::Distant;
    is_distant && selection.gains[number].larger() == 0.0
}

/// The gain that an ordinary term needs.
fn min_gain(selection: &Selection<'_>, term: &Term) -> f64 {
    let is_distant = term.candidates().any(|number| is_unselected_distant(selection, number));
    if is_distant { REGRESSION.strong_aic_gain } else { selection.min_gain }
}

fn offer(selection: &mut Selection<'_>, term: Term) -> Result<AicGain> {
    selection.offer(min_gain(selection, &term), term)
}

/// Every candidate, those with the largest gains first.
fn by_gain(selection: &Selection<'_>) -> Vec<usize> {
    selection.leading(usize::MAX, usize::MAX)
}

/// The pairs of candidates that may interact, and whether each is of two leading ones.
fn pairs(selection: &Selection<'_>) -> Vec<([usize; 2], bool)> {
    let columns = selection.leading(REGRESSION.leading_columns, REGRESSION.interacting_columns);
    let mut pairs = Vec::new();
    for (rank, &later) in columns.iter().enumerate() {
        let is_leading = rank < REGRESSION.leading_columns;
        pairs.extend(columns[..rank].iter().map(|&earlier| ([earlier, later], is_leading)));
    }
    pairs
}

/// The midpoint of the two values of an input between which the CUSUM of the `residuals`, in its
/// `sorted` order, is largest.
fn cusum_threshold(sorted: &[(f64, u32)], residuals: &[f64]) -> f64 {
    let (mut cusum, mut largest, mut threshold) = (0.0, 0.0, 0.0);
    for pair in sorted.windows(2) {
        let [(value, row), (next, _)] = [pair[0], pair[1]];
        cusum += residuals[row as usize];
        if next > value && cusum.abs() > largest {
            (largest, threshold) = (cusum.abs(), 0.5 * (value + next));
        }
    }
    threshold
}

/// Offers thresholds for each response in turn, for as long as their gain is strong.
fn offer_thresholds(selection: &mut Selection<'_>, input: Input) -> Result<()> {
    let sorted = order(&selection.frame.values(input), selection.ctx)?;
    for response in 0..selection.responses.len() {
        for _ in 0..REGRESSION.max_thresholds {
            let threshold = cusum_threshold(&sorted, &selection.responses[response].residuals);
            let term = Basis::Threshold(threshold).of(&[input]);
            if selection.offer(REGRESSION.strong_aic_gain, term)?.larger() == 0.0 {
                break;
            }
        }
    }
    Ok(())
}

/// Offers thresholds and ever finer splines of an input whose coarser terms had this `gain`.
fn refine(selection: &mut Selection<'_>, input: Input, mut gain: AicGain) -> Result<()> {
    if gain.larger() > 0.0 {
        offer_thresholds(selection, input)?;
    }
    for resolution in 1..REGRESSION.spline_resolutions {
        // If the target and the source are both nonlinear in the input, their approximation errors
        // are correlated. So the fit is undersmoothed: it goes a step beyond what AIC asks for.
        let is_shared = gain.smaller() > REGRESSION.strong_aic_gain;
        let min_gain = if is_shared { f64::NEG_INFINITY } else { selection.min_gain };
        let further = selection.offer(min_gain, selection.frame.spline(input, resolution))?;
        if further.larger() == 0.0 {
            break;
        }
        gain += further;
    }
    Ok(())
}

/// Offers the splines of candidate `number`, as this `input`, whose simpler terms had this `gain`.
fn offer_splines(
    selection: &mut Selection<'_>,
    (number, input): (usize, Input),
    mut gain: AicGain,
) -> Result<()> {
    if is_unselected_distant(selection, number) {
        return Ok(());
    }
    let spline = selection.frame.spline(input, 0);
    gain += offer(selection, spline)?;
    // The coarsest spline can miss a short wave, so a forced column gets the next in any case.
    if gain.larger() > 0.0 || selection.frame.candidates[number].is_forced() {
        refine(selection, input, gain)?;
    }
    Ok(())
}

/// Offers splines of the fitted values of each response: a single-index model, as in the RESET test.
fn offer_single_indexes(selection: &mut Selection<'_>) -> Result<()> {
    if selection.ranked(AicGain::larger).len() < 2 {
        return Ok(());
    }
    let mut indexes = Vec::new();
    for response in &selection.responses {
        let fitted = response.initial.iter().zip(&response.residuals).map(|(y, e)| y - e);
        let Ok((mut values, units)) = standardized(&fitted.collect::<Vec<_>>()) else { continue };
        merge_near_ties(&mut values, selection.ctx)?;
        let on_q: Vec<f64> = response.on_q.iter().map(|entry| entry / units.sd).collect();
        let knots = Knots::of(&values, selection.ctx)?;
        indexes.push(SingleIndex {
            values,
            knots,
            coefficients: selection.fit.coefficients(&on_q),
        });
    }
    for index in indexes {
        let input = Input::Index(selection.frame.indexes.len());
        selection.frame.indexes.push(index);
        let spline = selection.frame.spline(input, 0);
        let gain = selection.offer(REGRESSION.strong_aic_gain, spline)?;
        if gain.larger() > 0.0 {
            refine(selection, input, gain)?;
        } else {
            selection.frame.indexes.pop();
        }
    }
    Ok(())
}

/// Offers the product of every three leading candidates.
fn offer_triple_products(selection: &mut Selection<'_>) -> Result<()> {
    let leading = selection.leading(REGRESSION.leading_columns, REGRESSION.leading_columns);
    for third in 2..leading.len() {
        for second in 1..third {
            for first in 0..second {
                let inputs = [first, second, third].map(|rank| Input::Value(leading[rank]));
                selection.offer(REGRESSION.strong_aic_gain, Basis::Product.of(&inputs))?;
            }
        }
    }
    Ok(())
}

/// Offers, for each response, a switch of the slope of either input at a threshold of the other.
fn offer_switches(selection: &mut Selection<'_>, [first, second]: [Input; 2]) -> Result<()> {
    for inputs in [[first, second], [second, first]] {
        let [slope_of, regime_of] = inputs.map(|input| selection.frame.values(input));
        let sorted = order(&regime_of, selection.ctx)?;
        for response in 0..selection.responses.len() {
            let mut scores = product(&slope_of, &selection.responses[response].residuals);
            centre(&mut scores);
            let term = Basis::Switch(cusum_threshold(&sorted, &scores)).of(&inputs);
            selection.offer(REGRESSION.strong_aic_gain, term)?;
        }
    }
    Ok(())
}

fn offer_interactions(selection: &mut Selection<'_>) -> Result<()> {
    let pairs = pairs(selection);
    let rank = selection.fit.rank();
    let mut gains = Vec::new();
    for (pair, _) in &pairs {
        gains.push(offer(selection, Basis::Product.of(&pair.map(Input::Value)))?);
    }
    offer_triple_products(selection)?;
    // A function of one sum takes far fewer regressors than a tensor product for each pair in it.
    if selection.fit.rank() > rank {
        offer_single_indexes(selection)?;
    }
    for ((pair, is_leading), mut gain) in pairs.into_iter().zip(gains) {
        let inputs = pair.map(Input::Value);
        if is_leading || gain.larger() > 0.0 {
            gain += offer(selection, Basis::SmoothTransition.of(&inputs))?;
        }
        if gain.larger() > REGRESSION.strong_aic_gain {
            offer_switches(selection, inputs)?;
            offer(selection, Basis::TensorProduct.of(&inputs))?;
        }
    }
    Ok(())
}

/// Selects terms for the conditional means of the responses. Gives the residual sum of squares of the
/// first on the linear terms alone.
pub(super) fn select_mean_terms(selection: &mut Selection<'_>) -> Result<f64> {
    let candidates = selection.frame.candidates;
    let linear: Vec<_> =
        (0..candidates.len()).map(|k| Basis::Linear.of(&[Input::Value(k)])).collect();
    selection.offer_best_first(&linear, min_gain)?;
    selection.force_linear_terms()?;
    let linear_rss = selection.responses[0].rss();

    offer_single_indexes(selection)?;
    for _ in 0..REGRESSION.max_passes {
        let rss_before: Vec<f64> = selection.responses.iter().map(|one| one.rss()).collect();
        for number in by_gain(selection) {
            let input = Input::Value(number);
            let gain = offer(selection, Basis::Square.of(&[input]))?;
            offer_splines(selection, (number, input), gain)?;
        }
        offer_interactions(selection)?;

        let mut responses = selection.responses.iter().zip(rss_before);
        if !responses.any(|(one, before)| one.rss() < REGRESSION.repeat_rss_ratio * before) {
            break;
        }
        selection.offer_best_first(&linear, min_gain)?;
    }
    Ok(linear_rss)
}

/// Selects terms for responses without heavy tails, such as the logarithms of squared residuals. The
/// inputs are normal scores, so that no row has much leverage.
pub(super) fn select_variance_terms(selection: &mut Selection<'_>) -> Result<()> {
    for number in by_gain(selection) {
        let input = Input::Score(number);
        let mut gain = offer(selection, Basis::Absolute.of(&[input]))?;
        if !is_unselected_distant(selection, number) {
            gain += offer(selection, Basis::Linear.of(&[input]))?;
        }
        offer_splines(selection, (number, input), gain)?;
    }
    offer_single_indexes(selection)?;
    for (pair, is_leading) in pairs(selection) {
        let inputs = pair.map(Input::Score);
        let gain = offer(selection, Basis::Product.of(&inputs))?;
        if is_leading || gain.larger() > 0.0 {
            offer(selection, Basis::SmoothTransition.of(&inputs))?;
        }
    }
    Ok(())
}
