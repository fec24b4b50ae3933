"""The surrogate generators."""

from .. import _input, nulls
from .._base.types import Rng, SeriesLike
from .._methods.surrogates import surrogates
from . import _translate
from ._results import Surrogates

_FUNCTIONS = {
    "sieve": "surrogate_AR",
    "smoothed_sieve": "surrogate_ARs",
    "annealing": "surrogate_SA",
}
_ARGUMENTS = {
    "method": "fit_method",
    "max_order": "order_max",
    "temperature": "Te",
    "factor": "RT",
    "eps": "eps_SA",
}


def call(null: nulls.NullModel, nsurr: int) -> str:
    """The call that draws from this model."""
    in_r = {_ARGUMENTS.get(name, name): value for name, value in null._recorded().items()}
    return _translate.call(_FUNCTIONS[null.name], nsurr=nsurr, **in_r)


def annealing(
    x: SeriesLike,
    nlag: float | None,
    Te: float,
    RT: float,
    eps_SA: float,
    nsuccmax: float,
    nmax: float,
    che: float,
) -> nulls.Annealing:
    if nlag is None:
        nlag = max(1, _input.numbers_by_row("annealing", x).n // 4)
    return nulls.Annealing(
        nlag=_translate.count("nlag", nlag),
        temperature=Te,
        factor=RT,
        eps=eps_SA,
        nsuccmax=_translate.count("nsuccmax", nsuccmax),
        nmax=_translate.count("nmax", nmax),
        che=_translate.count("che", che),
    )


def _draw(x: SeriesLike, null: nulls.NullModel, nsurr: float | None, rng: Rng) -> Surrogates:
    count = _translate.count("nsurr", nsurr)
    data = _input.numbers_by_row("surrogates", x)
    return Surrogates(surrogates(data, null, n_resamples=count, rng=rng).T, call(null, count))


def surrogate_AR(
    x: SeriesLike,
    order_max: float | None = None,
    fit_method: str = "yule-walker",
    nsurr: float | None = None,
    *,
    rng: Rng = None,
) -> Surrogates:
    """``nsurr`` (required) series of a linear process; see `tsentropy.nulls.Sieve`.

    Examples
    --------
    >>> te.compat.surrogate_AR(te.datasets.lynx(), nsurr=2).surr.shape
    (114, 2)
    """
    return _draw(x, _translate.sieve(order_max, fit_method, smoothed=False), nsurr, rng)


def surrogate_ARs(
    x: SeriesLike,
    order_max: float | None = None,
    fit_method: str = "yule-walker",
    nsurr: float | None = None,
    *,
    rng: Rng = None,
) -> Surrogates:
    """``nsurr`` (required) series of a linear process; see `tsentropy.nulls.SmoothedSieve`.

    Examples
    --------
    >>> te.compat.surrogate_ARs(te.datasets.lynx(), nsurr=2).surr.shape
    (114, 2)
    """
    return _draw(x, _translate.sieve(order_max, fit_method, smoothed=True), nsurr, rng)


def surrogate_SA(
    x: SeriesLike,
    nlag: float | None = None,
    nsurr: float | None = None,
    Te: float = 0.0015,
    RT: float = 0.9,
    eps_SA: float = 0.05,
    nsuccmax: float = 30,
    nmax: float = 300,
    che: float = 100_000,
    *,
    rng: Rng = None,
) -> Surrogates:
    """``nsurr`` (required) permutations with the data's autocorrelations.

    See `tsentropy.nulls.Annealing`; ``nlag`` defaults to ``n // 4``.

    Examples
    --------
    >>> te.compat.surrogate_SA(te.datasets.lynx(), nlag=5, nsurr=2, rng=1).surr.shape
    (114, 2)
    """
    return _draw(x, annealing(x, nlag, Te, RT, eps_SA, nsuccmax, nmax, che), nsurr, rng)
