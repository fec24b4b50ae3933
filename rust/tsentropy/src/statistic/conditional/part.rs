//! The six views that a conditional test takes of x and y.

/// A view of the residual of y against one of the residual of x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// The two shocks: the mean of y rises or falls with x.
    Slope,
    /// The shock of y and the size of x.
    Bend,
    /// The shock of y and the rank of x, closely: thresholds and waves.
    Fine,
    /// The shock of y and the product of x with a column of z.
    Product,
    /// The two sizes.
    Variance,
    /// The size of y and the shock of x.
    Leverage,
}

impl Part {
    /// In the order of a lag's entries.
    pub(crate) const ALL: [Self; 6] =
        [Self::Slope, Self::Bend, Self::Fine, Self::Product, Self::Variance, Self::Leverage];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Slope => "slope",
            Self::Bend => "bend",
            Self::Fine => "fine",
            Self::Product => "product",
            Self::Variance => "variance",
            Self::Leverage => "leverage",
        }
    }

    /// These gave the best mean power in simulations.
    pub(crate) fn weight(self) -> f64 {
        match self {
            Self::Slope => 1.0,
            Self::Bend => 0.5,
            Self::Fine | Self::Variance => 1.5,
            Self::Product => 0.4,
            Self::Leverage => 0.25,
        }
    }
}
