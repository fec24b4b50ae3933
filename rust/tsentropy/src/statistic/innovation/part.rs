//! The four views that the innovation test takes of each lag.

/// A pair of series whose S_rho is zero for a linear process.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// The innovation and a past value, closely: thresholds and waves.
    Fine,
    /// The same, broadly: smooth bends in the mean or the spread.
    Coarse,
    /// The innovation and a product of two past values or innovations: interactions.
    Product,
    /// The sizes of the innovation and of a past one: clustered volatility.
    Variance,
}

impl Part {
    /// In the order of a lag's entries.
    pub(crate) const ALL: [Self; 4] = [Self::Fine, Self::Coarse, Self::Product, Self::Variance];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fine => "fine",
            Self::Coarse => "coarse",
            Self::Product => "product",
            Self::Variance => "variance",
        }
    }

    /// These gave the best mean power in simulations. The variance needs the least, as the other
    /// parts see a changing spread too.
    pub(crate) fn weight(self) -> f64 {
        match self {
            Self::Fine | Self::Coarse => 1.0,
            Self::Product => 1.5,
            Self::Variance => 0.5,
        }
    }

    /// The same for two series, whose wider kernels leave the spread to the variance part.
    pub(crate) fn weight_in_pair(self) -> f64 {
        if self == Self::Coarse { 0.5 } else { 1.0 }
    }
}
