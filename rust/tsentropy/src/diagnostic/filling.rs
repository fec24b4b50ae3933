//! Values that were filled in: carried forward, or interpolated along a straight line.
//!
//! The first leave differences of zero, and the second leave equal differences in a row. Rounding
//! makes both too, but then those just beside them are about as frequent.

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

/// Rounding may be coarser in one part of a record, so its unit is found in blocks of so many
/// differences.
const BLOCK: usize = 64;
/// Interpolation by date makes steps that differ as the lengths of months do, by up to this proportion.
const UNEQUAL_STEPS: f64 = 0.11;

/// How many sizes count as zero, how many are just beside that, and how many lie beyond.
#[derive(Default)]
struct Counts {
    zero: usize,
    beside: usize,
    beyond: usize,
}

impl Counts {
    /// `limits` are the largest that counts as zero, and the largest beside it.
    fn add(&mut self, size: f64, limits: (f64, f64)) {
        match (size <= limits.0, size <= limits.1) {
            (true, _) => self.zero += 1,
            (false, true) => self.beside += 1,
            (false, false) => self.beyond += 1,
        }
    }

    /// The number of zeros, if that is far more than chance gives.
    fn excess(&self) -> Option<usize> {
        let Self { zero, beside, beyond } = *self;
        (zero >= MIN_COUNT.max(EXCESS * beside) && beyond >= MIN_COUNT.max(beside)).then_some(zero)
    }
}

/// The place of the smallest of some `sizes` above a `floor`.
fn smallest_above(sizes: &[f64], floor: f64) -> Option<usize> {
    (0..sizes.len()).filter(|&at| sizes[at] > floor).min_by(|&a, &b| sizes[a].total_cmp(&sizes[b]))
}

/// How many of the absolute differences in `sizes` are of values that were carried forward.
fn carried_forward(sizes: &[f64]) -> Option<usize> {
    let mut counts = Counts::default();
    for block in sizes.chunks(BLOCK) {
        // The smallest sets the unit, and so is no evidence itself.
        let smallest = smallest_above(block, 0.0);
        let unit = smallest.map_or(0.0, |at| block[at]);
        (0..block.len())
            .filter(|&at| Some(at) != smallest)
            .for_each(|at| counts.add(block[at], (0.0, 1.5 * unit)));
    }
    counts.excess()
}

/// How many of the `steps` equal the one before, within these `limits` of a `distance`. On a grid,
/// steps that are too far apart to be on one line are equal about as often.
fn on_line(steps: &[f64], distance: fn(f64, f64) -> f64, limits: (f64, f64)) -> Option<usize> {
    let at_lag =
        |lag: usize| steps.iter().zip(steps.iter().skip(lag)).map(move |(&a, &b)| distance(a, b));
    let (mut counts, mut run, mut longest) = (Counts::default(), 0, 0);
    for size in at_lag(1) {
        counts.add(size, limits);
        run = if size <= limits.0 { run + 1 } else { 0 };
        longest = run.max(longest);
    }
    let by_chance = at_lag(longest + 1).filter(|&size| size <= limits.0).count();
    counts.excess().filter(|&count| count >= EXCESS * by_chance)
}

/// How many of the `values` were interpolated.
fn interpolated(values: &[f64], float_error: f64) -> Option<usize> {
    let steps =
        Vec::from_iter(values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step != 0.0));
    let bends = Vec::from_iter(steps.windows(2).map(|pair| (pair[1] - pair[0]).abs()));
    let unit = bends[smallest_above(&bends, float_error)?];
    let relative = |a: f64, b: f64| (a - b).abs() / a.abs().max(b.abs());
    // Rounding leaves a bend of up to one unit in a straight line.
    on_line(&steps, |a, b| (a - b).abs(), (1.5 * unit, 4.5 * unit))
        .or_else(|| on_line(&steps, relative, (UNEQUAL_STEPS, 3.0 * UNEQUAL_STEPS)))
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
    let on_line = interpolated(values, FLOAT_ERROR * low.abs().max(high.abs()));
    if on_line.is_none() && !values.windows(2).any(|pair| pair[0] == pair[1]) {
        return None;
    }

    // A series may rest at a floor, a ceiling or one usual value without being filled in.
    let mut runs = values.to_vec();
    runs.dedup();
    let ignored = [low, high, atom(&runs)?];
    let pairs = values.windows(2).filter(|pair| !ignored.contains(&pair[1]));
    let held = carried_forward(&Vec::from_iter(pairs.map(|pair| (pair[1] - pair[0]).abs())));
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
                // The repeats of the extremes do not count, and a few bends are near zero by chance.
                assert!((0.7..=0.77).contains(&filling.proportion), "{filling:?}");
            }
        }
    }

    #[test]
    fn a_grid_that_is_not_uniform_is_not_filling() {
        for seed in 0..20 {
            let walk = autoregression(1.0, 600, seed);
            let logs = rounded(&walk, 0.4).into_iter().map(|price| (800.0 + price).ln());
            assert_eq!(find(&Vec::from_iter(logs)), None, "{seed}");
            let finer_later = [rounded(&walk[..300], 1.0), rounded(&walk[300..], 0.001)].concat();
            assert_eq!(find(&finer_later), None, "{seed}");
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
