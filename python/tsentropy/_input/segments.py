"""Trials of one process."""

from collections.abc import Iterable

from .._base.types import SupportsArray
from ..exceptions import DataTypeError
from . import libraries, panels


class Segments:
    """Trials, units or stretches of one process, to be pooled in one test.

    No pair or history reaches from one into another, and the null models allow each its own mean.
    They may differ in length, and have gaps and time indexes. Two `Segments` are paired by key if
    both have keys, and otherwise in order.

    Parameters
    ----------
    trials
        A list of series, or a 2-D array with one in each row; a mapping of series, or a frame with
        one in each column, beside at most one of times; or a pandas, polars or xarray groupby of
        one column of values. In a DataArray, time is the dimension so named or dated.

    Attributes
    ----------
    trials, keys
        The series, and their keys if they came with any.

    Examples
    --------
    >>> rng = np.random.default_rng(1)
    >>> trials = [mean + rng.normal(size=10) for mean in range(40)]
    >>> te.independence_test(te.Segments(trials), rng=1).overall_pvalue > 0.05
    True
    """

    def __init__(self, trials: Iterable[object] | SupportsArray) -> None:
        groups = panels.groups(trials)
        named = panels.named_series(trials) if groups is None else groups
        # The row numbers of a long frame are no times of its groups.
        self._is_grouped = groups is not None
        self.keys = None if named is None else tuple(key for key, _ in named)
        if named is not None:
            listed: list[object] = [series for _, series in named]
        elif libraries.is_data_array(trials) and trials.ndim > 1:
            listed = list(panels.with_time_at(trials, 1))
        elif isinstance(trials, Iterable) and not isinstance(trials, str | bytes):
            listed = list(trials)
        else:
            raise DataTypeError(
                f"Segments takes a list of series or a groupby, got {type(trials).__name__}"
            )
        if not listed:
            raise ValueError("Segments is empty; pass at least one series")
        self.trials = tuple(listed)

    def __len__(self) -> int:
        return len(self.trials)

    def __repr__(self) -> str:
        return f"Segments of {len(self)} series"


def paired_trials(x: Segments, other: Segments, role: str) -> tuple[object, ...]:
    """The trials of another series, in the order of those of x."""
    if x.keys is not None and other.keys is not None and x.keys != other.keys:
        by_key = dict(zip(other.keys, other.trials, strict=True))
        if set(x.keys) != set(by_key):
            odd = next(iter(set(x.keys) ^ set(by_key)))
            raise ValueError(
                f"only one of x and {role} has the segment {odd!r}; give both the same ones, or "
                "pass lists to pair them in order"
            )
        return tuple(by_key[key] for key in x.keys)
    if len(x) != len(other):
        raise ValueError(
            f"x has {len(x)} segments and {role} has {len(other)}; give each a partner"
        )
    return other.trials
