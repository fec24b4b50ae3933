"""tsentropy beside tseriesEntropy, tseries, statsmodels and dense NumPy, all on one thread."""

import json
import os
import warnings
from functools import partial
from importlib.util import find_spec
from unittest import mock

import numpy as np

import checkout
import tsentropy as te
from measure import beside_r, duration, ratio, seconds, table
from studies import dense_numpy, processes
from tsentropy import _core

ONE = {"workers": 1, "rng": 1, "progress": False}
LAGS = 13


def series(n):
    x = processes.ar(0.5)(processes.generator(n), 1, n)[0]
    # R's annealing needs centred data.
    return x - x.mean()


def returns():
    path = checkout.TESTS / "data/series.json"
    return np.array(json.loads(path.read_text(encoding="utf-8"))["dax"])


def timing_cells(times, own_count=1, peer_count=1):
    """Our time, the peer's and their ratio, for one of the things that each call makes."""
    own, peer, gain = times
    gain *= own_count / peer_count
    return [duration(own / own_count), duration(peer / peer_count), ratio(gain)]


def sieve_row(name, x, replicates, kernel=""):
    ours = partial(te.nonlinearity_test, x, max_lag=LAGS, n_resamples=replicates, **ONE)
    few = max(1, replicates // 50)
    dense = partial(dense_numpy.sieve_test, x, te.fit_ar(x), LAGS, few)
    with mock.patch.dict(os.environ, TSENTROPY_KERNEL=kernel):
        own, numpy = seconds(ours, dense, rounds=15) / [replicates + 1, few + 1]
        found, exact = (te.srho(x, max_lag=LAGS, tol=tol).statistic for tol in (1e-3, 1e-9))
        if len(x) < 1000:
            draws = 600 // len(x)
            call = f"Srho.test.AR(x, lag.max = {LAGS}, B = {draws}, plot = FALSE)"
            times = beside_r(ours, "tseriesEntropy", call, x)
            cells = timing_cells(times, replicates + 1, draws + 1)
        else:
            cells = [duration(own), "-", "-"]
    return name, *cells, ratio(numpy / own), f"{abs(found / exact - 1).max():.0e}"


def sieve():
    # The returns are not Gaussian, which is no matter for a timing.
    warnings.simplefilter("ignore", te.exceptions.LevelWarning)
    cases = [(f"AR(1), n = {n}", series(n), 999) for n in (50, 100, 347)]
    cases += [("DAX returns, n = 347", returns(), 999), ("AR(1), n = 10,000", series(10_000), 49)]
    cases += [(f"AR(1), n = 347, {k} kernel", series(347), 999, k) for k in _core.kernels()[1:]]
    columns = ["Series", "Ours", "tseriesEntropy", "Ratio", "Ratio to dense NumPy", "Our error"]
    table("Sieve test, 13 lags, per replicate", columns, (sieve_row(*case) for case in cases))


def other_rows():
    x = series(347)
    for bw in ("mlcv", "lscv", "scv", "pi"):
        call = partial(te.srho, x, max_lag=5, bandwidth=bw, workers=1)
        in_r = f"Srho.ts(x, lag.max = 5, bw = '{bw}', plot = FALSE)"
        times = beside_r(call, "tseriesEntropy", in_r, x, rounds=9 if bw == "mlcv" else 1)
        yield f"`srho` with `{bw}`, n = 347, 5 lags", *timing_cells(times)
    for nlag, draws in ((39, 4), (86, 2)):
        call = partial(te.surrogates, x, te.nulls.Annealing(nlag), n_resamples=10, **ONE)
        in_r = f"surrogate.SA(x, nlag = {nlag}, nsurr = {draws})"
        times = beside_r(call, "tseriesEntropy", in_r, x)
        name = f"Annealing, n = 347, `nlag` = {nlag}, per surrogate"
        yield name, *timing_cells(times, 10, draws)

    codes = processes.generator("codes").integers(1, 6, size=1000)
    call = partial(te.independence_test, codes, categorical=True, **ONE)
    in_r = "Srho.test(as.integer(x), lag.max = 10, B = 999, plot = FALSE)"
    times = beside_r(call, "tseriesEntropy", in_r, codes)
    yield "Categorical test, n = 1,000, 5 categories, 10 lags, 999 replicates", *timing_cells(times)

    bds = partial(te.bds_test, max_dim=5, null="asymptotic", **ONE)
    x = series(10_000)
    times = beside_r(partial(bds, x), "tseries", "bds.test(x, m = 5)", x, rounds=3)
    yield "BDS, n = 10,000, dimensions 2 to 5, 4 epsilons (tseries)", *timing_cells(times)
    if find_spec("statsmodels"):
        from statsmodels.tsa import stattools

        x, distances = x[:3000], (0.5, 1, 1.5, 2)
        own, peer = seconds(
            partial(bds, x, convention="statsmodels"),
            lambda: [stattools.bds(x, 5, distance=d) for d in distances],
            rounds=3,
        )
        yield "The same at n = 3,000 (statsmodels)", *timing_cells((own, peer, peer / own))


def others():
    table("Other jobs", ["Job", "Ours", "Peer", "Ratio"], other_rows())
