"""Taking whatever holds several series apart, into each one's name and values."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np

from . import arguments, labels, libraries, times
from .times.column import is_numbered, is_parsed, is_spelled, time_column
from .wrappers import Dated, Group

Named: TypeAlias = list[tuple[Hashable, object]]


def _repeats_key(column: Any, key: Hashable) -> bool:
    """Whether a column of a group holds nothing but a part of the group's key."""
    parts = key if isinstance(key, tuple) else (key,)
    try:
        distinct = list(column.unique()) if len(column) else []
    except TypeError:
        # Lists, say, which cannot be keys.
        return False
    if len(distinct) != 1:
        return not distinct
    if libraries.is_missing(distinct[0]):
        return any(map(libraries.is_missing, parts))
    return any(not libraries.is_missing(part) and part == distinct[0] for part in parts)


def _without_keys(frames: list[tuple[Hashable, Any]]) -> Named:
    """A key can be a name, a position, an expression or a selector, so the values are asked."""
    by_group = [(key, columns(frame)) for key, frame in frames]
    if not by_group or by_group[0][1] is None:
        return list(frames)
    kept = [
        place
        for place in range(len(by_group[0][1]))
        if not all(own and _repeats_key(own[place][1], key) for key, own in by_group)
    ]
    if libraries.is_pandas_frame(frames[0][1]):
        return [(key, frame.iloc[:, kept]) for key, frame in frames]
    return [(key, frame[:, kept]) for key, frame in frames]


def groups(grouped: object) -> Named | None:
    """Each group of a groupby with its key, and without the columns that made the groups."""
    if libraries.is_pandas_groupby(grouped):
        return _without_keys(list(grouped))
    if libraries.is_polars_groupby(grouped):
        # Polars gives its groups in no fixed order, and a seed must repeat a test.
        found = sorted(grouped, key=lambda group: [(part is None, part) for part in group[0]])
        return _without_keys(list(found))
    if libraries.is_xarray_groupby(grouped):
        return [(key, group.squeeze()) for key, group in grouped]
    return None


def columns(table: object) -> Named | None:
    """Of a frame, table or mapping."""
    if libraries.is_polars_frame(table):
        return [(column.name, column) for column in table.get_columns()]
    if libraries.is_arrow_table(table):
        return list(zip(table.schema.names, table.columns, strict=True))
    if libraries.is_pandas_frame(table) or isinstance(table, Mapping):
        return list(table.items())
    return None


def _has_time_index(frame: object) -> bool:
    """Bare years do not count, as they may be row numbers."""
    if not libraries.is_pandas_frame(frame) or libraries.is_range_index(frame.index):
        return False
    return times.of_index(frame.index) is not None and labels.whole_years(frame.index) is None


def time_place(frame: object) -> int | None:
    """That of the one column of times of a frame that has others. A parsed one goes first."""
    named = None if isinstance(frame, Mapping) else columns(frame)
    if named is None or len(named) < 2:
        return None
    kinds = (is_parsed,) if _has_time_index(frame) else (is_parsed, is_spelled, is_numbered)
    for holds_times in kinds:
        places = [place for place, (_, column) in enumerate(named) if holds_times(column)]
        if places:
            return places[0] if len(places) == 1 else None
    return None


def dated_columns(frame: object) -> Named | None:
    """The others of a frame that has one column of times. Its own time index goes before that."""
    place = time_place(frame)
    if place is None:
        return None
    named = columns(frame) or []
    _, column_of_times = named.pop(place)
    if _has_time_index(frame):
        return named
    index = time_column(column_of_times)
    return [(name, Dated(column, index)) for name, column in named]


def named_series(table: object) -> Named | None:
    """Of a frame, table or mapping: its columns, with their times if it has a column of those."""
    return dated_columns(table) or columns(table)


def _is_time(array: Any, dimension: Hashable) -> bool:
    values = array[dimension].values
    is_model_time = len(values) > 0 and libraries.is_cftime(values[0])
    return str(dimension).lower() == "time" or values.dtype.kind in "Mm" or is_model_time


def with_time_at(array: Any, place: int) -> Any:
    """A DataArray with its time as this dimension, if just one is called or labelled so."""
    found = [dimension for dimension in array.dims if _is_time(array, dimension)]
    if len(found) != 1:
        return array
    order = [dimension for dimension in array.dims if dimension != found[0]]
    order.insert(place, found[0])
    return array.transpose(*order)


def _of_data_array(array: Any) -> Named:
    array = with_time_at(array, 0)
    names = array.get_index(array.dims[1]).tolist()
    return [(name, array[:, position]) for position, name in enumerate(names)]


def _name_of_group(key: Hashable) -> Hashable:
    """Polars makes a tuple even of a single key."""
    return key[0] if isinstance(key, tuple) and len(key) == 1 else key


def series_of(panel: object) -> Named:
    """Those of anything that `screen` takes."""
    grouped = groups(panel)
    if grouped is not None:
        return [(_name_of_group(key), Group(series)) for key, series in grouped]
    if libraries.is_data_array(panel) and panel.ndim == 2:
        return _of_data_array(panel)
    if isinstance(panel, np.ndarray) and panel.ndim == 2:
        return [(column, panel[:, column]) for column in range(panel.shape[1])]
    named = named_series(panel)
    if named is None:
        wanted = "a table or 2-D array with a series per column, a groupby, or a mapping of series"
        raise arguments.wrong_type("panel", wanted, panel)
    return named
