"""The draws of a null model."""

from . import _arguments, _call, _core, _input
from ._types import Floats, Progress, Rng, SeriesLike


def surrogates(
    x: SeriesLike,
    null: _call.NullLike,
    *,
    n_resamples: int,
    rng: Rng = None,
    workers: int | None = None,
    progress: Progress = None,
) -> Floats:
    """Draw series from a null model: the very ones that a test with the same seed would use.

    Parameters
    ----------
    x
        A series of numbers.
    null
        A name or an object of `tsentropy.nulls`, which gives each model's hypothesis and source.
    n_resamples, rng, workers, progress
        As in `independence_test`.

    Returns
    -------
    ndarray
        One surrogate per row.

    Examples
    --------
    >>> te.surrogates(te.datasets.lynx(), "iaaft", n_resamples=19, rng=1).shape
    (19, 114)
    """
    if null is None:
        raise _arguments.wrong_type("null", "a name or an object of tsentropy.nulls", null)
    data = _input.numbers("surrogates", x)
    draws = _call.draws(data, null, n_resamples, rng)
    with _call.execution(workers, progress) as run:
        return _core.surrogates(data.x, draws, run).reshape(-1, len(data.x))
