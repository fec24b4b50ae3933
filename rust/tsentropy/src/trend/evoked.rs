//! Segments that share a mean or a scale at each time, as trials share an evoked response and firms a
//! business cycle.

use std::collections::HashMap;

use crate::base::timeline::Timeline;
use crate::numeric::chi_square::f_survival;
use crate::numeric::moments::{centre_each, dot, mean, sum_of};
use crate::settings::CHANGE;

/// Each width of the windows of time that are compared is this times the last.
const WIDTH_RATIO: usize = 4;
/// Demeaning each segment leaves too few windows of a larger width.
const MIN_WINDOWS: u64 = 4;

/// Each value less its regression on the one before. One that has none before it is NaN.
fn prewhitened(values: &[f64], timeline: &Timeline) -> Vec<f64> {
    // The shared part is left out of the slope, as it would make the noise seem more persistent.
    let mut own = values.to_vec();
    for positions in timeline.positions_by_time() {
        let shared = mean(&Vec::from_iter(positions.iter().map(|&at| values[at as usize])));
        positions.iter().for_each(|&at| own[at as usize] -= shared);
    }
    let slope = dot(&own, &own[1..]) / dot(&own, &own).max(f64::MIN_POSITIVE);

    let mut whitened = Vec::with_capacity(values.len());
    for run in timeline.runs() {
        let values = &values[whitened.len()..][..run.len];
        whitened.push(f64::NAN);
        whitened.extend(values.windows(2).map(|pair| pair[1] - slope * pair[0]));
    }
    whitened
}

/// Whether the variance between times is larger than that between the segments at one time, by the
/// F test of a one-way analysis of variance. The times are pooled in windows of this `width`.
fn pvalue(values: &[f64], timeline: &Timeline, width: i64) -> f64 {
    let times = Vec::from_iter(timeline.times());
    let mut by_window: HashMap<i64, Vec<f64>> = HashMap::new();
    for segment in timeline.segments() {
        let rows = Vec::from_iter(segment.filter(|&row| !values[row].is_nan()));
        let centre = rows.iter().map(|&row| values[row]).sum::<f64>() / rows.len() as f64;
        let window = |row: usize| times[row].div_euclid(width);
        for rows in rows.chunk_by(|&a, &b| window(a) == window(b)) {
            let sum: f64 = rows.iter().map(|&row| values[row] - centre).sum();
            by_window.entry(window(rows[0])).or_default().push(sum / (rows.len() as f64).sqrt());
        }
    }
    let mut windows = Vec::from_iter(by_window.into_iter().filter(|(_, sums)| sums.len() > 1));
    windows.sort_by_key(|&(window, _)| window);
    let (mut between, mut within, mut dof) = (0.0, 0.0, 0);
    for (_, sums) in &windows {
        let centre = mean(sums);
        between += sums.len() as f64 * centre * centre;
        within += sum_of(sums, |sum| (sum - centre).powi(2));
        dof += sums.len() - 1;
    }
    let count = windows.len().saturating_sub(1);
    // Demeaning each segment takes one window's worth from both sums.
    let dof = dof * count / windows.len().max(1);
    f_survival((between / count as f64) / (within / dof as f64), (count, dof))
}

/// The same for the widths 1, 4, 16 and so on, by Bonferroni's rule.
fn pvalue_of_any_width(values: &[f64], timeline: &Timeline) -> f64 {
    let widths = std::iter::successors(Some(1), |width| Some(width * WIDTH_RATIO));
    let widths = widths.take_while(|&width| {
        width == 1 || width as u64 * MIN_WINDOWS <= timeline.longest_span().min(timeline.n() as u64)
    });
    let pvalues = Vec::from_iter(widths.map(|width| pvalue(values, timeline, width as i64)));
    pvalues.len() as f64 * pvalues.iter().copied().fold(1.0, f64::min)
}

/// The `values` less the mean of their segment, and then less that of their time.
fn demeaned(values: &[f64], timeline: &Timeline) -> Vec<f64> {
    let mut rest = values.to_vec();
    centre_each(&mut rest, &timeline.segments());
    for positions in timeline.positions_by_time() {
        let shared = mean(&Vec::from_iter(positions.iter().map(|&at| rest[at as usize])));
        positions.iter().for_each(|&at| rest[at as usize] -= shared);
    }
    rest
}

/// Whether the segments share a mean at each time, and whether they share a scale. It is one of so many
/// `rivals` that are searched.
pub(super) fn find(values: &[f64], timeline: &Timeline, rivals: usize) -> [bool; 2] {
    let mut centred = values.to_vec();
    centre_each(&mut centred, &timeline.segments());
    let is_shared = |values: &[f64]| {
        pvalue_of_any_width(values, timeline) <= CHANGE.evoked_level / rivals as f64
    };
    let shares_mean = is_shared(&prewhitened(&centred, timeline));
    // Subtracting the mean of a few segments would correlate their sizes, so it is done only if
    // need be.
    let rest = if shares_mean { demeaned(values, timeline) } else { centred };
    [
        shares_mean,
        is_shared(&Vec::from_iter(prewhitened(&rest, timeline).into_iter().map(f64::abs))),
    ]
}

/// The `values` less their mean at each time and, if they share that too, over their `scale` then.
pub(super) fn removed(values: &[f64], timeline: &Timeline, scale: bool) -> Vec<f64> {
    let mut rest = demeaned(values, timeline);
    let floor = CHANGE.min_relative_scale * sum_of(&rest, f64::abs) / rest.len() as f64;
    for positions in timeline.positions_by_time().into_iter().filter(|_| scale) {
        let total: f64 = positions.iter().map(|&at| rest[at as usize].abs()).sum();
        let own = (total / positions.len() as f64).max(floor).max(f64::MIN_POSITIVE);
        positions.iter().for_each(|&at| rest[at as usize] /= own);
    }
    rest
}
