"""One series in every container, and data that no function takes."""

from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl

from support.calls import DAYS, X


def containers():
    unaligned = np.frombuffer(b"\0" + X.tobytes(), offset=1)
    yield from (X.tolist(), tuple(X), X[:, None], np.repeat(X, 2)[::2], X[::-1].copy()[::-1])
    yield from (X.astype(kind) for kind in ("u1", "i8", "f2", "f4", "g", ">f8", ">i2", object))
    yield from (unaligned, np.ma.array(X), [Decimal(int(value)) for value in X])
    yield from (pd.Series(X, DAYS).astype(kind) for kind in (float, "Int64", "Float32", object))
    yield from (pd.DataFrame({"x": X}), pl.Series(X), pl.DataFrame({"x": X.astype(int)}))


def with_missing(positions):
    values = np.insert(X, positions, np.nan)
    objects = [None if np.isnan(value) else value for value in values]
    yield from (values, objects, pd.Series(objects, dtype="Int64"), pl.Series(objects))
    yield [pd.NA if value is None else value for value in objects]
    yield np.ma.array(np.nan_to_num(values), mask=np.isnan(values))


BAD_DATA = [
    (np.insert(X, [0, 5], np.inf), r"2 infinite.*position 0"),
    (X.astype(str), "spell numbers.*convert"),
    (pd.Series([f"{value:.0f},5" for value in X]), "spell numbers.*decimal"),
    (DAYS, "dates"),
    (DAYS.to_numpy(), "dates"),
    (pd.Series(DAYS.tz_localize("UTC")), "dates"),
    (pl.Series(DAYS.to_numpy()), "dates"),
    (X + 1j, "complex.*real part"),
    (pd.Series(X, np.roll(DAYS, 5)), "sort_index"),
    (np.full(80, 3.0), "constant"),
    (X[:2], "too short"),
    ([], "too short"),
    ([np.nan] * 9, "too short"),
    (np.c_[X, X], "screen"),
    (pd.DataFrame({"a": X, "b": X}), "screen"),
    (pl.DataFrame({"a": X, "b": X}), "screen"),
    ([[1, 2], [3]], "one value per time"),
    (None, "must be a sequence"),
    ("prices.csv", "must be a sequence"),
    ({"a": X}, "must be a sequence"),
]
