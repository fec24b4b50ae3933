"""A panel whose series are analysed together: on one time axis, and without the unusable ones."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .. import _core
from .._base.types import Period
from ..exceptions import ArgumentError
from . import containers, libraries, outer_join, panels, row_order, trimming
from .alignment import Aligned
from .column import Column, concatenated, read
from .data import Data
from .row_order import RowOrder
from .segments import Segments, paired_trials
from .series import as_numbers, periods_of
from .wrappers import Group

_BY_POSITION = (
    "The groups have no dates, so their rows were paired by position, with the oldest first. To "
    "pair them by date, keep that column in the groupby."
)
_IF_TIMES = (
    "if those are the times, parse them and make them a pandas index, as the rows are otherwise "
    "taken to be consecutive, with the oldest first"
)


class JointPanel(NamedTuple):
    # Of every series that was passed.
    names: list[Hashable]
    # The position among those of each series of `data`.
    positions: list[int]
    data: Data
    # For each of the others, what messages call it and why it was left out.
    left_out: list[tuple[str, str]]


class _Trial(NamedTuple):
    column: Column
    order: RowOrder
    is_group: bool


def label(name: Hashable) -> str:
    """What sentences call a series."""
    return f"series {name}" if isinstance(name, int) else str(name)


def _taken_apart(panel: object) -> panels.Named:
    """Each series with its name. Trials of several series become a `Segments` for each."""
    if not isinstance(panel, Segments):
        return panels.series_of(panel)
    trials = [_taken_apart(trial) for trial in panel.trials]
    names = [name for name, _ in trials[0]]
    if any([name for name, _ in trial] != names for trial in trials):
        raise ValueError("the segments have different columns; give all the same, in one order")
    by_series = zip(*([series for _, series in trial] for trial in trials), strict=True)
    grouped = Group if panel._is_grouped else lambda series: series
    return [
        (name, Segments(list(map(grouped, own))))
        for name, own in zip(names, by_series, strict=True)
    ]


def _trials(series: object, first: object, role: str) -> Sequence[object]:
    """In the order of those of the `first` series."""
    if isinstance(series, Segments) != isinstance(first, Segments):
        raise ArgumentError("only some series are in Segments; split all in the same way")
    if not isinstance(series, Segments) or not isinstance(first, Segments):
        return [series]
    trials = paired_trials(first, series, role)
    return [Group(trial) for trial in trials] if series._is_grouped else trials


def _read_trial(trial: object, role: str) -> _Trial:
    values, index = containers.values_and_index(trial, role)
    column = replace(read(values, role), name=role)
    is_group = isinstance(trial, Group)
    return _Trial(column, row_order.read(values, index, column.missing, role, is_group), is_group)


def _require_usable(trials: list[_Trial]) -> None:
    for column, _, _ in trials:
        if column.content == "strings":
            column.refuse_spelled_numbers()
            raise ValueError(f"it holds strings; {_IF_TIMES}")
        as_numbers("granger_network", [column])
        column.finite_numbers()
    count = sum(column.n_passed for column, _, _ in trials)
    if count < _core.MIN_NETWORK_LENGTH:
        raise ValueError(f"it has {count} values, and needs {_core.MIN_NETWORK_LENGTH}")


def _are_row_numbers(trial: Sequence[_Trial]) -> bool:
    """Whether these are the groups of a long frame, whose labels are no times."""
    undated = [one.order for one in trial if one.is_group and one.order.stamps is None]
    indexes = [order.labels for order in undated if order.labels is not None]
    if len(indexes) < len(trial):
        return False
    return not indexes[0].isin(indexes[-1]).any() and indexes[0].append(indexes[1:]).is_unique


def _orders(trial: Sequence[_Trial]) -> list[RowOrder]:
    """Of one trial of each series. One without an index has the rows of the first that has one."""
    orders = [one.order for one in trial]
    if _are_row_numbers(trial):
        orders = [RowOrder(range(len(one.column.values))) for one in trial]
    first = next((place for place, order in enumerate(orders) if order.is_indexed), 0)
    leading = trial[first].column
    for order, (column, _, _) in zip(orders, trial, strict=True):
        if not order.is_indexed and len(column.values) != len(leading.values):
            raise ValueError(
                f"{leading.role} has {len(leading.values)} values and {column.role} has "
                f"{len(column.values)}, and no time index says which go together; give each its "
                "times, or pad the shorter with NaN"
            )
    return [order if order.is_indexed else orders[first] for order in orders]


def _aligned(by_series: list[list[_Trial]]) -> Aligned:
    by_trial = [_orders(trial) for trial in zip(*by_series, strict=True)]
    axis = outer_join.axis_of([list(trials) for trials in zip(*by_trial, strict=True)])
    columns = [
        concatenated([trial.column for trial in trials], [trial.rows for trial in placed])
        for trials, placed in zip(by_series, axis.placed, strict=True)
    ]
    if _are_row_numbers([trials[0] for trials in by_series]):
        axis = axis._replace(notes=(*axis.notes, _BY_POSITION))
    return Aligned(columns, axis)


def _check_size(count: int, values: int) -> None:
    if count > _core.MAX_NETWORK_SERIES:
        raise ArgumentError(
            f"the panel has {count} series, over the limit of {_core.MAX_NETWORK_SERIES}; pass "
            "fewer or, if its rows are the series, its transpose"
        )
    if values > _core.MAX_NETWORK_CELLS:
        raise ArgumentError(
            f"the panel has {values} values, over the limit of {_core.MAX_NETWORK_CELLS}; pass "
            "fewer series, or a shorter stretch of time"
        )


def too_few_series(count: int, left_out: list[tuple[str, str]]) -> ValueError:
    if count == 0 and len(left_out) > 1:
        name, reason = left_out[0]
        return ValueError(f"no series of the panel can be used. Of {name}: {reason}")
    cause = "".join(f" ({name} was left out: {reason})" for name, reason in left_out[:1])
    return ValueError(
        f"a network needs at least two series, and only {count} can be used{cause}; pass a panel "
        "with a series in each column"
    )


def joint_panel(panel: object, period: Period) -> JointPanel:
    periods = periods_of(period)
    shape: tuple[int, ...] = getattr(panel, "shape", ())
    if len(shape) == 2 and not libraries.is_data_array(panel):
        _check_size(shape[1], shape[0] * shape[1])
    named = _taken_apart(panel)
    _check_size(len(named), 0)

    positions, by_series, left_out, seen = [], [], [], set()
    for position, (name, series) in enumerate(named):
        role = label(name)
        trials = _trials(series, named[0][1], role)
        try:
            if name in seen:
                raise ValueError("an earlier series has the same name")
            seen.add(name)
            own = [_read_trial(trial, role) for trial in trials]
            _require_usable(own)
        except ValueError as error:
            left_out.append((role, str(error)))
            continue
        positions.append(position)
        by_series.append(own)
    if len(by_series) < 2:
        raise too_few_series(len(by_series), left_out)

    data = replace(trimming.untrimmed(_aligned(by_series)), takes_period=True, periods=periods)
    return JointPanel([name for name, _ in named], positions, data, left_out)
