//! The range of some values.

/// The smallest and the largest value, in four lanes that compilers vectorise.
pub(crate) fn extremes(values: &[f64]) -> (f64, f64) {
    let (chunks, rest) = values.as_chunks::<4>();
    let (mut low, mut high) = ([values[0]; 4], [values[0]; 4]);
    for chunk in chunks {
        for lane in 0..4 {
            low[lane] = if chunk[lane] < low[lane] { chunk[lane] } else { low[lane] };
            high[lane] = if chunk[lane] > high[lane] { chunk[lane] } else { high[lane] };
        }
    }
    let candidates = low.iter().chain(&high).chain(rest);
    candidates.fold((values[0], values[0]), |(low, high), &v| (low.min(v), high.max(v)))
}
