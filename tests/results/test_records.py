"""Results are frozen plain data."""

import dataclasses
import json
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tsentropy as te
from support.results import RESULTS


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_results_are_frozen_plain_data(result):
    copy = pickle.loads(pickle.dumps(result))
    assert json.loads(json.dumps(copy.to_dict(), allow_nan=False)) == result.to_dict()
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(copy, dataclasses.fields(copy)[0].name, None)
    assert not any(v.flags.writeable for v in vars(copy).values() if isinstance(v, np.ndarray))
    if isinstance(result, te.TestResult):
        assert_array_equal(result.to_frame().pvalue, result.pvalue.ravel())
