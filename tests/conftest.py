import matplotlib
import pytest
from hypothesis import settings

from tsentropy import _core

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the long simulation studies")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--slow"):
        return
    for item in items:
        if item.get_closest_marker("slow"):
            item.add_marker(pytest.mark.skip(reason="a long study; pass --slow"))


@pytest.fixture(params=_core.kernels())
def each_kernel(request, monkeypatch):
    """Runs a test once with each instruction set of this CPU."""
    monkeypatch.setenv("TSENTROPY_KERNEL", request.param)
