"""tsentropy beside tseriesEntropy, tseries, statsmodels and dense NumPy, all on one thread."""

import json
import os
from functools import partial
from importlib.util import find_spec
from unittest import mock

import numpy as np

import checkout
import tsentropy as te
from measure import duration, r_seconds, ratio, seconds, table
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
    return np.array(json.loads(path.read_text())["dax"])


def sieve_row(name, x, replicates, kernel=""):
    ours = partial(te.nonlinearity_test, x, max_lag=LAGS, n_resamples=replicates, **ONE)
    few = max(1, replicates // 50)
    dense = partial(dense_numpy.sieve_test, x, te.fit_ar(x), LAGS, few)
    with mock.patch.dict(os.environ, TSENTROPY_KERNEL=kernel):
        own, numpy = seconds(ours, dense, rounds=15) / [replicates + 1, few + 1]
        found, exact = (te.srho(x, max_lag=LAGS, tol=tol).statistic for tol in (1e-3, 1e-9))
    call = f"Srho.test.AR(x, lag.max = {LAGS}, B = 2, plot = FALSE)"
    r = r_seconds("tseriesEntropy", call, x, rounds=1) / 3 if len(x) < 1000 else np.nan
    error = f"{abs(found / exact - 1).max():.0e}"
    return name, duration(own), duration(r), ratio(r / own), ratio(numpy / own), error


def sieve():
    cases = [(f"AR(1), n = {n}", series(n), 999) for n in (50, 100, 347)]
    cases += [("DAX returns, n = 347", returns(), 999), ("AR(1), n = 10,000", series(10_000), 49)]
    cases += [(f"AR(1), n = 347, {k} kernel", series(347), 999, k) for k in _core.kernels()[1:]]
    columns = ["Series", "Ours", "tseriesEntropy", "Ratio", "Ratio to dense NumPy", "Our error"]
    table("Sieve test, 13 lags, per replicate", columns, (sieve_row(*case) for case in cases))


def other_rows():
    def row(name, call, count, peer, peer_count=1):
        own, theirs = seconds(call)[0] / count, peer / peer_count
        return name, duration(own), duration(theirs), ratio(theirs / own)

    x, in_r = series(347), partial(r_seconds, "tseriesEntropy")
    for bw in ("mlcv", "lscv", "scv", "pi"):
        call = partial(te.nonlinearity_test, x, max_lag=5, bandwidth=bw, n_resamples=19, **ONE)
        peer = in_r(f"Srho.test.AR(x, lag.max = 5, B = 2, bw = '{bw}', plot = FALSE)", x, 1)
        yield row(f"Sieve test with `{bw}`, n = 347, 5 lags, per replicate", call, 20, peer, 3)
    for nlag in (39, 86):
        call = partial(te.surrogates, x, te.nulls.Annealing(nlag), n_resamples=10, **ONE)
        peer = in_r(f"surrogate.SA(x, nlag = {nlag}, nsurr = 4)", x, 1)
        yield row(f"Annealing, n = 347, `nlag` = {nlag}, per surrogate", call, 10, peer, 4)
    codes = processes.generator("codes").integers(1, 6, size=1000)
    call = partial(te.independence_test, codes, categorical=True, **ONE)
    peer = in_r("Srho.test(as.integer(x), lag.max = 10, B = 999, plot = FALSE)", codes)
    yield row("Categorical test, n = 1,000, 5 categories, 10 lags, 999 replicates", call, 1, peer)

    bds = partial(te.bds_test, max_dim=5, null="asymptotic", **ONE)
    x = series(10_000)
    peer = r_seconds("tseries", "bds.test(x, m = 5)", x)
    yield row("BDS, n = 10,000, dimensions 2 to 5, 4 epsilons (tseries)", partial(bds, x), 1, peer)
    if find_spec("statsmodels"):
        from statsmodels.tsa import stattools

        x, distances = x[:3000], (0.5, 1, 1.5, 2)
        peer = seconds(lambda: [stattools.bds(x, 5, distance=d) for d in distances], rounds=3)[0]
        call = partial(bds, x, convention="statsmodels")
        yield row("The same at n = 3,000 (statsmodels)", call, 1, peer)


def others():
    table("Other jobs", ["Job", "Ours", "Peer", "Ratio"], other_rows())
