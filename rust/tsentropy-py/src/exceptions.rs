//! The crate's errors and warnings as those of `tsentropy.exceptions`.

use pyo3::exceptions::{PyBaseException, PyMemoryError, PyOSError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;
use tsentropy::{Error, Warning};

import_exception!(tsentropy.exceptions, ArgumentError);
import_exception!(tsentropy.exceptions, CollinearityWarning);
import_exception!(tsentropy.exceptions, ConvergenceWarning);
import_exception!(tsentropy.exceptions, FailedSeriesWarning);
import_exception!(tsentropy.exceptions, GapError);
import_exception!(tsentropy.exceptions, LevelWarning);
import_exception!(tsentropy.exceptions, OutlierWarning);
import_exception!(tsentropy.exceptions, PairingWarning);
import_exception!(tsentropy.exceptions, ProcessedDataWarning);
import_exception!(tsentropy.exceptions, RoundingWarning);
import_exception!(tsentropy.exceptions, StationarityWarning);
import_exception!(tsentropy.exceptions, TiesWarning);
import_exception!(tsentropy.exceptions, TsentropyWarning);
import_exception!(tsentropy.exceptions, UndefinedStatisticWarning);
import_exception!(tsentropy.exceptions, UnitRootWarning);

pub(crate) fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        Error::Threads { .. } => PyOSError::new_err(message),
        Error::Gaps { .. } => GapError::new_err(message),
        Error::InvalidArgument { .. }
        | Error::UnknownName { .. }
        | Error::Incompatible { .. }
        | Error::Limit { .. } => ArgumentError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// Outliers are left out, as Python warns of those for every function, with the caller's rows.
pub(crate) fn warnings(py: Python<'_>, found: &[Warning]) -> Vec<Py<PyBaseException>> {
    let others = found.iter().filter(|found| !matches!(found, Warning::Outliers { .. }));
    others.map(|found| warning(py, found)).collect()
}

fn warning(py: Python<'_>, warning: &Warning) -> Py<PyBaseException> {
    let message = warning.to_string();
    let instance = match warning {
        Warning::DroppedReplicates { .. } | Warning::UndefinedStatistic { .. } => {
            UndefinedStatisticWarning::new_err(message)
        }
        Warning::RandomRanks { .. } => TiesWarning::new_err(message),
        Warning::NearUnitRoot { .. }
        | Warning::Wandering { .. }
        | Warning::Integrated { .. }
        | Warning::Cointegrated { .. }
        | Warning::Overdifferenced { .. } => UnitRootWarning::new_err(message),
        Warning::Nonstationary { .. } | Warning::Evoked { .. } => {
            StationarityWarning::new_err(message)
        }
        Warning::Filled { .. } | Warning::Filtered { .. } => ProcessedDataWarning::new_err(message),
        Warning::Pairing { .. } => PairingWarning::new_err(message),
        Warning::NotGaussian
        | Warning::FarFromLimit { .. }
        | Warning::LostMemory { .. }
        | Warning::Conditioning { .. }
        | Warning::ShortStretches
        | Warning::TiesUnderLevels
        | Warning::MissedLag { .. }
        | Warning::TooFewRows { .. } => LevelWarning::new_err(message),
        Warning::Misrecorded { .. } => OutlierWarning::new_err(message),
        Warning::CoarseRounding { .. } => RoundingWarning::new_err(message),
        Warning::Collinear { .. } => CollinearityWarning::new_err(message),
        Warning::LeftOut { .. } => FailedSeriesWarning::new_err(message),
        Warning::NotConverged { .. } => ConvergenceWarning::new_err(message),
        _ => TsentropyWarning::new_err(message),
    };
    instance.into_value(py)
}
