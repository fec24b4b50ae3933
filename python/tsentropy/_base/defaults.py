"""The defaults that several signatures share. Any other stands in its one signature."""

from typing import Final

# Resampling.
N_RESAMPLES: Final = 999
ALTERNATIVE: Final = "greater"
TIES: Final = "conservative"

# The estimator of S_rho.
BANDWIDTH: Final = "reference"
DIAGONAL: Final = True
METHOD: Final = "integral"
TOL: Final = 1e-3
STATIONARY: Final = True
NORMALIZE: Final = False

# Autoregressions.
AR_METHOD: Final = "yule-walker"

# Correlation integrals.
RELATIVE: Final = True
DELTA_MAX_LAG: Final = 5
DELTA_EPSILON: Final = 1.0
