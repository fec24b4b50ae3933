//! The product part: is the innovation correlated with the product of two past values, or of two past
//! innovations? In a persistent series the values are too collinear to show what the innovations do.
//!
//! Only the correlation counts. A kernel estimate would also detect the product's magnitude, and so
//! repeat at every lag what one factor does alone.

use super::variables::ByTime;
use crate::settings::INNOVATION;

/// The lags of the other factor: the latest ones, and the successor. Lag 1 has no nearer one, and is
/// squared.
fn nearer_lags(lag: usize) -> impl Iterator<Item = usize> {
    let successor = (lag - 1).max(1);
    (1..successor.min(INNOVATION.latest_factors + 1)).chain([successor])
}

/// The farther and the nearer factor of a product, each by the time of the farther.
pub(super) type Product<'a> = [&'a [f32]; 2];

fn factors(series: &ByTime) -> [&[f32]; 2] {
    [&series.score, &series.shock]
}

/// The products of the value at `lag` with nearer ones of the same `series`.
pub(super) fn within(series: &ByTime, lag: usize) -> impl Iterator<Item = Product<'_>> {
    let factors = factors(series).into_iter();
    factors.flat_map(move |far| nearer_lags(lag).map(move |near| [far, &far[lag - near..]]))
}

/// The products of the `source` at `lag` with its own successor, and with the `target` then and at lag 1.
pub(super) fn across<'a>(
    source: &'a ByTime,
    target: &'a ByTime,
    lag: usize,
) -> impl Iterator<Item = Product<'a>> {
    factors(source).into_iter().zip(factors(target)).flat_map(move |(far, other)| {
        let successor = &far[usize::from(lag > 1)..];
        let latest = (lag > 1).then(|| &other[lag - 1..]);
        [successor, other].into_iter().chain(latest).map(move |near| [far, near])
    })
}
