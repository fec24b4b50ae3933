"""The crate's copies of the series."""

from typing import NamedTuple

from .. import _core
from .._input import Data
from .execution import execution


class Loaded(NamedTuple):
    data: Data
    series: list[_core.Series]

    @property
    def x(self) -> _core.Series:
        return self.series[0]

    @property
    def y(self) -> _core.Series | None:
        return self.series[1] if len(self.series) == 2 else None


def load(data: Data) -> Loaded:
    series = [
        _core.Series(one.values, categorical=data.categorical, times=one.times, lengths=one.lengths)
        for one in data.series
    ]
    if data.periods:
        with execution(workers=1) as run:
            series = [one.without_season(data.periods, run) for one in series]
    return Loaded(data, series)
