//! The notes and warnings of a test of change.

use super::result::ChangePart;
use crate::Warning;

fn subject(part: ChangePart) -> String {
    match part {
        ChangePart::Linear | ChangePart::Nonlinear => format!("{part} part"),
        _ => part.to_string(),
    }
}

/// For a `part` that rejects, and that a trend fits better than breaks do.
pub(super) fn gradual(part: ChangePart) -> String {
    let subject = subject(part);
    format!(
        "A smooth trend in the {subject} fits better than breaks alone, so its dates may mark no events."
    )
}

/// For one that rejects at the caller's date.
pub(super) fn elsewhere(part: ChangePart) -> String {
    format!(
        "A break in the {} at another date fits better; leave out at to find it.",
        subject(part)
    )
}

pub(super) const SEASONAL_UNITS: &str = "An sd or a slope is in units of each series' seasonal sd.";

/// For so many outliers of a series.
pub(super) fn winsorized(name: &str, count: usize) -> Option<String> {
    (count > 0).then(|| {
        format!("The sds and the slopes are those of {name} with {count} outlier(s) winsorised.")
    })
}

pub(super) fn short_regime(name: &str, count: usize) -> Warning {
    Warning::Conditioning {
        reason: format!(
            "{name} is too skewed for the {count} values on one side of the date, so this test can reject a \
             constant series in up to a quarter of runs; leave out at, or wait for more values"
        ),
    }
}

/// For a variance that rejects.
pub(super) const SWINGS: &str = "A long swing of volatility, as under GARCH, or a change in the tails, can look like a \
     shift in the variance.";

/// The same, if GARCH fits as well as the shifts do, or is needed beside them.
pub(super) fn garch(name: &str) -> Warning {
    Warning::Conditioning {
        reason: format!(
            "the volatility of {name} may cluster, as under GARCH, and the shifts in its variance may \
             then be long swings; if GARCH is to be expected, as in returns, test the \
             standardised residuals of such a model"
        ),
    }
}

pub(super) fn of_link(x: &str, y: &str) -> String {
    format!(
        "The test is about the effect of {x} on the mean of {y}. It allows the means and variances of the series \
         themselves to shift."
    )
}
