"""`check_model`, on the results of statsmodels and arch."""

import pickle
import warnings
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd
import pytest
from arch import arch_model, univariate
from scipy.signal import lfilter
from scipy.stats import chi2
from statsmodels.api import OLS
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.ardl import ARDL
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.deterministic import DeterministicProcess
from statsmodels.tsa.statespace.sarimax import SARIMAX

import tsentropy as te
from studies import model_checks, processes
from support import run_python
from tsentropy import _fits, exceptions

N = 160
RNG = np.random.default_rng(1)
X = RNG.normal(size=(N, 2))
Y = 3 + X[:, 0] + lfilter([1, 0.3], [1, -0.6], RNG.normal(size=N))
GAPPY = np.where(np.isin(np.arange(N), [0, 3, 40, 41, 42, 90, N - 1]), np.nan, Y)
MONTHS = pd.date_range("2001", periods=N, freq="MS")
DATED, DATED_X = pd.Series(Y, MONTHS, name="sales"), pd.DataFrame(X, MONTHS, ["a", "b"])
RETURNS = 0.1 + processes.garch(0.1, 0.15, 0.75)(RNG, 1, 600)[0]
MARKET = RNG.normal(size=(600, 1))
AIRLINE = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 4)}
SEASONS = DeterministicProcess(MONTHS, constant=True, fourier=2)


def sarimax(*data, **model):
    return SARIMAX(*data, **model).fit(disp=False)


def arch_fit(model, **options):
    return model.fit(disp="off", **options)


FITS = {
    "ARMA": lambda: ARIMA(Y, order=(1, 0, 1)).fit(),
    "random walk": lambda: ARIMA(Y.cumsum(), order=(0, 1, 0)).fit(),
    "no parameters": lambda: ARIMA(Y, order=(0, 1, 0), concentrate_scale=True).filter([]),
    "drift": lambda: ARIMA(Y.cumsum(), order=(1, 1, 0), trend="t").fit(),
    "gaps": lambda: ARIMA(GAPPY, order=(1, 0, 1)).fit(),
    "gaps, differences": lambda: ARIMA(GAPPY, **AIRLINE).fit(),
    "dates, regressors": lambda: ARIMA(DATED, DATED_X, order=(1, 0, 0), trend="ct").fit(),
    "listed lags": lambda: ARIMA(Y, order=([1, 3], 0, 0)).fit(),
    "fixed": lambda: ARIMA(DATED, DATED_X, order=(1, 0, 0)).fit_constrained({"b": 0.0}),
    "low memory": lambda: ARIMA(Y, order=(1, 0, 0)).fit(low_memory=True),
    "SARIMAX": lambda: sarimax(DATED, DATED_X, order=(1, 0, 0), trend="c"),
    "differenced first": lambda: sarimax(Y, X, simple_differencing=True, **AIRLINE),
    "exact diffuse": lambda: sarimax(Y, use_exact_diffuse=True, **AIRLINE),
    "regressors in the state": lambda: sarimax(Y, X, order=(1, 0, 0), mle_regression=False),
    "measurement error": lambda: sarimax(Y, order=(1, 0, 0), trend="c", measurement_error=True),
    "AutoReg": lambda: AutoReg(Y, 2).fit(),
    "AutoReg, no lags": lambda: AutoReg(Y, 0).fit(),
    "AutoReg, dates": lambda: AutoReg(DATED, [1, 3], "ct", True, DATED_X, hold_back=5).fit(),
    "AutoReg, Fourier": lambda: AutoReg(DATED, 1, "n", deterministic=SEASONS).fit(),
    "AutoReg, dropped": lambda: AutoReg(pd.Series(GAPPY), 1, missing="drop").fit(),
    "GARCH": lambda: arch_fit(arch_model(RETURNS)),
    "rescaled": lambda: arch_fit(arch_model(RETURNS / 100, mean="zero", rescale=True)),
    "ARX, GJR": lambda: arch_fit(arch_model(RETURNS, MARKET, "ARX", [1, 3], o=1, dist="t")),
    "HAR, EGARCH": lambda: arch_fit(arch_model(RETURNS, mean="HAR", lags=[1, 5], vol="EGARCH")),
    "part of the sample": lambda: arch_fit(
        arch_model(pd.Series(RETURNS), mean="AR", lags=1), first_obs=50, last_obs=550
    ),
    "in the mean": lambda: arch_fit(univariate.ARCHInMean(RETURNS, volatility=univariate.GARCH())),
    "constant variance": lambda: arch_fit(univariate.LS(RETURNS, MARKET)),
}


@cache
def fit_of(name):
    with warnings.catch_warnings(record=True):
        return FITS[name]()


def check(fit, **options):
    return te.check_model(fit, **({"n_resamples": 19, "rng": 1} | options))


def observed(values):
    return values[~np.isnan(values)]


@pytest.mark.parametrize("name", FITS)
def test_a_refit_gives_back_its_shocks_up_to_the_error_of_estimation(name):
    model = _fits.fitted_model(fit_of(name))
    shocks = np.random.default_rng(2).permutation(observed(model.residuals))
    with warnings.catch_warnings(record=True):
        residuals = model.refit(shocks - shocks.mean())
    # The fit takes a chi-square variable, with a degree of freedom for each parameter.
    taken = len(shocks) * (1 - np.corrcoef(shocks, residuals)[0, 1] ** 2)
    assert taken < chi2.isf(1e-4, 1 + len(fit_of(name).params))
    assert residuals.std() == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("name", ["gaps", "gaps, differences", "dates, regressors"])
def test_a_state_space_replicate_has_exactly_its_shocks_under_the_fitted_parameters(
    name, monkeypatch
):
    fit = fit_of(name)
    monkeypatch.setattr(_fits.state_space, "_fitted_params", lambda *_: np.asarray(fit.params))
    model = _fits.fitted_model(fit)
    shocks = np.random.default_rng(2).permutation(observed(model.residuals))
    assert model.refit(shocks) == pytest.approx(shocks, abs=1e-6)


def test_the_residuals_are_the_librarys_and_missing_where_the_series_is():
    fit = fit_of("gaps")
    expected = np.where(np.isnan(GAPPY), np.nan, fit.standardized_forecasts_error[0])
    assert _fits.fitted_model(fit).residuals == pytest.approx(expected, nan_ok=True)
    assert check(fit, n_resamples=1).n_missing == 5
    fit = fit_of("ARX, GJR")
    assert _fits.fitted_model(fit).residuals == pytest.approx(fit.std_resid, nan_ok=True)


def test_the_coefficients_are_read_by_lag():
    fit = fit_of("AutoReg, dates")
    expected = [fit.params["sales.L1"], 0, fit.params["sales.L3"]]
    assert _fits.fitted_model(fit).ar == pytest.approx(expected)
    day, week = fit_of("HAR, EGARCH").params.iloc[1:3]
    expected = [day + week / 5, *[week / 5] * 4]
    assert _fits.fitted_model(fit_of("HAR, EGARCH")).ar == pytest.approx(expected)
    model = _fits.fitted_model(fit_of("ARMA"))
    assert [*model.ar, *model.ma] == pytest.approx(fit_of("ARMA").params[1:3])


@pytest.mark.parametrize("name", FITS)
def test_every_form_of_model_gets_a_result_and_is_left_as_it_was(name):
    fit = fit_of(name)
    before = np.array(fit.params), np.array(fit.resid)
    filters = list(warnings.filters)
    result = check(fit, n_resamples=2)
    assert np.isfinite(result.null_distribution).all()
    assert max(map(len, str(result).splitlines())) <= 80
    np.testing.assert_equal((np.array(fit.params), np.array(fit.resid)), before)
    assert warnings.filters == filters


@pytest.mark.parametrize(
    ("model", "entry", "words"),
    [
        ("AR(1) for an AR(2)", 0, "autocorrelated, most clearly at lag"),
        ("AR(1) for a threshold AR", 1, "misses a nonlinear part of the mean"),
        (
            "AR(1) for GARCH errors",
            2,
            "found in the mean. The model assumes a constant",
        ),
        ("GARCH(1,1) for GJR", 2, "misses a part of the variance"),
    ],
)
def test_it_names_what_is_left(model, entry, words):
    ((result, _),) = model_checks.results(model, "normal", 2000, "default", 1, n_resamples=39)
    assert np.flatnonzero(result.adjusted_pvalue() <= 0.05).tolist() == [entry]
    assert words in " ".join(result.notes)


@pytest.mark.parametrize("fit", [lambda x: AutoReg(x, 9), lambda x: ARIMA(x, order=(9, 0, 0))])
def test_the_nonlinear_mean_of_the_sunspots_is_found_despite_their_long_memory(fit):
    result = check(fit(np.sqrt(te.datasets.sunspots())).fit(), n_resamples=1)
    # The 5% critical value is about 2.3. From a start of zeros the score is below that.
    assert result.statistic[1] > 2.6


def test_the_remedy_for_an_asymmetric_variance_works():
    x = model_checks.GJR(np.random.default_rng(3), 2000, processes.normal)
    assert check(arch_fit(arch_model(x))).overall_pvalue <= 0.05
    mended = check(arch_fit(arch_model(x, o=1)))
    assert mended.notes == ("Nothing was found in the mean or in the variance.",)


@pytest.mark.slow
def test_a_correct_model_is_seldom_rejected():
    """`benches/model_checks.py` is the whole study."""
    rejected, warned = model_checks.level("AR(1)", "exponential", 100, "default", 40)
    assert rejected <= 0.15
    assert warned == 0


def test_missing_steps_do_not_pass_for_zero_residuals():
    y = model_checks.arma([0.6])(np.random.default_rng(6), 300, processes.normal)
    y[100:160] = np.nan
    fit = ARIMA(y, order=(1, 0, 0)).fit()
    with pytest.warns(te.exceptions.ProcessedDataWarning, match="20% of the values"):
        assert te.bds_test(fit.standardized_forecasts_error[0], rng=1).overall_pvalue <= 0.01
    assert check(fit, test=te.bds_test).overall_pvalue > 0.05


def test_the_autocorrelations_span_the_season_of_an_index():
    x = lfilter([1], [1, *[0] * 11, -0.6], np.random.default_rng(4).normal(size=N))
    result = check(AutoReg(pd.Series(x, MONTHS, name="sales"), 1).fit(), n_resamples=39)
    assert "most clearly at lag 12" in result.notes[0]
    assert result.name == "sales"


def test_a_seed_repeats_it_and_sign_units_and_threads_do_not_matter():
    result = check(fit_of("AutoReg"), rng=None, workers=1)
    assert check(fit_of("AutoReg"), rng=result.seed, workers=2) == result
    other = check(AutoReg(5 - 1e4 * Y, 2).fit(), rng=result.seed)
    assert other.null_distribution == pytest.approx(result.null_distribution, abs=1e-3)
    assert pickle.loads(pickle.dumps(result)) == result
    assert te.plot(result).get_title("left").startswith("Check of a fitted model")


@pytest.mark.parametrize("name", ["ARMA", "gaps"])
@pytest.mark.parametrize(
    "test", [te.bds_test, te.independence_test, te.innovation_test, te.rank_bds_test]
)
def test_another_test_runs_on_the_residuals(name, test):
    result = check(fit_of(name), test=test, n_resamples=3)
    assert (result.test, result.n_resamples) == (test.__name__, 3)
    assert result.n == len(observed(fit_of(name).model.endog))
    assert "(ARIMA(1,0,1)) is correct" in result.null_hypothesis


def test_options_reach_the_test():
    fit = fit_of("AutoReg")
    assert check(fit, test=te.independence_test, max_lag=3).lags.tolist() == [1, 2, 3]
    assert check(fit, test=partial(te.independence_test, max_lag=2)).lags.tolist() == [1, 2]
    assert (check(fit, max_lag=1).statistic != check(fit).statistic).all()


def failing(share, monkeypatch):
    model, coin = _fits.fitted_model(fit_of("AutoReg")), np.random.default_rng(5)

    def refit(shocks):
        if coin.random() < share:
            raise np.linalg.LinAlgError("singular")
        return model.refit(shocks)

    monkeypatch.setattr(_fits, "fitted_model", lambda _: replace(model, refit=refit))


def test_a_failed_refit_is_drawn_again_and_counted(monkeypatch):
    failing(0.4, monkeypatch)
    with pytest.warns(exceptions.LevelWarning, match="refits failed"):
        result = check(None)
    assert result.n_usable.tolist() == [19] * 3
    assert result.notes[-1].endswith("refits failed, and their series were drawn again.")


def test_refits_that_always_fail_are_an_error(monkeypatch):
    failing(1, monkeypatch)
    with pytest.raises(ValueError, match=r"could not be fitted .*\(singular\)"):
        check(None)


def test_a_fit_that_did_not_converge_gets_a_warning():
    with warnings.catch_warnings(record=True):
        fit = SARIMAX(Y, order=(1, 0, 1), trend="c").fit(disp=False, maxiter=1)
    with pytest.warns(exceptions.ConvergenceWarning, match="did not converge"):
        check(fit, n_resamples=1)


@pytest.mark.parametrize(
    ("make", "remedy"),
    [
        (lambda: Y, "got ndarray; for any other model"),
        (lambda: OLS(Y, X).fit(), "for any other model"),
        (lambda: ARDL(Y, 1, X, 1).fit(), "for any other model"),
        (lambda: arch_model(RETURNS).fix([0, 0.1, 0.1, 0.8]), "got ARCHModelFixedResult"),
        (lambda: ARIMA(Y), r"call its fit\(\) first"),
        (lambda: arch_model(RETURNS), r"call its fit\(\) first"),
    ],
)
def test_any_other_object_gets_the_list_of_what_is_accepted(make, remedy):
    with pytest.raises(TypeError, match=f"ARIMA, SARIMAX or AutoReg, .* arch.*{remedy}"):
        te.check_model(make())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"test": "bds"}, "a test of one series that takes a null"),
        ({"test": te.granger_test}, "a test of one series that takes a null"),
        ({"null": "permutation"}, "draws its own null"),
        ({"max_dim": 3}, "has no option max_dim"),
        ({"max_lag": 100}, "too short"),
        ({"n_resamples": 0}, "n_resamples"),
    ],
)
def test_a_bad_option_names_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        check(fit_of("AutoReg"), **options)


def test_too_few_residuals_are_refused():
    with pytest.raises(ValueError, match="too short"):
        check(AutoReg(Y[:25], 1).fit())


def test_neither_library_is_imported_to_refuse_an_object():
    code = """
        import sys
        try:
            te.check_model(1)
        except TypeError:
            print({"arch", "scipy", "statsmodels"} & set(sys.modules))
    """
    assert run_python(code) == "set()\n"


@pytest.mark.parametrize("build", [partial(AutoReg, lags=2), partial(ARIMA, order=(2, 0, 0))])
def test_parameters_from_other_rows_give_way_to_estimates_from_these(build):
    applied, own = check(build(Y[:60]).fit().apply(Y[60:])), check(build(Y[60:]).fit())
    assert applied.statistic == pytest.approx(own.statistic, abs=1e-3)
    assert "fitted to them again" in applied.notes[-1]
    assert "again" not in own.notes[-1]


def test_a_missing_drift_is_noted():
    walk = (1 + X[:, 0]).cumsum()
    lacking, complete = (check(ARIMA(walk, order=(0, 1, 0), trend=one).fit()) for one in "nt")
    assert "Add a constant or a drift" in lacking.notes[-1]
    assert "drift" not in complete.notes[-1]


def test_the_call_that_is_offered_finds_a_wrong_function_of_a_regressor():
    fit = AutoReg(Y + X[:, 0] ** 2, 1, exog=X[:, 0]).fit()
    assert "explain(regressor, residuals, lags=[0])" in check(fit).notes[-1]
    assert te.explain(X[1:, 0], fit.resid, lags=[0], rng=1).mean.kind == "curve"


def test_a_series_too_large_for_the_diffuse_prior_gets_a_warning_whose_remedy_works():
    large = 1e3 * (500 + (Y - Y.mean()).cumsum())
    with pytest.warns(exceptions.ConvergenceWarning, match="divide it by its sd"):
        check(ARIMA(large, order=(1, 1, 0)).fit())
    assert check(ARIMA(large / large.std(), order=(1, 1, 0)).fit()).overall_pvalue > 0.05


def test_too_few_refits_give_no_all_clear():
    (note,) = check(fit_of("AutoReg"), n_resamples=18).notes
    assert "too few" in note


def test_a_fit_without_its_data_is_refused():
    fit = AutoReg(Y, 1).fit()
    fit.remove_data()
    with pytest.raises(ValueError, match="remove_data"):
        check(fit)


def test_a_gaussian_garch_fit_of_very_skewed_data_is_rejected_with_a_warning():
    noise = model_checks.INNOVATIONS["lognormal"]
    series = model_checks.GARCH(np.random.default_rng(3), 500, noise)
    series[1:] += 0.4 * series[:-1]
    with pytest.warns(exceptions.LevelWarning, match='dist="skewt"'):
        check(model_checks.garch()(series), n_resamples=59)
    assert not _fits.fitted_model(model_checks.garch(dist="skewt")(series)).is_gaussian_garch
