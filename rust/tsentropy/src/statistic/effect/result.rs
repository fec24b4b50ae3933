//! What is reported of an effect. All is in the data's units.

named_enum! {
    /// The shape of an effect.
    pub enum Kind as "kind" {
        /// The test finds no effect.
        None = "none",
        /// The mean is a straight line in each lag.
        Linear = "linear",
        /// The mean jumps, kinks or changes its slopes where one variable passes a value.
        Threshold = "threshold",
        /// The mean is a sum of smooth curves.
        Curve = "curve",
        /// The effect of one variable on the mean changes smoothly with another.
        Interaction = "interaction",
        /// The variance depends on the distance of a variable from its mean.
        Symmetric = "symmetric",
        /// The variance also depends on the side of the mean that it lies on.
        Asymmetric = "asymmetric",
        /// The variance moves with time itself, by a break or a trend, and not with the past.
        Shift = "shift",
    }
}

/// An effect on the mean or on the variance.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Effect {
    /// The shape that fits best.
    pub kind: Kind,
    /// The other kinds that the data does not rule out.
    pub alternatives: Vec<Kind>,
    /// That of the test of this moment. For the mean of one series, it is that of linearity.
    pub pvalue: f64,
    /// Those that matter, in increasing order.
    pub lags: Vec<usize>,
    /// 1 if higher values raise the moment, and -1 if they lower it. None if a curve turns.
    pub sign: Option<i8>,
    /// For the mean of a link, its partial R². For that of one series, the share of a linear model's
    /// residual variance that nonlinear terms explain. For the variance, the ratio of the 90th to the
    /// 10th percentile of the predicted sd.
    pub strength: f64,
    /// The confidence interval of the strength.
    pub interval: (f64, f64),
    /// One for each lag that matters.
    pub curves: Vec<Curve>,
    /// If two variables act together, their joint effect.
    pub surface: Option<Surface>,
}

/// The partial dependence of a moment on one lag, with the other variables as they are in the data.
///
/// For the mean it is centred, so that it is zero on average. For the variance it is the sd.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Curve {
    /// The series, or its residuals.
    pub variable: String,
    /// The steps before the target's time.
    pub lag: usize,
    /// Values of the variable, without its far tails.
    pub grid: Vec<f64>,
    /// The estimate at each.
    pub value: Vec<f64>,
    /// The lower end of a band that holds the whole curve.
    pub lower: Vec<f64>,
    /// Its upper end.
    pub upper: Vec<f64>,
    /// The same estimate from a linear mean, or a constant variance.
    pub line: Vec<f64>,
    /// The variable in up to 2,000 rows, evenly spaced in time.
    pub observed: Vec<f64>,
    /// In those rows, the curve plus the residual. For the variance, the absolute residual less the
    /// other effects.
    pub partial_residuals: Vec<f64>,
}

/// The partial dependence of the mean on two variables.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Surface {
    /// Their series.
    pub variables: [String; 2],
    /// Their lags.
    pub lags: [usize; 2],
    /// Values of each.
    pub grids: [Vec<f64>; 2],
    /// Indexed by the place in the first grid, and then by that in the second.
    pub value: Vec<Vec<f64>>,
    /// Each variable in up to 2,000 rows, evenly spaced in time.
    pub observed: [Vec<f64>; 2],
}

/// That of the best threshold model.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Threshold {
    /// The series that sets the regime.
    pub variable: String,
    /// Its delay.
    pub lag: usize,
    /// The value at which the regime changes.
    pub value: f64,
    /// The confidence interval of that.
    pub interval: (f64, f64),
}

impl Effect {
    /// Of the kind [`Kind::None`].
    pub(crate) fn none(pvalue: f64, strength: f64, interval: (f64, f64)) -> Self {
        Self {
            kind: Kind::None,
            alternatives: Vec::new(),
            pvalue,
            lags: Vec::new(),
            sign: None,
            strength,
            interval,
            curves: Vec::new(),
            surface: None,
        }
    }
}
