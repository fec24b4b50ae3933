"""The refitting bootstrap, as a null function."""

import numpy as np

from .._base.types import Floats
from .model import FittedModel
from .recognise import quietly

# A replicate whose fit fails is drawn again, up to so many times in all.
_ATTEMPTS = 20


class Refits:
    """Simulates a model from its permuted residuals, and gives the residuals of a new fit.

    Drawing with replacement would make ties, to which some tests respond.
    """

    def __init__(self, model: FittedModel) -> None:
        self._model = model
        residuals = model.residuals[~np.isnan(model.residuals)]
        self._shocks = residuals - residuals.mean()
        self.failures = 0

    def _attempt(self, rng: np.random.Generator) -> Floats:
        with quietly():
            residuals = self._model.refit(rng.permutation(self._shocks))
        if not np.isfinite(residuals).all():
            raise ValueError("its residuals are not finite")
        return residuals

    def refitting_bootstrap(self, rng: np.random.Generator) -> Floats:
        for _ in range(_ATTEMPTS):
            try:
                return self._attempt(rng)
            except (ValueError, ArithmeticError, np.linalg.LinAlgError) as error:
                self.failures += 1
                cause = str(error)
        raise ValueError(
            f"the model could not be fitted to {_ATTEMPTS} series in a row that were simulated "
            f"from it ({cause}); it may be explosive or overfitted, so fit a simpler one"
        )
