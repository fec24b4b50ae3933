//! Values that were filled in: carried forward, or interpolated along a straight line.
//!
//! The first leave differences of zero, and the second leave second differences of zero. Rounding makes
//! zeros too, but then the differences just beside zero are about as frequent.

use super::head::head;
use crate::base::extremes::extremes;

/// Fewer filled values, or fewer others, are no pattern.
const MIN_COUNT: usize = 8;
/// A lower proportion does a test no harm.
const MIN_PROPORTION: f64 = 0.02;
/// By chance there are at most half as many zeros as differences beside them.
const EXCESS: usize = 4;
/// The error of a second difference in single precision, relative to the values.
const FLOAT_ERROR: f64 = 5e-7;
/// A series with no more distinct values is one of counts or categories, which repeat by nature.
const FEW_VALUES: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Filling {
    pub(crate) is_interpolated: bool,
    /// Of all values.
    pub(crate) proportion: f64,
}

/// The number of `sizes` of differences that count as zero, if that is far more than chance gives. They may
/// be up to `slack` units of the last digit, and `width` units beyond that are beside zero.
fn excess_zeros(sizes: &[f64], float_error: f64, (slack, width): (f64, f64)) -> Option<usize> {
    let unit =
        sizes.iter().copied().filter(|&size| size > float_error).fold(f64::INFINITY, f64::min);
    let up_to = |units: f64| sizes.iter().filter(|&&size| size <= (units + 0.5) * unit).count();
    let zeros = up_to(slack);
    let beside = up_to(slack + width) - zeros;
    let beyond = sizes.len() - zeros - beside;
    (zeros >= MIN_COUNT.max(EXCESS * beside) && beyond >= MIN_COUNT.max(beside)).then_some(zeros)
}

/// The value that begins the most runs of equal values, such as the zero of rainfall.
fn atom(runs: &[f64]) -> Option<f64> {
    let mut sorted = runs.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let distinct = Vec::from_iter(sorted.chunk_by(|a, b| a == b));
    let commonest = distinct.iter().max_by_key(|equal| equal.len())?;
    (distinct.len() > FEW_VALUES).then(|| if commonest.len() > 1 { commonest[0] } else { f64::NAN })
}

/// How the `values` were filled in, if they seem to be. Gaps are closed up.
pub(crate) fn find(values: &[f64]) -> Option<Filling> {
    let values = head(values);
    let (low, high) = extremes(values);
    let filling = |is_interpolated, count: usize| {
        let proportion = count as f64 / values.len() as f64;
        (proportion >= MIN_PROPORTION).then_some(Filling { is_interpolated, proportion })
    };
    let steps = |ignored: [f64; 3]| {
        let pairs = values.windows(2).filter(|pair| !ignored.contains(&pair[1]));
        Vec::from_iter(pairs.map(|pair| (pair[1] - pair[0]).abs()))
    };
    let moving = values.windows(3).filter(|three| three[0] != three[1] && three[1] != three[2]);
    let bends = Vec::from_iter(moving.map(|three| (three[2] - 2.0 * three[1] + three[0]).abs()));
    let on_line = excess_zeros(&bends, FLOAT_ERROR * low.abs().max(high.abs()), (1.0, 3.0));
    if on_line.is_none() && !values.windows(2).any(|pair| pair[0] == pair[1]) {
        return None;
    }

    // A series may rest at a floor, a ceiling or one usual value without being filled in.
    let mut runs = values.to_vec();
    runs.dedup();
    let held = excess_zeros(&steps([low, high, atom(&runs)?]), 0.0, (0.0, 1.0));
    held.and_then(|count| filling(false, count)).or_else(|| filling(true, on_line?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::autoregression;

    fn rounded(values: &[f64], step: f64) -> Vec<f64> {
        values.iter().map(|value| (value / step).round() * step).collect()
    }

    #[test]
    fn it_counts_the_filled_values_even_if_they_are_rounded() {
        let known = autoregression(0.5, 101, 1);
        let held = Vec::from_iter((0..400).map(|t| known[t / 4]));
        let on_line = |t: usize| held[t] + (t % 4) as f64 / 4.0 * (known[t / 4 + 1] - held[t]);
        let interpolated = Vec::from_iter((0..400).map(on_line));
        for (values, is_interpolated) in [(held, false), (interpolated, true)] {
            for step in [1e-12, 0.01] {
                let filling = find(&rounded(&values, step)).unwrap();
                assert_eq!(filling.is_interpolated, is_interpolated);
                // The repeats of the extremes and of the commonest value do not count.
                assert!((0.7..=0.75).contains(&filling.proportion), "{filling:?}");
            }
        }
    }

    #[test]
    fn rounding_and_a_floor_are_not_filling() {
        for phi in [0.0, 0.7, 0.99] {
            let values = autoregression(phi, 2000, 1);
            for step in [1e-12, 0.01, 0.3, 1.0, 2.0] {
                assert_eq!(find(&rounded(&values, step)), None, "{phi}, {step}");
            }
            assert_eq!(find(&Vec::from_iter(values.iter().map(|value| value.max(0.0)))), None);
        }
    }
}
