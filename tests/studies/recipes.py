"""The recipes of docs/model-checks.md. A test keeps the two texts equal."""

import numpy as np
from arch import arch_model
from statsmodels.tsa.arima.model import ARIMA


def arima_check(x, **model):
    """The standardised residuals of an ARIMA model, and a null function that refits it."""

    def fitted(series):
        return ARIMA(series, concentrate_scale=True, **model).fit(cov_type="none")

    def residuals(fit):
        return fit.standardized_forecasts_error[0, fit.loglikelihood_burn :]

    fit = fitted(x)
    e = residuals(fit)
    shocks = (e - e.mean()) * np.sqrt(fit.scale)

    def refitted_arima(rng):
        path = fit.simulate(
            len(x),
            state_shocks=np.resize(rng.permutation(shocks), len(x)),
            measurement_shocks=np.zeros(len(x)),
            initial_state=fit.smoothed_state[:, 0],
        )
        return residuals(fitted(path))

    return e, refitted_arima


def garch_check(x, dist="skewt", **model):
    """The standardised residuals of a GARCH model, and a null function that refits it."""

    def fitted(series, show_warning=False):
        garch = arch_model(series, dist=dist, rescale=False, **model)
        # On very skewed data the optimiser can run away at its default tolerance.
        return garch.fit(disp="off", tol=1e-3, show_warning=show_warning)

    def residuals(fit):
        return fit.std_resid[~np.isnan(fit.std_resid)]

    fit = fitted(x, show_warning=True)
    e = residuals(fit)
    shocks = e - e.mean()

    def refitted_garch(rng):
        forecast = fit.forecast(
            horizon=len(x),
            method="simulation",
            simulations=1,
            rng=lambda size: np.resize(rng.permutation(shocks), size),
        )
        return residuals(fitted(forecast.simulations.values[-1, 0]))

    return e, refitted_garch
