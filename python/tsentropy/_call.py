"""What every call into the crate shares: threads, seeds, progress, warnings and the result."""

import dataclasses
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _input, exceptions, nulls
from ._progress import reporter
from ._results import TestResult
from ._types import Progress, Rng
from ._warn import warn

NullLike: TypeAlias = str | nulls.NullModel | ArrayLike
Fields: TypeAlias = Mapping[str, Any]


@contextmanager
def execution(workers: int | None, progress: Progress = False) -> Iterator[Fields]:
    with reporter(progress, "replicate") as report:
        yield {
            "workers": _arguments.workers(workers),
            "kernel": os.environ.get("TSENTROPY_KERNEL") or None,
            "progress": report,
        }


def draws(
    data: _input.Data, null: NullLike | None, n_resamples: int, rng: Rng, ties: str = "conservative"
) -> Fields:
    if isinstance(null, str):
        null = nulls.BY_NAME[_arguments.choice("null", null, nulls.BY_NAME)]()
    model: object = None
    if isinstance(null, nulls.NullModel):
        model = (null.name, dataclasses.asdict(null))
    elif null is not None:
        model = _input.surrogate_rows(null, data.categorical)
    return {
        "null": model,
        "n_resamples": _arguments.count("n_resamples", n_resamples),
        "ties": _arguments.text("ties", ties),
        "seed": _arguments.seed(rng),
    }


def run_test(
    test: str,
    data: _input.Data,
    settings: Fields,
    resampling: Fields,
    job: Callable[[Fields], dict[str, Any]],
    *,
    workers: int | None,
    progress: Progress,
) -> TestResult:
    """Run `job` and wrap the fields that it returns."""
    with execution(workers, progress) as run:
        fields = job(run)
    for category, message in fields.pop("warnings"):
        warn(getattr(exceptions, category)(message))

    settings = dict(settings)
    if "null" in fields:
        given = resampling["null"]
        default = dataclasses.asdict(nulls.BY_NAME.get(fields["null"], nulls.NullModel)())
        settings["null_parameters"] = (given[1] if isinstance(given, tuple) else default) | dict(
            fields.pop("choices")
        )
    if "lags" in fields:
        settings["max_lag"] = fields["lags"][-1]
    else:
        settings["ties"] = resampling["ties"]

    shape = (len(fields["dimensions"]), -1) if "dimensions" in fields else (-1,)
    for name in ("statistic", "pvalue", "two_sided", "maxt_pvalue", "standard_error", "n_usable"):
        if fields.get(name) is not None:
            fields[name] = np.reshape(fields[name], shape)
    for name in fields.keys() & {"lags", "dimensions", "epsilons", "bandwidths"}:
        fields[name] = np.array(fields[name])
    if "null_distribution" in fields:
        fields["null_distribution"] = fields["null_distribution"].reshape(
            fields["n_resamples"], *shape
        )
    if "statistic_names" in fields:
        fields["statistic_names"] = tuple(fields["statistic_names"])
    return TestResult(test=test, name=data.name, settings=settings, **fields)
