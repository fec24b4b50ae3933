//! The form of a season that was taken out of a series, and so is taken out of its replicates.

/// The sines and cosines of one period that a fit uses.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Harmonics {
    pub(crate) period: f64,
    pub(crate) count: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Season {
    /// Each step of this period has a mean and a scale of its own.
    ByPhase(usize),
    /// The mean and the scale are smooth curves.
    Smooth { mean: Vec<Harmonics>, scale: Vec<Harmonics> },
}
