import matplotlib
import pytest
from hypothesis import settings

from tsentropy import _core

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=_core.kernels())
def each_kernel(request, monkeypatch):
    """Runs a test once with each instruction set of this CPU."""
    monkeypatch.setenv("TSENTROPY_KERNEL", request.param)
