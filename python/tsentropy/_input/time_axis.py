"""The order of the observations, the pairing of two series, and the stretch that is used."""

from .._base.types import SeriesLike
from .column import Column, refuse
from .libraries import is_pandas_series

_TIME_INDEXES = ("datetime64", "datetime", "date", "period", "timedelta64")


def require_time_order(series: SeriesLike, role: str) -> None:
    if not is_pandas_series(series):
        return
    index = series.index
    if index.inferred_type in _TIME_INDEXES and not index.is_monotonic_increasing:
        raise ValueError(
            f"the time index of {role} is not increasing; put it in order with sort_index(), and "
            "drop rows that have no time"
        )


def aligned(x: SeriesLike, y: SeriesLike) -> tuple[SeriesLike, SeriesLike]:
    """Two pandas Series on the labels that they share; any other pair as it is."""
    if not is_pandas_series(x) or not is_pandas_series(y) or x.index.equals(y.index):
        return x, y
    if not (x.index.is_unique and y.index.is_unique):
        raise ValueError(
            "x and y cannot be aligned, as an index repeats labels; drop the repeats, or pass "
            ".to_numpy() to pair by position"
        )
    common = x.index[x.index.isin(y.index)]
    if len(common) == 0:
        raise ValueError(
            "the indexes of x and y have nothing in common; give them the same index, or pass "
            ".to_numpy() to pair by position"
        )
    return x.loc[common], y.loc[common]


def stretch(columns: list[Column]) -> slice:
    """What is left of all columns once the missing values at their ends are trimmed."""
    length = len(columns[0].values)
    if len(columns[-1].values) != length:
        raise ValueError(
            f"x has {length} values and y has {len(columns[-1].values)}; cut them to the same "
            "length and period"
        )
    start = 0
    stop = length
    for column in columns:
        if column.missing.all():
            raise ValueError(
                f"{column.role} is too short: it is empty, or all its values are missing"
            )
        leading = int(column.missing.argmin())
        trailing = int(column.missing[::-1].argmin())
        start = max(start, leading)
        stop = min(stop, length - trailing)

    what = "missing value(s) (NaN, None or masked) inside it"
    remedy = (
        "only those at the ends are trimmed, as dropping others would shift the lags, so "
        "fill them or use a stretch without them"
    )
    for column in columns:
        refuse(column.missing[start:stop], start, column.role, what, remedy)
    return slice(start, stop)
