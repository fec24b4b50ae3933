"""Importing this makes `tests/studies` importable, which the benchmarks share with the tests."""

import sys
from pathlib import Path

TESTS = Path(__file__).parents[1] / "tests"
sys.path.append(str(TESTS))
