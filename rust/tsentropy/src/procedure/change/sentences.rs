//! The notes and warnings of a test of change.

use super::result::ChangePart;
use crate::Warning;

/// For a `part` that rejects, and that a trend fits better than breaks do.
pub(super) fn gradual(part: ChangePart) -> String {
    let subject = match part {
        ChangePart::Linear | ChangePart::Nonlinear => format!("{part} part"),
        _ => part.to_string(),
    };
    format!(
        "A smooth trend in the {subject} fits better than breaks alone, so its dates may mark no events."
    )
}

/// For a variance that rejects.
pub(super) const SWINGS: &str =
    "A long swing of volatility, as under GARCH, can look like a shift in the variance.";

/// The same, if GARCH fits as well as the shifts do, or is needed beside them.
pub(super) fn garch(name: &str) -> Warning {
    Warning::Conditioning {
        reason: format!(
            "the volatility of {name} may cluster, as under GARCH, and the shifts in its variance may then be long \
             swings; if GARCH is to be expected, as in returns, test the standardised residuals of such a model"
        ),
    }
}

pub(super) fn of_link(x: &str, y: &str) -> String {
    format!(
        "The test is about the effect of {x} on the mean of {y}. It allows the means and variances of the series \
         themselves to shift."
    )
}
